//! The text of a record, and the places of values in it.

use super::datum::{Datum, TextStyle};
use crate::base::json::JsonSpan;
use crate::base::text::{trim_end, trim_start, Span};
use crate::records::schedulers::NULL;
use crate::table::quoted_content;

/// Where a value is in its record. It is trimmed and decoded only if a test gets to it.
#[derive(Clone, Copy)]
pub(crate) enum ValuePlace {
    Json(JsonSpan),
    /// From the `=` of `Key=Value` to the next key.
    KeyValue {
        start: usize,
        end: usize,
    },
    /// From the `=` of `key = value` to the end of its last line.
    Attribute {
        start: usize,
        end: usize,
    },
    Cell {
        column: usize,
        part: CellPart,
        may_be_quoted: bool,
    },
}

/// Which cells of a column belong to a field. `NODELIST(REASON)` is two fields: cells in
/// parentheses are the reason, and the others are the nodelist. In the other rows the field is
/// null.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CellPart {
    All,
    WithoutParentheses,
    InParentheses,
}

/// What the program that printed a table may have done to its cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CellRisk {
    None,
    /// It has cut them to the width of their column.
    Truncated,
    /// It has written `1.5` as `1,5`, or `128000` as `128,000`.
    CommaInNumber,
}

/// The text that [`ValuePlace`]s refer to.
#[derive(Clone, Copy)]
pub(crate) struct Record<'a> {
    pub bytes: &'a [u8],
    /// Empty, unless it is the row of a table.
    pub cells: &'a [Span],
    pub risk: CellRisk,
}

impl<'a> Record<'a> {
    pub fn without_cells(bytes: &'a [u8]) -> Self {
        Record {
            bytes,
            cells: &[],
            risk: CellRisk::None,
        }
    }

    /// The bytes at `place`, and a number that is different for each way of decoding them.
    #[inline(always)]
    pub(super) fn undecoded(self, place: ValuePlace) -> Option<(&'a [u8], u8)> {
        Some(match place {
            ValuePlace::Json(span) => (span.within(self.bytes).raw, 0),
            ValuePlace::KeyValue { start, end } => (&self.bytes[start..end], 1),
            ValuePlace::Attribute { start, end } => (&self.bytes[start..end], 2),
            // Aligned, quoted and other tables each have a different risk.
            ValuePlace::Cell { column, .. } => (
                &self.bytes[self.cells.get(column)?.clone()],
                3 + self.risk as u8,
            ),
        })
    }

    #[inline(always)]
    pub fn datum(self, place: ValuePlace) -> Datum<'a> {
        match place {
            ValuePlace::Json(span) => Datum::Json(span.within(self.bytes)),
            ValuePlace::KeyValue { start, end } => value(&self.bytes[start..end]),
            ValuePlace::Attribute { start, end } => attribute(&self.bytes[start..end]),
            ValuePlace::Cell {
                column,
                part,
                may_be_quoted,
            } => match self.cells.get(column) {
                Some(span) => cell(&self.bytes[span.clone()], part, may_be_quoted),
                None => Datum::Null,
            },
        }
    }
}

#[inline(never)]
fn value(written: &[u8]) -> Datum<'_> {
    match trim_end(written) {
        text if text == NULL.as_bytes() => Datum::Null,
        text => Datum::Text(text, TextStyle::JoinedBySpaces.if_several_lines(text)),
    }
}

#[inline(never)]
fn attribute(written: &[u8]) -> Datum<'_> {
    let text = match trim_start(trim_end(written)) {
        [b'"', content @ .., b'"'] => content,
        text => text,
    };
    Datum::Text(text, TextStyle::JoinedAtTabs.if_several_lines(text))
}

#[inline(always)]
fn cell(written: &[u8], part: CellPart, may_be_quoted: bool) -> Datum<'_> {
    // The quick case: the cell has no blank, quote or `(` at either end. All of those come before
    // `)` in ASCII.
    match (written.first(), written.last(), part) {
        (Some(b')'..), Some(b')'..), CellPart::All) => Datum::Text(written, TextStyle::Verbatim),
        _ => unusual_cell(written, part, may_be_quoted),
    }
}

#[inline(never)]
fn unusual_cell(written: &[u8], part: CellPart, may_be_quoted: bool) -> Datum<'_> {
    let (text, style) = match may_be_quoted.then(|| quoted_content(written)).flatten() {
        Some(content) => (written[content].trim_ascii(), TextStyle::Quoted),
        None => (written.trim_ascii(), TextStyle::Verbatim),
    };
    let text = match (part, text) {
        _ if text == NULL.as_bytes() => b"",
        (CellPart::InParentheses, [b'(', inside @ ..]) => {
            inside.strip_suffix(b")").unwrap_or(inside)
        }
        (CellPart::InParentheses, _) | (CellPart::WithoutParentheses, [b'(', ..]) => b"",
        _ => text,
    };
    match text {
        [] => Datum::Null,
        _ => Datum::Text(text, style),
    }
}
