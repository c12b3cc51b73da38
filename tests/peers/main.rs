//! Other programs read what we write, and we read what they write.
//!
//! These tests are ignored by default, since they need those programs. `.ci/run` installs them and
//! runs `cargo test --test peers -- --ignored`.

#[path = "../support/mod.rs"]
mod support;

mod c_layout;
mod globus;
mod groups;
mod hostlists;
mod shells;
