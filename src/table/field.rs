//! Finds one field in each row of a table, for `--field`.

use bstr::ByteSlice;

use super::aligned::words;
use super::cells::{Cells, RowShape};
use super::column::{column_name, Column};
use super::heading::Heading;
use super::separated::{quoted_content, Separator};
use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::base::wording::{did_you_mean, quote};

/// A field of a row.
pub(crate) struct FieldSpan {
    pub whole: Span,
    /// The field without its quotes, if it has any.
    pub content: Span,
}

/// Why the field that was found in a row may be the wrong one.
#[derive(Clone, Copy)]
pub(crate) enum RowDoubt {
    /// An aligned row has too few or too many words.
    Uneven(RowShape),
    /// A separated row goes on past the last column, from this offset.
    TooManyCells(usize),
    /// A quote after the field, at this offset, is not closed.
    OpenQuote(usize),
}

impl RowDoubt {
    #[cold]
    pub fn explain(self, row: &[u8]) -> Fault {
        let (span, message, hint) = match self {
            RowDoubt::Uneven(shape) => (
                0..row.len(),
                match shape {
                    RowShape::TooShort => "this row has fewer words than the heading",
                    _ => "this row has more words than the heading",
                },
                "print the table with a separator, and give that to --sep",
            ),
            RowDoubt::TooManyCells(offset) => (
                offset..row.len(),
                "this row has more fields than the heading",
                "an earlier field may hold a separator; print the table with one that none has",
            ),
            RowDoubt::OpenQuote(offset) => {
                let message =
                    "a quoted field seems to go on, but the next line is read as a new row";
                return Fault::at(offset, message).hint("remove the line break from the field");
            }
        };
        Fault::new(span, format!("{message}, so its hosts may be missed")).hint(hint)
    }
}

/// What a row has in the place of the field.
pub(crate) struct FoundField {
    pub field: Option<FieldSpan>,
    pub doubt: Option<RowDoubt>,
}

pub(crate) struct FieldFinder {
    /// The column, from 0.
    index: usize,
    /// Without one, blanks separate the fields.
    separator: Option<Separator>,
    heading: Option<Heading>,
}

impl FieldFinder {
    /// For a table with no heading.
    pub fn by_index(index: usize, separator: Option<Separator>) -> Self {
        FieldFinder {
            index,
            separator,
            heading: None,
        }
    }

    /// For the first column with this `name` in the heading `line`, which may have `dashes` under
    /// it.
    pub fn by_name(
        name: &[u8],
        line: &[u8],
        dashes: Option<&[u8]>,
        separator: Option<Separator>,
    ) -> Result<Self, Fault> {
        let mut heading = Heading::parse(line, separator)?;
        if let Some(dashes) = dashes {
            heading.underline(line, dashes);
        }
        let is_wanted = |title: &[u8]| column_name(title).eq_ignore_ascii_case(column_name(name));
        // `Exec Host` is one title if one run of dashes is under it, but `host` should find it too.
        let has_wanted_word = |Column { title, .. }: &Column| {
            separator.is_none() && words(title).any(|word| is_wanted(&title[word]))
        };
        let columns = heading.columns();
        let index = columns
            .iter()
            .position(|column| is_wanted(&column.title))
            .or_else(|| columns.iter().position(has_wanted_word))
            .ok_or_else(|| no_such_column(name, line, &heading))?;
        Ok(FieldFinder {
            index,
            separator,
            heading: Some(heading),
        })
    }

    /// A fast path for [`FieldFinder::find`]: the field, if `row` is separated, has no quotes, and
    /// has as many cells as the heading.
    #[inline(always)]
    pub fn find_if_plain<'r>(&self, row: &'r [u8]) -> Option<&'r [u8]> {
        let columns = self.heading.as_ref()?.columns().len();
        Some(
            &row[self
                .separator?
                .cell_of_plain_row(row, self.index, columns)?],
        )
    }

    /// Finds the field in `row`. Fails only for a misplaced quote in the field or before it.
    pub fn find(&self, row: &[u8], cells: &mut Cells) -> Result<FoundField, Fault> {
        let Some(separator) = self.separator else {
            return self.find_word(row, cells);
        };
        let cut = match &self.heading {
            Some(heading) => heading.cut(row, cells),
            // A quote that is never closed has to be noticed even after the field.
            None if separator.allows_quotes() => separator.cut(row, usize::MAX, &mut cells.spans),
            None => separator.cut(row, self.index.saturating_add(1), &mut cells.spans),
        };
        let cell = cells.spans.get(self.index);
        let doubt = match cut {
            Ok(RowShape::TooLong) => self.doubt_of_excess(row, &cells.spans),
            Ok(_) => None,
            Err(fault) if cell.is_none() => return Err(fault),
            Err(fault) => {
                (row[fault.span().start] == b'"').then(|| RowDoubt::OpenQuote(fault.span().start))
            }
        };
        let field = cell.map(|whole| {
            let quoted = separator
                .allows_quotes()
                .then(|| quoted_content(&row[whole.clone()]));
            FieldSpan {
                content: quoted.flatten().map_or(whole.clone(), |it| {
                    whole.start + it.start..whole.start + it.end
                }),
                whole: whole.clone(),
            }
        });
        Ok(FoundField { field, doubt })
    }

    /// In an aligned table the field is one word. If there is a heading, it is the first word of
    /// its cell.
    #[inline(never)]
    fn find_word(&self, row: &[u8], cells: &mut Cells) -> Result<FoundField, Fault> {
        let (word, shape) = match &self.heading {
            None => (words(row).nth(self.index), RowShape::Regular),
            Some(heading) => {
                let shape = heading.cut(row, cells)?;
                let first_word = |cell: &Span| {
                    Some(cell.start..cell.start + words(&row[cell.clone()]).next()?.end)
                };
                (cells.spans.get(self.index).and_then(first_word), shape)
            }
        };
        let field = word.map(|whole| FieldSpan {
            content: whole.clone(),
            whole,
        });
        let is_in_doubt = shape != RowShape::Regular && self.index > 0;
        let doubt = is_in_doubt.then_some(RowDoubt::Uneven(shape));
        Ok(FoundField { field, doubt })
    }

    /// Extra cells matter only if they may have shifted or cut the field: if it is the last column,
    /// or free text comes before it.
    fn doubt_of_excess(&self, row: &[u8], cells: &[Span]) -> Option<RowDoubt> {
        let columns = self.heading.as_ref()?.columns();
        let is_last = self.index + 1 == columns.len();
        let follows_free_text = columns[..self.index].iter().any(|it| it.is_free_text);
        let excess = cells.last()?.end + 1;
        let has_excess = !row[excess..].trim_ascii().is_empty();
        (has_excess && (is_last || follows_free_text)).then_some(RowDoubt::TooManyCells(excess))
    }
}

fn no_such_column(name: &[u8], line: &[u8], heading: &Heading) -> Fault {
    let used = heading.separator().map_or(b'\t', |it| it.byte);
    let mut others = b"|;,\t".iter().filter(|&&byte| byte != used);
    let names = heading
        .columns()
        .iter()
        .filter_map(|it| it.name().to_str().ok());
    let hint = match others.find(|byte| line.contains(byte)) {
        Some(&byte) => format!("if it separates the columns, give --sep {}", quote([byte])),
        None => did_you_mean(name, names).unwrap_or("the first line has to be the heading".into()),
    };
    Fault::new(0..line.len(), format!("no column is named {}", quote(name))).hint(hint)
}
