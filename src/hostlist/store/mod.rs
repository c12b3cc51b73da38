//! Hosts that have to be held: in their order, as a set, or to be sorted.

mod bag;
mod bitmap;
mod collection;
mod key_sort;
mod list;
mod seen;
mod set;
mod sorter;
mod table;

pub(crate) use self::list::List;
pub(super) use self::seen::Seen;
pub(super) use self::set::overlaps;
pub(crate) use self::set::Set;
pub(super) use self::sorter::Sorter;
pub(crate) use self::table::Table;
use super::run::Flow;
use crate::base::diag::Diagnostic;

/// The most bytes in one store. A short expression can stand for more scattered hosts than any
/// machine could hold, and is better refused than left to exhaust a shared node.
const STORE_LIMIT: usize = 512 << 20;

/// Refuses to go on with a store of so many `bytes`.
#[inline]
pub(crate) fn check_size(bytes: usize) -> Flow {
    if bytes <= STORE_LIMIT {
        return Ok(());
    }
    let message = "too many separate hosts: holding them takes more than 512 MiB";
    let hint = "ranges are held as ranges only in the last number of a name, and without a step";
    Err(Diagnostic::new(message).hint(hint).into())
}
