//! Resource counts: range strings (Flux RFC 45), idsets (RFC 22) and their JSON forms (RFC 14).
//!
//! Every question about a count is answered from its [`Run`]s. A range that adds has one, and one
//! that multiplies has at most 64, so the time taken never depends on the number of values.

mod count;
mod cursor;
mod dictionary;
mod idset;
mod infer;
mod parse;
mod progression;
mod run;
mod spell;
mod written;

pub(crate) use self::count::Count;
pub(crate) use self::dictionary::DEPTH_LIMIT;
pub(crate) use self::idset::Idset;
pub(crate) use self::infer::{infer, push_numbers};
pub(crate) use self::progression::Range;
pub(crate) use self::run::Run;
