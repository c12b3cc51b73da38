//! Tests one record after another, and prints those that match.

use super::fields::{FieldId, FieldLookup, Record, Slots};
use super::filter::{Printing, RecordFilter};
use super::matcher::{MatchScratch, TestInput, WarningTopic};
use super::print::{print_field, ObjectPrinter};
use super::summary::Summary;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::error::{Error, Result};
use crate::base::json::JsonError;
use crate::base::output::Writer;
use crate::base::text::{Span, Text};

/// Why a scan for records stops before the end of its text.
pub(crate) enum ScanStop {
    /// There are as many matches as were asked for.
    Enough,
    BadJson(JsonError),
    BadRecord(Fault),
    Failed(Error),
}

impl From<JsonError> for ScanStop {
    fn from(error: JsonError) -> Self {
        ScanStop::BadJson(error)
    }
}

impl From<Fault> for ScanStop {
    fn from(fault: Fault) -> Self {
        ScanStop::BadRecord(fault)
    }
}

impl From<Error> for ScanStop {
    fn from(error: Error) -> Self {
        ScanStop::Failed(error)
    }
}

/// Where a record starts in its input, for messages.
#[derive(Clone, Copy)]
pub(super) struct RecordOrigin<'a> {
    pub input: &'a Text<'a>,
    pub offset: usize,
}

impl RecordOrigin<'_> {
    /// Where `part` is, if it is a slice of the input; otherwise where the record starts.
    fn span_of(self, part: &[u8]) -> Span {
        let input = self.input.bytes.as_ptr_range();
        if !input.contains(&part.as_ptr()) {
            return self.offset..self.offset + 1;
        }
        let start = part.as_ptr() as usize - input.start as usize;
        start..start + part.len()
    }
}

/// The form in which a whole record is to be printed.
pub(super) enum PrintAs<'a> {
    Written,
    Object(&'a mut ObjectPrinter),
}

/// Applies a [`RecordFilter`] to records, and counts the matches. Each thread has its own.
pub(crate) struct Selector<'f> {
    pub(super) filter: &'f RecordFilter,
    pub(super) slots: Slots<'f>,
    pub(super) scratch: MatchScratch,
    pub(super) summary: Summary,
    pub(super) object: ObjectPrinter,
    limit: u64,
}

impl<'f> Selector<'f> {
    /// A selector that stops at `limit` matches.
    pub fn new(filter: &'f RecordFilter, limit: u64) -> Self {
        let mut summary = Summary::default();
        summary.restart(filter.fields.all.len());
        Selector {
            filter,
            slots: Slots::new(&filter.fields.keys),
            scratch: MatchScratch::new(filter.dialect, filter.matcher.mistakes.len()),
            summary,
            object: ObjectPrinter::default(),
            limit,
        }
    }

    pub fn matches(&self) -> u64 {
        self.summary.matches
    }

    pub fn has_enough(&self) -> bool {
        self.summary.matches >= self.limit
    }

    /// Forgets all records. The selector then works on a part from the middle of an input, so it
    /// takes no record for the very first.
    pub fn restart(&mut self) {
        self.summary.restart(self.filter.fields.all.len());
        self.summary.has_records = true;
        self.scratch.histories.fill(Default::default());
        self.scratch.remarks.clear();
    }

    /// Adds the results of `other`, a restarted selector that has read the records which come next.
    /// Fails if those may include the very first record or the last match that is wanted; this
    /// selector must then read them itself.
    pub fn try_to_add(&mut self, other: &Selector) -> bool {
        if !self.summary.has_records || other.matches() >= self.limit - self.matches() {
            return false;
        }
        self.summary.add(&other.summary);
        for (own, other) in self
            .scratch
            .histories
            .iter_mut()
            .zip(&other.scratch.histories)
        {
            own.has_passed |= other.has_passed;
            own.met_size_or_duration |= other.met_size_or_duration;
        }
        true
    }

