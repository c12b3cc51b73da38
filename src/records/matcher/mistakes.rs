//! Alternatives that are valid patterns, but were most likely meant as something else.
//!
//! Any of them may be right, so the warning is only given for a term that never passed.

use bstr::ByteSlice;

use super::alternatives::Comparison;
use super::scratch::TermHistory;
use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::base::wording::quote;
use crate::records::quantity::Quantity;
use crate::records::schedulers::{ItemRule, GENERIC_RESOURCE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MistakeKind {
    /// `state:!down`, `cpus>4`.
    Sign,
    /// `gres:gpu:4+`.
    OpenCount,
    /// `reqmem:1G-4G`.
    Interval,
    /// `nodelist:n[4-1]`.
    Hostlist,
    /// `state:running|pending`, `state:idle+drain`.
    Joined,
}

pub(crate) struct LikelyMistake {
    pub kind: MistakeKind,
    /// It is a mistake only if the field turns out to hold sizes or durations, as with `mem:10-20`.
    pub needs_units: bool,
    span: Span,
    message: String,
    pub hint: String,
}

/// One alternative of a term.
pub(super) struct WrittenAlternative<'a> {
    /// The term's operator, unless it has been left out.
    pub operator: Option<&'a [u8]>,
    pub item_rule: ItemRule,
    pub text: &'a [u8],
    /// Its place in the query.
    pub span: Span,
}

impl LikelyMistake {
    /// The mistake that `alternative` may be. It must not start with `<` or `>`.
    pub(super) fn find(alternative: &WrittenAlternative) -> Option<LikelyMistake> {
        let WrittenAlternative { text, .. } = *alternative;
        let field = alternative.operator.unwrap_or(b"FIELD");
        let is_list = alternative.item_rule == ItemRule::Resources;
        let is_state = alternative.item_rule == ItemRule::State;
        let is_sign = |&byte: &u8| byte == b'<' || byte == b'>' || (byte == b'=' && !is_list);
        let mut needs_units = false;
        let (kind, hint) = if matches!(text, [b'!' | b'=', ..]) || text.iter().any(is_sign) {
            (MistakeKind::Sign, sign_hint(alternative))
        } else if let Some((member, count)) = open_count(text).filter(|_| is_list) {
            let term = [field, b".", &member_name(member), b":", count].concat();
            (MistakeKind::OpenCount, format!("write {}", quote(term)))
        } else if let Some((left, right)) = text
            .split_once_str("+")
            .filter(|(left, right)| is_state && !left.is_empty() && !right.is_empty())
        {
            let terms = [field, b":", left, b" ", field, b":", right].concat();
            (
                MistakeKind::Joined,
                format!("for both states, write {}", quote(terms)),
            )
        } else {
            let (low, high) = interval(text)?;
            let has_unit =
                |end| Quantity::parse_in_query(end).is_some_and(|it| it.is_size_or_duration());
            needs_units = !has_unit(low) && !has_unit(high);
            // In `1-4G`, the unit is meant for both.
            let unit = if has_unit(low) { b"" } else { letters(high) };
            let terms = [field, b":>=", low, unit, b" ", field, b":<=", high].concat();
            let units = if needs_units { ", with units" } else { "" };
            let hint = format!(
                "a range holds only plain numbers; write {}{units}",
                quote(terms)
            );
            (MistakeKind::Interval, hint)
        };
        Some(LikelyMistake {
            needs_units,
            ..LikelyMistake::new(kind, alternative, hint)
        })
    }

    /// For an alternative such as `n[4-1]` in a field of hosts. `fault` says why it is no hostlist.
    pub(super) fn bad_hostlist(alternative: &WrittenAlternative, fault: &Fault) -> LikelyMistake {
        let hint = format!("it is not a hostlist: {}", fault.message());
        LikelyMistake::new(MistakeKind::Hostlist, alternative, hint)
    }

