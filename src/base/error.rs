//! Why a tool stops early, and the status it ends with.

use std::io;

use super::diag::Diagnostic;

/// The exit status. A greater one outranks a lesser.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    #[default]
    Done = 0,
    /// The answer is no, or nothing matched.
    No = 1,
    Failed = 2,
}

/// What ends a run before its input does.
#[derive(Debug)]
pub(crate) enum Error {
    /// Bad usage, bad input, a limit, or a failed read.
    Message(Box<Diagnostic>),
    /// Standard output cannot be written. A tool may go on after bad input, but never after this.
    Write(io::Error),
    /// A thread that works ahead met something that has to be done in input order. See
    /// `Writer::draft`.
    Deferred,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::Message(Box::new(diagnostic))
    }
}

/// The system's words for `error`, without the number that std appends.
pub(crate) fn system_reason(error: &io::Error) -> String {
    let mut reason = error.to_string();
    if let Some(at) = reason.find(" (os error") {
        reason.truncate(at);
    }
    reason
}
