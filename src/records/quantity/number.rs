//! Numbers as the field test compares them.

use std::cmp::Ordering;

use crate::base::{decimal, json};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Number {
    /// Written without a point or an exponent, and within 64 bits, signed or not.
    Integer(i128),
    Float(f64),
}

impl Number {
    /// The value of `text`, if that is a number in JSON's syntax.
    #[inline(always)]
    pub fn parse(text: &[u8]) -> Option<Number> {
        match (decimal::leading(text, 0), text) {
            ((whole, length @ ..=19), [b'1'..=b'9', ..]) if length == text.len() => {
                Some(Number::Integer(whole.into()))
            }
            _ => Number::parse_any(text),
        }
    }

    fn parse_any(text: &[u8]) -> Option<Number> {
        if !json::is_number(text) {
            return None;
        }
        let integer = match text {
            [b'-', digits @ ..] => decimal::parse(digits).map(|size| -i128::from(size)),
            digits => decimal::parse(digits).map(i128::from),
        };
        match integer.filter(|&integer| integer >= i64::MIN.into()) {
            Some(integer) => Some(Number::Integer(integer)),
            None => std::str::from_utf8(text)
                .ok()?
                .parse()
                .ok()
                .map(Number::Float),
        }
    }

    #[inline]
    pub fn compare(self, other: Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Integer(left), Number::Integer(right)) => Some(left.cmp(&right)),
            _ => self.rounded().partial_cmp(&other.rounded()),
        }
    }

    /// The value, if it is a whole number that a range can hold. `64.0` is one.
    #[inline]
    pub fn whole(self) -> Option<u64> {
        match self {
            Number::Integer(integer) => integer.try_into().ok(),
            Number::Float(float) => {
                let is_whole = float.fract() == 0.0 && (0.0..u64::MAX as f64).contains(&float);
                is_whole.then_some(float as u64)
            }
        }
    }

    pub fn rounded(self) -> f64 {
        match self {
            Number::Integer(integer) => integer as f64,
            Number::Float(float) => float,
        }
    }
}
