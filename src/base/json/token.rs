//! Where strings and numbers end, and what escapes mean.

use super::error::{Cause, JsonError};
use crate::base::decimal::run_length;

/// Whether `byte` is white space to JSON.
#[inline]
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// Whether all of `text` is a number in JSON's syntax.
#[inline]
pub(crate) fn is_number(text: &[u8]) -> bool {
    number_end(text, 0) == Ok(text.len())
}

/// The error at `offset`. At the end of the text it is always that the text is unfinished.
#[cold]
pub(super) fn error(text: &[u8], offset: usize, cause: Cause) -> JsonError {
    match offset < text.len() {
        true => JsonError { offset, cause },
        false => JsonError {
            offset: text.len(),
            cause: Cause::Unfinished,
        },
    }
}

#[cold]
#[inline]
pub(super) fn space_end(text: &[u8], start: usize) -> usize {
    start
        + text[start..]
            .iter()
            .take_while(|&&byte| is_space(byte))
            .count()
}

/// The end of `true`, `false` or `null`, whichever `word` is.
pub(super) fn word_end(text: &[u8], start: usize, word: &[u8]) -> Result<usize, JsonError> {
    match &text[start..] {
        rest if rest.starts_with(word) => Ok(start + word.len()),
        rest if word.starts_with(rest) => Err(error(text, text.len(), Cause::Unfinished)),
        _ => Err(error(text, start, Cause::NoValue)),
    }
}

#[inline(always)]
pub(super) fn number_end(text: &[u8], start: usize) -> Result<usize, JsonError> {
    let digits_end = |at: usize| match run_length(&text[at..]) {
        0 => Err(error(text, at, Cause::Number)),
        length => Ok(at + length),
    };
    let first = start + usize::from(text.get(start) == Some(&b'-'));
    let mut end = digits_end(first)?;
    if end > first + 1 && text[first] == b'0' {
        return Err(error(text, first, Cause::Number));
    }
    if text.get(end) == Some(&b'.') {
        end = digits_end(end + 1)?;
    }
    if let Some(b'e' | b'E') = text.get(end) {
        let is_signed = matches!(text.get(end + 1), Some(b'+' | b'-'));
        end = digits_end(end + 1 + usize::from(is_signed))?;
    }
    Ok(end)
}

/// The end of the string whose quote is at `start`, and whether it has escapes.
#[inline(always)]
pub(super) fn string_end(text: &[u8], start: usize) -> Result<(usize, bool), JsonError> {
    let at = plain_end(text, start + 1);
    match text.get(at) {
        Some(b'"') => Ok((at + 1, false)),
        _ => unusual_string_end(text, at),
    }
}

#[cold]
fn unusual_string_end(text: &[u8], mut at: usize) -> Result<(usize, bool), JsonError> {
    let mut has_escapes = false;
    loop {
        at = match text.get(at) {
            Some(b'"') => return Ok((at + 1, has_escapes)),
            Some(b'\\') => {
                has_escapes = true;
                escape(text, at)?.1
            }
            Some(0x80..) => match bstr::decode_utf8(&text[at..]) {
                (Some(_), length) => at + length,
                (None, length) if at + length == text.len() => text.len(),
                (None, _) => return Err(error(text, at, Cause::Encoding)),
            },
            Some(b'\n' | b'\r') => return Err(error(text, at, Cause::LineBreak)),
            _ => return Err(error(text, at, Cause::Control)),
        };
        at = plain_end(text, at);
    }
}

/// Skips the printable ASCII that stands for itself in a string, eight bytes at a time.
#[inline(always)]
pub(super) fn plain_end(text: &[u8], mut at: usize) -> usize {
    const fn each(byte: u8) -> u64 {
        u64::from_le_bytes([byte; 8])
    }
    while let Some(bytes) = text[at..].first_chunk() {
        // The xor swaps `"` with the space, so that `"` and the controls are exactly the bytes
        // below `!`. Subtracting then sets the top bit of those. A borrow may also mark later
        // bytes, but only the first mark is used.
        let word = u64::from_le_bytes(*bytes);
        let quote_or_control = (word ^ each(2)).wrapping_sub(each(b'!'));
        let backslash = (word ^ each(b'\\')).wrapping_sub(each(1));
        let marks = (quote_or_control | backslash | word) & each(0x80);
        if marks != 0 {
            return at + marks.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    last_plain_end(text, at)
}

#[cold]
fn last_plain_end(text: &[u8], at: usize) -> usize {
    let is_plain = |byte: &&u8| matches!(byte, b' '..=0x7f) && !matches!(byte, b'"' | b'\\');
    at + text[at..].iter().take_while(is_plain).count()
}

/// The character that the escape at `start` stands for, and the escape's end.
pub(super) fn escape(text: &[u8], start: usize) -> Result<(char, usize), JsonError> {
    let character = match text.get(start + 1) {
        Some(&byte @ (b'"' | b'\\' | b'/')) => char::from(byte),
        Some(b'b') => '\x08',
        Some(b'f') => '\x0c',
        Some(b'n') => '\n',
        Some(b'r') => '\r',
        Some(b't') => '\t',
        Some(b'u') => return unicode_escape(text, start),
        _ => return Err(error(text, start + 1, Cause::Escape)),
    };
    Ok((character, start + 2))
}

fn unicode_escape(text: &[u8], start: usize) -> Result<(char, usize), JsonError> {
    let first = code_unit(text, start + 2)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Ok((character, start + 6));
    }
    let lone = error(text, start, Cause::Surrogate);
    let second = match text[start + 6..] {
        [b'\\', b'u', ..] => code_unit(text, start + 8)?,
        [] | [b'\\'] => return Err(error(text, text.len(), Cause::Unfinished)),
        _ => return Err(lone),
    };
    match char::decode_utf16([first, second]).next() {
        Some(Ok(character)) => Ok((character, start + 12)),
        _ => Err(lone),
    }
}

fn code_unit(text: &[u8], start: usize) -> Result<u16, JsonError> {
    (start..start + 4).try_fold(0, |unit, at| {
        let digit = text.get(at).and_then(|&byte| char::from(byte).to_digit(16));
        Ok(unit << 4 | digit.ok_or_else(|| error(text, at, Cause::Escape))? as u16)
    })
}
