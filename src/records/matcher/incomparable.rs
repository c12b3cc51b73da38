//! The messages for a comparison that could not be made, such as `>100G` with the value `2:30:00`.
//!
//! Such a comparison must not just fail in silence: under `not` it would select every record.

use super::alternatives::{has_sign, Comparison};
use super::remark::{Remark, WarningTopic};
use crate::base::wording::{escape, quote};
use crate::records::fields::{Field, FieldId};
use crate::records::quantity::Quantity;
use crate::records::schedulers::Unit;

/// Whether it is an error if `comparison` cannot be made, as it is for `>100G`. For `>64`, `64+`
/// and `100G+` it is only a warning, so that existing scripts keep working.
pub(super) fn is_strict(comparison: &Comparison) -> bool {
    has_sign(&comparison.text) && !matches!(comparison.bound, Quantity::Plain(_))
}

/// The value that a comparison could not be made with.
pub(super) enum Obstacle {
    Object(Vec<u8>),
    Item(Vec<u8>, Option<Quantity>),
}

pub(super) fn explain(
    id: FieldId,
    field: &Field,
    comparison: &Comparison,
    obstacle: Obstacle,
) -> Remark {
    let (Obstacle::Object(value) | Obstacle::Item(value, _)) = &obstacle;
    let (name, bound) = (quote(&field.name), quote(&comparison.bound_text));
    Remark {
        topic: (!is_strict(comparison)).then_some(WarningTopic::Comparison(id)),
        field: id,
        message: format!(
            "{name} is {}, which cannot be compared with {bound}",
            quote(value)
        ),
        hint: hint(field, comparison, &obstacle),
    }
}

fn hint(field: &Field, comparison: &Comparison, obstacle: &Obstacle) -> String {
    let name = escape(&field.name);
    let Obstacle::Item(_, item) = obstacle else {
        return format!("it is an object; name one of its members, as in {name}.MEMBER");
    };
    let is_size = matches!(
        (item, field.traits.unit),
        (Some(Quantity::Size(_)), _) | (Some(Quantity::Plain(_)), Some(Unit::Mebibytes))
    );
    if is_size && comparison.bound_text.ends_with(b"m") {
        let mended = escape(&comparison.text).replace('m', "M");
        return format!("m is minutes; for a size write '{name}:{mended}'");
    }
    let (what, example) = match (item, field.traits.unit) {
        _ if is_size => ("it is a size; write one with its unit", "100G"),
        (Some(Quantity::Duration(_)), _) | (Some(Quantity::Plain(_)), Some(_)) => {
            ("it is a duration; write one with its unit", "90m")
        }
        (Some(Quantity::Time(_)), _) => ("it is a time; write a date", "2026-03-01"),
        (Some(_), _) => ("its unit is not known; write a plain number", "4000"),
        (None, _) if matches!(comparison.bound, Quantity::Time(_)) => {
            return "a date in the input has to be written as 2026-03-01".to_owned()
        }
        (None, _) => {
            return "it is no number, size, duration or time; test it with a pattern, or put a \
                    term before this one that leaves such records out"
                .to_owned()
        }
    };
    format!("{what}, as in '{name}:>{example}'")
}

/// Whether `text` looks like `1,5` or `128,000`, as a spreadsheet may save a number.
pub(super) fn has_comma_in_number(text: &[u8]) -> bool {
    let mut parts = text.split(|&byte| byte == b',');
    let is_digits = |part: &[u8]| part.iter().all(|&it| it.is_ascii_digit() || it == b'.');
    let first = parts.next().unwrap_or_default();
    let has_thousands = parts
        .clone()
        .all(|it| it.len() == 3 || it.get(3) == Some(&b'.'));
    first.len() < text.len()
        && !first.is_empty()
        && is_digits(first.strip_prefix(b"-").unwrap_or(first))
        && parts.clone().all(is_digits)
        && (has_thousands || parts.count() == 1)
}
