//! From terms to one folded hostlist. `folder` keeps their order, and has the `feeder` give them to
//! the `passes`. `compact` looks for the shortest text for a set.

mod compact;
mod feeder;
mod folder;
mod passes;
mod ranges;

pub(crate) use self::compact::print_compact;
pub(crate) use self::folder::Folder;
