//! Rows with a separator between their cells.

use memchr::{memchr, memrchr_iter};

use super::cells::RowShape;
use crate::base::diag::Fault;
use crate::base::marks::all_positions;
use crate::base::text::{without_blanks, Span};

/// What a `"` at the start of a cell means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Quotes {
    Nothing,
    /// As in CSV, the cell runs to the closing quote, and it is an error if there is none.
    Strict,
    /// The cell is quoted if a closing quote ends it. Otherwise the `"` is ordinary text.
    Lenient,
}

#[derive(Clone, Copy)]
pub(crate) struct Separator {
    pub byte: u8,
    quotes: Quotes,
}

impl Separator {
    /// A separator that the user has named. Only with a comma may cells be quoted.
    pub fn new(byte: u8) -> Self {
        let quotes = match byte {
            b',' => Quotes::Strict,
            _ => Quotes::Nothing,
        };
        Separator { byte, quotes }
    }

    /// The separator in `heading`, unless the table is aligned.
    pub fn detect(heading: &[u8]) -> Option<Self> {
        let heading = heading.trim_ascii_end();
        let &byte = b"|\t,;".iter().find(|byte| heading.contains(byte))?;
        Some(match byte {
            // Spreadsheets quote cells with these separators too, but other programs do not.
            b'\t' | b';' => Separator {
                byte,
                quotes: Quotes::Lenient,
            },
            _ => Separator::new(byte),
        })
    }

    pub fn allows_quotes(self) -> bool {
        self.quotes != Quotes::Nothing
    }

    /// Cuts at most `limit` cells off `row`. The row is too long if a separator follows the last of
    /// them. After a fault, `cells` holds the cells before the bad one.
    #[inline]
    pub fn cut(self, row: &[u8], limit: usize, cells: &mut Vec<Span>) -> Result<RowShape, Fault> {
        cells.clear();
        if self.allows_quotes() && memchr(b'"', row).is_some() {
            return self.cut_with_quotes(row, limit, cells);
        }
        let mut start = 0;
        let has_room = all_positions(row, self.byte, |end| {
            cells.push(start..end);
            start = end + 1;
            cells.len() < limit
        });
        if !has_room {
            return Ok(RowShape::TooLong);
        }
        cells.push(start..row.len());
        Ok(shape_at_end(cells.len(), limit))
    }

    /// The cell at `index`, if `row` has no quotes and has exactly `columns` cells. Not storing the
    /// other cells saves a fifth of the work of `--field`.
    #[inline(always)]
    pub(super) fn cell_of_plain_row(
        self,
        row: &[u8],
        index: usize,
        columns: usize,
    ) -> Option<Span> {
        if self.allows_quotes() && memchr(b'"', row).is_some() {
            return None;
        }
        let (mut cell, mut count) = (0..row.len(), 0);
        all_positions(row, self.byte, |at| {
            cell.start = if count < index { at + 1 } else { cell.start };
            cell.end = if count == index { at } else { cell.end };
            count += 1;
            true
        });
        (count + 1 == columns).then_some(cell)
    }

    #[inline(never)]
    fn cut_with_quotes(
        self,
        row: &[u8],
        limit: usize,
        cells: &mut Vec<Span>,
    ) -> Result<RowShape, Fault> {
        let mut start = 0;
        while cells.len() < limit {
            let end = self.cell_end(row, start)?;
            cells.push(start..end);
            if end == row.len() {
                return Ok(shape_at_end(cells.len(), limit));
            }
            start = end + 1;
        }
        Ok(RowShape::TooLong)
    }

    fn cell_end(self, row: &[u8], start: usize) -> Result<usize, Fault> {
        let past_spaces = |at: usize| at + row[at..].iter().take_while(|&&b| b == b' ').count();
        let unquoted_end = || memchr(self.byte, &row[start..]).map_or(row.len(), |at| start + at);
        let opening = past_spaces(start);
        if row.get(opening) != Some(&b'"') {
            return Ok(unquoted_end());
        }
        match closing_quote(row, opening).map(|closing| past_spaces(closing + 1)) {
            Some(end) if row.get(end) == Some(&self.byte) => Ok(end),
            Some(end) if row[end..].trim_ascii().is_empty() => Ok(row.len()),
            _ if self.quotes == Quotes::Lenient => Ok(unquoted_end()),
            Some(end) => Err(Fault::at(end, "text follows the closing quote")
                .hint("a quote inside a quoted field is written twice")),
            None => Err(Fault::at(opening, "this quote is not closed on its line")
                .hint("remove any line break from the field")),
        }
    }

    /// Corrects the `cells` of a row that is too long, by giving the extra separators to the cell
    /// at index `free`. The cells after that one are counted from the end of the row.
    pub(super) fn absorb_excess(self, row: &[u8], free: usize, cells: &mut [Span]) {
        let mut end = row.len();
        let later_cells = cells[free + 1..].iter_mut().rev();
        for (cell, separator) in later_cells.zip(memrchr_iter(self.byte, row)) {
            *cell = separator + 1..end;
            end = separator;
        }
        cells[free].end = end;
    }
}

#[inline]
fn shape_at_end(cells: usize, limit: usize) -> RowShape {
    match cells < limit {
        true => RowShape::TooShort,
        false => RowShape::Regular,
    }
}

fn closing_quote(text: &[u8], opening: usize) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        at += memchr(b'"', &text[at..])?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// The part of `cell` that is between its quotes, if it is quoted.
#[inline]
pub(crate) fn quoted_content(cell: &[u8]) -> Option<Span> {
    let Span { start, end } = without_blanks(cell);
    let is_quoted = cell.get(start) == Some(&b'"') && closing_quote(cell, start)? + 1 == end;
    is_quoted.then(|| start + 1..end - 1)
}

/// Appends the [`quoted_content`] of a cell, with one quote for each doubled one.
pub(crate) fn push_unquoted(out: &mut Vec<u8>, mut content: &[u8]) {
    while let Some(quote) = memchr(b'"', content) {
        out.extend_from_slice(&content[..=quote]);
        content = content.get(quote + 2..).unwrap_or_default();
    }
    out.extend_from_slice(content);
}
