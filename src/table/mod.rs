//! Cuts the rows of a table into cells, for `cq -m` and for `--field`.
//!
//! A table is *separated*, as CSV and `sacct -P` are, or *aligned* with blanks, as `squeue` prints
//! it. A cell is a span of its row, and nothing is copied.

mod aligned;
mod cells;
mod column;
mod decoration;
mod field;
mod heading;
mod joined;
mod separated;

pub(crate) use self::cells::{Cells, RowShape};
pub(crate) use self::decoration::{date_line, is_dashes};
pub(crate) use self::field::{FieldFinder, FieldSpan, FoundField};
pub(crate) use self::heading::Heading;
pub(crate) use self::joined::JoinedRows;
pub(crate) use self::separated::{push_unquoted, quoted_content, Separator};
