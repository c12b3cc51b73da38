//! From text to terms. `scanner` finds the expressions, `expression` reads one, and `item` reads
//! what stands between two commas in its brackets.
//!
//! There are three fast paths: `bulk` with `column` for plain names, `like_rows` for short rows
//! that repeat, and `uniform` for long brackets.

mod bulk;
mod column;
mod errors;
mod expression;
mod item;
mod like_rows;
mod long_lines;
mod scanner;
mod uniform;
mod warnings;

pub(crate) use self::long_lines::{broken_line_length, separable_length};
pub(crate) use self::scanner::{is_placeholder, LineState, Scanner};
pub(crate) use self::warnings::{Origin, Warning, Warnings};
