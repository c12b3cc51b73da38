//! The first line of a table, which says how its rows are cut.

use super::aligned::{try_cut_by_dashes, with_character_spans, words, AlignedCutter};
use super::cells::{Cells, RowShape};
use super::column::{mark_free_text, Column};
use super::separated::{push_unquoted, quoted_content, Separator};
use crate::base::diag::Fault;
use crate::base::text::Span;

/// Far more than any table has. It keeps a file that is no table from filling the memory.
const COLUMN_LIMIT: usize = 100_000;

pub(crate) struct Heading {
    /// There is at least one.
    columns: Vec<Column>,
    /// The free-text column, if there is exactly one.
    sole_free_text: Option<usize>,
    layout: RowLayout,
}

enum RowLayout {
    Separated(Separator),
    Aligned {
        /// The run of dashes under each column; empty unless they mark the columns.
        dashes: Vec<Span>,
        has_tab: bool,
    },
}

impl Heading {
    /// Reads a `line` that is not blank. Without a `separator` the table is aligned.
    pub fn parse(line: &[u8], separator: Option<Separator>) -> Result<Self, Fault> {
        let (columns, layout) = match separator {
            Some(separator) => (
                separated_columns(line, separator)?,
                RowLayout::Separated(separator),
            ),
            None => {
                let layout = RowLayout::Aligned {
                    dashes: Vec::new(),
                    has_tab: line.trim_ascii_end().contains(&b'\t'),
                };
                let titles = words(line).take(COLUMN_LIMIT + 1);
                (aligned_columns(line, titles), layout)
            }
        };
        if !(1..=COLUMN_LIMIT).contains(&columns.len()) {
            let message = format!("a heading must have from 1 to {COLUMN_LIMIT} columns");
            return Err(Fault::at(0, message));
        }
        Ok(Heading::new(columns, layout))
    }

    fn new(mut columns: Vec<Column>, layout: RowLayout) -> Self {
        mark_free_text(&mut columns);
        let mut free = (0..columns.len()).filter(|&index| columns[index].is_free_text);
        Heading {
            sole_free_text: free.next().filter(|_| free.next().is_none()),
            columns,
            layout,
        }
    }

    /// Takes note of the `dashes` under the heading `line`. If each run of them has a title over
    /// it, they mark the columns, and a title may be several words, as `Def QOS` is.
    pub fn underline(&mut self, line: &[u8], dashes: &[u8]) {
        let RowLayout::Aligned { has_tab, .. } = self.layout else {
            return;
        };
        let dashes: Vec<Span> = words(dashes).take(COLUMN_LIMIT + 1).collect();
        let mut titles = Vec::new();
        if dashes.len() > 1
            && try_cut_by_dashes(line, &dashes, &mut titles)
            && titles.len() == dashes.len()
            && !titles.iter().any(Span::is_empty)
        {
            let columns = aligned_columns(line, titles.into_iter());
            *self = Heading::new(columns, RowLayout::Aligned { dashes, has_tab });
        }
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn separator(&self) -> Option<Separator> {
        match self.layout {
            RowLayout::Separated(separator) => Some(separator),
            RowLayout::Aligned { .. } => None,
        }
    }

    /// Finds the cells of `row`. Fails only for a misplaced quote.
    #[inline]
    pub fn cut(&self, row: &[u8], cells: &mut Cells) -> Result<RowShape, Fault> {
        match &self.layout {
            RowLayout::Separated(separator) => Ok(
                match separator.cut(row, self.columns.len(), &mut cells.spans)? {
                    RowShape::TooLong => self.place_excess(row, *separator, &mut cells.spans),
                    shape => shape,
                },
            ),
            RowLayout::Aligned { dashes, has_tab } => {
                if !dashes.is_empty() && try_cut_by_dashes(row, dashes, &mut cells.spans) {
                    return Ok(RowShape::Regular);
                }
                let cutter = AlignedCutter {
                    columns: &self.columns,
                    sole_free_text: self.sole_free_text,
                    heading_has_tab: *has_tab,
                };
                Ok(cutter.cut(row, cells))
            }
        }
    }

    /// Accounts for the extra cells of a row that is too long, if that can be done safely.
    #[cold]
    fn place_excess(&self, row: &[u8], separator: Separator, cells: &mut [Span]) -> RowShape {
        let excess = &row[cells[cells.len() - 1].end..];
        match (separator.byte, self.sole_free_text) {
            // Slurm does not escape a `|` in the name of a job.
            (b'|', Some(free)) => separator.absorb_excess(row, free, cells),
            (b'\t', _) if excess.trim_ascii().is_empty() => {}
            _ => return RowShape::TooLong,
        }
        RowShape::Regular
    }
}

fn separated_columns(line: &[u8], separator: Separator) -> Result<Vec<Column>, Fault> {
    let mut cells = Vec::new();
    separator.cut(line, COLUMN_LIMIT + 1, &mut cells)?;
    let column = |cell: Span| {
        let (cell, mut column) = (&line[cell], Column::default());
        match quoted_content(cell).filter(|_| separator.allows_quotes()) {
            Some(content) => push_unquoted(&mut column.title, &cell[content]),
            None => column.title.extend_from_slice(cell.trim_ascii()),
        }
        column
    };
    Ok(cells.into_iter().map(column).collect())
}

fn aligned_columns(line: &[u8], titles: impl Iterator<Item = Span>) -> Vec<Column> {
    let columns = with_character_spans(line, titles).map(|title| Column {
        title: line[title.bytes].to_vec(),
        is_free_text: false,
        characters: title.characters,
    });
    columns.collect()
}
