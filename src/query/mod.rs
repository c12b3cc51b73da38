//! Constraint queries (Flux RFC 35), and the constraints that they stand for (RFC 31).
//!
//! `compile` and `json` read the two forms into a `tree`; `decompile` and `json` write them.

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
pub(crate) use self::syntax::{is_connective, Syntax};
pub(crate) use self::tree::{Constraint, Form, Node};
pub(crate) use self::warning::{Warning, WarningKind};
