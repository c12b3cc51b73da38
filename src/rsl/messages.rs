//! The messages for syntax errors and warnings, with hints that guess at what the writer meant.

use bstr::ByteSlice;
use memchr::memchr_iter;

use super::tree::{is_spelling, is_substitution, RelationOperator};
use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::base::wording::{describe, escape, lookalike};

/// The longest word that a hint repeats.
const LONGEST_WORD: usize = 60;

const COMMENT_HINT: &str = "# joins two values; write a comment as (* text *)";
const PATTERN_HINT: &str =
    "a comment runs from (* to *); quote a value that starts with *, as in (\"*.txt\" \"\")";
const BACKSLASH_HINT: &str =
    "a backslash escapes nothing; write a quote twice, as in \"say \"\"hi\"\"\"";
pub(super) const CLAUSE_HINT: &str =
    "close each relation before the next, as in (count=4)(queue=short)";
const SECOND_HINT: &str =
    "join specifications with +, as in +(&...)(&...), or give one a line and use -l";

/// What the grammar allows at some place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Specification,
    FirstClause,
    /// Another clause, or the end of the request.
    Clause,
    Comparison,
    /// Another value, or the end of the relation or sequence.
    Value,
    /// What follows `#`.
    Part,
    Name,
    ReferenceEnd,
}

/// The fault for the byte at `at`. The innermost parenthesis that is still open is at `open`.
#[cold]
pub(super) fn unexpected(source: &[u8], at: usize, wanted: Wanted, open: Option<usize>) -> Fault {
    let expected = |what: &str| {
        let found = describe(&source[at..]);
        Fault::at(at, format!("expected {what}, found {found}"))
    };
    let fault = match (wanted, source.get(at), open) {
        (_, None, Some(open)) => return unclosed_parenthesis(source, open),
        (Wanted::Clause | Wanted::Value, Some(b')'), None) => {
            Fault::at(at, "this ')' closes nothing").hint("remove it, or add the missing (")
        }
        (Wanted::Value, ..) => special_in_value(source, at, open),
        (Wanted::Clause, Some(b'&' | b'|' | b'+'), None) => second_specification(at),
        (Wanted::Clause, _, None) => expected("'(' or the end of the specification")
            .hint("put each clause in parentheses, as in &(count=1)(queue=short)"),
        (Wanted::Clause, ..) => expected("'(' or ')'")
            .hint("put each clause in parentheses, as in (|(queue=short)(queue=long))"),
        (Wanted::FirstClause, ..) => expected("a clause in parentheses")
            .hint("&, | and + need at least one, as in &(count=1)"),
        (Wanted::Specification, Some(b'$'), _) => {
            expected("an attribute").hint("variables are substituted in values only")
        }
        (Wanted::Specification, Some(b'('), _) => expected("an attribute, '&', '|' or '+'")
            .hint("a group of clauses starts with its operator, as in (&(a=1)(b=2))"),
        (Wanted::Specification, ..) => expected("an attribute, '&', '|' or '+'"),
        (Wanted::Comparison, ..) => expected("=, !=, <, <=, > or >= after the attribute")
            .hint("write a relation as (count=1), and a comment as (* text *)"),
        (Wanted::Part, ..) => expected("a literal or a reference after '#'").hint(COMMENT_HINT),
        (Wanted::Name, ..) => expected("the name of a variable")
            .hint("write $(NAME) or $(NAME default); the name cannot be computed"),
        (Wanted::ReferenceEnd, ..) => expected("')' to end the reference")
            .hint("write $(NAME), or a blank and one default: $(NAME \"a b\")"),
    };
    let line_start = source[..at].rfind_byteset(b"\r\n").map_or(0, |end| end + 1);
    match source.get(at) {
        Some(b'#') => fault.hint(COMMENT_HINT),
        _ if has_backslash_quote(&source[line_start..at]) => fault.hint(BACKSLASH_HINT),
        _ => fault,
    }
}

fn special_in_value(source: &[u8], at: usize, open: Option<usize>) -> Fault {
    let word = word_round(source, at);
    let before = source[..word.start].trim_end_with(|blank| matches!(blank, ' ' | '\t'));
    let starts_line = matches!(before.last(), Some(b'\n' | b'\r'));
    if open.is_none() && starts_line {
        return second_specification(at);
    }
    if let Some(fault) = foreign_operator(source, at) {
        return fault;
    }
    let special = describe(&source[at..]);
    let hint = match &source[word] {
        word if word.len() > LONGEST_WORD => "put the value in quotes".to_owned(),
        word => format!("put the value in quotes: \"{}\"", escape(word)),
    };
    Fault::at(at, format!("{special} cannot be part of an unquoted value")).hint(hint)
}

