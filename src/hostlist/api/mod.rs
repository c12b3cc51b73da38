//! The public face of hostlists.

mod error;
mod host_set;
mod hostlist;
mod hosts;

pub use self::error::ParseError;
pub use self::host_set::HostSet;
pub use self::hostlist::Hostlist;
pub use self::hosts::Hosts;
