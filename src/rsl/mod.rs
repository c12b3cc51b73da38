//! Globus RSL 1.0 and NorduGrid xRSL: job descriptions with variables.
//!
//! [`parse()`] fills a [`Document`] (`scan` reads the tokens, `slips` words the errors), and a
//! [`Substituter`] replaces its references. The other modules divide, check, query or print the
//! result. Their storage is reused from one specification to the next.

mod bindings;
mod byte_set;
mod check;
mod parse;
mod print;
mod query;
mod scan;
mod slips;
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
