//! A checked JSON value, borrowed from the text that holds it.

use memchr::memchr;

use super::token::escape;
use crate::base::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JsonKind {
    Null,
    Boolean,
    Number,
    String,
    Array,
    Object,
}

impl JsonKind {
    /// The kind's name for a message, with its article.
    pub fn name(self) -> &'static str {
        match self {
            JsonKind::Null => "null",
            JsonKind::Boolean => "a boolean",
            JsonKind::Number => "a number",
            JsonKind::String => "a string",
            JsonKind::Array => "an array",
            JsonKind::Object => "an object",
        }
    }
}

/// A value that is known to be valid. Its parts are found by scanning it again, so walk a deeply
/// nested text with a `JsonScanner` instead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JsonValue<'a> {
    pub kind: JsonKind,
    /// The value as it was written, with its quotes or brackets.
    pub raw: &'a [u8],
    /// Where it starts in the scanner's text.
    pub offset: usize,
    pub(super) has_escapes: bool,
}

/// Where a [`JsonValue`] is, without a borrow of the text, so that it can be kept in reusable
/// storage.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JsonSpan {
    pub(super) kind: JsonKind,
    pub(super) offset: usize,
    pub(super) length: usize,
    pub(super) has_escapes: bool,
}

impl JsonSpan {
    /// The value again, given the text that was scanned.
    #[inline]
    pub fn within(self, text: &[u8]) -> JsonValue<'_> {
        JsonValue {
            kind: self.kind,
            raw: &text[self.offset..][..self.length],
            offset: self.offset,
            has_escapes: self.has_escapes,
        }
    }
}

impl<'a> JsonValue<'a> {
    #[inline]
    pub fn span(&self) -> Span {
        self.offset..self.offset + self.raw.len()
    }

    #[inline]
    pub fn detached(&self) -> JsonSpan {
        JsonSpan {
            kind: self.kind,
            offset: self.offset,
            length: self.raw.len(),
            has_escapes: self.has_escapes,
        }
    }

    /// What [`JsonValue::text`] gives, unless there are escapes to decode.
    #[inline]
    pub fn plain_text(&self) -> Option<&'a [u8]> {
        match self.kind {
            JsonKind::String if self.has_escapes => None,
            JsonKind::String => Some(&self.raw[1..self.raw.len() - 1]),
            _ => Some(self.raw),
        }
    }

    /// The content of a string, and anything else as written. Escapes are decoded in `scratch`.
    #[inline]
    pub fn text<'s>(&self, scratch: &'s mut Vec<u8>) -> &'s [u8]
    where
        'a: 's,
    {
        if let Some(text) = self.plain_text() {
            return text;
        }
        scratch.clear();
        self.push_text(scratch);
        scratch
    }

    /// Appends what [`JsonValue::text`] gives.
    pub fn push_text(&self, out: &mut Vec<u8>) {
        if let Some(text) = self.plain_text() {
            return out.extend_from_slice(text);
        }
        let mut rest = &self.raw[1..self.raw.len() - 1];
        while let Some(at) = memchr(b'\\', rest) {
            let Ok((character, end)) = escape(rest, at) else {
                break;
            };
            out.extend_from_slice(&rest[..at]);
            out.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            rest = &rest[end..];
        }
        out.extend_from_slice(rest);
    }
}
