//! Globus RSL 1.0 and NorduGrid xRSL: job descriptions with variables.
//!
//! [`parse()`] fills a [`Document`] (`scan` reads the tokens, `slips` words the errors), and a
//! [`Substituter`] replaces its references. The other modules divide, check, query or print the
//! result. A [`Shortcut`] does all three steps at once for the easy cases. All storage is reused
//! from one specification to the next.

mod bindings;
mod byte_set;
mod check;
mod parse;
mod print;
mod query;
mod scan;
mod shortcut;
mod slips;
mod split;
mod substitute;
mod tree;

pub(crate) use self::check::each_contradiction;
pub(crate) use self::parse::parse;
pub(crate) use self::print::Printer;
pub(crate) use self::query::Query;
pub(crate) use self::shortcut::Shortcut;
pub(crate) use self::split::each_piece;
pub(crate) use self::substitute::{Rules, Substituter};
pub(crate) use self::tree::{Document, Node, Tree};