/// The fault for an operator of some other language, if one ends at `at`.
fn foreign_operator(source: &[u8], at: usize) -> Option<Fault> {
    let span = at.checked_sub(1)?..at + 1;
    let (written, meant) = match source.get(span.clone())? {
        b"==" => ("==", "="),
        b"=>" => ("=>", ">="),
        b"=<" => ("=<", "<="),
        b"<>" => ("<>", "!="),
        _ => return None,
    };
    let fault = Fault::new(span, format!("'{written}' is not an operator"));
    Some(fault.hint(format!("write {meant}")))
}

/// Whether the operator at `at`, among the values of `attribute`, seems to belong to the next
/// relation, as the second `=` does in `(a=1 b=2)` and `(a=1 (b=2))`. The innermost open
/// parenthesis is at `open`.
pub(super) fn is_next_relation(
    source: &[u8],
    at: usize,
    open: Option<usize>,
    attribute: &[u8],
) -> bool {
    let inside = open.map_or(0, |open| open + 1);
    let head = source[inside..at].trim_ascii_end();
    let length = head.iter().rev().take_while(|&&byte| is_word(byte)).count();
    let (before, name) = head.split_at(head.len() - length);
    let is_relation = name.first().is_some_and(u8::is_ascii_alphabetic)
        && RelationOperator::starting(&source[at..]).is_some();
    // In these, NAME=VALUE is more likely to be data.
    if !is_relation || is_spelling(attribute, b"environment") || is_substitution(attribute) {
        return false;
    }
    let is_operator = |byte: &u8| b"=<>".contains(byte);
    let ends_in_value = |text: &[u8]| !text.trim_ascii_end().last().is_some_and(is_operator);
    match open {
        Some(open) if before.trim_ascii().is_empty() => ends_in_value(&source[..open]),
        _ => {
            // Outside parentheses, a new line starts a second specification.
            let is_apart = match before.last() {
                Some(b'\n' | b'\r') => open.is_some(),
                last => last.is_some_and(u8::is_ascii_whitespace),
            };
            let is_in_relation = before.iter().any(is_operator) && ends_in_value(before);
            is_apart && is_in_relation && !is_spelling(attribute, b"arguments")
        }
    }
}

/// The value that holds the special character at `at`, as its writer most likely meant it: `a+b` in
/// `(name=a+b)`.
fn word_round(source: &[u8], at: usize) -> Span {
    const BOUNDS: &[u8] = b" \t\n\r\x0b()\"'";
    let start = source[..at].rfind_byteset(BOUNDS).map_or(0, |end| end + 1);
    let end = source[at..].find_byteset(BOUNDS);
    // The word may start with the relation's own attribute and operator.
    let operator = source[start..at]
        .find_byteset(b"=<>")
        .map(|length| start + length);
    let start = match operator {
        Some(operator) if operator + 1 < at && source[operator + 1] == b'=' => operator + 2,
        Some(operator) => operator + 1,
        None => start,
    };
    start..end.map_or(source.len(), |length| at + length)
}

