//! The field test: one comma-separated part of a value, against one item of a field.

use std::cmp::Ordering;

use super::number::Number;
use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::wording::quote;
use crate::range::Range;

pub(super) enum Alternative {
    Comparison {
        bound: Number,
        side: Ordering,
        or_equal: bool,
    },
    /// One text, in each of the ways in which it can be read.
    Match {
        pattern: Pattern,
        number: Option<Number>,
        range: Option<Range>,
    },
}

impl Alternative {
    pub fn parse(text: &[u8]) -> Result<Self, Fault> {
        let (side, rest) = match text {
            [b'<', rest @ ..] => (Ordering::Less, rest),
            [b'>', rest @ ..] => (Ordering::Greater, rest),
            _ => {
                return Ok(Alternative::Match {
                    pattern: Pattern::new(text),
                    number: Number::parse(text),
                    range: Range::parse_from_zero(text),
                })
            }
        };
        let or_equal = rest.starts_with(b"=");
        let (sign, bound) = text.split_at(1 + usize::from(or_equal));
        let missing = || {
            let message = format!("{} must be followed by a number", quote(sign));
            Fault::new(0..text.len(), message)
                .hint("write a plain number, with no unit or blank, as in '>=64'")
        };
        let bound = Number::parse(bound).ok_or_else(missing)?;
        Ok(Alternative::Comparison {
            bound,
            side,
            or_equal,
        })
    }

    #[inline]
    pub fn accepts(&self, item: &[u8]) -> bool {
        let compare = |bound: Number| Number::parse(item)?.compare(bound);
        match *self {
            Alternative::Comparison {
                bound,
                side,
                or_equal,
            } => compare(bound).is_some_and(|order| order == side || (or_equal && order.is_eq())),
            Alternative::Match {
                ref pattern,
                number,
                range,
            } => {
                pattern.matches(item)
                    || number.and_then(compare) == Some(Ordering::Equal)
                    || range
                        .is_some_and(|range| whole_number(item).is_some_and(|n| range.contains(n)))
            }
        }
    }
}

#[inline]
fn whole_number(item: &[u8]) -> Option<u64> {
    match item {
        [b'0', _, ..] => None,
        digits => decimal::parse(digits),
    }
}

/// A text in which `*` stands for any bytes and `?` for one.
pub(super) struct Pattern {
    text: Vec<u8>,
    has_star: bool,
    ignores_case: bool,
}

impl Pattern {
    fn new(text: &[u8]) -> Self {
        Pattern {
            text: text.to_vec(),
            has_star: text.contains(&b'*'),
            ignores_case: !text.iter().any(u8::is_ascii_uppercase),
        }
    }

    #[inline]
    fn matches(&self, item: &[u8]) -> bool {
        match self.has_star {
            true => self.matches_round_stars(item).is_some(),
            false => self.fits(&self.text, item),
        }
    }

    /// The first and last parts are held to the ends. Each other is taken as early as it fits,
    /// which leaves the most room for the rest.
    fn matches_round_stars(&self, item: &[u8]) -> Option<()> {
        let mut parts = self.text.split(|&byte| byte == b'*');
        let (first, last) = (parts.next()?, parts.next_back()?);
        let (head, rest) = item.split_at_checked(first.len())?;
        let (mut rest, tail) = rest.split_at(rest.len().checked_sub(last.len())?);
        (self.fits(first, head) && self.fits(last, tail)).then_some(())?;
        for part in parts.filter(|part| !part.is_empty()) {
            let at = rest
                .windows(part.len())
                .position(|window| self.fits(part, window))?;
            rest = &rest[at + part.len()..];
        }
        Some(())
    }

    /// Whether a `part` without stars matches all of `text`.
    #[inline]
    fn fits(&self, part: &[u8], text: &[u8]) -> bool {
        let agree = |(&wanted, &byte): (&u8, &u8)| {
            wanted == byte
                || wanted == b'?'
                || (self.ignores_case && wanted == byte.to_ascii_lowercase())
        };
        part.len() == text.len() && part.iter().zip(text).all(agree)
    }
}
