//! Set expressions such as `@gpu&@rack[1-4]!n017`, and the files in which a site names its groups.
//!
//! `man 7 hostlist-groups` describes both. A *group* is a named set of hosts, and a *source* is a
//! namespace for groups: `@partition:gpu` is the group `gpu` of the source `partition`.
//!
//! The readers in `files` fill a `catalog` with definitions, and `evaluate` works out the hosts of
//! the groups that an `expression` needs.

mod calculation;
mod catalog;
mod evaluate;
mod expression;
mod files;
mod lookup;
mod pattern;
mod traced_text;

pub(crate) use self::evaluate::Evaluator;
pub(crate) use self::expression::SetExpression;
pub(crate) use self::files::{load, Location};
