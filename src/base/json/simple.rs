//! A short cut past the values that most records are made of: strings of printable ASCII, whole
//! numbers, and arrays of such strings. It saves a quarter of the work of `cq -m` on JSON Lines.

use super::token::plain_end;
use super::value::JsonKind;
use crate::base::decimal::word_at;

/// The kind and the end of the value at `start`, if it is valid and of those simple sorts.
#[inline(always)]
pub(super) fn simple_value(text: &[u8], start: usize) -> Option<(JsonKind, usize)> {
    let first = *text.get(start)?;
    if first == b'"' {
        Some((JsonKind::String, string_end(text, start)?))
    } else if first == b'[' {
        Some((JsonKind::Array, array_end(text, start)?))
    } else {
        let end = digits_end(text, start)?;
        let is_whole = matches!(text.get(end)?, b',' | b'}' | b'\n');
        let has_digits = end == start + 1 || (end > start && first != b'0');
        (is_whole && has_digits).then_some((JsonKind::Number, end))
    }
}

#[inline(always)]
fn string_end(text: &[u8], start: usize) -> Option<usize> {
    let end = plain_end(text, start + 1);
    (*text.get(end)? == b'"').then_some(end + 1)
}

#[inline(always)]
fn array_end(text: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    if *text.get(at)? == b']' {
        return Some(at + 1);
    }
    loop {
        at = match text.get(at..)? {
            [b'"', ..] => string_end(text, at)?,
            [b' ', b'"', ..] => string_end(text, at + 1)?,
            _ => return None,
        };
        match text.get(at)? {
            b',' => at += 1,
            b']' => return Some(at + 1),
            _ => return None,
        }
    }
}

/// The end of the digits at `at`, unless that is within eight bytes of the end of the text.
#[inline(always)]
fn digits_end(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        // A digit becomes 0 to 9, and adding 0x76 sets the top bit of any greater byte.
        let values = word_at(text, at)? ^ u64::from_le_bytes([b'0'; 8]);
        let others = values | values.wrapping_add(u64::from_le_bytes([0x76; 8]));
        match others & u64::from_le_bytes([0x80; 8]) {
            0 => at += 8,
            marks => return Some(at + marks.trailing_zeros() as usize / 8),
        }
    }
}
