//! Printing a match as chosen fields, as a JSON object, or as the lines that it came from.

use memchr::memchr;

use super::fields::{member, Datum, FieldLookup, PathScratch, Record, ValuePlace};
use super::schedulers::WRAPPED_NUMBER;
use crate::base::error::Result;
use crate::base::json::{self, JsonKind, JsonValue};
use crate::base::output::{Writer, BLOCK};
use crate::base::text::{next_line, Span};

/// Prints every value that `lookup` finds, with commas between them. `text` is scratch space.
pub(super) fn print_field(
    lookup: &FieldLookup,
    paths: &mut PathScratch,
    text: &mut Vec<u8>,
    out: &mut Writer,
) -> Result<()> {
    let mut list = CommaList {
        is_empty: true,
        text,
        out,
    };
    let mut result = Ok(());
    lookup.any(paths, |datum| {
        result = list.add(datum);
        result.is_err()
    });
    result
}

struct CommaList<'a, 'w> {
    is_empty: bool,
    text: &'a mut Vec<u8>,
    out: &'a mut Writer<'w>,
}

impl CommaList<'_, '_> {
    fn add(&mut self, datum: Datum) -> Result<()> {
        let value = match datum {
            Datum::Json(value) => value,
            Datum::WrappedNumber(object) => {
                member(object, WRAPPED_NUMBER.as_bytes(), self.text).unwrap_or(object)
            }
            _ => {
                self.separate();
                let mut result = Ok(());
                datum.any_whole(self.text, |text| {
                    result = print_on_one_line(text, self.out);
                    true
                });
                return result;
            }
        };
        let mut result = Ok(());
        value.any_leaf(|leaf| {
            result = self.add_leaf(leaf);
            result.is_err()
        });
        result
    }

    fn add_leaf(&mut self, leaf: JsonValue) -> Result<()> {
        self.separate();
        match leaf.kind {
            JsonKind::Null | JsonKind::Array => Ok(()),
            JsonKind::Object => print_compact(leaf.raw, self.out),
            _ => print_on_one_line(leaf.text(self.text), self.out),
        }
    }

    fn separate(&mut self) {
        if !std::mem::take(&mut self.is_empty) {
            self.out.push(b",");
        }
    }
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

/// Prints `valid` JSON without the white space outside its strings.
#[inline]
pub(super) fn print_compact(valid: &[u8], out: &mut Writer) -> Result<()> {
    json::compact_parts(valid).try_for_each(|part| out.write(part))
}

/// Prints the lines of `text` as they are, with LF between them.
pub(super) fn print_lines(mut text: &[u8], out: &mut Writer) -> Result<()> {
    while let Some(end) = memchr(b'\r', text) {
        out.write(&text[..end])?;
        out.end_line()?;
        text = &text[next_line(text, end)..];
    }
    out.write(text)
}

/// Collects the fields of a text record, to print them as a JSON object for `--json`.
#[derive(Default)]
pub(super) struct ObjectPrinter {
    keys: Vec<u8>,
    /// Each key's place in `keys`, its number in the record, and its value.
    members: Vec<(Span, usize, ValuePlace)>,
    text: Vec<u8>,
}

impl ObjectPrinter {
    pub fn clear(&mut self) {
        self.keys.clear();
        self.members.clear();
    }

    pub fn add(&mut self, key: &[u8], place: ValuePlace) {
        let start = self.keys.len();
        self.keys.extend_from_slice(key);
        let number = self.members.len();
        self.members.push((start..self.keys.len(), number, place));
    }

    /// Keeps only the first of equal keys.
    pub fn drop_repeats(&mut self) {
        let key = |(span, ..): &(Span, usize, ValuePlace)| &self.keys[span.clone()];
        self.members.sort_unstable_by_key(|it| (key(it), it.1));
        self.members.dedup_by_key(|it| key(it));
        self.members.sort_unstable_by_key(|&(_, number, _)| number);
    }

    pub fn print(&mut self, record: Record, out: &mut Writer) -> Result<()> {
        out.push(b"{");
        for (index, (key, _, place)) in self.members.iter().enumerate() {
            if index > 0 {
                out.push(b",");
            }
            json::push_string(out.buffer(), &self.keys[key.clone()]);
            out.push(b":");
            match record.datum(*place) {
                Datum::Text(written, style) => {
                    json::push_string(out.buffer(), style.decode(written, &mut self.text));
                }
                _ => out.push(b"null"),
            }
            out.spill()?;
        }
        out.push(b"}");
        Ok(())
    }
}
