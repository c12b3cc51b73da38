//! Joins the hosts that gave the same answer, in lines `LABEL: TEXT` as pdsh writes them.
//!
//! The `gatherer` reads the lines. For each of the `speakers` it holds one number, which stands for all that the
//! host has said so far, in `transcripts`. At the end the hosts with equal numbers make `blocks`.

mod blocks;
mod gatherer;
mod speakers;
mod transcripts;

pub(crate) use self::blocks::Layout;
pub(crate) use self::gatherer::{Gatherer, LineKind};
