//! What has been seen of the records: how many matched, and which fields none has had.

use super::fields::{FieldId, Fields, Record};
use crate::base::diag::Diagnostic;
use crate::base::wording::{nearest, quote};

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
            self.sample_keys
                .push(String::from_utf8_lossy(key).into_owned());
        }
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
        let names: Vec<String> = self
            .missing
            .iter()
            .map(|&id| quote(fields.name(id)))
            .collect();
        let noun = if names.len() == 1 { "field" } else { "fields" };
        let warning = Diagnostic::new(format!("no record has the {noun} {}", names.join(", ")));
        Some(warning.warning().hint(self.hint(fields.name(first))))
    }

    fn hint(&self, missing: &[u8]) -> String {
        let keys = self.sample_keys.iter().map(String::as_str);
        let shown: Vec<String> = keys.clone().take(KEYS_SHOWN).map(quote).collect();
        let more = if keys.len() > KEYS_SHOWN {
            " and more"
        } else {
            ""
        };
        let existing = match shown.is_empty() {
            true => "the first record is empty".to_owned(),
            false => format!("the first record has {}{more}", shown.join(", ")),
        };
        match nearest(&String::from_utf8_lossy(missing), keys) {
            Some(guess) => format!("did you mean {}? {existing}", quote(guess)),
            None => existing,
        }
    }
}
