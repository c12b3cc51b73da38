//! Keeps the manuals true: their generated parts are current, and their examples work.

#[path = "../support/mod.rs"]
mod support;

mod examples;
mod generated;
