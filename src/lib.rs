//! Unix filters for the little languages of computing clusters.
//!
//! The product is six commands, and their man pages are the manual. The library offers two things:
//! [`hostlist`], for lists and sets of hosts, and [`Tool`], to run any of the commands
//! within a program.
//!
//! ```
//! use hpc_filters::Tool;
//!
//! let (mut output, mut messages) = (Vec::new(), Vec::new());
//! let status = Tool::HL_COMPRESS.run(["-su"], &b"n3\nn1\nn2\n"[..], &mut output, &mut messages);
//! assert_eq!((status, &output[..]), (0, &b"n[1-3]\n"[..]));
//! ```
//!
//! # Map of the code
//!
//! Each layer imports only from those below it, and no language imports another.
//!
//! | layer | folder | job |
//! | --- | --- | --- |
//! | binaries | `bin` | a `main` for each tool, and what they do when memory runs out |
//! | tools | `src/tools` | option tables, opening inputs, threads, and the exit path |
//! | records | `src/records` | what `cq -m` reads, matched with queries, hostlists and counts |
//! | groups | `src/groups` | set expressions, and the files in which a site names its groups |
//! | languages | `src/hostlist` | hostlists (Flux RFC 29) |
//! | | `src/range` | resource counts (RFC 45) |
//! | | `src/query` | constraint queries (RFC 35) |
//! | | `src/rsl` | Globus RSL job descriptions |
//! | | `src/pdi` | PDI specification trees |
//! | | `src/table` | the rows of tables, separated or aligned |
//! | core | `src/base` | reader, writer, messages, option parsing, numbers, JSON and YAML |
//!
//! A language sees bytes and a writer. It reports a fault by its offsets, and the tool, which knows
//! the file and the line, makes a message of it.

mod base;
mod groups;
pub mod hostlist;
mod pdi;
mod query;
mod range;
mod records;
mod rsl;
mod table;
mod tools;

pub use tools::Tool;
