//! Tests one record after another, and prints those that match.

use super::fields::{FieldId, Lookup, Record, Slots};
use super::filter::{Filter, Output};
use super::matcher::{Scratch, Topic, Trial};
use super::print::{print_field, ObjectPrinter};
use super::summary::Summary;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::error::{Error, Result};
use crate::base::json::Flaw;
use crate::base::output::Writer;
use crate::base::text::{Span, Text};

/// Why the records of a text are not all taken.
pub(crate) enum Stop {
    /// There are as many matches as were asked for.
    Enough,
    BadJson(Flaw),
    BadRecord(Fault),
    Failed(Error),
}

impl From<Flaw> for Stop {
    fn from(flaw: Flaw) -> Self {
        Stop::BadJson(flaw)
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Stop::BadRecord(fault)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Failed(error)
    }
}

/// Where a record starts in its input, for messages.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    pub input: &'a Text<'a>,
    pub offset: usize,
}

impl Origin<'_> {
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

/// How a format is to print a whole record.
pub(super) enum Whole<'a> {
    AsWritten,
    AsObject(&'a mut ObjectPrinter),
}

/// One thread's use of a [`Filter`].
pub(crate) struct Selector<'f> {
    pub(super) filter: &'f Filter,
    pub(super) slots: Slots<'f>,
    pub(super) scratch: Scratch,
    pub(super) summary: Summary,
    pub(super) object: ObjectPrinter,
    limit: u64,
}

impl<'f> Selector<'f> {
    /// A selector that stops at `limit` matches.
    pub fn new(filter: &'f Filter, limit: u64) -> Self {
        let mut summary = Summary::default();
        summary.restart(filter.fields.all.len());
        Selector {
            filter,
            slots: Slots::new(&filter.fields.keys),
            scratch: Scratch::new(filter.dialect, filter.matcher.slips.len()),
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

    /// Forgets all records, so as to take some from the middle of an input.
    pub fn restart(&mut self) {
        self.summary.restart(self.filter.fields.all.len());
        self.summary.has_records = true;
        self.scratch.histories.fill(Default::default());
        self.scratch.remarks.clear();
    }

    /// Counts the records that a restarted selector took as the next of this one. False if they
    /// have to be taken again, because the very first record or the last match may be among them.
    pub fn try_to_add(&mut self, other: &Selector) -> bool {
        if !self.summary.has_records || other.matches() >= self.limit - self.matches() {
            return false;
        }
        self.summary.add(&other.summary);
        for (own, other) in (self.scratch.histories.iter_mut()).zip(&other.scratch.histories) {
            own.has_passed |= other.has_passed;
            own.met_size_or_duration |= other.met_size_or_duration;
        }
        true
    }

    /// The warnings that are due once all input has been read: about the fields that no record
    /// had, and about the terms of `query` that never passed and look like slips.
    pub fn closing_warnings(&self, query: Text) -> Vec<Diagnostic> {
        let mut warnings = Vec::from_iter(self.summary.warning(&self.filter.fields.all));
        let mut kinds = Vec::new();
        for (slip, &history) in self
            .filter
            .matcher
            .slips
            .iter()
            .zip(&self.scratch.histories)
        {
            if let Some(fault) = slip
                .warning(history)
                .filter(|_| !kinds.contains(&slip.kind))
            {
                kinds.push(slip.kind);
                warnings.push(fault.within(query).warning());
            }
        }
        warnings
    }

    /// Handles the `record` whose keys are in the slots. `print` writes it whole, but for its last
    /// line end.
    #[inline]
    pub(super) fn select(
        &mut self,
        record: Record,
        origin: Origin,
        out: &mut Writer,
        print: impl FnOnce(Whole, &mut Writer) -> Result<()>,
    ) -> Result<(), Stop> {
        let trial = Trial {
            record,
            slots: &self.slots,
            fields: &self.filter.fields.all,
            warned: &self.filter.warned,
        };
        (self.summary).note_record(trial.fields, record, &self.slots, &mut self.scratch.paths);
        let holds = (self.filter.matcher.condition).holds(&trial, &mut self.scratch);
        if !self.scratch.remarks.is_empty() {
            self.report_remarks(record, origin, out)?;
        }
        if !holds {
            return Ok(());
        }
        match &self.filter.output {
            Output::AsWritten => print(Whole::AsWritten, out)?,
            Output::Json => print(Whole::AsObject(&mut self.object), out)?,
            Output::Fields(fields) => self.print_fields(record, fields, out)?,
            Output::Nothing => {}
        }
        if !matches!(self.filter.output, Output::Nothing) {
            out.end_line()?;
        }
        self.summary.matches += 1;
        match self.has_enough() {
            true => Err(Stop::Enough),
            false => Ok(()),
        }
    }

    /// Gives the warning that `fault` makes, unless one has been given on this `topic`.
    #[cold]
    pub(super) fn warn(
        &self,
        topic: Topic,
        input: Text,
        out: &mut Writer,
        fault: impl FnOnce() -> Fault,
    ) -> Result<()> {
        if !self.filter.warned.of(topic) {
            out.report(&fault().within(input).warning())?;
            self.filter.warned.mark(topic);
        }
        Ok(())
    }

    #[cold]
    fn report_remarks(&mut self, record: Record, origin: Origin, out: &mut Writer) -> Result<()> {
        for remark in std::mem::take(&mut self.scratch.remarks) {
            let lookup = Lookup::new(&self.filter.fields.all[remark.field], record, &self.slots);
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
            let lookup = Lookup::new(&self.filter.fields.all[field], record, &self.slots);
            let storage = (&mut self.scratch.paths, &mut self.scratch.items.text);
            print_field(&lookup, storage, out)?;
        }
        Ok(())
    }
}
