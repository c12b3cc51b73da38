//! Memory for a unit that has to be held whole.

use std::ops::RangeInclusive;

use super::{READ_SIZE, UNIT_LIMIT};
use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::text::Source;

/// Capacities for which huge pages are asked. Beyond them, waiting for the kernel to find so many
/// can cost more than they save.
const IN_HUGE_PAGES: RangeInclusive<usize> = 16 << 20..=128 << 20;

/// Gives `buffer` a capacity of at least `needed`, or else says that there is no memory. It does
/// not double past the limit on a unit, so that the limit is reached under a cap of 2 GB.
pub(crate) fn make_room(buffer: &mut Vec<u8>, needed: usize, source: Source) -> Result<()> {
    if needed <= buffer.capacity() {
        return Ok(());
    }
    let is_long = needed > 3 * READ_SIZE;
    // Room that is never touched costs nothing.
    let least = if is_long { *IN_HUGE_PAGES.start() } else { 0 };
    let capacity = (2 * needed)
        .clamp(least, UNIT_LIMIT + 2 * READ_SIZE)
        .max(needed);
    let reserved = buffer.try_reserve_exact(capacity - buffer.len());
    reserved.map_err(|_| Diagnostic::about(source, "out of memory"))?;
    #[cfg(target_os = "linux")]
    if is_long {
        advise(buffer, IN_HUGE_PAGES.contains(&capacity));
    }
    Ok(())
}

/// Without huge pages, page faults are a tenth of the time for expanding a long hostlist.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn advise(buffer: &mut Vec<u8>, wants_huge_pages: bool) {
    use rustix::mm::{madvise, Advice};

    let advice = match wants_huge_pages {
        true => Advice::LinuxHugepage,
        false => Advice::LinuxNoHugepage,
    };
    // The whole mapping is advised, since one that is split could no longer grow in place.
    let lead = buffer.as_ptr() as usize % 4096;
    let start = buffer.as_mut_ptr().wrapping_sub(lead);
    // SAFETY: this advice changes how memory is backed, never what it holds, and if the kernel
    // refuses it nothing changes at all.
    let _ = unsafe { madvise(start.cast(), lead + buffer.capacity(), advice) };
}
