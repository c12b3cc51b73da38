//! The numbers that an expression may hold.

use super::ExprKind;
use crate::base::decimal::run_length;
use crate::pdi::number::{exponent_length, parse_float, parse_integer, sign_length};

/// The number that starts `bytes`, and its length.
pub(super) fn number(bytes: &[u8]) -> Option<(ExprKind, usize)> {
    let sign = sign_length(bytes);
    let whole_end = sign + run_length(&bytes[sign..]);
    if bytes.get(whole_end) == Some(&b'.') {
        return float(bytes, sign, whole_end);
    }
    let (radix, start) = match bytes[sign..] {
        [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => (16, sign + 2),
        [b'0', ..] => (8, sign),
        _ => (10, sign),
    };
    let is_digit = |byte: &&u8| char::from(**byte).is_digit(radix);
    let end = start + bytes[start..].iter().take_while(is_digit).count();
    if end == start {
        return None;
    }
    let value = parse_integer(&bytes[start..end], radix, bytes[0] == b'-');
    Some((value.map_or(ExprKind::OutOfRange, ExprKind::Integer), end))
}

fn float(bytes: &[u8], sign: usize, point: usize) -> Option<(ExprKind, usize)> {
    let fraction_end = point + 1 + run_length(&bytes[point + 1..]);
    if fraction_end == sign + 1 {
        return None;
    }
    let end = fraction_end + exponent_length(&bytes[fraction_end..]);
    let value = parse_float(&bytes[..end]);
    Some((value.map_or(ExprKind::OutOfRange, ExprKind::Float), end))
}
