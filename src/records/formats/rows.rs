//! Records that are the rows of a table.

use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::output::Writer;
use crate::base::text::{line_end, next_line, trim_end, Span, Text};
use crate::base::wording::quote;
use crate::records::fields::{CellPart, CellRisk, Record, Slots, ValuePlace};
use crate::records::filter::{Printing, RecordFilter};
use crate::records::matcher::{WarningTopic, TRUNCATION_HINT};
use crate::records::schedulers::{HARMLESS_TRUNCATION, SHARED_COLUMN};
use crate::records::selector::{PrintAs, RecordOrigin, ScanStop, Selector};
use crate::records::summary::{list_keys, suggest_key};
use crate::table::{date_line, Cells, Heading, RowShape, Separator};

/// How many columns a message lists.
const COLUMNS_SHOWN: usize = 40;

/// What the first lines of a table say of its rows.
pub(crate) struct TableFormat {
    heading: Heading,
    /// The heading and any dashes under it, as they are written.
    top_lines: Vec<Vec<u8>>,
    /// For each byte, whether a line that is no row may start with it. See [`TableFormat::is_row`].
    may_start_other_line: Box<[bool; 256]>,
    keys: Vec<(Vec<u8>, ValuePlace)>,
    risk: CellRisk,
    /// The needed columns, if their cells may have been cut short.
    columns_at_risk: Vec<usize>,
}

/// What changes as the rows of a table are read.
#[derive(Default)]
pub(crate) struct RowState {
    cells: Cells,
    /// The heading has not been printed yet. It goes before the first matching row.
    pub owes_heading: bool,
}

impl RowState {
    pub fn new(filter: &RecordFilter) -> Self {
        RowState {
            cells: Cells::default(),
            owes_heading: matches!(filter.output, Printing::AsWritten),
        }
    }
}

impl TableFormat {
    /// Reads the heading `line`. Fails if `filter` needs fields and the line has none of them,
    /// since then it is most likely no heading at all.
    pub(crate) fn new(
        line: &[u8],
        dashes: Option<&[u8]>,
        filter: &RecordFilter,
    ) -> Result<Self, Fault> {
        let separator = Separator::detect(line);
        let mut heading = Heading::parse(line, separator)?;
        if let Some(dashes) = dashes {
            heading.underline(line, dashes);
        }
        let keys = keys(&heading);
        let mut needed = needed_columns(&keys, filter);
        if needed.is_empty() && !filter.fields.all.is_empty() {
            return Err(no_needed_column(line, &keys, filter));
        }
        if separator.is_some() {
            needed.clear();
        }
        let may_start_other_line = std::array::from_fn(|byte| {
            let byte = byte as u8;
            // Capitals, because of the weekday in a date line.
            byte <= b' '
                || byte.is_ascii_uppercase()
                || separator.is_some_and(|it| it.byte == byte)
                || [line].iter().chain(&dashes).any(|top| top[0] == byte)
        });
        Ok(TableFormat {
            may_start_other_line: Box::new(may_start_other_line),
            heading,
            top_lines: [line].into_iter().chain(dashes).map(Vec::from).collect(),
            keys,
            risk: match separator {
                None => CellRisk::Truncated,
                Some(separator) if separator.allows_quotes() => CellRisk::CommaInNumber,
                Some(_) => CellRisk::None,
            },
            columns_at_risk: needed,
        })
    }

    /// Takes the rows in `input`, which is whole lines.
    #[inline(never)]
    pub(crate) fn scan(
        &self,
        input: &Text,
        state: &mut RowState,
        selector: &mut Selector,
        out: &mut Writer,
    ) -> Result<usize, ScanStop> {
        self.note_keys(selector);
        let (text, mut offset) = (input.bytes, 0);
        while offset < text.len() {
            let end = line_end(text, offset);
            let line = &text[offset..end];
            if self.is_row(line) {
                self.take_row(line, RecordOrigin { input, offset }, state, selector, out)?;
            }
            offset = next_line(text, end);
        }
        Ok(text.len())
    }

