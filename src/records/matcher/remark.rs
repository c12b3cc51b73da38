//! Errors and warnings about the values in a record. Each warning is given only once.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::records::fields::FieldId;

pub(crate) const TRUNCATION_HINT: &str =
    "give the column more room, or print the table with a separator, as sacct -P does";

/// What a warning is about.
#[derive(Clone, Copy)]
pub(crate) enum WarningTopic {
    /// A row has more or fewer cells than there are columns.
    UnevenRow,
    TruncatedCell,
    /// A number seems to have a decimal comma, or commas between its thousands.
    CommaInNumber,
    /// A comparison on this field met a value that it cannot be made with.
    Comparison(FieldId),
}

/// The topics that have had their warning.
///
/// All threads share it. A thread that works ahead cannot print, so it leaves any record that needs
/// a warning to be done again in input order. The warning is therefore always about the first such
/// record.
pub(crate) struct GivenWarnings(Vec<AtomicBool>);

impl GivenWarnings {
    pub fn new(field_count: usize) -> Self {
        let flags = 0..Self::index(WarningTopic::Comparison(field_count));
        GivenWarnings(flags.map(|_| AtomicBool::new(false)).collect())
    }

    #[inline]
    fn index(topic: WarningTopic) -> usize {
        match topic {
            WarningTopic::UnevenRow => 0,
            WarningTopic::TruncatedCell => 1,
            WarningTopic::CommaInNumber => 2,
            WarningTopic::Comparison(field) => 3 + field,
        }
    }

    #[inline]
    pub fn has(&self, topic: WarningTopic) -> bool {
        self.0[Self::index(topic)].load(Ordering::Relaxed)
    }

    pub fn mark(&self, topic: WarningTopic) {
        self.0[Self::index(topic)].store(true, Ordering::Relaxed);
    }
}

/// A message about the value of a field.
pub(crate) struct Remark {
    /// `None` for an error.
    pub topic: Option<WarningTopic>,
    pub field: FieldId,
    pub message: String,
    pub hint: String,
}
