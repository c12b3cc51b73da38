//! What a field holds, as the record has it.

use memchr::memchr2;

use crate::base::json::{JsonKind, JsonValue};
use crate::base::text::{is_blank, trim_end, trim_start};
use crate::table::push_unquoted;

/// The value of one field.
#[derive(Clone, Copy)]
pub(crate) enum Datum<'a> {
    Json(JsonValue<'a>),
    /// A string in one of the text formats.
    Text(&'a [u8], TextStyle),
    /// An empty cell, or `(null)`.
    Null,
    /// What `time_limit.number` finds in `{"set":true,"infinite":false,"number":30}`. It holds the
    /// whole object, since tests need `set` and `infinite`, but only the number is printed.
    WrappedNumber(JsonValue<'a>),
    /// How much of some resource a list has.
    Amount(&'a [u8]),
    /// A resource that a list does not name. It counts as 0, but its name may be misspelt.
    Unlisted,
}

/// How a string is written in a text format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TextStyle {
    Verbatim,
    /// Its lines are trimmed, and joined by a space.
    JoinedBySpaces,
    /// Its lines are joined directly, after dropping the tab that starts each later one.
    JoinedAtTabs,
    /// Each quote in it is doubled.
    Quoted,
}

impl TextStyle {
    /// The string that is `written` in this style.
    #[inline]
    pub fn decode<'a>(self, written: &'a [u8], scratch: &'a mut Vec<u8>) -> &'a [u8] {
        match self {
            TextStyle::Verbatim => written,
            _ => self.decode_into(written, scratch),
        }
    }

    fn decode_into<'a>(self, mut written: &'a [u8], scratch: &'a mut Vec<u8>) -> &'a [u8] {
        scratch.clear();
        if self == TextStyle::Quoted {
            push_unquoted(scratch, written);
            return scratch;
        }
        while let Some(end) = memchr2(b'\n', b'\r', written) {
            scratch.extend_from_slice(trim_end(&written[..end]));
            let next = written.len() - trim_start(&written[end..]).len();
            if self == TextStyle::JoinedBySpaces {
                scratch.push(b' ');
                written = &written[next..];
            } else {
                let indent = written[..next].iter().rev().take_while(|&&it| is_blank(it));
                written = &written[next - indent.count().saturating_sub(1)..];
            }
        }
        scratch.extend_from_slice(written);
        scratch
    }

    /// This style if `written` has several lines, and otherwise `Verbatim`, which is quicker.
    #[inline]
    pub fn if_several_lines(self, written: &[u8]) -> TextStyle {
        match memchr2(b'\n', b'\r', written) {
            Some(_) => self,
            None => TextStyle::Verbatim,
        }
    }
}

impl<'a> Datum<'a> {
    /// The bytes of the record that hold the value, if any do.
    pub fn written(self) -> &'a [u8] {
        match self {
            Datum::Json(value) | Datum::WrappedNumber(value) => value.raw,
            Datum::Text(written, _) | Datum::Amount(written) => written,
            Datum::Null | Datum::Unlisted => b"",
        }
    }

    /// The value, if it is a number or a string that needs no decoding and has no commas. Most are.
    #[inline(always)]
    pub fn single_text(self) -> Option<&'a [u8]> {
        let text = match self {
            Datum::Json(value) if value.kind == JsonKind::Number => return Some(value.raw),
            Datum::Json(value) if value.kind == JsonKind::String => value.plain_text()?,
            Datum::Text(text, TextStyle::Verbatim) => text,
            _ => return None,
        };
        text.iter().all(|&byte| byte != b',').then_some(text)
    }

    /// Whether `accepts` holds for any string, number or boolean in the value, taken whole.
    #[inline]
    pub fn any_whole(self, scratch: &mut Vec<u8>, mut accepts: impl FnMut(&[u8]) -> bool) -> bool {
        match self {
            Datum::Text(written, style) => accepts(style.decode(written, scratch)),
            Datum::Json(value) => value.any_leaf(|leaf| match leaf.kind {
                JsonKind::Null | JsonKind::Array | JsonKind::Object => false,
                _ => accepts(leaf.text(scratch)),
            }),
            Datum::Amount(amount) => accepts(amount),
            Datum::Unlisted => accepts(b"0"),
            Datum::Null | Datum::WrappedNumber(_) => false,
        }
    }
}
