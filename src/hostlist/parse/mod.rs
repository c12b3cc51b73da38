//! From text to terms. `scanner` finds the expressions, and `expression` reads one. `bulk`,
//! `like_rows` and `uniform` are fast paths, for plain names, short rows and long brackets.

mod bulk;
mod column;
mod errors;
mod expression;
mod like_rows;
mod long_lines;
mod scanner;
mod uniform;
mod warnings;

pub(crate) use self::long_lines::{broken_line_length, separable_length};
pub(crate) use self::scanner::{is_placeholder, LineState, Scanner};
pub(crate) use self::warnings::{Origin, Warning, Warnings};
