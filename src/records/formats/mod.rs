//! The formats of records, with a file for each.
//!
//! Each has a `scan`, which takes the whole records in a text and says how much of it that was.

pub(super) mod attributes;
mod free_text;
pub(super) mod json;
pub(super) mod key_value;
mod pairs;
mod resource_set;
pub(super) mod rows;

pub(super) use self::pairs::{is_key_byte, leading_key};

pub(crate) enum Format {
    /// There is nothing but blank lines, or a line such as `No jobs in the system`.
    Empty,
    Json,
    /// `Key=Value`, as from `scontrol show`.
    KeyValue,
    /// `key = value`, as from `pbsnodes -a`.
    Attributes,
    Table(rows::Table),
}
