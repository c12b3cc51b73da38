//! Unix filters for the little languages of computing clusters.

mod base;
mod tools;

pub use tools::Tool;
