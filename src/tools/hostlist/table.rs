//! `--field`: hl-expand makes a row for each host, and hl-compress joins rows that are alike.

use std::borrow::Cow;

use bstr::ByteSlice;

use super::columns::{Column, Columns, Field, Wanted};
use super::groups::Groups;
use super::lines::Row;
use super::options::Style;
use super::plan::Plan;
use super::reader::HostReader;
use crate::base::error::Result;
use crate::base::output::Writer;
use crate::base::text::{is_blank, Text};
use crate::hostlist::parse::{Origin, Warnings};
use crate::tools::context::{Context, Input};
use crate::tools::parallel::each_line;

pub(super) fn run(
    plan: &Plan,
    columns: &Columns,
    reader: &HostReader,
    inputs: &[Input],
    context: &mut Context,
) -> Result<()> {
    let job = Job {
        plan,
        columns,
        reader,
    };
    let mut progress = Progress {
        row: job.new_row(),
        groups: Groups::new(columns.separator),
        has_heading: false,
    };
    let mut operand_column = job.known_column();
    for &input in inputs {
        match input {
            Input::Operand(operand) => {
                job.take(
                    operand.text(),
                    &mut operand_column,
                    &mut progress,
                    &mut context.out,
                )?;
            }
            Input::File(path) => {
                let (mut lines, out) = (context.open(path)?, &mut context.out);
                let mut column = job.known_column();
                while column.is_none() || plan.style == Style::Folded {
                    let Some(line) = lines.next_line(out)? else {
                        break;
                    };
                    job.take(line, &mut column, &mut progress, out)?;
                }
                let column = column.unwrap_or_default();
                let expand = |line: Text, row: &mut Row, out: &mut Writer| match trimmed(line) {
                    Some(line) => job.expand(line, column, row, out),
                    None => Ok(()),
                };
                each_line(&mut lines, out, reader.threads, || job.new_row(), expand)?;
            }
        }
    }
    progress.groups.print(&mut progress.row, &mut context.out)
}

/// `line` without the spaces at its end, unless it is blank.
fn trimmed(mut line: Text) -> Option<Text> {
    let length = line.bytes.iter().rposition(|&byte| byte != b' ')? + 1;
    line.bytes = &line.bytes[..length];
    line.bytes
        .iter()
        .any(|&byte| !is_blank(byte))
        .then_some(line)
}

struct Job<'a> {
    plan: &'a Plan,
    columns: &'a Columns<'a>,
    reader: &'a HostReader,
}

/// What carries over from one input to the next.
struct Progress<'a> {
    row: Row<'a>,
    groups: Groups,
    has_heading: bool,
}

impl<'a> Job<'a> {
    fn new_row(&self) -> Row<'a> {
        Row::new(self.plan, self.reader, Origin::Operand)
    }

    /// The host column, unless a heading has to tell.
    fn known_column(&self) -> Option<Column> {
        match self.columns.wanted {
            Wanted::Known(column) => Some(column),
            Wanted::Name(_) => None,
        }
    }

    /// Handles one line in its turn: as the heading, if the `column` is not known yet.
    fn take(
        &self,
        line: Text,
        column: &mut Option<Column>,
        progress: &mut Progress,
        out: &mut Writer,
    ) -> Result<()> {
        let Some(line) = trimmed(line) else {
            return Ok(());
        };
        if let (None, Wanted::Name(name)) = (*column, &self.columns.wanted) {
            let found = self.columns.find(name, line.bytes);
            *column = Some(found.map_err(|fault| fault.within(line))?);
            if !std::mem::replace(&mut progress.has_heading, true) {
                out.push(line.bytes);
                out.end_line()?;
            }
            return Ok(());
        }
        let column = column.unwrap_or_default();
        if self.plan.style == Style::Names {
            return self.expand(line, column, &mut progress.row, out);
        }
        match self.read_hosts(line, column, &mut progress.row, out)? {
            Some(found) => progress
                .groups
                .add(line.bytes, &found.field.whole, found.hosts()),
            None if self.plan.intersects() => Ok(()),
            None => progress.groups.add_plain(line.bytes),
        }
    }

    fn expand(&self, line: Text, column: Column, row: &mut Row, out: &mut Writer) -> Result<()> {
        match self.read_hosts(line, column, row, out)? {
            Some(HostField { field, .. }) => {
                let span = field.whole;
                (row.answer).surround(&line.bytes[..span.start], &line.bytes[span.end..]);
                row.answer.answer(&row.hosts, out)?;
                row.answer.warn_of_missing_position(self.reader, out)
            }
            None if self.plan.intersects() => Ok(()),
            None => {
                out.push(line.bytes);
                out.end_line()
            }
        }
    }

    /// Reads the hosts of a row into `row.hosts`, and returns their field, unless there are none.
    fn read_hosts<'t>(
        &self,
        line: Text<'t>,
        column: Column,
        row: &mut Row,
        out: &mut Writer,
    ) -> Result<Option<HostField<'t>>> {
        let field = self.columns.field(line.bytes, column.index);
        let Some(field) = field.map_err(|fault| fault.within(line))? else {
            return Ok(None);
        };
        // Where blanks separate fields, the second word of `None assigned` lies beyond this one.
        let reach = self
            .columns
            .separator
            .map_or(line.bytes.len(), |_| field.content.end);
        let start = line.bytes[field.content.start..reach].trim_ascii_start();
        let is_reason = start.starts_with(b"(") || start.starts_with(b"None assigned");
        if is_reason && !self.reader.syntax.strict {
            return Ok(None);
        }
        if self.reader.warnings().has(Warnings::SHIFTED_ROW) {
            if let Some(doubt) = self.columns.doubt(line.bytes, &field, column) {
                self.reader
                    .warn(Warnings::SHIFTED_ROW, || doubt.within(line), out)?;
            }
        }
        let mut text = Cow::Borrowed(&line.bytes[..field.content.end]);
        let (before, content) = text.split_at(field.content.start);
        if field.content != field.whole && content.contains(&b'"') {
            text = Cow::Owned([before, &content.replace("\"\"", "\"")].concat());
        }
        let unwanted = Warnings::ALL.without(Warnings::PADDING);
        let bytes = &text[..];
        row.read(Text { bytes, ..line }, field.content.start, unwanted, out)?;
        Ok((row.hosts.count() > 0).then_some(HostField { field, text }))
    }
}

/// A field that holds hosts.
struct HostField<'a> {
    field: Field,
    /// The row up to the end of the hosts, with no quote doubled among them.
    text: Cow<'a, [u8]>,
}

impl HostField<'_> {
    fn hosts(&self) -> &[u8] {
        &self.text[self.field.content.start..]
    }
}