    /// For `pending` in `state:running|pending`, which is a term of its own and not a second state.
    pub(super) fn after_bar(
        alternative: &WrittenAlternative,
        query: &[u8],
    ) -> Option<LikelyMistake> {
        let before = query.get(..alternative.span.start)?.strip_suffix(b"|")?;
        let term = before.rsplit(|byte| b" \t()&|".contains(byte)).next()?;
        (alternative.operator.is_none() && term.contains(&b':')).then(|| {
            let term = quote([term, b",", alternative.text].concat());
            let hint = format!("a '|' starts a new term; for another value, write {term}");
            LikelyMistake::new(MistakeKind::Joined, alternative, hint)
        })
    }

    fn new(kind: MistakeKind, alternative: &WrittenAlternative, hint: String) -> LikelyMistake {
        LikelyMistake {
            kind,
            needs_units: false,
            span: alternative.span.clone(),
            message: format!("{} matched nothing", quote(alternative.text)),
            hint,
        }
    }

    /// The warning, at its place in the query, if the term's `history` calls for one.
    pub fn warning(&self, history: TermHistory) -> Option<Fault> {
        let is_due = !history.has_passed && (!self.needs_units || history.met_size_or_duration);
        is_due.then(|| Fault::new(self.span.clone(), &self.message).hint(&self.hint))
    }
}

/// A hint with the right way to write `state:!down`, `cpus>4` or `cfgtres:gres/gpu>=4`.
fn sign_hint(alternative: &WrittenAlternative) -> String {
    let text = alternative.text;
    let at = text.find_byteset(b"!<>=").unwrap_or(0);
    let (before, rest) = text.split_at(at);
    let (negation, value) = match rest {
        [b'!', b'=', value @ ..] | [b'!', value @ ..] => ("-", value),
        [b'=', b'>' | b'<', ..] | [b'<' | b'>', ..] => {
            ("", rest.strip_prefix(b"=").unwrap_or(rest))
        }
        [b'=', b'=', value @ ..] | [_, value @ ..] => ("", value),
        [] => ("", rest),
    };
    let (advice, field) = match (alternative.operator, before) {
        (None, []) => return format!("write {}", quote([negation.as_bytes(), value].concat())),
        (None, field) => ("a colon is missing: write", field.to_vec()),
        (Some(field), []) => ("write", field.to_vec()),
        (Some(list), member) if alternative.item_rule == ItemRule::Resources => {
            ("write", [list, b".", &member_name(member)].concat())
        }
        (Some(field), _) => {
            let term = [negation.as_bytes(), field, b":", value].concat();
            return format!(
                "a sign counts only right after the colon, as in {}",
                quote(term)
            );
        }
    };
    let term = [negation.as_bytes(), &field, b":", value].concat();
    format!("{advice} {}", quote(term))
}

/// `gpu` and `4+` of `gpu:4+`.
fn open_count(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (member, count) = text.rsplit_once_str(":")?;
    let is_open = matches!(Comparison::parse(count), Ok(Some(_)));
    is_open.then_some((member, count))
}

/// `gpu.a100` for `gres/gpu:a100`.
fn member_name(entry: &[u8]) -> Vec<u8> {
    match entry.strip_prefix(GENERIC_RESOURCE.as_bytes()) {
        Some([b'/' | b':', rest @ ..]) => rest.replace(":", "."),
        _ => entry.replace(":", "."),
    }
}

/// The ends of `1G-4G` or `10-20`.
fn interval(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let is_end = |end: &[u8]| {
        let number = &end[..end.len() - letters(end).len()];
        number
            .splitn(2, |&byte| byte == b'.')
            .all(|digits| decimal::parse(digits).is_some())
    };
    let ends = text.split_once_str("-");
    ends.filter(|(low, high)| is_end(low) && is_end(high))
}

/// The letters at the end of `text`.
fn letters(text: &[u8]) -> &[u8] {
    let last_other = text.iter().rposition(|byte| !byte.is_ascii_alphabetic());
    &text[last_other.map_or(0, |at| at + 1)..]
}
