//! What has been seen of the records: how many matched, and which fields none has had.

use super::fields::{FieldId, Fields, Record};
use crate::base::diag::Diagnostic;
use crate::base::wording::{escape, nearest, quote};

/// How many of the first record's keys are kept to guess from, and how many are shown.
const KEYS_KEPT: usize = 200;
const KEYS_SHOWN: usize = 12;

#[derive(Default)]
pub(super) struct Tally {
    pub matches: u64,
    pub has_records: bool,
    /// In ascending order. It is soon empty, unless a name is wrong.
    missing: Vec<FieldId>,
    sample_keys: Vec<String>,
    /// The first of those keys that holds an array of objects, if `--each` was not given.
    inner_records: Option<String>,
}

impl Tally {
    /// Starts again, as after records of which none matched.
    pub fn restart(&mut self, fields: &Fields) {
        self.matches = 0;
        self.missing.clear();
        self.missing.extend(fields.ids());
    }

    /// Takes note of a key of the very first record.
    pub fn sample(&mut self, key: &[u8]) {
        if self.sample_keys.len() < KEYS_KEPT {
            let key = String::from_utf8_lossy(key).into_owned();
            self.sample_keys.push(key);
        }
    }

    /// Takes note that such a key holds what may be the records that were meant.
    pub fn sample_inner_records(&mut self, key: &[u8]) {
        self.inner_records.get_or_insert_with(|| escape(key));
    }

    #[inline]
    pub fn note(&mut self, record: Record, scratch: &mut Vec<u8>) {
        self.has_records = true;
        if !self.missing.is_empty() {
            self.missing
                .retain(|&field| !record.any(field, scratch, |_, _| true));
        }
    }

    pub fn add(&mut self, other: &Tally) {
        self.matches += other.matches;
        self.missing
            .retain(|field| other.missing.binary_search(field).is_ok());
    }

    /// The warning about fields that no record had, if there are any.
    pub fn warning(&self, fields: &Fields) -> Option<Diagnostic> {
        let &first = self.missing.first().filter(|_| self.has_records)?;
        let names = Vec::from_iter(self.missing.iter().map(|&id| quote(fields.name(id))));
        let noun = if names.len() == 1 { "field" } else { "fields" };
        let warning = Diagnostic::new(format!("no record has the {noun} {}", names.join(", ")));
        let advice = self.missing.iter().find_map(|&id| fields.advice(id));
        let guess = match advice {
            Some(advice) => format!("{advice}; "),
            None => self.guess(fields.name(first)),
        };
        let each = match &self.inner_records {
            Some(key) => format!("if the records are in '{key}', give --each {key}; "),
            None => String::new(),
        };
        Some(warning.warning().hint(guess + &each + &self.existing()))
    }

    /// A question that names the key nearest to `missing`; empty if none is near.
    fn guess(&self, missing: &[u8]) -> String {
        let keys = self.sample_keys.iter().map(String::as_str);
        let guess = nearest(&String::from_utf8_lossy(missing), keys);
        guess.map_or(String::new(), |key| {
            format!("did you mean {}? ", quote(key))
        })
    }

    fn existing(&self) -> String {
        let shown = Vec::from_iter(self.sample_keys.iter().take(KEYS_SHOWN).map(quote)).join(", ");
        match self.sample_keys.len() {
            0 => "the first record is empty".to_owned(),
            1..=KEYS_SHOWN => format!("the first record has {shown}"),
            _ => format!("the first record has {shown} and more"),
        }
    }
}
