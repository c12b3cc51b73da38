//! The one JSON layer.

mod write;

pub(crate) use self::write::{push_indented, push_string};
