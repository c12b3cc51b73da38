//! From text to terms. `scanner` finds the expressions, `expression` reads one, and `bulk` is the
//! fast path for plain names.

mod bulk;
mod expression;
mod like_rows;
mod long_lines;
mod scanner;
mod slips;
mod uniform;
mod warnings;

pub(crate) use self::long_lines::{broken_line_length, separable_length};
pub(crate) use self::scanner::{is_placeholder, LineState, Scanner};
pub(crate) use self::warnings::{Origin, Warning, Warnings};
