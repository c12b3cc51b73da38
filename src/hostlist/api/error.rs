//! The error of the public parsers.

use std::fmt;
use std::ops::Range;

use crate::base::diag::Fault;

/// Why a text is not a hostlist. The wording may change from release to release.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    message: String,
    span: Range<usize>,
}

impl ParseError {
    pub(super) fn new(fault: &Fault, text: &str) -> Self {
        let boundary = |at: usize| (at..text.len()).find(|&at| text.is_char_boundary(at));
        let Range { start, end } = fault.span();
        ParseError {
            message: fault.message().to_owned(),
            span: start..boundary(end).unwrap_or(text.len()),
        }
    }

    /// The bytes of the text that are wrong.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} (at byte {})", self.message, self.span.start)
    }
}

impl std::error::Error for ParseError {}
