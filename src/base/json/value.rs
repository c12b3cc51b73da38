//! A checked JSON value, borrowed from the text that holds it.

use memchr::memchr;

use super::flaw::Flaw;
use super::scan::Scanner;
use super::token::escape;
use crate::base::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Null,
    Boolean,
    Number,
    String,
    Array,
    Object,
}

impl Kind {
    /// The kind's name for a message, with its article.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Null => "null",
            Kind::Boolean => "a boolean",
            Kind::Number => "a number",
            Kind::String => "a string",
            Kind::Array => "an array",
            Kind::Object => "an object",
        }
    }
}

/// A value that is known to be valid. Its parts are found by scanning it again, so walk a deeply
/// nested text with a [`Scanner`] instead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Value<'a> {
    pub kind: Kind,
    /// The value as it was written, with its quotes or brackets.
    pub raw: &'a [u8],
    /// Where it starts in the scanner's text.
    pub offset: usize,
    pub(super) has_escapes: bool,
}

/// A [`Value`] without the borrow, for storage that outlives the text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    kind: Kind,
    offset: usize,
    length: usize,
    has_escapes: bool,
}

impl Extent {
    /// The value again, given the text that was scanned.
    #[inline]
    pub fn within(self, text: &[u8]) -> Value<'_> {
        Value {
            kind: self.kind,
            raw: &text[self.offset..][..self.length],
            offset: self.offset,
            has_escapes: self.has_escapes,
        }
    }
}

impl<'a> Value<'a> {
    /// The one value that is all of `text`, white space aside.
    pub fn parse(text: &'a [u8], depth_limit: u16) -> Result<Self, Flaw> {
        let mut scanner = Scanner::new(text, depth_limit);
        let value = scanner.value()?;
        scanner.finish().map(|()| value)
    }

    #[inline]
    pub fn span(&self) -> Span {
        self.offset..self.offset + self.raw.len()
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        Extent {
            kind: self.kind,
            offset: self.offset,
            length: self.raw.len(),
            has_escapes: self.has_escapes,
        }
    }

    /// What [`Value::text`] gives, unless there are escapes to decode.
    #[inline]
    pub fn plain_text(&self) -> Option<&'a [u8]> {
        match self.kind {
            Kind::String if self.has_escapes => None,
            Kind::String => Some(&self.raw[1..self.raw.len() - 1]),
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

    /// Appends what [`Value::text`] gives.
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

    /// The keys and values of an object as written, repeats included; none for anything else.
    #[inline]
    pub fn members(self) -> impl Iterator<Item = (Value<'a>, Value<'a>)> {
        let mut scanner = Scanner::new(self.raw, u16::MAX);
        let mut is_open = scanner.open_object().is_ok();
        std::iter::from_fn(move || {
            let key = is_open.then(|| scanner.next_key().ok()?).flatten();
            is_open = key.is_some();
            Some((self.adopt(key?), self.adopt(scanner.value().ok()?)))
        })
    }

    /// The elements of an array; none for anything else.
    #[inline]
    pub fn elements(self) -> impl Iterator<Item = Value<'a>> {
        let mut scanner = Scanner::new(self.raw, u16::MAX);
        let mut is_open = scanner.open_array().is_ok();
        std::iter::from_fn(move || {
            is_open = is_open && scanner.has_element() == Ok(true);
            is_open.then(|| Some(self.adopt(scanner.value().ok()?)))?
        })
    }

    /// Whether `accepts` holds for this value or, if it is an array with elements, for any leaf of
    /// those. However deep the arrays nest, they are scanned once.
    #[inline(always)]
    pub fn any_leaf(self, mut accepts: impl FnMut(Value<'a>) -> bool) -> bool {
        match self.kind {
            Kind::Array => self.any_leaf_of_array(accepts),
            _ => accepts(self),
        }
    }

    #[inline(never)]
    fn any_leaf_of_array(self, mut accepts: impl FnMut(Value<'a>) -> bool) -> bool {
        let mut scanner = Scanner::new(self.raw, u16::MAX);
        loop {
            while scanner.open_filled_array() {}
            let Ok(leaf) = scanner.value() else {
                return false;
            };
            if accepts(self.adopt(leaf)) {
                return true;
            }
            loop {
                if scanner.offset() == self.raw.len() {
                    return false;
                }
                if scanner.has_element() != Ok(false) {
                    break;
                }
            }
        }
    }

    /// Gives a part of this value its offset in the whole text.
    #[inline]
    fn adopt(&self, mut part: Value<'a>) -> Value<'a> {
        part.offset += self.offset;
        part
    }
}
