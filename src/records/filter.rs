//! A query, prepared once for all inputs and threads.

use super::fields::{FieldId, Fields, KeyId};
use super::hosts::Dialect;
use super::matcher::{self, Matcher, Warned};
use super::schedulers::{JOB_NAME_KEY, MANY_LINE_KEYS, STAMPED_KEY, WHOLE_LINE_KEYS};
use crate::base::diag::Fault;
use crate::query::Node;

/// A query, and what to do with the records that satisfy it.
pub(crate) struct Filter {
    pub(super) matcher: Matcher,
    pub(super) fields: Fields,
    pub(super) dialect: Dialect,
    pub(super) output: Output,
    /// The member of each JSON object that holds the records.
    pub(super) each: Option<Vec<u8>>,
    /// The key that may make a record a Flux resource set.
    pub(super) execution: KeyId,
    pub(super) warned: Warned,
}

pub(super) enum Output {
    AsWritten,
    Json,
    Fields(Vec<FieldId>),
    Nothing,
}

impl Filter {
    /// A filter that prints whole records, or else a fault for each value in `constraint` that
    /// cannot be used. The faults are at offsets into `query`, from which that was read.
    pub fn new(constraint: Node, query: &[u8], dialect: Dialect) -> Result<Filter, Vec<Fault>> {
        let mut fields = Fields::new();
        let matcher = matcher::build(constraint, query, dialect, &mut fields)?;
        // Free text hides the keys in it, so it has to be noticed even if it is not wanted.
        let free_text = [
            WHOLE_LINE_KEYS,
            MANY_LINE_KEYS,
            &[JOB_NAME_KEY.0, STAMPED_KEY.0],
        ];
        for key in free_text.into_iter().flatten() {
            fields.keys.watch_for(key.as_bytes());
        }
        Ok(Filter {
            matcher,
            execution: fields.keys.want(b"execution"),
            warned: Warned::new(fields.all.len()),
            fields,
            dialect,
            output: Output::AsWritten,
            each: None,
        })
    }

    /// What there is to say of the query before any record is read.
    pub fn warning(&self) -> Option<Fault> {
        self.matcher.warning.clone()
    }

    pub fn print_fields<'a>(&mut self, names: impl Iterator<Item = &'a [u8]>) {
        self.output = Output::Fields(names.map(|name| self.fields.want(name)).collect());
    }

    pub fn print_json(&mut self) {
        self.output = Output::Json;
    }

    pub fn print_nothing(&mut self) {
        self.output = Output::Nothing;
    }

    pub fn look_inside(&mut self, member: &[u8]) {
        self.each = Some(member.to_vec());
    }
}
