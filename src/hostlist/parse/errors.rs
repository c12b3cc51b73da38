//! The words for what is wrong with an expression.

use crate::base::diag::Fault;
use crate::base::wording::describe;
use crate::hostlist::id::DIGIT_LIMIT;

/// A mistake in a bracket, by its offsets. It is put into words only if it is reported.
pub(super) enum BracketError {
    Expected(usize, &'static str),
    LongId(usize),
    /// The start, the dash and the end of the range.
    Downward(usize, usize, usize),
    StrictStep(usize),
    ZeroStep(usize, usize),
}

impl BracketError {
    #[cold]
    pub fn fault(self, text: &[u8], open: usize) -> Fault {
        match self {
            BracketError::Expected(at, _) if matches!(text.get(at), None | Some(b'\n' | b'\r')) => {
                Fault::new(open..at, "'[' is not closed").hint("end the group with ']'")
            }
            BracketError::Expected(at, wanted) => {
                let found = describe(&text[at..]);
                let fault = Fault::at(at, format!("expected {wanted}, found {found}"));
                fault.hint(hint_in_bracket(text[at - 1], text[at]))
            }
            BracketError::LongId(start) => Fault::new(
                start..start + DIGIT_LIMIT + 1,
                format!("number too long: it has more than {DIGIT_LIMIT} digits"),
            ),
            BracketError::Downward(start, dash, end) => {
                let [high, low] = [start..dash, dash + 1..end].map(|id| text[id].escape_ascii());
                Fault::new(start..end, "range runs downward").hint(format!("write {low}-{high}"))
            }
            BracketError::StrictStep(slash) => {
                Fault::at(slash, "RFC 29 has no steps").hint("drop --strict")
            }
            BracketError::ZeroStep(start, end) => Fault::new(start..end, "a step is at least 1"),
        }
    }
}

fn hint_in_bracket(previous: u8, found: u8) -> &'static str {
    match (previous, found) {
        (_, b' ' | b'\t') => "a group holds no blanks, and ends with ']'",
        (_, b'+') => "sacct cuts a long field short with '+', unless it is given -P",
        (_, b'[') => "groups do not nest",
        (b'0'..=b'9', b'.' | b':') => "a range is written 1-4",
        (b'0'..=b'9', b'/') => "a step follows a range, as in 1-9/2",
        (b'-', b',' | b']') => "a range needs both ends, as in 1-4",
        (_, b'a'..=b'z' | b'A'..=b'Z') => "only numbers go in brackets, as in n[1-4]",
        _ => "a group is written [1,4-6]",
    }
}

#[cold]
pub(super) fn stray_byte(text: &[u8], at: usize) -> Fault {
    if text[at] == b']' {
        return Fault::at(at, "']' closes no group");
    }
    let fault = Fault::at(
        at,
        format!("a host name cannot hold {}", describe(&text[at..])),
    );
    match text[at] {
        0 => fault.hint("for names that end with NUL, use tr '\\0' '\\n'"),
        0x1b => fault.hint("turn off colour in the program that wrote this"),
        _ => fault.hint("names are printable ASCII"),
    }
}
