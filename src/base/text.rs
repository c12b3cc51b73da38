//! Borrowed input that knows where it came from, and its division into lines.

use std::ops::Range;

use bstr::ByteSlice;
use memchr::{memchr2, memrchr2};

/// A byte range within a text.
pub(crate) type Span = Range<usize>;

/// What messages call an input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source<'a> {
    /// A file's name, `stdin`, or the name of an environment variable.
    Named(&'a [u8]),
    /// The command-line argument that a script would call `$N`.
    Argument(usize),
}

/// A place in an input. Both numbers count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub line: u64,
    pub column: u64,
}

impl Position {
    pub const START: Position = Position { line: 1, column: 1 };

    /// The place just after `bytes`, when they begin here.
    pub fn after(self, bytes: &[u8]) -> Position {
        match memrchr2(b'\n', b'\r', bytes) {
            Some(end) => Position {
                line: self.line + count_line_ends(&bytes[..=end]),
                column: 1 + count_characters(&bytes[end + 1..]),
            },
            None => Position {
                line: self.line,
                column: self.column + count_characters(bytes),
            },
        }
    }
}

fn count_characters(bytes: &[u8]) -> u64 {
    match bytes.is_ascii() {
        true => bytes.len() as u64,
        false => bytes.chars().count() as u64,
    }
}

/// Counts the LFs and looks for a CR in one pass, since for a large input that is a tenth of all
/// the work. The sums are bytes, so that the compiler can use vector instructions.
fn count_line_ends(bytes: &[u8]) -> u64 {
    const WIDTH: usize = 64;
    let (rows, rest) = bytes.split_at(bytes.len() - bytes.len() % WIDTH);
    let mut feeds = rest.iter().filter(|&&byte| byte == b'\n').count() as u64;
    let mut has_return = rest.iter().fold(false, |has, &byte| has | (byte == b'\r'));
    for part in rows.chunks(255 * WIDTH) {
        let (mut sums, mut returns) = ([0u8; WIDTH], [0u8; WIDTH]);
        for row in part.chunks_exact(WIDTH) {
            for (index, &byte) in row.iter().enumerate() {
                sums[index] += u8::from(byte == b'\n');
                returns[index] |= if byte == b'\r' { u8::MAX } else { 0 };
            }
        }
        feeds += sums.iter().map(|&sum| u64::from(sum)).sum::<u64>();
        has_return |= returns != [0; WIDTH];
    }
    match has_return {
        true => feeds + count_lone_returns(bytes),
        false => feeds,
    }
}

fn count_lone_returns(bytes: &[u8]) -> u64 {
    let parts = bytes.chunks(255).zip(bytes[1..].chunks(255));
    let counts = parts.map(|(these, next)| {
        let pairs = these.iter().zip(next);
        let lone = pairs.map(|(&this, &next)| u8::from((this == b'\r') & (next != b'\n')));
        u64::from(lone.fold(0, u8::wrapping_add))
    });
    counts.sum::<u64>() + u64::from(bytes.ends_with(b"\r"))
}

/// An operand, a line, several lines or a whole file, with the place of its first byte.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Text<'a> {
    pub bytes: &'a [u8],
    pub source: Source<'a>,
    pub start: Position,
}

impl<'a> Text<'a> {
    /// The whole of an input.
    pub fn new(bytes: &'a [u8], source: Source<'a>) -> Self {
        Text {
            bytes,
            source,
            start: Position::START,
        }
    }

    pub fn split_at(self, offset: usize) -> (Self, Self) {
        let (bytes, rest) = self.bytes.split_at(offset);
        let tail = Text {
            bytes: rest,
            start: self.start.after(bytes),
            ..self
        };
        (Text { bytes, ..self }, tail)
    }

    /// The lines, without their LF, CRLF or CR. The last needs no line end.
    pub fn lines(self) -> Lines<'a> {
        Lines { rest: self }
    }
}

/// See [`Text::lines`].
#[derive(Clone)]
pub(crate) struct Lines<'a> {
    rest: Text<'a>,
}

impl<'a> Lines<'a> {
    /// The lines that are still to come.
    pub fn rest(&self) -> Text<'a> {
        self.rest
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Text<'a>;

