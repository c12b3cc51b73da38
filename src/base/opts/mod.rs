//! One option table for each tool. Parsing, `--help`, the man page's synopsis and option list,
//! and the shell completions all come from it.

mod args;
mod complete;
mod help;
mod manual;
mod parse;
mod table;

pub(crate) use self::args::{Args, Argument};
pub(crate) use self::parse::{parse, Request};
pub(crate) use self::table::{Command, Offer, Opt};
