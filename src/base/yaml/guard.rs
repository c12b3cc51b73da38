//! Protects libyaml-safer 0.3 from the texts that make it panic or take quadratic time.
//!
//! - It panics when the text ends within a block scalar or after a backslash, so a line end is
//!   added, and taken off a block scalar again.
//! - It panics on a tag that a comma follows directly, as in `[!a, b]`. Only a parser can tell a
//!   tag from text such as `"yes!, no"`, so each `!` that could start one is hidden behind a
//!   stand-in, and put back in the scalars that come out.
//! - It compares each `%TAG` directive with all before it, and copies its prefix for each tag.
//! - It gives no place for a character that YAML forbids.

use std::borrow::Cow;
use std::io::{BufReader, Chain, Read};

use bstr::ByteSlice;
use libyaml_safer::ScalarStyle;
use memchr::memchr;

use crate::base::diag::Fault;
use crate::base::text::line_end;
use crate::base::wording::{describe, LATIN_1_HINT};

/// A code point that Unicode keeps for a program's own use, and that no file should hold.
const STAND_IN: char = '\u{fdd0}';
/// The Unicode line separator. YAML counts it as a line end, but keeps it unchanged in a block
/// scalar. So we can tell it from the newlines of the text, and remove it again.
const ADDED_LINE_END: &str = "\u{2028}";
/// How many bytes longer a stand-in is than the `!` that it replaces.
const GROWTH: usize = STAND_IN.len_utf8() - 1;
const DIRECTIVE_LIMIT: usize = 64;
const DIRECTIVE_LENGTH_LIMIT: usize = 1024;

pub(super) type ParserInput<'t> = BufReader<Chain<&'t [u8], &'t [u8]>>;

/// A text that is safe to parse.
pub(super) struct Guarded<'t> {
    text: Cow<'t, [u8]>,
    /// Where the stand-ins are in `text`.
    stand_ins: Vec<usize>,
}

impl Guarded<'_> {
    pub fn new(original: &[u8]) -> Result<Guarded<'_>, Fault> {
        check_characters(original)?;
        check_directives(original)?;
        let marks = risky_tag_starts(original);
        let mut text = Cow::Borrowed(original);
        if !marks.is_empty() {
            text = Cow::Owned(hide(original, &marks));
        }
        let moved = |(earlier, mark)| mark + GROWTH * earlier;
        let stand_ins = marks.into_iter().enumerate().map(moved).collect();
        Ok(Guarded { text, stand_ins })
    }

    /// The text goes through a buffer. Given all of it at once, the parser would copy it at four
    /// bytes a character.
    pub fn input(&self) -> ParserInput<'_> {
        let ending = if self.text.ends_with(b"\n") {
            ""
        } else {
            ADDED_LINE_END
        };
        BufReader::new(self.text.as_ref().chain(ending.as_bytes()))
    }

    /// Where an offset into the guarded text lies in the original.
    pub fn original_offset(&self, offset: u64) -> usize {
        let offset = offset as usize;
        offset - GROWTH * self.stand_ins.partition_point(|&at| at < offset)
    }

    /// Undoes our changes in a scalar that ends at `end` in the guarded text. `None` if the scalar
    /// is really a tag with a comma in it, which libyaml refuses.
    pub fn restore(&self, mut scalar: String, style: ScalarStyle, end: u64) -> Option<String> {
        if end > self.text.len() as u64 && scalar.ends_with(ADDED_LINE_END) {
            scalar.truncate(scalar.len() - ADDED_LINE_END.len());
        }
        match scalar.strip_prefix(STAND_IN) {
            Some(tag) if style == ScalarStyle::Plain => is_lone_tag(tag).then(String::new),
            _ if self.stand_ins.is_empty() => Some(scalar),
            _ => Some(scalar.replace(STAND_IN, "!")),
        }
    }
}

/// Whether the parser ended a hidden tag at the comma after it, as it does within `[ ]` or `{ }`.
/// There it is the tag of an empty value.
fn is_lone_tag(tag: &str) -> bool {
    match tag.strip_prefix('<') {
        Some(verbatim) => verbatim
            .find('>')
            .is_some_and(|at| at + 1 == verbatim.len()),
        None => !tag.contains(','),
    }
}

fn hide(original: &[u8], marks: &[usize]) -> Vec<u8> {
    let (mut text, mut copied) = (Vec::new(), 0);
    for &mark in marks {
        text.extend_from_slice(&original[copied..mark]);
        text.extend_from_slice(STAND_IN.encode_utf8(&mut [0; 4]).as_bytes());
        copied = mark + 1;
    }
    text.extend_from_slice(&original[copied..]);
    text
}

/// The offset of each `!` that starts something like `!tag,` or `!<tag>,`.
fn risky_tag_starts(text: &[u8]) -> Vec<usize> {
    let mut marks = Vec::new();
    if memchr(b'!', text).is_none() {
        return marks;
    }
    let (mut reaches_comma, mut reaches_close) = (false, false);
    for (at, &byte) in text.iter().enumerate().rev() {
        if byte == b'!' && (reaches_comma || reaches_close && text[at..].starts_with(b"!<")) {
            marks.push(at);
        }
        let is_in_tag = byte.is_ascii_alphanumeric() || b"_-;/?:@&=+$.%!~*'()".contains(&byte);
        reaches_comma = byte == b',' || reaches_comma && is_in_tag;
        reaches_close = match byte {
            b'>' => text[at..].starts_with(b">,"),
            _ => reaches_close && byte.is_ascii_graphic(),
        };
    }
    marks.reverse();
    marks
}

fn check_characters(text: &[u8]) -> Result<(), Fault> {
    // Without an early exit, the compiler can use vector instructions.
    let is_plain = |byte| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r');
    if text.iter().fold(true, |all, &byte| all & is_plain(byte)) {
        return Ok(());
    }
    let valid = text.to_str().map_err(|error| {
        Fault::at(error.valid_up_to(), "invalid YAML: the text is not UTF-8").hint(LATIN_1_HINT)
    })?;
    let is_forbidden = |character: char| match character {
        '\t' | '\n' | '\r' | '\u{85}' => false,
        '\u{fffe}' | '\u{ffff}' | STAND_IN => true,
        _ => character.is_control(),
    };
    valid.find(is_forbidden).map_or(Ok(()), |at| {
        let message = format!("invalid YAML: {} is not allowed", describe(&text[at..]));
        Err(Fault::at(at, message).hint("delete it"))
    })
}

fn check_directives(text: &[u8]) -> Result<(), Fault> {
    let may_start_line = |&at: &usize| at == 0 || !matches!(text[at - 1], b' '..=b'~');
    for (count, at) in text.find_iter("%TAG").filter(may_start_line).enumerate() {
        if count == DIRECTIVE_LIMIT || line_end(text, at) - at > DIRECTIVE_LENGTH_LIMIT {
            let message = "a file has at most 64 %TAG directives, of at most 1024 bytes";
            return Err(Fault::at(at, message));
        }
    }
    Ok(())
}
