//! The scanner: checks JSON text as it walks through it, and copies nothing.

use super::error::{Cause, JsonError};
use super::simple::simple_value;
use super::token::{error, number_end, space_end, string_end, word_end};
use super::value::{JsonKind, JsonSpan, JsonValue};

/// A key with the punctuation round it, such as `,"cpus":`, remembered from an earlier object.
/// The objects in a stream mostly have the same keys, and comparing the text instead of scanning
/// it saves a fifth of the work of `cq -m`.
#[derive(Clone, Copy)]
pub(crate) struct KnownKey {
    bytes: [u8; KnownKey::LONGEST],
    /// All ones for each byte that counts.
    mask: [u8; KnownKey::LONGEST],
    length: usize,
}

impl KnownKey {
    const LONGEST: usize = 32;

    /// Remembers the text that one [`JsonScanner::next_key`] took, and the white space after it,
    /// unless that is too long.
    pub fn new(taken: &[u8]) -> Option<Self> {
        let (mut bytes, mut mask) = ([0; Self::LONGEST], [0; Self::LONGEST]);
        let length = taken.len();
        bytes.get_mut(..length)?.copy_from_slice(taken);
        mask[..length].fill(u8::MAX);
        Some(KnownKey {
            bytes,
            mask,
            length,
        })
    }

    #[inline(always)]
    fn starts(&self, text: &[u8; KnownKey::LONGEST]) -> bool {
        let differences = (0..Self::LONGEST).map(|at| (text[at] ^ self.bytes[at]) & self.mask[at]);
        differences.fold(0, |all, one| all | one) == 0
    }
}

/// A place in a JSON text.
///
/// Take a value whole with [`JsonScanner::value`], or open it and take its parts. After each key or
/// each `true` from [`JsonScanner::has_element`], exactly one value has to be taken or opened.
#[derive(Clone)]
pub(crate) struct JsonScanner<'a> {
    text: &'a [u8],
    at: usize,
    depth: u16,
    depth_limit: u16,
    /// An object or array has just been opened, so no comma is due.
    is_just_opened: bool,
}

impl<'a> JsonScanner<'a> {
    /// Starts at the beginning of `text`, in which values may nest `depth_limit` levels deep.
    #[inline]
    pub fn new(text: &'a [u8], depth_limit: u16) -> Self {
        JsonScanner {
            text,
            at: 0,
            depth: 0,
            depth_limit,
            is_just_opened: false,
        }
    }

    /// Starts at `offset` instead, inside `depth` levels that are already open.
    #[inline]
    pub fn starting_at(self, offset: usize, depth: u16) -> Self {
        JsonScanner {
            at: offset,
            depth,
            ..self
        }
    }

    /// How much of the text has been taken.
    #[inline]
    pub fn offset(&self) -> usize {
        self.at
    }

