//! The tests that a query is made of, and the warnings about them.
//!
//! No code here names a particular field. What is special about a field comes from its traits.

mod alternatives;
mod build;
mod condition;
mod field_test;
mod incomparable;
mod mistakes;
mod patterns;
mod remark;
mod scratch;
mod state_cache;

pub(super) use self::build::{build, RecordMatcher};
pub(super) use self::condition::TestInput;
pub(super) use self::remark::{GivenWarnings, WarningTopic, TRUNCATION_HINT};
pub(super) use self::scratch::MatchScratch;
