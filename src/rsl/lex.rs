//! The tokens of RSL: white space, comments, literals and relational operators.

use memchr::{memchr, memmem};

use super::byte_set::ByteSet;
use super::messages;
use super::tree::RelationOperator;
use crate::base::diag::Fault;
use crate::base::extent::Extent;

/// What [`Lexer::peek`] gives at the end. The source itself holds no NUL.
pub(super) const END: u8 = 0;

const WHITE_SPACE: &[u8] = b" \t\n\r\x0b";
const QUOTES: &[u8] = b"\"'^";

const SPACE: ByteSet = ByteSet::NONE.with(WHITE_SPACE);
const UNQUOTED: ByteSet = LITERAL_START.without(QUOTES);
const LITERAL_START: ByteSet = ByteSet::ALL.without(WHITE_SPACE).without(b"\0+&|()=<>!#$");
/// The bytes between double quotes that can neither end the string nor draw a warning.
const SIMPLY_QUOTED: ByteSet = ByteSet::ALL.without(b"\0\"\\");

#[inline(always)]
pub(super) fn starts_literal(byte: u8) -> bool {
    LITERAL_START.has(byte)
}

pub(super) struct Lexer<'a> {
    pub source: &'a [u8],
    pub at: usize,
    /// A copy of the source, in which quoted literals are unescaped.
    pub text: &'a mut [u8],
    pub warning: &'a mut Option<Fault>,
    /// Whether some literal so far may hold a `"`.
    pub may_hold_quotes: bool,
    is_ascii: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(
        source: &'a [u8],
        text: &'a mut [u8],
        warning: &'a mut Option<Fault>,
    ) -> Result<Self, Fault> {
        // Without an early exit, the compiler can use vector instructions.
        let is_ascii = source
            .iter()
            .fold(true, |all, &byte| all & (byte as i8 > 0));
        if let Some(at) = (!is_ascii).then(|| memchr(0, source)).flatten() {
            return Err(Fault::at(at, "RSL cannot hold a NUL byte"));
        }
        Ok(Lexer {
            source,
            at: 0,
            text,
            warning,
            may_hold_quotes: false,
            is_ascii,
        })
    }

    #[inline(always)]
    pub fn peek(&self) -> u8 {
        self.byte(self.at)
    }

    #[inline(always)]
    pub fn byte(&self, at: usize) -> u8 {
        self.source.get(at).copied().unwrap_or(END)
    }

    /// Passes white space and comments, and gives the byte after them.
    #[inline(always)]
    pub fn skip_gap(&mut self) -> Result<u8, Fault> {
        loop {
            match self.peek() {
                b'(' if self.byte(self.at + 1) == b'*' => self.skip_comment()?,
                byte if SPACE.has(byte) => self.at += 1,
                byte => return Ok(byte),
            }
        }
    }

    #[cold]
    fn skip_comment(&mut self) -> Result<(), Fault> {
        let open = self.at;
        let length = memmem::find(&self.source[open + 2..], b"*)");
        self.at += 4 + length.ok_or_else(|| messages::unclosed_comment(open))?;
        self.warn_if_first(|source| messages::pattern_as_comment(source, open));
        Ok(())
    }

    /// Reads the literal whose first byte is next.
    #[inline(always)]
    pub fn literal(&mut self) -> Result<Extent, Fault> {
        let start = self.at;
        let end = UNQUOTED.run_end(self.source, start);
        if end == start {
            return self.quoted();
        }
        self.at = end;
        if !self.is_ascii {
            self.warn_if_first(|source| messages::pasted_character(source, start..end));
        }
        Ok(Extent::new(start..end))
    }

    /// Most quoted literals are in double quotes, with nothing to unescape or to warn about.
    #[inline(always)]
    fn quoted(&mut self) -> Result<Extent, Fault> {
        let start = self.at + 1;
        if self.peek() == b'"' {
            let end = SIMPLY_QUOTED.run_end(self.source, start);
            if self.byte(end) == b'"' && self.byte(end + 1) != b'"' {
                self.at = end + 1;
                return Ok(Extent::new(start..end));
            }
        }
        self.delimited()
    }

    /// Reads a literal in quotes of any kind.
    #[cold]
    fn delimited(&mut self) -> Result<Extent, Fault> {
        self.may_hold_quotes = true;
        let (source, open) = (self.source, self.at);
        let delimiter = match source[open..] {
            [b'^'] => return Err(messages::unclosed_quote(source, open)),
            [b'^', ..] => open + 1..open + 1 + character_length(&source[open + 1..]),
            _ => open..open + 1,
        };
        let start = delimiter.end;
        let delimiter = &source[delimiter];
        let (mut from, mut end) = (start, start);
        loop {
            let length = match delimiter {
                [byte] => memchr(*byte, &source[from..]),
                _ => memmem::find(&source[from..], delimiter),
            };
            let close = from + length.ok_or_else(|| messages::unclosed_quote(source, open))?;
            let after = close + delimiter.len();
            let is_doubled =
                self.byte(after) == delimiter[0] && source[after..].starts_with(delimiter);
            let kept = &source[from..if is_doubled { after } else { close }];
            if end != from {
                self.text[end..end + kept.len()].copy_from_slice(kept);
            }
            end += kept.len();
            if !is_doubled {
                self.at = after;
                self.warn_if_first(|source| messages::apostrophe_as_quote(source, open, close));
                self.warn_if_first(|source| messages::backslash_as_escape(source, close));
                return Ok(Extent::new(start..end));
            }
            from = after + delimiter.len();
        }
    }

    /// Reads a relational operator, if one is next.
    #[inline(always)]
    pub fn operator(&mut self) -> Option<RelationOperator> {
        let operator = RelationOperator::starting(&self.source[self.at..])?;
        self.at += operator.symbol().len();
        Some(operator)
    }

    /// Keeps the warning that `find` gives, if it gives one and there has been none before.
    #[inline(always)]
    fn warn_if_first(&mut self, find: impl FnOnce(&[u8]) -> Option<Fault>) {
        if self.warning.is_none() {
            *self.warning = find(self.source);
        }
    }
}

/// A byte that is not UTF-8 counts as one character.
fn character_length(bytes: &[u8]) -> usize {
    match bstr::decode_utf8(bytes) {
        (Some(_), length) => length,
        (None, _) => 1,
    }
}