    /// Fills the slots. All rows have the same keys, so this is not done for each.
    fn note_keys(&self, selector: &mut Selector) {
        selector.slots.clear();
        selector.object.clear();
        for (key, place) in &self.keys {
            selector.slots.note(key, *place);
        }
        if matches!(selector.filter.output, Printing::Json) {
            for (key, place) in &self.keys {
                selector.object.add(key, *place);
            }
            selector.object.drop_repeats();
        }
    }

    /// Whether `line` is a row. A blank line is not, nor is `,,,`, a spreadsheet's blank line. Nor
    /// is a date line or a repeated heading, as from `squeue -i` or from joined files.
    #[inline]
    fn is_row(&self, line: &[u8]) -> bool {
        // The first byte is usually enough to tell.
        line.first()
            .is_some_and(|&first| !self.may_start_other_line[usize::from(first)])
            || self.differs_from_other_lines(line)
    }

    fn differs_from_other_lines(&self, line: &[u8]) -> bool {
        let separator = self.heading.separator().filter(|it| it.allows_quotes());
        let separator = separator.map_or(b' ', |it| it.byte);
        let content = trim_end(line);
        !content.iter().all(|&it| it == separator || it == b' ')
            && !(self.top_lines.iter()).any(|top| trim_end(top) == content)
            && (self.heading.columns().len() == 1 || date_line(line).is_none())
    }

    #[inline]
    fn take_row(
        &self,
        row: &[u8],
        origin: RecordOrigin,
        state: &mut RowState,
        selector: &mut Selector,
        out: &mut Writer,
    ) -> Result<(), ScanStop> {
        let shape = self.heading.cut(row, &mut state.cells);
        let shape = shape.map_err(|fault| fault.shifted(origin.offset))?;
        let cells = &state.cells.spans;
        if shape != RowShape::Regular {
            let fault = || self.uneven_row(row, shape, cells).shifted(origin.offset);
            if shape == RowShape::TooLong && self.heading.separator().is_some() {
                return Err(fault().into());
            }
            selector.warn(WarningTopic::UnevenRow, *origin.input, out, fault)?;
        }
        if let Some(cell) = self.truncated_cell(row, cells) {
            let message = || format!("{} has been cut short", quote(&row[cell.clone()]));
            let fault = || Fault::new(cell.clone(), message()).hint(TRUNCATION_HINT);
            selector.warn(WarningTopic::TruncatedCell, *origin.input, out, || {
                fault().shifted(origin.offset)
            })?;
        }
        if !selector.summary.has_records {
            self.keys
                .iter()
                .for_each(|(key, _)| selector.summary.note_first_key(key));
        }
        let record = Record {
            bytes: row,
            cells,
            risk: self.risk,
        };
        selector.select(record, origin, out, |form, out| match form {
            PrintAs::Object(object) => object.print(record, out),
            PrintAs::Written => {
                if std::mem::take(&mut state.owes_heading) {
                    self.print_top_lines(out)?;
                }
                out.write(row)
            }
        })
    }

    #[cold]
    fn print_top_lines(&self, out: &mut Writer) -> Result<()> {
        self.top_lines.iter().try_for_each(|line| {
            out.write(line)?;
            out.end_line()
        })
    }

