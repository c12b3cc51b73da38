//! Numbers to and from text. The digits of a float always come from std or zmij.

use std::io::Write;

use crate::base::decimal::{self, run_length};

/// 1 if `bytes` starts with a sign, else 0.
pub(super) fn sign_length(bytes: &[u8]) -> usize {
    usize::from(matches!(bytes.first(), Some(b'+' | b'-')))
}

/// The length of the exponent, such as `e-7`, that starts `bytes`; 0 if none does.
pub(super) fn exponent_length(bytes: &[u8]) -> usize {
    let [b'e' | b'E', rest @ ..] = bytes else {
        return 0;
    };
    let sign = sign_length(rest);
    match run_length(&rest[sign..]) {
        0 => 0,
        digits => 1 + sign + digits,
    }
}

/// The value of `digits`, unless it needs more than 64 signed bits.
pub(super) fn parse_integer(digits: &[u8], radix: u32, is_negative: bool) -> Option<i64> {
    let magnitude = digits.iter().try_fold(0u64, |value, &byte| {
        let digit = char::from(byte).to_digit(radix)?;
        value.checked_mul(radix.into())?.checked_add(digit.into())
    })?;
    match is_negative {
        true => 0i64.checked_sub_unsigned(magnitude),
        false => i64::try_from(magnitude).ok(),
    }
}

/// The value of a decimal number, if it is finite.
pub(super) fn parse_float(text: &[u8]) -> Option<f64> {
    let value: f64 = std::str::from_utf8(text).ok()?.parse().ok()?;
    value.is_finite().then_some(value)
}

/// `value` without its fraction, if that fits 64 signed bits.
pub(super) fn truncate(value: f64) -> Option<i64> {
    const BOUND: f64 = -(i64::MIN as f64);
    (-BOUND..BOUND).contains(&value).then_some(value as i64)
}

/// `value` as an integer, if it is one that fits 64 signed bits.
pub(super) fn whole(value: f64) -> Option<i64> {
    truncate(value).filter(|&integer| integer as f64 == value)
}

/// Appends a float as an expression's result shows it.
pub(super) fn push_plain(out: &mut Vec<u8>, value: f64) {
    match whole(value) {
        Some(integer) => decimal::push(out, integer),
        None => push_general(out, value, 17, false),
    }
}

/// Appends the fewest digits that read back as the finite `value`, with a point or an exponent.
pub(super) fn push_json(out: &mut Vec<u8>, value: impl zmij::Float) {
    out.extend_from_slice(zmij::Buffer::new().format_finite(value).as_bytes());
}

/// C's `%f`. With `keeps_point` it is `%#f`, and so for the functions below.
pub(super) fn push_fixed(out: &mut Vec<u8>, value: f64, precision: usize, keeps_point: bool) {
    // Writing to a Vec cannot fail.
    let _ = write!(out, "{value:.precision$}");
    if keeps_point && precision == 0 {
        out.push(b'.');
    }
}

/// C's `%e`.
pub(super) fn push_scientific(out: &mut Vec<u8>, value: f64, precision: usize, keeps_point: bool) {
    let start = out.len();
    let exponent = push_mantissa(out, value, Some(precision));
    end_digits(out, start, keeps_point, Some(exponent));
}

/// C's `%g`.
pub(super) fn push_general(out: &mut Vec<u8>, value: f64, precision: usize, keeps_point: bool) {
    let (start, places) = (out.len(), precision.max(1) - 1);
    let mut exponent = Some(push_mantissa(out, value, Some(places)));
    if let Some(small) = exponent.take_if(|exponent| (-4..=places as isize).contains(exponent)) {
        out.truncate(start);
        push_fixed(out, value, (places as isize - small) as usize, false);
    }
    if !keeps_point && out[start..].contains(&b'.') {
        while out.ends_with(b"0") {
            out.pop();
        }
        out.truncate(out.len() - usize::from(out.ends_with(b".")));
    }
    end_digits(out, start, keeps_point, exponent);
}

/// The fewest digits that read back, in the style of `%e` if `value` is very small or large.
pub(super) fn push_shortest(out: &mut Vec<u8>, value: f64, keeps_point: bool) {
    let start = out.len();
    let mut exponent = Some(push_mantissa(out, value, None));
    if matches!(exponent, Some(-4..=15)) {
        exponent = None;
        out.truncate(start);
        let _ = write!(out, "{value}");
    }
    end_digits(out, start, keeps_point, exponent);
}

/// Appends what stands before the `e` of `value`, and returns what stands after it.
fn push_mantissa(out: &mut Vec<u8>, value: f64, precision: Option<usize>) -> isize {
    let _ = match precision {
        Some(precision) => write!(out, "{value:.precision$e}"),
        None => write!(out, "{value:e}"),
    };
    let end = memchr::memrchr(b'e', out).unwrap_or(0);
    let written = std::str::from_utf8(&out[end + 1..]);
    let exponent = written.ok().and_then(|text| text.parse().ok());
    out.truncate(end);
    exponent.unwrap_or(0)
}

fn end_digits(out: &mut Vec<u8>, start: usize, keeps_point: bool, exponent: Option<isize>) {
    if keeps_point && !out[start..].contains(&b'.') {
        out.push(b'.');
    }
    if let Some(exponent) = exponent {
        let _ = write!(out, "e{exponent:+03}");
    }
}
