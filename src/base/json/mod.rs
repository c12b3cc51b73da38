//! The one JSON layer.
//!
//! Reading borrows from the text and allocates nothing. Numbers stay as they were written,
//! whatever their size, and repeated keys are all seen. A line that holds one object is read so:
//!
//! ```text
//! let mut scanner = JsonScanner::new(line, DEPTH_LIMIT);
//! scanner.open_object()?;
//! while let Some(key) = scanner.next_key()? {
//!     let (name, value) = (key.text(&mut scratch), scanner.value()?);
//! }
//! scanner.finish()?;
//! ```

mod end_finder;
mod entries;
mod error;
mod scan;
mod simple;
#[cfg(test)]
mod tests;
mod token;
mod value;
mod walk;
mod write;

pub(crate) use self::end_finder::EndFinder;
pub(crate) use self::entries::each_entry;
pub(crate) use self::error::JsonError;
pub(crate) use self::scan::{JsonScanner, KnownKey};
pub(crate) use self::token::{is_number, is_space};
pub(crate) use self::value::{JsonKind, JsonSpan, JsonValue};
pub(crate) use self::write::{
    compact_parts, push_array, push_compact, push_object, push_string, write_indented,
};
