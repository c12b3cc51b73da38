//! Hostlists (Flux RFC 29): `n[1-3],gpu7` stands for `n1 n2 n3 gpu7`.
//!
//! `man 7 hostlist` describes the format.
//!
//! ```
//! use hpc_filters::hostlist::Hostlist;
//!
//! let hosts: Hostlist = "n[1-3],gpu7".parse()?;
//! assert_eq!(hosts.iter().collect::<Vec<_>>(), ["n1", "n2", "n3", "gpu7"]);
//!
//! let names: Hostlist = "n1-ib n2-ib n3-ib".parse()?;
//! assert_eq!(names.to_string(), "n[1-3]-ib");
//! # Ok::<(), hpc_filters::hostlist::ParseError>(())
//! ```

// Hosts flow from left to right, as terms and not as names (see `term` and `sink`):
//
//     parse  ->  select  ->  expand, fold or find
//
// On the way they can be held in their order by a `list`, or as a `set`. Both keep the brackets of
// their terms in a `tree`. `walk` breaks a term up, `gather` joins hosts by their output, and `api`
// is the public face.
//
// What the manual and the messages call a group of ids, such as `[1-4,7]`, is a *bracket* in the
// code. There a group is always one that a site has named.

mod api;
mod dialect;
pub(crate) mod expand;
pub(crate) mod find;
pub(crate) mod flow;
pub(crate) mod fold;
pub(crate) mod gather;
mod id;
pub(crate) mod list;
pub(crate) mod name;
pub(crate) mod parse;
pub(crate) mod select;
pub(crate) mod set;
pub(crate) mod sink;
pub(crate) mod term;
mod tree;
pub(crate) mod walk;

pub use self::api::{HostSet, Hostlist, Hosts, ParseError};
pub use self::dialect::Dialect;
pub(crate) use self::dialect::Syntax;
pub(crate) use self::id::DIGIT_LIMIT;
