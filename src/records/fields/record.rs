//! The text of a record, and the places of values in it.

use super::datum::{Datum, Style};
use crate::base::json::Extent;
use crate::base::text::{trim_end, trim_start, Span};
use crate::records::schedulers::NULL;
use crate::table::quoted_content;

/// Where a value is in its record. It is trimmed and decoded only if a test gets to it.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    Json(Extent),
    /// From the `=` of `Key=Value` to the next key.
    Value {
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

/// Which cells of a column a field has. It is null in the other rows.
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
    Cut,
    /// It has written `1.5` as `1,5`, or `128000` as `128,000`.
    CommaInNumber,
}

/// The text that [`Place`]s refer to.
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

    /// The bytes at `place`, and a number for the way in which they are to be read.
    #[inline(always)]
    pub(super) fn undecoded(self, place: Place) -> Option<(&'a [u8], u8)> {
        Some(match place {
            Place::Json(extent) => (extent.within(self.bytes).raw, 0),
            Place::Value { start, end } => (&self.bytes[start..end], 1),
            Place::Attribute { start, end } => (&self.bytes[start..end], 2),
            // Each risk goes with its own kind of table.
            Place::Cell { column, .. } => (
                &self.bytes[self.cells.get(column)?.clone()],
                3 + self.risk as u8,
            ),
        })
    }

    #[inline(always)]
    pub fn datum(self, place: Place) -> Datum<'a> {
        match place {
            Place::Json(extent) => Datum::Json(extent.within(self.bytes)),
            Place::Value { start, end } => value(&self.bytes[start..end]),
            Place::Attribute { start, end } => attribute(&self.bytes[start..end]),
            Place::Cell {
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
        text => Datum::Text(text, Style::JoinedBySpaces.if_several_lines(text)),
    }
}

#[inline(never)]
fn attribute(written: &[u8]) -> Datum<'_> {
    let text = match trim_start(trim_end(written)) {
        [b'"', content @ .., b'"'] => content,
        text => text,
    };
    Datum::Text(text, Style::JoinedAtTabs.if_several_lines(text))
}

#[inline(always)]
fn cell(written: &[u8], part: CellPart, may_be_quoted: bool) -> Datum<'_> {
    // A space, a quote and a parenthesis all come before `)` in ASCII.
    match (written.first(), written.last(), part) {
        (Some(b')'..), Some(b')'..), CellPart::All) => Datum::Text(written, Style::Verbatim),
        _ => unusual_cell(written, part, may_be_quoted),
    }
}

#[inline(never)]
fn unusual_cell(written: &[u8], part: CellPart, may_be_quoted: bool) -> Datum<'_> {
    let (text, style) = match may_be_quoted.then(|| quoted_content(written)).flatten() {
        Some(content) => (written[content].trim_ascii(), Style::Quoted),
        None => (written.trim_ascii(), Style::Verbatim),
    };
    let text = match (part, text) {
        _ if text == NULL.as_bytes() => b"",
        (CellPart::InParentheses, [b'(', remark @ ..]) => {
            remark.strip_suffix(b")").unwrap_or(remark)
        }
        (CellPart::InParentheses, _) | (CellPart::WithoutParentheses, [b'(', ..]) => b"",
        _ => text,
    };
    match text {
        [] => Datum::Null,
        _ => Datum::Text(text, style),
    }
}
