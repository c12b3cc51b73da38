//! Joins the hosts that gave the same answer, in lines `LABEL: TEXT` as pdsh writes them.
//!
//! The `gatherer` reads the lines. For each of the `hosts` it holds one number, which stands for
//! all that the host has said so far, in `transcripts`. At the end the hosts with equal numbers
//! make `blocks`.

mod blocks;
mod gatherer;
mod hosts;
mod transcripts;

pub(crate) use self::blocks::AnswerLayout;
pub(crate) use self::gatherer::{Gatherer, LineKind};
