//! Tests one record after another, and prints those that match.

use super::condition::Scratch;
use super::fields::{FieldId, Record};
use super::slots::Slots;
use super::tally::Tally;
use super::{Filter, Halt, Output};
use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::output::Writer;

/// One thread's use of a [`Filter`].
pub(crate) struct Sieve<'f> {
    pub(super) filter: &'f Filter,
    pub(super) slots: Slots<'f>,
    pub(super) scratch: Scratch,
    pub(super) tally: Tally,
    limit: u64,
}

impl<'f> Sieve<'f> {
    /// A sieve that stops at `limit` matches.
    pub fn new(filter: &'f Filter, limit: u64) -> Self {
        let mut tally = Tally::default();
        tally.restart(&filter.fields);
        Sieve {
            filter,
            slots: Slots::new(&filter.fields),
            scratch: Scratch::new(filter.dialect),
            tally,
            limit,
        }
    }

    pub fn matches(&self) -> u64 {
        self.tally.matches
    }

    pub fn has_enough(&self) -> bool {
        self.tally.matches >= self.limit
    }

    /// Forgets all records, so as to take some from the middle of an input.
    pub fn restart(&mut self) {
        self.tally.restart(&self.filter.fields);
        self.tally.has_records = true;
    }

    /// Counts the records that a restarted sieve took as the next of this one, unless it would
    /// have treated them otherwise.
    pub fn try_to_add(&mut self, other: &Sieve) -> bool {
        let is_alike = self.tally.has_records && other.matches() < self.limit - self.matches();
        if is_alike {
            self.tally.add(&other.tally);
        }
        is_alike
    }

    /// The warning about the fields that were needed and that no record had.
    pub fn missing_fields(&self) -> Option<Diagnostic> {
        self.tally.warning(&self.filter.fields)
    }

    /// Handles the record whose keys are in the slots. `print` writes it whole, but for its last
    /// line end.
    #[inline]
    pub(super) fn sift(
        &mut self,
        text: &[u8],
        out: &mut Writer,
        print: impl FnOnce(&mut Writer) -> Result<()>,
    ) -> Result<(), Halt> {
        let record = Record {
            text,
            slots: &self.slots,
        };
        self.tally.note(record, &mut self.scratch.text);
        if !self.filter.condition.holds(record, &mut self.scratch) {
            return Ok(());
        }
        match &self.filter.output {
            Output::Records => print(out).and_then(|()| out.end_line())?,
            Output::Fields(fields) => print_fields(record, fields, &mut self.scratch.text, out)?,
            Output::Nothing => {}
        }
        self.tally.matches += 1;
        match self.has_enough() {
            true => Err(Halt::Enough),
            false => Ok(()),
        }
    }
}

fn print_fields(
    record: Record,
    fields: &[FieldId],
    scratch: &mut Vec<u8>,
    out: &mut Writer,
) -> Result<()> {
    for (index, &field) in fields.iter().enumerate() {
        if index > 0 {
            out.push(b"\t");
        }
        let (mut is_first, mut result) = (true, Ok(()));
        record.any(field, scratch, |datum, scratch| {
            result = datum.print(&mut is_first, scratch, out);
            result.is_err()
        });
        result?;
    }
    out.end_line()
}