    /// Skips white space, and gives the next byte without taking it.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        match self.text.get(self.at) {
            Some(&byte) if byte > b' ' => Some(byte),
            _ => {
                self.at = space_end(self.text, self.at);
                self.text.get(self.at).copied()
            }
        }
    }

    /// Checks that only white space is left.
    #[inline]
    pub fn finish(&mut self) -> Result<(), JsonError> {
        match self.peek() {
            None => Ok(()),
            Some(_) => Err(self.error(Cause::Trailing)),
        }
    }

    /// Takes the next value, checking all of it.
    #[inline(always)]
    pub fn value(&mut self) -> Result<JsonValue<'a>, JsonError> {
        let first = self.peek();
        let start = self.at;
        let (kind, end) = match first {
            Some(b'"') => return self.string(),
            Some(b'-' | b'0'..=b'9') => (JsonKind::Number, number_end(self.text, start)),
            Some(b'{') => (JsonKind::Object, self.clone().object_end()),
            Some(b'[') => (JsonKind::Array, self.clone().array_end()),
            Some(b't') => (JsonKind::Boolean, word_end(self.text, start, b"true")),
            Some(b'f') => (JsonKind::Boolean, word_end(self.text, start, b"false")),
            _ => (JsonKind::Null, word_end(self.text, start, b"null")),
        };
        self.at = end?;
        Ok(self.taken_since(start, kind, false))
    }

    /// Like [`JsonScanner::value`], with a fast path for the usual values of a record. It is taken
    /// only if no white space comes first.
    #[inline(always)]
    pub fn value_span(&mut self) -> Result<JsonSpan, JsonError> {
        let offset = self.at;
        let span = match simple_value(self.text, offset) {
            Some((kind, end)) if self.depth < self.depth_limit => JsonSpan {
                kind,
                offset,
                length: end - offset,
                has_escapes: false,
            },
            _ => self.clone().other_value_span()?,
        };
        self.at = span.offset + span.length;
        Ok(span)
    }

    #[inline(always)]
    pub fn open_object(&mut self) -> Result<(), JsonError> {
        self.open(b'{', Cause::NoObject)
    }

    /// Takes the next key of the open object and its colon, or else closes the object.
    #[inline(always)]
    pub fn next_key(&mut self) -> Result<Option<JsonValue<'a>>, JsonError> {
        if !self.has_more(b'}', Cause::OpenObject)? {
            return Ok(None);
        }
        if self.peek() != Some(b'"') {
            return Err(self.error(Cause::NoKey));
        }
        let key = self.string()?;
        if self.peek() != Some(b':') {
            return Err(self.error(Cause::NoColon));
        }
        self.at += 1;
        Ok(Some(key))
    }

    /// Takes the next key if it is written exactly as `known` was. The comma is part of that text,
    /// so `known` must come from the first member of an object if, and only if, the next member is
    /// a first one.
    #[inline(always)]
    pub fn try_take_key(&mut self, known: &KnownKey) -> bool {
        let is_next = self.text[self.at..]
            .first_chunk()
            .is_some_and(|next| known.starts(next));
        if is_next {
            self.at += known.length;
            self.is_just_opened = false;
        }
        is_next
    }

    #[inline(always)]
    pub fn open_array(&mut self) -> Result<(), JsonError> {
        self.open(b'[', Cause::NoArray)
    }

    /// Whether the open array has another element. If not, it is closed.
    #[inline(always)]
    pub fn has_element(&mut self) -> Result<bool, JsonError> {
        self.has_more(b']', Cause::OpenArray)
    }

    /// Goes to the first element of the next value, if that is an array that has one.
    #[inline]
    pub(super) fn try_enter_array(&mut self) -> bool {
        if self.peek() != Some(b'[') {
            return false;
        }
        let mut inside = self.clone();
        let is_filled = inside.open_array().is_ok() && inside.has_element() == Ok(true);
        if is_filled {
            *self = inside;
        }
        is_filled
    }

    #[inline(always)]
    fn open(&mut self, bracket: u8, otherwise: Cause) -> Result<(), JsonError> {
        if self.peek() != Some(bracket) {
            return Err(self.error(otherwise));
        }
        if self.depth >= self.depth_limit {
            return Err(self.error(Cause::TooDeep(self.depth_limit)));
        }
        self.depth += 1;
        self.at += 1;
        self.is_just_opened = true;
        Ok(())
    }

    #[inline(always)]
    fn has_more(&mut self, close: u8, otherwise: Cause) -> Result<bool, JsonError> {
        let is_just_opened = std::mem::take(&mut self.is_just_opened);
        match self.peek() {
            Some(b',') if !is_just_opened => self.at += 1,
            Some(byte) if byte == close => {
                self.at += 1;
                self.depth -= 1;
                return Ok(false);
            }
            Some(_) if is_just_opened => {}
            _ => return Err(self.error(otherwise)),
        }
        Ok(true)
    }

    #[inline(always)]
    fn string(&mut self) -> Result<JsonValue<'a>, JsonError> {
        let start = self.at;
        let has_escapes;
        (self.at, has_escapes) = string_end(self.text, start)?;
        Ok(self.taken_since(start, JsonKind::String, has_escapes))
    }

    // These three take a copy, so that the caller's scanner can stay in registers.

    #[inline(never)]
    fn other_value_span(mut self) -> Result<JsonSpan, JsonError> {
        self.value().map(|value| value.detached())
    }

    #[inline(never)]
    fn object_end(mut self) -> Result<usize, JsonError> {
        self.open_object()?;
        while self.next_key()?.is_some() {
            self.value()?;
        }
        Ok(self.at)
    }

    #[inline(never)]
    fn array_end(mut self) -> Result<usize, JsonError> {
        self.open_array()?;
        while self.has_element()? {
            self.value()?;
        }
        Ok(self.at)
    }

    #[inline(always)]
    fn taken_since(&self, offset: usize, kind: JsonKind, has_escapes: bool) -> JsonValue<'a> {
        JsonValue {
            kind,
            raw: &self.text[offset..self.at],
            offset,
            has_escapes,
        }
    }

    #[inline(always)]
    fn error(&self, cause: Cause) -> JsonError {
        error(self.text, self.at, cause)
    }
}
