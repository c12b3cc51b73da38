//! What ranges and idsets are both made of: numbers, single bytes and optional brackets.

use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::text::Span;

/// A mistake in a count. It is plain data, since `cq` tries every record's text as an idset.
#[derive(Clone, Debug)]
pub(crate) struct Slip {
    span: Span,
    message: &'static str,
    hint: Option<&'static str>,
}

impl Slip {
    pub(super) fn new(span: Span, message: &'static str) -> Self {
        Slip {
            span,
            message,
            hint: None,
        }
    }

    pub(super) fn hint(mut self, hint: &'static str) -> Self {
        self.hint = Some(hint);
        self
    }
}

impl From<Slip> for Fault {
    fn from(slip: Slip) -> Fault {
        let fault = Fault::new(slip.span, slip.message);
        match slip.hint {
            Some(hint) => fault.hint(hint),
            None => fault,
        }
    }
}

/// A number and where it was written.
#[derive(Clone, Debug)]
pub(super) struct Number {
    pub value: u64,
    pub span: Span,
}

impl Number {
    pub fn slip(&self, message: &'static str) -> Slip {
        Slip::new(self.span.clone(), message)
    }

    pub fn refuse_zero(&self) -> Result<(), Slip> {
        match self.value {
            0 => Err(self.slip("0 is not a count").hint("counts start at 1")),
            _ => Ok(()),
        }
    }
}

pub(super) struct Cursor<'a> {
    text: &'a [u8],
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a [u8], at: usize) -> Self {
        Cursor { text, at }
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    pub fn take(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn number(&mut self) -> Result<Number, Slip> {
        let span = self.at..self.at + decimal::run_length(&self.text[self.at..]);
        let value = match &self.text[span.clone()] {
            [] => return Err(self.unexpected("expected a number")),
            [b'0', _, ..] => return Err(Slip::new(span, "a number may not have leading zeros")),
            digits => decimal::parse(digits),
        };
        self.at = span.end;
        match value {
            Some(value) => Ok(Number { value, span }),
            None => Err(Slip::new(span, "number is above 18446744073709551615")),
        }
    }

    /// Takes the closing bracket if one is due, and checks that the text ends there.
    pub fn finish(&mut self, is_bracketed: bool, otherwise: &'static str) -> Result<(), Slip> {
        let is_closed = is_bracketed && self.take(b']');
        match self.peek() {
            None if is_closed == is_bracketed => Ok(()),
            None => Err(self.unexpected("expected ']'")),
            Some(_) if is_closed => Err(self.unexpected("nothing may follow ']'")),
            Some(b']') => Err(self.unexpected("']' has no '['")),
            Some(_) => Err(self.unexpected(otherwise)),
        }
    }

    /// A slip at the next byte.
    pub fn unexpected(&self, message: &'static str) -> Slip {
        let slip = Slip::new(self.at..self.at + 1, message);
        match self.text[self.at..] {
            [b'#', ..] | [b' ' | b'\t', b'#', ..] => slip.hint("comments are not allowed"),
            [b' ' | b'\t', ..] => slip.hint("blanks are not allowed here"),
            [b'.', b'.', ..] => slip.hint("a range is written min-max"),
            _ => slip,
        }
    }
}
