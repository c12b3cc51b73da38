//! Globus RSL 1.0 and NorduGrid xRSL: job descriptions with variables.
//!
//! In `&(count=4)(arguments="a" $(RUN))`, the whole is a *request* with the operator `&`. Each of
//! its *clauses* is another request or, as here, a *relation*: an *attribute*, an operator and
//! *values*. `$(RUN)` is a *reference* to a variable.
//!
//! [`parse()`] fills a [`Document`]: `lex` reads the tokens, and `messages` words the errors. A
//! [`Substituter`] then replaces the references. The other modules split, check, query or print the
//! result. The storage of the document is reused from one specification to the next.

mod bindings;
mod byte_set;
mod check;
mod lex;
mod messages;
mod parse;
mod print;
mod query;
mod split;
mod substitute;
mod tree;

pub(crate) use self::check::{Checker, Service};
pub(crate) use self::parse::parse;
pub(crate) use self::print::Printer;
pub(crate) use self::query::AttributeQuery;
pub(crate) use self::split::each_piece;
pub(crate) use self::substitute::{Substituter, SubstitutionRules};
pub(crate) use self::tree::{Document, Node, Subtree};
