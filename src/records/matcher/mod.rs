//! The tests that a query is made of, and the warnings about them.
//!
//! Nothing here knows a field by its name. What is special about one comes from its traits.

mod alternatives;
mod build;
mod condition;
mod doubt;
mod field_test;
mod patterns;
mod remark;
mod scratch;
mod slips;
mod state_cache;

pub(super) use self::build::{build, Matcher};
pub(super) use self::condition::Trial;
pub(super) use self::remark::{Topic, Warned, CUT_CELL_HINT};
pub(super) use self::scratch::Scratch;
