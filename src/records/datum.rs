//! What a field holds: its items for the tests, and its text for `--print`.

use crate::base::error::Result;
use crate::base::json::{self, Kind, Value};
use crate::base::output::{Writer, BLOCK};
use crate::base::text::is_line_end;
use crate::query::{trim_end, trim_start};

/// The value of one field.
#[derive(Clone, Copy)]
pub(super) enum Datum<'a> {
    Json(Value<'a>),
    /// The value in a `Key=Value` record, which may run over lines.
    Text(&'a [u8]),
}

impl Datum<'_> {
    /// Whether `accepts` holds for any string, number or boolean in the value, taken whole.
    #[inline]
    pub fn any_whole(self, scratch: &mut Vec<u8>, mut accepts: impl FnMut(&[u8]) -> bool) -> bool {
        self.any_scalar(scratch, |text, _| accepts(text))
    }

    /// The same, but the pieces of a string between commas and `separator` count too.
    #[inline]
    pub fn any_item(
        self,
        separator: u8,
        scratch: &mut Vec<u8>,
        accepts: impl Fn(&[u8]) -> bool,
    ) -> bool {
        let separates = |&byte: &u8| byte == b',' || byte == separator;
        self.any_scalar(scratch, |text, is_string| {
            accepts(text)
                || (is_string && text.iter().any(separates) && text.split(separates).any(&accepts))
        })
    }

    #[inline]
    fn any_scalar(
        self,
        scratch: &mut Vec<u8>,
        mut accepts: impl FnMut(&[u8], bool) -> bool,
    ) -> bool {
        match self {
            Datum::Text(text) => joined(text, scratch).is_some_and(|text| accepts(text, true)),
            Datum::Json(value) => value.any_leaf(|leaf| match leaf.kind {
                Kind::Null | Kind::Array | Kind::Object => false,
                kind => accepts(leaf.text(scratch), kind == Kind::String),
            }),
        }
    }

    /// Prints the value, or each element of an array, as more of a list with commas.
    pub fn print(self, is_first: &mut bool, scratch: &mut Vec<u8>, out: &mut Writer) -> Result<()> {
        let mut separate = |out: &mut Writer| {
            if !std::mem::take(is_first) {
                out.push(b",");
            }
        };
        let value = match self {
            Datum::Json(value) => value,
            Datum::Text(text) => {
                separate(out);
                return print_on_one_line(joined(text, scratch).unwrap_or_default(), out);
            }
        };
        let mut result = Ok(());
        value.any_leaf(|leaf| {
            separate(out);
            result = match leaf.kind {
                Kind::Null | Kind::Array => Ok(()),
                Kind::Object => json::compact_parts(leaf.raw).try_for_each(|part| out.write(part)),
                _ => print_on_one_line(leaf.text(scratch), out),
            };
            result.is_err()
        });
        result
    }
}

/// A `Key=Value` value with its lines joined by single spaces, unless it is null.
#[inline]
fn joined<'a>(text: &'a [u8], scratch: &'a mut Vec<u8>) -> Option<&'a [u8]> {
    let mut rest = trim_end(text);
    if !rest.iter().any(|&byte| is_line_end(byte)) {
        return (rest != b"(null)").then_some(rest);
    }
    scratch.clear();
    while let Some(end) = rest.iter().position(|&byte| is_line_end(byte)) {
        scratch.extend_from_slice(trim_end(&rest[..end]));
        scratch.push(b' ');
        rest = trim_start(&rest[end..]);
    }
    scratch.extend_from_slice(rest);
    Some(scratch)
}

fn print_on_one_line(text: &[u8], out: &mut Writer) -> Result<()> {
    text.chunks(BLOCK).try_for_each(|block| {
        out.buffer().extend(block.iter().map(|&byte| match byte {
            b'\t' | b'\r' | b'\n' => b' ',
            _ => byte,
        }));
        out.spill()
    })
}
