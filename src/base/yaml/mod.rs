//! The first document of a YAML text, as nodes that know their place.
//!
//! Every scalar is text: what is a number is for the caller to say. Aliases work, tags are
//! ignored, `<<` is an ordinary key, and repeated keys are all kept, in order.

mod compose;
mod guard;
mod node;
mod simple;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub(crate) use self::compose::{NESTING_LIMIT, NODE_LIMIT};
pub(crate) use self::node::{address, split_repeats, Body, Entry, Node, Place, SplitEntries};
use super::diag::Refusal;

/// Reads the first document of `text`, and marks each place with the number `file`. A text with no
/// document gives an empty mapping.
pub(crate) fn parse(text: &[u8], file: usize) -> Result<Arc<Node>, Refusal> {
    simple::parse(text, file).map_or_else(|| compose::parse(text, file), Ok)
}
