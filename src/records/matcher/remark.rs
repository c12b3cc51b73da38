//! What there may be to say about a record, and the rule that each warning is given once.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::records::fields::FieldId;

pub(crate) const CUT_CELL_HINT: &str =
    "give the column more room, or print the table with a separator, as sacct -P does";

/// What a warning is about.
#[derive(Clone, Copy)]
pub(crate) enum Topic {
    /// A row has more or fewer cells than there are columns.
    UnevenRow,
    CutCell,
    /// A number seems to have a decimal comma, or commas between its thousands.
    CommaInNumber,
    /// A comparison on this field met a value that it cannot be made with.
    Comparison(FieldId),
}

/// The topics that have had their warning.
///
/// Threads share it. One that works ahead cannot print, and leaves a record that needs a warning
/// to be done in its turn. So a topic is always marked by the first record that raises it.
pub(crate) struct Warned(Vec<AtomicBool>);

impl Warned {
    pub fn new(field_count: usize) -> Self {
        let flags = 0..Self::index(Topic::Comparison(field_count));
        Warned(flags.map(|_| AtomicBool::new(false)).collect())
    }

    #[inline]
    fn index(topic: Topic) -> usize {
        match topic {
            Topic::UnevenRow => 0,
            Topic::CutCell => 1,
            Topic::CommaInNumber => 2,
            Topic::Comparison(field) => 3 + field,
        }
    }

    #[inline]
    pub fn of(&self, topic: Topic) -> bool {
        self.0[Self::index(topic)].load(Ordering::Relaxed)
    }

    pub fn mark(&self, topic: Topic) {
        self.0[Self::index(topic)].store(true, Ordering::Relaxed);
    }
}

/// A message about the value of a field.
pub(crate) struct Remark {
    /// `None` for an error.
    pub topic: Option<Topic>,
    pub field: FieldId,
    pub message: String,
    pub hint: String,
}
