//! Numbers as the field test compares them.

use std::cmp::Ordering;

use crate::base::{decimal, json};

#[derive(Clone, Copy, Debug)]
pub(crate) enum PlainNumber {
    /// Written without a point or an exponent, and within 64 bits, signed or not.
    Integer(i128),
    Float(f64),
}

impl PlainNumber {
    /// The value of `text`, if that is a number in JSON's syntax.
    #[inline(always)]
    pub fn parse(text: &[u8]) -> Option<PlainNumber> {
        match (decimal::leading(text, 0), text) {
            ((whole, length @ ..=19), [b'1'..=b'9', ..]) if length == text.len() => {
                Some(PlainNumber::Integer(whole.into()))
            }
            _ => PlainNumber::parse_any(text),
        }
    }

    fn parse_any(text: &[u8]) -> Option<PlainNumber> {
        if !json::is_number(text) {
            return None;
        }
        let integer = match text {
            [b'-', digits @ ..] => decimal::parse(digits).map(|size| -i128::from(size)),
            digits => decimal::parse(digits).map(i128::from),
        };
        match integer.filter(|&integer| integer >= i64::MIN.into()) {
            Some(integer) => Some(PlainNumber::Integer(integer)),
            None => std::str::from_utf8(text)
                .ok()?
                .parse()
                .ok()
                .map(PlainNumber::Float),
        }
    }

    #[inline]
    pub fn compare(self, other: PlainNumber) -> Option<Ordering> {
        match (self, other) {
            (PlainNumber::Integer(left), PlainNumber::Integer(right)) => Some(left.cmp(&right)),
            _ => self.rounded().partial_cmp(&other.rounded()),
        }
    }

    /// The value, if it is a whole number that a range can hold. `64.0` is one.
    #[inline]
    pub fn whole(self) -> Option<u64> {
        match self {
            PlainNumber::Integer(integer) => integer.try_into().ok(),
            PlainNumber::Float(float) => {
                let is_whole = float.fract() == 0.0 && (0.0..u64::MAX as f64).contains(&float);
                is_whole.then_some(float as u64)
            }
        }
    }

    pub fn rounded(self) -> f64 {
        match self {
            PlainNumber::Integer(integer) => integer as f64,
            PlainNumber::Float(float) => float,
        }
    }
}
