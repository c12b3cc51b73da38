//! The hosts in one row of a table.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};

use super::lines::ListWorkspace;
use super::plan::Plan;
use super::reader::HostReader;
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::output::Writer;
use crate::base::text::{Span, Text};
use crate::base::wording::quote;
use crate::hostlist::parse::{Origin, Warnings};
use crate::hostlist::sink::Counter;
use crate::table::{push_unquoted, Cells, FieldFinder, FieldSpan, FoundField, Separator};

/// The starts of what stands in the place of hosts: why a job is waiting, or a comment.
const NO_HOSTS: [&[u8]; 3] = [b"(", b"None assigned", b"#"];

/// One thread's storage for row after row.
pub(super) struct RowWorkspace<'a> {
    pub list: ListWorkspace<'a>,
    cells: Cells,
}

impl<'a> RowWorkspace<'a> {
    pub fn new(plan: &'a Plan, reader: &'a HostReader) -> Self {
        RowWorkspace {
            list: ListWorkspace::new(plan, reader, Origin::Operand),
            cells: Cells::default(),
        }
    }
}

/// A field that holds hosts.
pub(super) struct HostField<'a> {
    pub whole: Span,
    /// The row up to the end of the hosts, with no quote doubled among them.
    text: Cow<'a, [u8]>,
    hosts_start: usize,
}

impl HostField<'_> {
    pub fn hosts(&self) -> &[u8] {
        &self.text[self.hosts_start..]
    }
}

/// Finds and reads the field of each row. Threads share it.
pub(super) struct HostFields<'a> {
    reader: &'a HostReader,
    separator: Option<Separator>,
    was_present: AtomicBool,
    was_missing: AtomicBool,
}

impl<'a> HostFields<'a> {
    pub fn new(reader: &'a HostReader, separator: Option<Separator>) -> Self {
        HostFields {
            reader,
            separator,
            was_present: AtomicBool::new(false),
            was_missing: AtomicBool::new(false),
        }
    }

    /// Whether there have been rows, and none had the field.
    pub fn were_all_missing(&self) -> bool {
        self.was_missing.load(Ordering::Relaxed) && !self.was_present.load(Ordering::Relaxed)
    }

    /// A row that starts with `#` has hosts only if its field is a hostlist.
    fn may_be_comment(&self, row: &[u8]) -> bool {
        !self.reader.syntax.strict && row.trim_ascii_start().starts_with(b"#")
    }

    #[inline]
    pub fn find(
        &self,
        line: &Text,
        finder: &FieldFinder,
        work: &mut RowWorkspace,
        out: &mut Writer,
    ) -> Result<Option<FieldSpan>> {
        let FoundField { field, doubt } = match finder.find(line.bytes, &mut work.cells) {
            Ok(found) => found,
            Err(_) if self.may_be_comment(line.bytes) => return Ok(None),
            Err(fault) => return Err(fault.within(*line).into()),
        };
        if let Some(doubt) = doubt.filter(|_| !self.may_be_comment(line.bytes)) {
            let warning = || doubt.explain(line.bytes).within(*line);
            self.reader.warn(Warnings::SHIFTED_ROW, warning, out)?;
        }
        let flag = match field {
            Some(_) => &self.was_present,
            None => &self.was_missing,
        };
        // A store for each row would make the threads fight over the flag.
        if !flag.load(Ordering::Relaxed) {
            flag.store(true, Ordering::Relaxed);
        }
        Ok(field)
    }

    /// Reads the hosts of `field` into the workspace. `None` if the row has no hosts.
    pub fn read<'t>(
        &self,
        line: Text<'t>,
        field: Option<FieldSpan>,
        RowWorkspace { list, .. }: &mut RowWorkspace,
        out: &mut Writer,
    ) -> Result<Option<HostField<'t>>> {
        let Some(field) = field.filter(|field| !self.says_no_hosts(line.bytes, field)) else {
            return Ok(None);
        };
        let found = unquoted(line.bytes, &field);
        let hosts = found.hosts();
        if self.may_be_comment(line.bytes)
            && list.scanner.parse(hosts, &mut Counter::default()).is_err()
        {
            return Ok(None);
        }
        if hosts.trim_ascii_end().ends_with(b"+") {
            let warning = || cut_short(hosts, field.content).within(line);
            self.reader.warn(Warnings::CUT_FIELD, warning, out)?;
        }
        let (bytes, unwanted) = (&found.text[..], Warnings::ALL.without(Warnings::PADDING));
        list.read(Text { bytes, ..line }, found.hosts_start, unwanted, out)?;
        Ok((list.hosts.count() > 0).then_some(found))
    }

    fn says_no_hosts(&self, row: &[u8], field: &FieldSpan) -> bool {
        // Where blanks separate the fields, the second word of `None assigned` is beyond this one.
        let end = self.separator.map_or(row.len(), |_| field.content.end);
        let text = row[field.content.start..end].trim_ascii_start();
        !self.reader.syntax.strict && NO_HOSTS.iter().any(|start| text.starts_with(start))
    }
}

fn unquoted<'a>(row: &'a [u8], FieldSpan { whole, content }: &FieldSpan) -> HostField<'a> {
    let mut text = Cow::Borrowed(&row[..content.end]);
    if content != whole && row[content.clone()].contains(&b'"') {
        text = Cow::Borrowed(&row[..content.start]);
        push_unquoted(text.to_mut(), &row[content.clone()]);
    }
    HostField {
        whole: whole.clone(),
        text,
        hosts_start: content.start,
    }
}

fn cut_short(hosts: &[u8], span: Span) -> Fault {
    let message = format!("{} seems to have been cut short", quote(hosts));
    Fault::new(span, message).hint("give sacct -P, or a wider column, as in -o nodelist%50")
}
