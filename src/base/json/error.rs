//! What can be wrong with JSON text.

use crate::base::diag::Fault;
use crate::base::wording::LATIN_1_HINT;

/// The first thing wrong with a text. Unlike a [`Fault`] it allocates nothing, because the reader
/// of a stream meets an unfinished value at the end of every buffer. `?` turns it into a `Fault`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct JsonError {
    pub offset: usize,
    pub(super) cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    Unfinished,
    NoValue,
    NoObject,
    NoArray,
    NoKey,
    NoColon,
    OpenObject,
    OpenArray,
    Trailing,
    Number,
    Escape,
    Surrogate,
    LineBreak,
    Control,
    Encoding,
    /// Holds the limit.
    TooDeep(u16),
}

impl JsonError {
    /// Whether the text is valid as far as it goes, so that more input may complete it.
    pub fn is_unfinished(self) -> bool {
        self.cause == Cause::Unfinished
    }
}

impl From<JsonError> for Fault {
    #[cold]
    fn from(JsonError { offset, cause }: JsonError) -> Fault {
        let bad = |what: &str| Fault::at(offset, format!("invalid JSON: {what}"));
        match cause {
            Cause::Unfinished => bad("the text ends before the value does"),
            Cause::NoValue => bad("expected a value"),
            Cause::NoObject => Fault::at(offset, "expected a JSON object"),
            Cause::NoArray => Fault::at(offset, "expected a JSON array"),
            Cause::NoKey => bad("expected a key in double quotes"),
            Cause::NoColon => bad("expected ':' after the key"),
            Cause::OpenObject => bad("expected ',' or '}'"),
            Cause::OpenArray => bad("expected ',' or ']'"),
            Cause::Trailing => bad("more text follows the value"),
            Cause::Number => bad("malformed number"),
            Cause::Escape => bad("unknown escape").hint("write a backslash as \\\\"),
            Cause::Surrogate => bad("half of a surrogate pair"),
            Cause::LineBreak => bad("the line ends inside a string"),
            Cause::Control => bad("a control character in a string").hint("write it as an escape"),
            Cause::Encoding => bad("a string is not UTF-8").hint(LATIN_1_HINT),
            Cause::TooDeep(limit) => {
                Fault::at(offset, format!("JSON nests more than {limit} levels deep"))
            }
        }
    }
}
