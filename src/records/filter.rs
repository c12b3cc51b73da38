//! A query, prepared once for all inputs and threads.

use super::fields::{FieldId, Fields, KeyId};
use super::hosts::Dialect;
use super::matcher::{self, GivenWarnings, RecordMatcher};
use super::schedulers::{JOB_NAME_KEY, MANY_LINE_KEYS, STAMPED_KEY, WHOLE_LINE_KEYS};
use crate::base::diag::Fault;
use crate::query::ConstraintNode;

/// A query, and what to do with the records that satisfy it.
pub(crate) struct RecordFilter {
    pub(super) matcher: RecordMatcher,
    pub(super) fields: Fields,
    pub(super) dialect: Dialect,
    pub(super) output: Printing,
    /// The value of `--each`: the member of each JSON object that holds the records.
    pub(super) each: Option<Vec<u8>>,
    /// The key `execution`, by which a Flux resource set is recognised.
    pub(super) execution: KeyId,
    pub(super) warned: GivenWarnings,
}

/// What is printed for a record that matches.
pub(super) enum Printing {
    AsWritten,
    Json,
    Fields(Vec<FieldId>),
    Nothing,
}

impl RecordFilter {
    /// Makes a filter that prints whole records. `constraint` was read from `query`. Fails with one
    /// fault for each value that cannot be used, at offsets into `query`.
    pub fn new(
        constraint: ConstraintNode,
        query: &[u8],
        dialect: Dialect,
    ) -> Result<RecordFilter, Vec<Fault>> {
        let mut fields = Fields::new();
        let matcher = matcher::build(constraint, query, dialect, &mut fields)?;
        // In `Reason=job=42 failed`, `job` is no key. So the keys that start free text have to be
        // noticed even if the query does not want them.
        let free_text = [
            WHOLE_LINE_KEYS,
            MANY_LINE_KEYS,
            &[JOB_NAME_KEY, STAMPED_KEY],
        ];
        for key in free_text.into_iter().flatten() {
            fields.keys.watch_for(key.as_bytes());
        }
        Ok(RecordFilter {
            matcher,
            execution: fields.keys.want(b"execution"),
            warned: GivenWarnings::new(fields.all.len()),
            fields,
            dialect,
            output: Printing::AsWritten,
            each: None,
        })
    }

    /// A warning about the query that does not depend on the input.
    pub fn warning(&self) -> Option<Fault> {
        self.matcher.warning.clone()
    }

    pub fn print_fields<'a>(&mut self, names: impl Iterator<Item = &'a [u8]>) {
        self.output = Printing::Fields(names.map(|name| self.fields.want(name)).collect());
    }

    pub fn print_json(&mut self) {
        self.output = Printing::Json;
    }

    pub fn print_nothing(&mut self) {
        self.output = Printing::Nothing;
    }

    pub fn take_records_from(&mut self, member: &[u8]) {
        self.each = Some(member.to_vec());
    }
}
