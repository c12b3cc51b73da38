//! Seeded properties: round trips, and each tool against a plain model of it.

#[path = "../support/mod.rs"]
mod support;
