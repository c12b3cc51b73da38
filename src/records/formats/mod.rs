//! The formats of records, with a file for each.
//!
//! Each has a function `scan`, which passes the whole records in a text to the selector and returns
//! how many bytes it has used. With `may_grow`, more input may follow, so a last record that could
//! still go on is left for the next call.

pub(super) mod attributes;
mod free_text;
pub(super) mod json;
pub(super) mod key_value;
mod pairs;
mod resource_set;
pub(super) mod rows;

pub(super) use self::pairs::{is_key_byte, leading_key, next_nonblank_line};

pub(crate) enum InputFormat {
    /// There is nothing but blank lines, or a line such as `No jobs in the system`.
    Empty,
    Json,
    /// `Key=Value`, as from `scontrol show`.
    KeyValue,
    /// `key = value`, as from `pbsnodes -a`.
    Attributes,
    Table(rows::TableFormat),
}
