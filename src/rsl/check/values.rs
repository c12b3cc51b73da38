//! Checks the values of one relation against a row of the attribute tables.

use bstr::ByteSlice;

use super::attributes::{AttributeRow, Content, ValueShape, REFUSES};
use super::units::{self, Misreading};
use crate::base::decimal;
use crate::base::wording::{either, quote};
use crate::rsl::tree::{subtrees, Node, Subtree};

/// What a service has against some values.
pub(super) struct Objection {
    /// The words after the attribute's name: `takes an integer, not 'four'`.
    pub complaint: String,
    /// The words after the service's name: `refuses the job`.
    pub outcome: String,
    pub hint: Option<String>,
}

/// `text` is that of the document.
pub(super) fn objection(row: &AttributeRow, values: &[Node], text: &[u8]) -> Option<Objection> {
    if !has_shape(row.shape, values, text) {
        return Some(wrong_shape(row.shape, values, text));
    }
    let mut strings = values.iter().filter_map(|node| node.string());
    let wrong = strings.find(|string| !allows(row.content, string.of(text)))?;
    Some(wrong_content(row, wrong.of(text)))
}

fn has_shape(shape: ValueShape, values: &[Node], text: &[u8]) -> bool {
    let are_strings = |nodes: &[Node]| nodes.iter().all(|node| node.string().is_some());
    let are_sequences = |is_right: &dyn Fn(&[Node]) -> bool| {
        let is_flat = |value: Subtree| value.is_sequence() && are_strings(value.descendants);
        subtrees(values).all(|value| is_flat(value) && is_right(value.descendants))
    };
    let is_one_string = values.len() == 1 && are_strings(values);
    let is_filled = |node: Node| node.string().is_some_and(|name| !name.of(text).is_empty());
    match shape {
        ValueShape::OneString => is_one_string,
        ValueShape::Strings => are_strings(values),
        ValueShape::AtLeastOneString => !values.is_empty() && are_strings(values),
        ValueShape::OneStringOrSequences => {
            is_one_string || !values.is_empty() && are_sequences(&|_| true)
        }
        ValueShape::Tuples(length) => are_sequences(&|strings| strings.len() == length),
        ValueShape::Files => are_sequences(&|strings| strings.len() >= 2 && is_filled(strings[0])),
    }
}

fn wrong_shape(shape: ValueShape, values: &[Node], text: &[u8]) -> Objection {
    let has_sequence = subtrees(values).any(Subtree::is_sequence);
    let one_string_hint = || {
        let strings = values.iter().filter_map(|node| node.string());
        let joined = bstr::join(" ", strings.map(|string| string.of(text)));
        match values.len() {
            _ if has_sequence => "leave out the inner parentheses".to_owned(),
            0 => "give it a value, or remove it".to_owned(),
            _ => format!("if this is one value, put it in quotes: {}", quote(joined)),
        }
    };
    let (wanted, hint) = match shape {
        ValueShape::OneString => ("one value", one_string_hint()),
        ValueShape::OneStringOrSequences => ("one value, or only sequences", one_string_hint()),
        ValueShape::Strings => ("no sequences", one_string_hint()),
        ValueShape::AtLeastOneString => ("one or more values, and no sequences", one_string_hint()),
        ValueShape::Tuples(2) => ("pairs", "write each as (NAME \"the value\")".to_owned()),
        ValueShape::Tuples(_) => ("triples", "write each as (NAME VALUE TIME)".to_owned()),
        ValueShape::Files => (
            "a name and a location for each file",
            "write each as (NAME URL), or as (NAME \"\") for a file on this machine".to_owned(),
        ),
    };
    Objection {
        complaint: format!("takes {wanted}"),
        outcome: REFUSES.to_owned(),
        hint: Some(hint),
    }
}

fn allows(content: Content, string: &[u8]) -> bool {
    match content {
        Content::Anything => true,
        Content::Integer => units::integer(string).is_some(),
        Content::IntegerFromOneTo(most) => units::integer(string)
            .and_then(decimal::parse)
            .is_some_and(|number| (1..=most).contains(&number)),
        Content::IntegerOrYesOrNo => {
            units::integer(string).is_some() || string == b"yes" || string == b"no"
        }
        Content::Megabytes => units::is_megabytes(string),
        Content::Time => units::is_time(string),
        Content::MailAddress => string.contains(&b'@'),
        Content::Word(exact, any_case) => {
            exact.iter().any(|word| string == word.as_bytes())
                || any_case
                    .iter()
                    .any(|word| string.eq_ignore_ascii_case(word.as_bytes()))
        }
    }
}

fn wrong_content(row: &AttributeRow, string: &[u8]) -> Objection {
    let (misreading, unit) = match row.content {
        Content::Megabytes => (units::misread_size(string), "MB"),
        Content::Time => (units::misread_time(string), "minutes"),
        _ => (None, ""),
    };
    let (outcome, hint) = match misreading {
        Some(Misreading { read_as, meant }) => (
            format!("takes it for {read_as}"),
            Some(format!("write {meant}, which is in {unit}")),
        ),
        None => (row.if_wrong.to_owned(), content_hint(row.content, string)),
    };
    Objection {
        complaint: format!("takes {}, not {}", describe(row.content), quote(string)),
        outcome,
        hint,
    }
}

fn describe(content: Content) -> String {
    match content {
        Content::Anything => "any text".to_owned(),
        Content::Integer => "a whole number".to_owned(),
        Content::IntegerFromOneTo(most) => format!("a number from 1 to {most}"),
        Content::IntegerOrYesOrNo => "a whole number, yes or no".to_owned(),
        Content::Megabytes => "a whole number of MB".to_owned(),
        Content::Time => "a time in whole units".to_owned(),
        Content::MailAddress => "an e-mail address in each value".to_owned(),
        Content::Word(exact, any_case) => either(&[exact, any_case].concat()),
    }
}

fn content_hint(content: Content, string: &[u8]) -> Option<String> {
    let lower = string.to_ascii_lowercase();
    let hint = match content {
        Content::Time => "write minutes, or a time such as \"1 day, 2 hours\" or P1DT2H",
        Content::MailAddress => "put flags and address in one string: \"be me@example.org\"",
        Content::Word(..) if allows(content, &lower) => {
            return Some(format!("write {}", lower.as_bstr()))
        }
        Content::Word(..) if lower == b"true" && allows(content, b"yes") => "write yes",
        _ => return None,
    };
    Some(hint.to_owned())
}
