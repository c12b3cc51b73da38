//! Unix filters for the little languages of computing clusters.

mod base;
pub mod hostlist;
mod pdi;
mod query;
mod range;
mod records;
mod rsl;
mod tools;

pub use tools::Tool;
