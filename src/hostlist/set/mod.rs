//! Sets of hosts, as nested runs for each shape.
//!
//! A `builder` makes a [`Set`] of any hosts: single ones are `packed`, large terms go through
//! `convert`, and `union` joins them all. A `filter` keeps the hosts of a term that are in a set,
//! or those that are not. The set `operations`, `seen` (for `-u`) and `matcher` (for cq) are made
//! of the builder and the filter.

mod bitmap;
mod builder;
mod convert;
mod filter;
mod matcher;
mod members;
mod name_table;
mod operations;
mod packed;
mod seen;
mod sorted_names;
mod sorted_start;
mod union;

pub(crate) use self::builder::{Repeats, SetBuilder};
pub(crate) use self::filter::{Filter, Keep};
pub(crate) use self::matcher::{Matcher, MatcherScratch};
pub(crate) use self::members::Set;
pub(crate) use self::name_table::NameTable;
pub(crate) use self::operations::Operator;
pub(crate) use self::seen::SeenHosts;
pub(crate) use self::sorted_names::SortedNames;
pub(super) use self::union::Merger;
