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

// Hosts are pushed from left to right, as runs of ids and never as names (see `run`):
//
//     scan, expr  ->  select  ->  print
//                       |
//                     store
//
// `api` is the public face. For cq, `matcher` has a `Parser` that fills a `Matcher` (is a host in
// this list?) or a `store::List` (how many hosts?), and `Names` to walk such a list.

mod api;
mod dialect;
mod expr;
pub(crate) mod matcher;
pub(crate) mod print;
pub(crate) mod run;
pub(crate) mod scan;
pub(crate) mod select;
mod slice;
mod stems;
pub(crate) mod store;
mod uniform;

pub use self::api::{Hostlist, Hosts, ParseError};
pub use self::dialect::Dialect;
pub(crate) use self::dialect::Syntax;