    /// The first needed cell that has visibly been truncated. `sacct`, which we know by its line of
    /// dashes, ends such a cell with `+`. Other programs leave no mark, but may stop inside the
    /// brackets of a hostlist.
    #[inline]
    fn truncated_cell<'c>(&self, row: &[u8], cells: &'c [Span]) -> Option<&'c Span> {
        self.columns_at_risk.iter().find_map(|&column| {
            let span = cells.get(column)?;
            let cell = &row[span.clone()];
            let has_dashes = self.top_lines.len() > 1;
            let has_mark =
                has_dashes && cell.ends_with(b"+") && cell != HARMLESS_TRUNCATION.as_bytes();
            let is_open = cell.iter().rfind(|byte| b"[]".contains(byte)) == Some(&b'[');
            let is_free_text = self.heading.columns()[column].is_free_text;
            (has_mark || (is_open && !is_free_text)).then_some(span)
        })
    }

    #[cold]
    fn uneven_row(&self, row: &[u8], shape: RowShape, cells: &[Span]) -> Fault {
        let columns = self.heading.columns().len();
        let end = cells.last().map_or(0, |cell| cell.end);
        let Some(separator) = self.heading.separator() else {
            let amount = if shape == RowShape::TooShort {
                "fewer"
            } else {
                "more"
            };
            let message = format!(
                "this row has {amount} words than the {columns} columns, and is not lined up with \
                 them, so its cells may be mixed up"
            );
            return Fault::new(0..row.len(), message).hint("print the table with a separator");
        };
        if shape == RowShape::TooShort {
            let message = format!("this row has only {} of the {columns} cells", cells.len());
            return Fault::at(end, message).hint("the others are taken as empty");
        }
        let hint = match separator.allows_quotes() {
            true => "a cell that holds the separator has to be in double quotes",
            false => "a cell may hold the separator; print the table with one that none holds",
        };
        let message = format!("this row has more cells than the {columns} columns");
        Fault::new(end..row.len(), message).hint(hint)
    }
}

/// The key of each column, and where its value is in a row.
fn keys(heading: &Heading) -> Vec<(Vec<u8>, ValuePlace)> {
    let may_be_quoted = heading.separator().is_some_and(Separator::allows_quotes);
    let mut keys = Vec::new();
    for (index, column) in heading.columns().iter().enumerate() {
        let mut add = |key: &[u8], part| {
            let place = ValuePlace::Cell {
                column: index,
                part,
                may_be_quoted,
            };
            keys.push((key.to_vec(), place));
        };
        let (name, title) = (column.name(), &column.title);
        if title.eq_ignore_ascii_case(SHARED_COLUMN.as_bytes()) {
            add(name, CellPart::WithoutParentheses);
            add(
                &title[name.len() + 1..title.len() - 1],
                CellPart::InParentheses,
            );
        } else if !name.is_empty() {
            add(name, CellPart::All);
        }
    }
    keys
}

fn needed_columns(keys: &[(Vec<u8>, ValuePlace)], filter: &RecordFilter) -> Vec<usize> {
    let mut slots = Slots::new(&filter.fields.keys);
    keys.iter().for_each(|(key, place)| slots.note(key, *place));
    let choices = filter.fields.all.iter().flat_map(|it| it.key_choices());
    let places = choices.filter_map(|keys| keys.iter().find_map(|&key| slots.get(key)));
    let column = |place| match place {
        ValuePlace::Cell { column, .. } => Some(column),
        _ => None,
    };
    places.filter_map(column).collect()
}

fn no_needed_column(line: &[u8], keys: &[(Vec<u8>, ValuePlace)], filter: &RecordFilter) -> Fault {
    let text = |name: &[u8]| String::from_utf8_lossy(name).into_owned();
    let needed = Vec::from_iter(filter.fields.all.iter().map(|field| text(&field.name)));
    let columns = Vec::from_iter(keys.iter().map(|(key, _)| text(key)));
    let message = format!(
        "taken as the heading of a table, this line has no column for {}",
        list_keys(&needed, COLUMNS_SHOWN)
    );
    let advice = match filter
        .matcher
        .mistakes
        .iter()
        .find(|mistake| !mistake.needs_units)
    {
        Some(mistake) => format!("{}; ", mistake.hint),
        None => suggest_key(needed[0].as_bytes(), &columns),
    };
    let hint = format!(
        "{advice}the columns are {}",
        list_keys(&columns, COLUMNS_SHOWN)
    );
    Fault::new(0..line.len(), message).hint(hint)
}
