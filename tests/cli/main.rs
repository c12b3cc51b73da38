//! The real binaries, tried as a user would.

#[path = "../support/mod.rs"]
mod support;

mod recorded;
