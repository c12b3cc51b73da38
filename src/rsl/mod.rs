//! Globus RSL 1.0 and NorduGrid xRSL: job descriptions with variables.
//!
//! [`parse()`] fills a [`Document`]: `scan` reads the tokens, and `messages` words the errors. A
//! [`Substituter`] then replaces its references. The other modules split, check, query or print
//! the result. The document's storage is reused from one specification to the next.

mod bindings;
mod byte_set;
mod check;
mod messages;
mod parse;
mod print;
mod query;
mod scan;
mod split;
mod substitute;
mod tree;

pub(crate) use self::check::{Checker, Service};
pub(crate) use self::parse::parse;
pub(crate) use self::print::Printer;
pub(crate) use self::query::Query;
pub(crate) use self::split::each_piece;
pub(crate) use self::substitute::{Rules, Substituter};
pub(crate) use self::tree::{Document, Node, Tree};
