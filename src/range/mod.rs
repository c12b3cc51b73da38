//! Resource counts: range strings (Flux RFC 45), idsets (RFC 22) and their JSON forms (RFC 14).
//!
//! A count is an idset such as `1,4-6`, or a range such as `2-16:2` (add 2) or `1-64:2:*` (multiply
//! by 2). Every question about one is answered from its [`SteppedRun`]s. A range that adds has one
//! run, and one that multiplies has at most 64, so the time taken never depends on the number of
//! values.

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
pub(crate) use self::progression::CountRange;
pub(crate) use self::run::SteppedRun;
