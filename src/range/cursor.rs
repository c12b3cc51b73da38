//! Reads the parts that ranges and idsets share: numbers, single bytes and optional brackets.

use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::text::Span;

/// A count cannot hold 0. Someone who writes a 0 usually has a list of CPUs or array tasks.
const ZERO_HINT: &str = "counts start at 1; for a list of CPUs or array tasks, \
                         use hl-expand '[0-3,8]' (see man hpc-recipes)";

/// A mistake in a count. Unlike a [`Fault`] it allocates nothing, since `cq` tries the text of
/// every record as an idset.
#[derive(Clone, Debug)]
pub(crate) struct CountError {
    span: Span,
    message: &'static str,
    hint: Option<&'static str>,
}

impl CountError {
    pub(super) fn new(span: Span, message: &'static str) -> Self {
        CountError {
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

impl From<CountError> for Fault {
    fn from(error: CountError) -> Fault {
        Fault::new(error.span, error.message).hint_if_any(error.hint)
    }
}

/// A number and where it was written.
#[derive(Clone, Debug)]
pub(super) struct WrittenNumber {
    pub value: u64,
    pub span: Span,
}

impl WrittenNumber {
    pub fn error(&self, message: &'static str) -> CountError {
        CountError::new(self.span.clone(), message)
    }

    pub fn refuse_zero(&self) -> Result<(), CountError> {
        match self.value {
            0 => Err(self.error("0 is not a count").hint(ZERO_HINT)),
            _ => Ok(()),
        }
    }
}

pub(super) struct CountCursor<'a> {
    text: &'a [u8],
    pub at: usize,
}

impl<'a> CountCursor<'a> {
    pub fn new(text: &'a [u8], at: usize) -> Self {
        CountCursor { text, at }
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    pub fn try_take(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn number(&mut self) -> Result<WrittenNumber, CountError> {
        let span = self.at..self.at + decimal::run_length(&self.text[self.at..]);
        let value = match &self.text[span.clone()] {
            [] => return Err(self.unexpected("expected a number")),
            [b'0', _, ..] => {
                return Err(CountError::new(span, "a number may not have leading zeros"))
            }
            digits => decimal::parse(digits),
        };
        self.at = span.end;
        match value {
            Some(value) => Ok(WrittenNumber { value, span }),
            None => Err(CountError::new(
                span,
                "number is above 18446744073709551615",
            )),
        }
    }

    /// Takes the `]` of a bracketed count, and checks that the text ends there. `otherwise` is
    /// the message if it does not.
    pub fn finish(
        &mut self,
        is_bracketed: bool,
        otherwise: &'static str,
    ) -> Result<(), CountError> {
        let is_closed = is_bracketed && self.try_take(b']');
        match self.peek() {
            None if is_closed == is_bracketed => Ok(()),
            None => Err(self.unexpected("expected ']'")),
            Some(_) if is_closed => Err(self.unexpected("nothing may follow ']'")),
            Some(b']') => Err(self.unexpected("']' has no '['")),
            Some(_) => Err(self.unexpected(otherwise)),
        }
    }

    /// An error at the next byte.
    pub fn unexpected(&self, message: &'static str) -> CountError {
        let error = CountError::new(self.at..self.at + 1, message);
        match self.text[self.at..] {
            [b'#', ..] | [b' ' | b'\t', b'#', ..] => error.hint("comments are not allowed"),
            [b' ' | b'\t', ..] => error.hint("blanks are not allowed here"),
            [b'.', b'.', ..] => error.hint("a range is written min-max"),
            [b'%', ..] => error.hint("for Slurm's job arrays, see man hpc-recipes"),
            _ => error,
        }
    }
}
