//! Rules out, from its text alone, that a hostlist has any host of a small set.
//!
//! The hosts of `n[0120-0135]` all sort between `n0120` and `n0135`. If no name of the set does,
//! the list need not be read. Looking for the jobs of one node, that is so for nearly every row.

use std::cmp::Ordering;

use super::members::Set;
use crate::base::decimal;
use crate::hostlist::list::{List, NameCursor};
use crate::hostlist::name::{is_ordinary, NAME_LIMIT};

/// A larger set would take longer to spell out than most inputs do to read.
const MOST_NAMES: u128 = 20_000;
/// A number with this many digits surely fits 64 bits.
const MOST_DIGITS: usize = 18;

/// In the order of their bytes.
pub(crate) struct SortedNames(Vec<Vec<u8>>);

impl SortedNames {
    /// `None` if `set` is too large.
    pub fn new(set: &Set) -> Option<Self> {
        let (mut list, mut cursor, mut names) =
            (List::default(), NameCursor::default(), Vec::new());
        (set.count() <= MOST_NAMES)
            .then(|| set.replay(&mut list))?
            .ok()?;
        while let Some(name) = cursor.next(&list) {
            names.push(name.to_vec());
        }
        names.sort_unstable();
        Some(SortedNames(names))
    }

    /// Whether `text` is surely a valid hostlist, in every dialect and with no warning, that has
    /// none of the names. It is false for all but the plainest lists.
    #[inline]
    pub fn are_absent_from(&self, text: &[u8]) -> bool {
        let mut rest = Some(text).filter(|text| text.len() <= NAME_LIMIT);
        while let Some(text) = rest {
            rest = match self.pass_expression(text) {
                Some([]) => return true,
                Some([b',', rest @ ..]) => Some(rest),
                _ => None,
            };
        }
        false
    }

    /// The text after the first expression, if that has none of the names.
    #[inline]
    fn pass_expression<'a>(&self, text: &'a [u8]) -> Option<&'a [u8]> {
        let (stem, rest) = split_ordinary(text);
        stem.first().filter(|first| first.is_ascii_alphabetic())?;
        let Some(ranges) = rest.strip_prefix(b"[") else {
            let found = self.0.binary_search_by(|name| compare(name, stem));
            return found.is_err().then_some(rest);
        };
        let rest = self.pass_ranges(stem, ranges)?;
        let (suffix, rest) = split_ordinary(rest);
        // Digits beside a bracket are read in different ways by the dialects.
        let digit_beside = [stem.last(), suffix.first()]
            .into_iter()
            .flatten()
            .any(u8::is_ascii_digit);
        (!digit_beside).then_some(rest)
    }

    /// The text after the closing bracket, if no name starts with `stem` and a number of the
    /// ranges.
    #[inline]
    fn pass_ranges<'a>(&self, stem: &[u8], mut text: &'a [u8]) -> Option<&'a [u8]> {
        let width = decimal::run_length(text);
        let (mut is_padded, mut widths_differ) = (false, false);
        loop {
            let (first, rest) = split_number(text)?;
            let (last, rest) = match rest.strip_prefix(b"-") {
                Some(rest) => split_number(rest)?,
                None => (first, rest),
            };
            if first.len() != last.len()
                || compare(first, last).is_gt()
                || self.any_between(stem, first, last)
            {
                return None;
            }
            is_padded |= first.len() > 1 && first[0] == b'0';
            widths_differ |= first.len() != width;
            match rest {
                [b',', rest @ ..] => text = rest,
                [b']', rest @ ..] if !(is_padded && widths_differ) => return Some(rest),
                _ => return None,
            }
        }
    }

    #[inline]
    fn any_between(&self, stem: &[u8], first: &[u8], last: &[u8]) -> bool {
        // How the start of `name` compares with the stem and the number together.
        let order = |name: &[u8], number: &[u8]| {
            let (start, rest) = name.split_at(name.len().min(stem.len()));
            compare(start, stem)
                .then_with(|| compare(&rest[..rest.len().min(number.len())], number))
        };
        let next = self.0.partition_point(|name| order(name, first).is_lt());
        self.0
            .get(next)
            .is_some_and(|name| order(name, last).is_le())
    }
}

/// The order of slices, without the call to `memcmp`, which costs more than a short name does.
#[inline(always)]
fn compare(left: &[u8], right: &[u8]) -> Ordering {
    for (left, right) in left.iter().zip(right) {
        if left != right {
            return left.cmp(right);
        }
    }
    left.len().cmp(&right.len())
}

#[inline(always)]
fn split_ordinary(text: &[u8]) -> (&[u8], &[u8]) {
    let length = text.iter().position(|&byte| !is_ordinary(byte));
    text.split_at(length.unwrap_or(text.len()))
}

#[inline(always)]
fn split_number(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let length = decimal::run_length(text);
    (1..=MOST_DIGITS)
        .contains(&length)
        .then(|| text.split_at(length))
}
