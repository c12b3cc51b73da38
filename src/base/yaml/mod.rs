//! The first document of a YAML text, as nodes that know their place.
//!
//! Every scalar is text: what is a number is for the caller to say. Aliases work, tags are
//! ignored, `<<` is an ordinary key, and repeated keys are all kept, in order.

mod compose;
mod guard;
mod node;

pub(crate) use self::compose::{parse, NESTING_LIMIT, NODE_LIMIT};
pub(crate) use self::node::{address, split_repeats, Body, Entry, Node, Place};
