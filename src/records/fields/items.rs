//! The items of a value: the texts that a test is tried on.

use bstr::ByteSlice;
use memchr::memchr_iter;

use super::datum::Datum;
use super::path::{member, wrapped_number};
use super::resources::Resources;
use super::states::StateItems;
use crate::base::decimal;
use crate::base::json::{JsonKind, JsonValue};
use crate::base::text::Span;
use crate::records::hosts::split_outside_brackets;
use crate::records::schedulers::{
    ItemRule, CURRENT_STATE, INFINITE, WRAPPED_IS_INFINITE, WRAPPED_IS_SET,
};

/// Storage that the listing of items reuses.
#[derive(Default)]
pub(crate) struct ItemScratch {
    pub text: Vec<u8>,
    resources: Resources,
}

/// Whether `accepts` holds for any item of `datum`, which is not a state.
#[inline]
pub(super) fn any_item(
    datum: Datum,
    rule: ItemRule,
    scratch: &mut ItemScratch,
    accepts: &mut impl FnMut(&[u8]) -> bool,
) -> bool {
    let text = &mut scratch.text;
    let is_accepted = match datum {
        Datum::Text(written, style) => any_of_string(style.decode(written, text), rule, accepts),
        Datum::Json(value) | Datum::WrappedNumber(value) => {
            value.any_leaf(|leaf| match leaf.kind {
                JsonKind::String => any_of_string(leaf.text(text), rule, accepts),
                JsonKind::Number | JsonKind::Boolean => accepts(leaf.raw),
                JsonKind::Object => unwrapped(leaf, text).is_some_and(&mut *accepts),
                JsonKind::Null | JsonKind::Array => false,
            })
        }
        Datum::Amount(amount) => accepts(amount),
        Datum::Unlisted => accepts(b"0"),
        Datum::Null => false,
    };
    let resources = &mut scratch.resources;
    is_accepted
        || (rule == ItemRule::Resources && resources.try_read(datum) && resources.any_item(accepts))
}

/// Whether `accepts` holds for any item of the state that these `parts` make up.
pub(super) fn any_state_item(
    parts: [Datum; 2],
    has_codes: bool,
    scratch: &mut ItemScratch,
    accepts: &mut impl FnMut(&[u8]) -> bool,
) -> bool {
    let (mut items, text) = (StateItems::new(has_codes), &mut scratch.text);
    let is_accepted = parts.into_iter().any(|mut part| {
        if let Datum::Json(value) = part {
            part = member(value, CURRENT_STATE.as_bytes(), text).map_or(part, Datum::Json);
        }
        part.any_whole(text, |string| items.any_in(string, accepts))
    });
    is_accepted || items.any_implied(accepts)
}

/// The item of a wrapped number: `UNLIMITED` or its number. `None` if it is unset, or if `object`
/// is no wrapped number.
fn unwrapped<'a>(object: JsonValue<'a>, key: &mut Vec<u8>) -> Option<&'a [u8]> {
    let number = wrapped_number(object, key)?;
    let mut is =
        |flag: &str| member(object, flag.as_bytes(), key).is_some_and(|it| it.raw == b"true");
    match is(WRAPPED_IS_INFINITE) {
        true => Some(INFINITE[0].as_bytes()),
        false => number.plain_text().filter(|_| is(WRAPPED_IS_SET)),
    }
}

/// Whether `datum` is or holds an object that is not a wrapped number.
pub(crate) fn is_opaque_object(datum: Datum, key: &mut Vec<u8>) -> bool {
    let is_opaque =
        |leaf: JsonValue| leaf.kind == JsonKind::Object && wrapped_number(leaf, key).is_none();
    matches!(datum, Datum::Json(value) if value.any_leaf(is_opaque))
}

#[inline]
fn any_of_string(text: &[u8], rule: ItemRule, accepts: &mut impl FnMut(&[u8]) -> bool) -> bool {
    let mut accepts_piece = |piece: &[u8]| {
        accepts(piece) || (rule != ItemRule::Plain && any_part(piece, rule, accepts))
    };
    accepts_piece(text)
        || (text.contains(&b',')
            && match rule {
                ItemRule::Hosts => split_outside_brackets(text).any(accepts_piece),
                _ => text.split(|&byte| byte == b',').any(accepts_piece),
            })
}

/// Whether `accepts` holds for any part of `text` that `rule` makes an item.
fn any_part(text: &[u8], rule: ItemRule, accepts: &mut impl FnMut(&[u8]) -> bool) -> bool {
    let is_number = |text: &[u8]| decimal::parse(text).is_some();
    match rule {
        ItemRule::NameAndId => match text
            .strip_suffix(b")")
            .and_then(|it| it.rsplit_once_str("("))
        {
            Some((name, id)) => is_number(id) && (accepts(name) || accepts(id)),
            None => text
                .split_once_str("@")
                .is_some_and(|(name, _)| accepts(name)),
        },
        ItemRule::BeforeStamp => {
            stamp(text).is_some_and(|stamp| accepts(text[..stamp.start].trim_ascii_end()))
        }
        ItemRule::WithoutStar => text.strip_suffix(b"*").is_some_and(accepts),
        ItemRule::Operands => text
            .split(|byte| matches!(byte, b'&' | b'|' | b',' | b'[' | b']' | b'(' | b')'))
            .any(|operand| (1..text.len()).contains(&operand.len()) && accepts(operand)),
        ItemRule::LowerEnd => text
            .split_once_str("-")
            .is_some_and(|(low, high)| is_number(low) && is_number(high) && accepts(low)),
        _ => false,
    }
}

/// The first stamp in `text`, which says who drained a node and when: `[root@2026-03-01T08:00:00]`.
pub(crate) fn stamp(text: &[u8]) -> Option<Span> {
    const SHAPE: &[u8] = b"@0000-00-00T00:00:00]";
    let fits =
        |(&byte, &shape): (&u8, &u8)| byte == shape || (shape == b'0' && byte.is_ascii_digit());
    memchr_iter(b'@', text).find_map(|at| {
        let date = text[at..].get(..SHAPE.len())?;
        date.iter().zip(SHAPE).all(fits).then_some(())?;
        let start = text[..at].rfind_byteset(b"[] ")?;
        (text[start] == b'[').then_some(start..at + SHAPE.len())
    })
}
