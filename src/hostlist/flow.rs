//! Why hosts stop flowing, and the limits that can stop them.

use crate::base::diag::{Diagnostic, Fault};
use crate::base::error::{Error, Result};

/// The most bytes in one list or set. A short expression can stand for more scattered hosts than
/// any machine could hold, and is better refused than left to exhaust a shared node. The limit also
/// keeps every offset within 32 bits.
const STORE_LIMIT: usize = 512 << 20;

#[derive(Debug)]
pub(crate) enum Stop {
    /// The receiver has all that it wants. This is no error.
    Enough,
    /// The text being scanned is wrong.
    Fault(Fault),
    Error(Error),
}

pub(crate) type Flow<T = ()> = Result<T, Stop>;

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Stop::Fault(fault)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Error(error)
    }
}

impl From<Diagnostic> for Stop {
    fn from(diagnostic: Diagnostic) -> Self {
        Stop::Error(diagnostic.into())
    }
}

/// The result of a flow that scans no text, and so has no fault to place.
pub(crate) fn into_result<T: Default>(flow: Flow<T>) -> Result<T> {
    flow.or_else(|stop| match stop {
        Stop::Enough => Ok(T::default()),
        Stop::Fault(fault) => Err(Diagnostic::new(fault.message()).into()),
        Stop::Error(error) => Err(error),
    })
}

/// A count of hosts as a position or a total, which has to fit 64 bits.
pub(crate) fn countable(count: u128) -> Flow<u64> {
    let too_many = |_| Diagnostic::new("too many hosts: a counted list has at most 2^64-1").into();
    u64::try_from(count).map_err(too_many)
}

/// Refuses to go on with a list or set that takes too many `bytes`.
#[inline]
pub(crate) fn check_size(bytes: usize) -> Flow {
    match bytes <= STORE_LIMIT {
        true => Ok(()),
        false => Err(too_large()),
    }
}

#[cold]
fn too_large() -> Stop {
    let message = "too many separate hosts: holding them takes more than 512 MiB";
    let hint = "a range is held as a range unless it has a step, or a digit follows its ']'";
    Diagnostic::new(message).hint(hint).into()
}
