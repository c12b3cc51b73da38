//! Constraint queries (Flux RFC 35), and the constraints that they stand for (RFC 31).
//!
//! A query such as `gpu -state:drain` is made of *terms*. A term has an *operator*, here `state`,
//! and an *operand*, here `drain`, which gives one or more *values*.
//!
//! `compile` reads a query into a `tree`, and `decompile` writes one back. `json` does both for a
//! constraint in JSON.

mod compile;
mod decompile;
mod json;
mod lex;
mod read;
mod syntax;
mod term;
mod tree;
mod warning;

pub(crate) use self::json::{is_json, JSON_DEPTH_LIMIT};
pub(crate) use self::syntax::{is_connective, QuerySyntax};
pub(crate) use self::tree::{Constraint, ConstraintNode, Form};
pub(crate) use self::warning::{QueryWarning, WarningKind};
