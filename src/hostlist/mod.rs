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
//     scan  ->  select  ->  print
//                 |
//               store
//
// `expr` is the grammar of one expression, `uniform` its fast path, and `slice` walks its hosts.
// `api` is the public face. It and cq read lists through `parser`, and use `names` and `matcher`.

mod api;
mod dialect;
mod expr;
mod matcher;
mod names;
mod parser;
pub(crate) mod print;
pub(crate) mod run;
pub(crate) mod scan;
pub(crate) mod select;
pub(crate) mod slice;
mod stems;
pub(crate) mod store;
mod uniform;

pub use self::api::{Hostlist, Hosts, ParseError};
pub use self::dialect::Dialect;
pub(crate) use self::dialect::Syntax;
pub(crate) use self::matcher::Matcher;
pub(crate) use self::names::Names;
pub(crate) use self::parser::Parser;
