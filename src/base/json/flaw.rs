//! What can be wrong with JSON text.

use crate::base::diag::Fault;
use crate::base::wording::LATIN_1_HINT;

/// The first thing wrong with a text. It is plain data, because a reader of a stream meets an
/// unfinished value at the end of every buffer; `?` turns it into a [`Fault`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    pub offset: usize,
    pub(super) problem: Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Problem {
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

impl Flaw {
    /// Whether the text is right as far as it goes, so that more of it may mend the flaw.
    pub fn is_unfinished(self) -> bool {
        self.problem == Problem::Unfinished
    }
}

impl From<Flaw> for Fault {
    #[cold]
    fn from(Flaw { offset, problem }: Flaw) -> Fault {
        let bad = |what: &str| Fault::at(offset, format!("invalid JSON: {what}"));
        match problem {
            Problem::Unfinished => bad("the text ends before the value does"),
            Problem::NoValue => bad("expected a value"),
            Problem::NoObject => Fault::at(offset, "expected a JSON object"),
            Problem::NoArray => Fault::at(offset, "expected a JSON array"),
            Problem::NoKey => bad("expected a key in double quotes"),
            Problem::NoColon => bad("expected ':' after the key"),
            Problem::OpenObject => bad("expected ',' or '}'"),
            Problem::OpenArray => bad("expected ',' or ']'"),
            Problem::Trailing => bad("more text follows the value"),
            Problem::Number => bad("malformed number"),
            Problem::Escape => bad("unknown escape").hint("write a backslash as \\\\"),
            Problem::Surrogate => bad("half of a surrogate pair"),
            Problem::LineBreak => bad("the line ends inside a string"),
            Problem::Control => {
                bad("a control character in a string").hint("write it as an escape")
            }
            Problem::Encoding => bad("a string is not UTF-8").hint(LATIN_1_HINT),
            Problem::TooDeep(limit) => {
                Fault::at(offset, format!("JSON nests more than {limit} levels deep"))
            }
        }
    }
}