    /// The warnings that are due once all input has been read: about the fields that no record had,
    /// and about the terms of `query` that never passed and look like mistakes.
    pub fn closing_warnings(&self, query: Text) -> Vec<Diagnostic> {
        let mut warnings = Vec::from_iter(self.summary.warning(&self.filter.fields.all));
        let mut kinds = Vec::new();
        let mistakes = &self.filter.matcher.mistakes;
        for (mistake, &history) in mistakes.iter().zip(&self.scratch.histories) {
            let is_new_kind = !kinds.contains(&mistake.kind);
            if let Some(fault) = mistake.warning(history).filter(|_| is_new_kind) {
                kinds.push(mistake.kind);
                warnings.push(fault.within(query).warning());
            }
        }
        warnings
    }

    /// Tests `record`, whose keys must have been noted in the slots, and prints it if it matches.
    /// `print` writes the whole record, without its last line end.
    #[inline(always)]
    pub(super) fn select(
        &mut self,
        record: Record,
        origin: RecordOrigin,
        out: &mut Writer,
        print: impl FnOnce(PrintAs, &mut Writer) -> Result<()>,
    ) -> Result<(), ScanStop> {
        let input = TestInput {
            record,
            slots: &self.slots,
            fields: &self.filter.fields.all,
            warned: &self.filter.warned,
        };
        self.summary
            .note_record(input.fields, record, &self.slots, &mut self.scratch.paths);
        let holds = self
            .filter
            .matcher
            .condition
            .holds(&input, &mut self.scratch);
        if !self.scratch.remarks.is_empty() {
            self.report_remarks(record, origin, out)?;
        }
        if !holds {
            return Ok(());
        }
        match &self.filter.output {
            Printing::AsWritten => print(PrintAs::Written, out)?,
            Printing::Json => print(PrintAs::Object(&mut self.object), out)?,
            Printing::Fields(fields) => self.print_fields(record, fields, out)?,
            Printing::Nothing => {}
        }
        if !matches!(self.filter.output, Printing::Nothing) {
            out.end_line()?;
        }
        self.summary.matches += 1;
        match self.has_enough() {
            true => Err(ScanStop::Enough),
            false => Ok(()),
        }
    }

    /// Gives the warning that `fault` makes, unless one has been given on this `topic`.
    #[cold]
    pub(super) fn warn(
        &self,
        topic: WarningTopic,
        input: Text,
        out: &mut Writer,
        fault: impl FnOnce() -> Fault,
    ) -> Result<()> {
        if !self.filter.warned.has(topic) {
            out.report(&fault().within(input).warning())?;
            self.filter.warned.mark(topic);
        }
        Ok(())
    }

    #[cold]
    fn report_remarks(
        &mut self,
        record: Record,
        origin: RecordOrigin,
        out: &mut Writer,
    ) -> Result<()> {
        for remark in std::mem::take(&mut self.scratch.remarks) {
            let lookup =
                FieldLookup::new(&self.filter.fields.all[remark.field], record, &self.slots);
            let mut span = origin.span_of(b"");
            lookup.any(&mut self.scratch.paths, |datum| {
                span = origin.span_of(datum.written());
                true
            });
            let fault = Fault::new(span, remark.message).hint(remark.hint);
            match remark.topic {
                Some(topic) => self.warn(topic, *origin.input, out, || fault)?,
                None => return Err(fault.within(*origin.input).into()),
            }
        }
        Ok(())
    }

    fn print_fields(&mut self, record: Record, fields: &[FieldId], out: &mut Writer) -> Result<()> {
        for (index, &field) in fields.iter().enumerate() {
            if index > 0 {
                out.push(b"\t");
            }
            let lookup = FieldLookup::new(&self.filter.fields.all[field], record, &self.slots);
            let MatchScratch { paths, items, .. } = &mut self.scratch;
            print_field(&lookup, paths, &mut items.text, out)?;
        }
        Ok(())
    }
}
