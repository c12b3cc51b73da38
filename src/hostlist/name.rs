//! A name is a *shape* and its ids: `r17n03-ib` is the shape `r#n#-ib` with 17 and 03.

use super::id::{self, Id, Run, DIGIT_LIMIT};
use crate::base::decimal;
use crate::base::text::Span;

/// The most bytes in a name.
pub(crate) const NAME_LIMIT: usize = 1024;

/// What a shape has in the place of a number. It is below every byte of a name, so shapes compare
/// as their texts do, one by one.
pub(crate) const NUMBER: u8 = 1;

/// Stands among the ids of a [`Shape`] where the text had [`NUMBER`] already. It is no valid id.
pub(super) const UNKNOWN: Id = 0;

/// Whether `byte` is one that real host names have: a letter, a digit, `.`, `-` or `_`.
#[inline(always)]
pub(crate) fn is_ordinary(byte: u8) -> bool {
    let is_letter = (byte | 0x20).wrapping_sub(b'a') < 26;
    let is_digit_or_mark = (byte.wrapping_sub(b'-') <= b'9' - b'-') & (byte != b'/');
    is_letter | is_digit_or_mark | (byte == b'_')
}

/// Whether a name may hold `byte`.
#[inline]
pub(crate) fn is_allowed(byte: u8) -> bool {
    byte.is_ascii_graphic() && !matches!(byte, b'[' | b']' | b',')
}

/// A name that has been taken apart. It keeps its storage from one name to the next.
#[derive(Default)]
pub(crate) struct Shape {
    pub text: Vec<u8>,
    pub ids: Vec<Id>,
}

impl Shape {
    /// Takes apart the name that `parts` make up. No number may lie in two of them.
    #[inline]
    pub fn read<const N: usize>(&mut self, parts: [&[u8]; N]) {
        self.text.clear();
        self.ids.clear();
        for part in parts {
            self.append(part);
        }
    }

    #[inline]
    fn append(&mut self, part: &[u8]) {
        let mut at = 0;
        while let Some(&byte) = part.get(at) {
            if !byte.is_ascii_digit() {
                self.text.push(byte);
                self.ids.extend((byte == NUMBER).then_some(UNKNOWN));
                at += 1;
                continue;
            }
            let (value, width) = decimal::leading(part, at);
            if width <= DIGIT_LIMIT {
                self.text.push(NUMBER);
                self.ids.push(id::zero(width) + value);
            } else {
                self.text.extend_from_slice(&part[at..at + width]);
            }
            at += width;
        }
    }
}

/// Compares as names do in the sort order.
pub(crate) type SortKey = (Vec<u8>, Vec<Id>);

pub(crate) fn sort_key(name: &[u8]) -> SortKey {
    let mut shape = Shape::default();
    shape.read([name]);
    (shape.text, shape.ids)
}

/// Where the last number of `text` is.
#[inline]
pub(super) fn last_number(mut text: &[u8]) -> Option<Span> {
    loop {
        let end = text.iter().rposition(u8::is_ascii_digit)? + 1;
        let start = end - trailing_digits(&text[..end]);
        if end - start <= DIGIT_LIMIT {
            return Some(start..end);
        }
        text = &text[..start];
    }
}

/// How many numbers `text` has, be they digits or [`NUMBER`].
pub(super) fn count_numbers(text: &[u8]) -> usize {
    let is_number =
        |part: &&[u8]| part[0] == NUMBER || (part[0].is_ascii_digit() && part.len() <= DIGIT_LIMIT);
    let parts = text.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    parts.filter(is_number).count()
}

#[inline]
pub(super) fn trailing_digits(text: &[u8]) -> usize {
    let digits = text.iter().rev().take_while(|byte| byte.is_ascii_digit());
    digits.count()
}

/// The id of a number.
#[inline]
pub(super) fn id_of(digits: &[u8]) -> Id {
    id::zero(digits.len()) + decimal::leading(digits, 0).0
}

/// Cuts the digits off the end of `text` so that they can go before each id of `runs`: `n0` before
/// `00-99` is `n` before `000-099`. `None` if some number would grow too long.
pub(super) fn split_prefix<'a>(text: &'a [u8], runs: &[Run]) -> Option<(&'a [u8], Option<Id>)> {
    let (before, digits) = text.split_at(text.len() - trailing_digits(text));
    if digits.is_empty() {
        return Some((text, None));
    }
    let fits = |run: &Run| digits.len() + id::width(run.first) <= DIGIT_LIMIT;
    (runs.iter().all(fits) && digits.len() < DIGIT_LIMIT).then(|| (before, Some(id_of(digits))))
}
