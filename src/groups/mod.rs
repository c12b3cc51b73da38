//! Set expressions such as `@gpu&@rack[1-4]!n017`, and the files in which a site names its groups.
//!
//! `man 7 hostlist-groups` describes both. The readers in `files` fill a `catalog` with definitions,
//! and `evaluate` works out the hosts of those that an `expression` needs.

mod calculation;
mod catalog;
mod evaluate;
mod expression;
mod files;
mod lookup;
mod passage;
mod pattern;

pub(crate) use self::evaluate::Evaluator;
pub(crate) use self::expression::SetExpression;
pub(crate) use self::files::{load, Location};