    #[inline]
    fn next(&mut self) -> Option<Text<'a>> {
        let bytes = self.rest.bytes;
        if bytes.is_empty() {
            return None;
        }
        let end = line_end(bytes, 0);
        let line = Text {
            bytes: &bytes[..end],
            ..self.rest
        };
        self.rest.bytes = &bytes[next_line(bytes, end)..];
        self.rest.start = Position {
            line: line.start.line + 1,
            column: 1,
        };
        Some(line)
    }
}

/// Where the line that holds offset `at` ends: at its LF or CR, or with the bytes.
#[inline]
pub(crate) fn line_end(bytes: &[u8], at: usize) -> usize {
    memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |length| at + length)
}

/// Where the next line starts, given the [`line_end`] of this one.
#[inline]
pub(crate) fn next_line(bytes: &[u8], end: usize) -> usize {
    match bytes[end..] {
        [] => end,
        [b'\r', b'\n', ..] => end + 2,
        _ => end + 1,
    }
}

/// Whether `byte` is a CR or a LF.
#[inline]
pub(crate) fn is_line_end(byte: u8) -> bool {
    (byte == b'\n') | (byte == b'\r')
}

/// Appends `window[..length]`. Copying a fixed size and cutting it back takes a store or two, where
/// copying any size takes a call.
#[inline(always)]
pub(crate) fn push_window<const N: usize>(out: &mut Vec<u8>, window: &[u8; N], length: usize) {
    let end = out.len() + length;
    out.extend_from_slice(window);
    out.truncate(end);
}

/// Appends several texts, of which some are often empty or of one byte.
#[inline(always)]
pub(crate) fn push_all<const N: usize>(out: &mut Vec<u8>, parts: [&[u8]; N]) {
    for part in parts {
        match part {
            [] => {}
            [byte] => out.push(*byte),
            _ => out.extend_from_slice(part),
        }
    }
}

/// Appends `text[..length]`. It is quickest if that is short, and `text` goes on after it.
#[inline(always)]
pub(crate) fn push_start(out: &mut Vec<u8>, text: &[u8], length: usize) {
    match text.first_chunk::<32>() {
        Some(window) if length <= window.len() => push_window(out, window, length),
        _ => out.extend_from_slice(&text[..length]),
    }
}

/// Whether `byte` is a space or a tab.
#[inline]
pub(crate) fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == b'\t'
}

/// The span of `bytes` that is left without the blanks at both ends.
pub(crate) fn without_blanks(bytes: &[u8]) -> Span {
    let end = bytes.iter().rposition(|&byte| !is_blank(byte));
    let start = bytes.iter().position(|&byte| !is_blank(byte));
    start.unwrap_or(0)..end.map_or(0, |last| last + 1)
}

/// Whether `byte` is a blank, a line end, a vertical tab or a form feed.
#[inline]
pub(crate) fn is_white_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// `text` without the white space at its start.
#[inline]
pub(crate) fn trim_start(text: &[u8]) -> &[u8] {
    let first = text.iter().position(|&byte| !is_white_space(byte));
    &text[first.unwrap_or(text.len())..]
}

/// `text` without the white space at its end.
#[inline]
pub(crate) fn trim_end(text: &[u8]) -> &[u8] {
    let last = text.iter().rposition(|&byte| !is_white_space(byte));
    &text[..last.map_or(0, |last| last + 1)]
}

/// The first byte of `text`, or the one that `\n`, `\t` or `\\` there stands for, and its length.
pub(crate) fn decode_escape(text: &[u8]) -> (u8, usize) {
    match text {
        [b'\\', b'n', ..] => (b'\n', 2),
        [b'\\', b't', ..] => (b'\t', 2),
        [b'\\', b'\\', ..] => (b'\\', 2),
        _ => (text[0], 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_line_ends_agrees_with_walking_the_lines() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let (length, kinds) = (rng.usize(..40_000) >> rng.u32(..12), rng.usize(1..=3));
            let mut bytes: Vec<u8> = (0..length).map(|_| b"\na\r"[rng.usize(..kinds)]).collect();
            bytes.push(b"\r\n"[rng.usize(..2)]);
            let walked = Text::new(&bytes, Source::Argument(1)).lines().count();
            assert_eq!(count_line_ends(&bytes), walked as u64);
        }
    }
}
