//! What a heading says of one column.

use memchr::memchr;

use crate::base::text::{without_blanks, Span};

/// The columns that hold whatever a user typed, blanks and separators included.
const FREE_TEXT: [&str; 6] = [
    "JobName",
    "Comment",
    "Reason",
    "Constraints",
    "Features",
    "SubmitLine",
];
/// `NAME` is free text only in a table of jobs, which we know by its `JOBID`.
const FREE_TEXT_OF_JOBS: &str = "Name";
const JOB_ID: &str = "JobID";

#[derive(Default)]
pub(crate) struct Column {
    /// The column's heading, such as `NODELIST(REASON)`.
    pub title: Vec<u8>,
    pub is_free_text: bool,
    /// In an aligned table, the characters of the line that the title takes.
    pub(super) characters: Span,
}

impl Column {
    pub fn name(&self) -> &[u8] {
        column_name(&self.title)
    }

    fn is_named(&self, name: &str) -> bool {
        self.name().eq_ignore_ascii_case(name.as_bytes())
    }
}

/// A title without blanks round it or anything from `(` on: `mem` for `mem (GB)`.
pub(super) fn column_name(title: &[u8]) -> &[u8] {
    let name = &title[..memchr(b'(', title).unwrap_or(title.len())];
    &name[without_blanks(name)]
}

pub(super) fn mark_free_text(columns: &mut [Column]) {
    let is_of_jobs = columns.iter().any(|column| column.is_named(JOB_ID));
    for column in columns {
        column.is_free_text = FREE_TEXT.iter().any(|name| column.is_named(name))
            || (is_of_jobs && column.is_named(FREE_TEXT_OF_JOBS));
    }
}
