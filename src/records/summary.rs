//! What has been seen of the records: how many matched, and which fields none has had.

use super::fields::{Datum, Field, FieldId, FieldLookup, PathScratch, Record, Slots};
use crate::base::diag::Diagnostic;
use crate::base::wording::{escape, nearest, quote};

/// How many of the first record's keys are kept to guess from, and how many are shown.
const KEYS_KEPT: usize = 200;
const KEYS_SHOWN: usize = 12;

#[derive(Default)]
pub(super) struct Summary {
    pub matches: u64,
    pub has_records: bool,
    /// The fields that no record has had so far, in ascending order. Unless a name is wrong, this
    /// is soon empty.
    missing: Vec<FieldId>,
    /// The keys of the very first record, for hints.
    first_keys: Vec<String>,
    /// What to suggest for `--each`, if that was not given.
    inner_records: Option<InnerRecords>,
}

/// A member of the first record that holds objects, as `jobs` does in `squeue --json`.
struct InnerRecords {
    key: String,
    is_array: bool,
}

impl Summary {
    /// Forgets the matches, and that any field has been found.
    pub fn restart(&mut self, field_count: usize) {
        self.matches = 0;
        self.missing.clear();
        self.missing.extend(0..field_count);
    }

    /// Takes note of a key of the very first record.
    pub fn note_first_key(&mut self, key: &[u8]) {
        if self.first_keys.len() < KEYS_KEPT {
            let key = String::from_utf8_lossy(key).into_owned();
            self.first_keys.push(key);
        }
    }

    /// Takes note that `key` holds objects. The first such key is kept, but an array is preferred
    /// to an object, since Slurm puts an object about itself before its records.
    pub fn note_inner_records(&mut self, key: &[u8], is_array: bool) {
        let is_better = |old: &InnerRecords| is_array && !old.is_array;
        if self.inner_records.as_ref().map_or(true, is_better) {
            let key = escape(key);
            self.inner_records = Some(InnerRecords { key, is_array });
        }
    }

    #[inline]
    pub fn note_record(
        &mut self,
        fields: &[Field],
        record: Record,
        slots: &Slots,
        scratch: &mut PathScratch,
    ) {
        self.has_records = true;
        if !self.missing.is_empty() {
            let is_real = |datum: Datum| !matches!(datum, Datum::Unlisted);
            let mut has =
                |id: FieldId| FieldLookup::new(&fields[id], record, slots).any(scratch, is_real);
            self.missing.retain(|&id| !has(id));
        }
    }

    pub fn add(&mut self, other: &Summary) {
        self.matches += other.matches;
        self.missing
            .retain(|field| other.missing.binary_search(field).is_ok());
    }

    /// The warning about fields that no record had, if there are any.
    pub fn warning(&self, fields: &[Field]) -> Option<Diagnostic> {
        let missing = Vec::from_iter(self.missing.iter().map(|&id| &fields[id]));
        let first = missing.first().filter(|_| self.has_records)?;
        let names = Vec::from_iter(missing.iter().map(|field| quote(&field.name)));
        let noun = if names.len() == 1 { "field" } else { "fields" };
        let warning = Diagnostic::new(format!("no record has the {noun} {}", names.join(", ")));
        let guess = match missing.iter().find_map(|field| field.advice()) {
            Some(advice) => format!("{advice}; "),
            None => suggest_key(&first.name, &self.first_keys),
        };
        let each = match &self.inner_records {
            Some(InnerRecords { key, .. }) => {
                format!("if the records are in '{key}', give --each {key}; ")
            }
            None => String::new(),
        };
        let existing = match self.first_keys.is_empty() {
            true => "the first record is empty".to_owned(),
            false => format!(
                "the first record has {}",
                list_keys(&self.first_keys, KEYS_SHOWN)
            ),
        };
        Some(warning.warning().hint(guess + &each + &existing))
    }
}

/// The start of a hint, such as `did you mean 'State'? `; empty if no key is close to `missing`.
pub(super) fn suggest_key(missing: &[u8], keys: &[String]) -> String {
    let keys = keys.iter().map(String::as_str);
    let guess = nearest(&String::from_utf8_lossy(missing), keys);
    guess.map_or(String::new(), |key| {
        format!("did you mean {}? ", quote(key))
    })
}

/// At most `limit` of the `keys`, for a message.
pub(super) fn list_keys(keys: &[String], limit: usize) -> String {
    let shown = Vec::from_iter(keys.iter().take(limit).map(quote)).join(", ");
    match keys.len() > limit {
        true => shown + " and more",
        false => shown,
    }
}