/// Whether the sequence at `open`, which has an operator at `at`, is really the next clause after a
/// missing `)`, as `(b=2)` is in `&(a=1(b=2)`.
pub(super) fn is_swallowed_clause(source: &[u8], open: usize, at: usize) -> bool {
    let before = source[open + 1..at].trim_ascii();
    let starts_like_clause = match source.get(at) {
        Some(b'&' | b'|' | b'+') => before.is_empty(),
        Some(b'=' | b'!' | b'<' | b'>') => {
            !before.is_empty() && before.iter().all(|&byte| is_word(byte))
        }
        _ => false,
    };
    let count = |byte| memchr_iter(byte, source).count();
    starts_like_clause && count(b'(') > count(b')')
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn second_specification(at: usize) -> Fault {
    Fault::at(at, "a second specification, but an input holds only one").hint(SECOND_HINT)
}

fn has_backslash_quote(bytes: &[u8]) -> bool {
    bytes.contains_str(b"\\\"") || bytes.contains_str(b"\\'")
}

/// The fault for a `$` with no `(` after it.
#[cold]
pub(super) fn lone_dollar(source: &[u8], at: usize) -> Fault {
    let rest = &source[at + 1..];
    let rest = rest.strip_prefix(b"{").unwrap_or(rest);
    let name = match rest.iter().take_while(|&&byte| is_word(byte)).count() {
        length @ 1..=LONGEST_WORD => escape(&rest[..length]),
        _ => "NAME".to_owned(),
    };
    Fault::at(at, "'$' must be followed by '('").hint(format!(
        "write $({name}) for a variable (--env adds the environment), or put the value in quotes"
    ))
}

#[cold]
pub(super) fn bad_definition(span: Span) -> Fault {
    let message = "a definition must be a name and one value, in parentheses";
    Fault::new(span, message).hint("write (rsl_substitution=(NAME \"the value\")(OTHER 2))")
}

#[cold]
pub(super) fn unclosed_parenthesis(source: &[u8], open: usize) -> Fault {
    let (span, token) = match source[open] {
        b'$' => (open..open + 2, "$("),
        _ => (open..open + 1, "("),
    };
    let message = format!("unclosed parenthesis: this '{token}' has no ')'");
    Fault::new(span, message)
}

#[cold]
pub(super) fn unclosed_comment(open: usize) -> Fault {
    Fault::new(open..open + 2, "unclosed comment").hint(PATTERN_HINT)
}

#[cold]
pub(super) fn unclosed_quote(source: &[u8], open: usize) -> Fault {
    Fault::at(open, "unclosed quote").hint(match source[open] {
        b'^' => "^ quotes the text between two of the next character, as in ^%text%",
        _ if has_backslash_quote(source) => BACKSLASH_HINT,
        b'\'' => "close it with ', or put a value with an apostrophe in double quotes",
        _ => "close it with \"; the missing quote may also be an earlier one",
    })
}

/// A warning about a comment that starts like `(*.txt`, and was ended by some later comment.
pub(super) fn pattern_as_comment(source: &[u8], open: usize) -> Option<Fault> {
    matches!(source[open + 2..], [b'.', letter, ..] if letter.is_ascii_alphanumeric())
        .then(|| Fault::new(open..open + 2, "this opens a comment").hint(PATTERN_HINT))
}

/// A warning about the closing quote at `close`, if it stands as in `"say \"hi`.
#[inline]
pub(super) fn backslash_as_escape(source: &[u8], close: usize) -> Option<Fault> {
    matches!(source[close - 1..], [b'\\', b'"' | b'\'', next, ..] if next.is_ascii_alphanumeric())
        .then(|| {
            Fault::new(close - 1..close + 1, "this quote ends the string").hint(BACKSLASH_HINT)
        })
}

/// A warning about the quotes at `open` and `close`, if they stand as in `(a=bob's)(b=it's)`.
pub(super) fn apostrophe_as_quote(source: &[u8], open: usize, close: usize) -> Option<Fault> {
    let is_apostrophe = matches!(source[..=open], [.., letter, b'\''] if is_word(letter));
    let opens_clause = |rest: &[u8]| rest.trim_ascii_start().starts_with(b"(");
    let mut after_ends = source[open..close].split(|&byte| byte == b')').skip(1);
    (is_apostrophe && after_ends.any(opens_clause)).then(|| {
        let message = "this apostrophe opens a string that runs into a later clause";
        Fault::at(open, message).hint("put a value with an apostrophe in double quotes")
    })
}

/// A warning about the reference at `place` to an undefined `name`, if it is like `$(A:-text)`.
#[inline]
pub(super) fn shell_default(name: &[u8], place: Span) -> Option<Fault> {
    name.windows(2).any(|pair| pair == b":-").then(|| {
        let fault = Fault::new(place, "':-' is taken as a part of the variable's name");
        fault.hint("a default follows a blank: $(NAME text)")
    })
}

/// A warning about a literal that starts at `at`, where another ends, as in `"run".log`.
#[cold]
pub(super) fn touching_literals(at: usize) -> Fault {
    let message = "two literals touch; they are two values here and in Globus, but one in ARC";
    Fault::at(at, message).hint("put # between them to join them, or a space to part them")
}

/// A warning about a typographic quote, space or dash in an unquoted literal.
#[cold]
pub(super) fn pasted_character(source: &[u8], literal: Span) -> Option<Fault> {
    let bytes = &source[literal.clone()];
    let mut others = bytes.char_indices().filter(|(.., other)| !other.is_ascii());
    others.find_map(|(at, ..)| {
        let name = lookalike(&bytes[at..])?.name;
        let message = format!("{name} is taken as ordinary text");
        Some(Fault::at(literal.start + at, message))
    })
}
