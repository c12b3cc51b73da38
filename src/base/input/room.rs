//! Memory for a unit that has to be held whole.

use super::{READ_SIZE, UNIT_LIMIT};

/// The least capacity for a unit that has outgrown a few reads. Room that is never touched costs
/// nothing.
const ROOMY: usize = 16 << 20;

/// Gives `buffer` a capacity of at least `needed`. It does not double past the limit on a unit, so
/// that the limit is reached under a cap of 2 GB.
pub(crate) fn make_room(buffer: &mut Vec<u8>, needed: usize) {
    if needed <= buffer.capacity() {
        return;
    }
    let is_long = needed > 3 * READ_SIZE;
    let least = if is_long { ROOMY } else { 0 };
    let capacity = (2 * needed).clamp(least, UNIT_LIMIT + 2 * READ_SIZE);
    buffer.reserve_exact(capacity.max(needed) - buffer.len());
    #[cfg(target_os = "linux")]
    if is_long {
        ask_for_huge_pages(buffer);
    }
}

/// With small pages, faults are most of the time for reading a very long unit.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn ask_for_huge_pages(buffer: &mut Vec<u8>) {
    use rustix::mm::{madvise, Advice};

    // The whole mapping is advised, since one that is split could no longer grow in place.
    let lead = buffer.as_ptr() as usize % 4096;
    let (start, length) = (
        buffer.as_mut_ptr().wrapping_sub(lead),
        lead + buffer.capacity(),
    );
    // SAFETY: this advice changes how memory is backed, never what it holds, and if the kernel
    // refuses it nothing changes at all.
    let _ = unsafe { madvise(start.cast(), length, Advice::LinuxHugepage) };
}
