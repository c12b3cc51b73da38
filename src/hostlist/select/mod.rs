//! Selection: a chain of stages through which hosts flow on their way to a printer.

mod chain;
mod positions;
mod repeat;
mod sets;
mod template;

pub(crate) use self::chain::{Chain, Stage};
pub(crate) use self::positions::{Indices, KeepFirst, Pick};
pub(crate) use self::repeat::{Counts, Repeat};
pub(crate) use self::sets::{Restrict, Sort, Unique, Xor};
pub(crate) use self::template::{Rename, Template};
