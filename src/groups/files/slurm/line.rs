//! The lines of Slurm's files: comments, continuation, and `Key=Value` pairs.

use std::rc::Rc;

use bstr::ByteSlice;

use crate::base::diag::Fault;
use crate::base::text::{is_blank, Span};
use crate::base::wording::lookalike;
use crate::groups::files::loader::{lines, trimmed};
use crate::groups::traced_text::{GroupFile, TracedText};

/// The lines of `file` without their comments, and with those joined that a `\` continues.
pub(super) fn joined_lines(file: &Rc<GroupFile>) -> impl Iterator<Item = TracedText> + '_ {
    let mut lines = lines(&file.bytes).peekable();
    std::iter::from_fn(move || {
        lines.peek()?;
        let mut joined = TracedText::new(file);
        for line in lines.by_ref() {
            let last = append_up_to_last_piece(&file.bytes, line, &mut joined);
            let content = file.bytes[last.clone()].trim_ascii_end();
            let continued = content.strip_suffix(b"\\");
            joined.push(continued.unwrap_or(content), last);
            if continued.is_none() {
                break;
            }
        }
        Some(joined)
    })
}

/// Cuts `line` into pieces at the backslash of each `\#`. Appends all but the last, which is
/// returned without any comment.
fn append_up_to_last_piece(text: &[u8], line: Span, joined: &mut TracedText) -> Span {
    let mut start = line.start;
    for mark in line.clone().filter(|&at| text[at] == b'#') {
        if mark == line.start || text[mark - 1] != b'\\' {
            return start..mark;
        }
        joined.push(&text[start..mark - 1], start..mark - 1);
        start = mark;
    }
    start..line.end
}

/// The word at or after `at`, up to a blank or `=`.
pub(super) fn key_at(line: &[u8], at: usize) -> Span {
    let start = skip_blanks(line, at);
    let length = line[start..].find_byteset(b" \t=");
    start..length.map_or(line.len(), |length| start + length)
}

fn skip_blanks(line: &[u8], at: usize) -> usize {
    at + line[at..]
        .iter()
        .take_while(|&&byte| is_blank(byte))
        .count()
}

/// The keys and values of a line.
pub(super) struct Pairs<'a> {
    line: &'a [u8],
    pairs: Vec<(Span, Span)>,
}

impl<'a> Pairs<'a> {
    pub fn parse(line: &'a [u8]) -> Result<Self, Fault> {
        let (mut pairs, mut key) = (Vec::new(), key_at(line, 0));
        while key.start < line.len() {
            check_word(line, key.clone())?;
            let equals = skip_blanks(line, key.end);
            if key.is_empty() || line.get(equals) != Some(&b'=') {
                let hint = "a value with blanks goes in double quotes";
                return Err(Fault::new(key, "expected Key=Value").hint(hint));
            }
            let (value, end) = value_at(line, skip_blanks(line, equals + 1))?;
            pairs.push((key, value));
            key = key_at(line, end);
        }
        Ok(Pairs { line, pairs })
    }

    /// The last value of a key that has these `spellings`.
    pub fn get(&self, spellings: &[&str]) -> Option<Span> {
        let is_wanted = |key: &[u8]| {
            spellings
                .iter()
                .any(|s| key.eq_ignore_ascii_case(s.as_bytes()))
        };
        let mut pairs = self.pairs.iter().rev();
        let (_, value) = pairs.find(|(key, _)| is_wanted(&self.line[key.clone()]))?;
        Some(value.clone())
    }
}

/// Refuses typographic characters. A pasted no-break space, for one, would hide the key after it.
fn check_word(line: &[u8], word: Span) -> Result<(), Fault> {
    let mut characters = line[word.clone()].char_indices();
    let pasted = characters.find_map(|(at, ..)| Some((at, lookalike(&line[word.start + at..])?)));
    pasted.map_or(Ok(()), |(at, found)| {
        let message = format!("outside quotes, a line cannot hold {}", found.name);
        Err(Fault::at(word.start + at, message))
    })
}

/// The value at `start` without its quotes, and where it ends with them.
fn value_at(line: &[u8], start: usize) -> Result<(Span, usize), Fault> {
    let [b'"', quoted @ ..] = &line[start..] else {
        let length = line[start..].find_byteset(b" \t");
        let end = length.map_or(line.len(), |length| start + length);
        return check_word(line, start..end).map(|()| (start..end, end));
    };
    let length = quoted.find_byte(b'"');
    let close = start + 1 + length.ok_or_else(|| Fault::at(start, "the quote is not closed"))?;
    Ok((trimmed(line, start + 1..close), close + 1))
}
