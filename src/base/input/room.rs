//! Memory for a unit that has to be held whole.

use std::ops::{Range, RangeInclusive};

use super::{READ_SIZE, UNIT_LIMIT};

/// Capacities for which huge pages are asked. Beyond them, waiting for the kernel to find so many
/// can cost more than they save.
const IN_HUGE_PAGES: RangeInclusive<usize> = 16 << 20..=128 << 20;

/// Prepares `buffer` for growing to the length `needed`. Its capacity does not double past the
/// limit on a unit, so that the limit is reached under a cap of 2 GB.
pub(crate) fn make_room(buffer: &mut Vec<u8>, needed: usize) {
    let is_long = needed > 3 * READ_SIZE;
    if needed > buffer.capacity() {
        // Room that is never touched costs nothing.
        let least = if is_long { *IN_HUGE_PAGES.start() } else { 0 };
        let capacity = (2 * needed).clamp(least, UNIT_LIMIT + 2 * READ_SIZE);
        buffer.reserve_exact(capacity.max(needed) - buffer.len());
        if is_long {
            let pages = match IN_HUGE_PAGES.contains(&capacity) {
                true => Pages::Huge,
                false => Pages::Small,
            };
            // The whole mapping is advised, since one that is split could no longer grow in place.
            advise(buffer, 0..capacity, pages);
        }
    }
    if is_long && needed > buffer.len() {
        advise(buffer, buffer.len()..needed, Pages::AtOnce);
    }
}

/// How memory is to be backed.
enum Pages {
    /// This saves a twentieth of the time for expanding a long hostlist.
    Huge,
    Small,
    /// With one call, which takes half as long as a fault for each page.
    AtOnce,
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn advise(buffer: &[u8], part: Range<usize>, pages: Pages) {
    use rustix::mm::{madvise, Advice};

    let advice = match pages {
        Pages::Huge => Advice::LinuxHugepage,
        Pages::Small => Advice::LinuxNoHugepage,
        Pages::AtOnce => Advice::LinuxPopulateWrite,
    };
    let start = buffer.as_ptr().cast_mut().wrapping_add(part.start);
    let lead = start as usize % 4096;
    // SAFETY: this advice changes how memory is backed, never what it holds, and if the kernel
    // refuses it nothing changes at all.
    let _ = unsafe { madvise(start.wrapping_sub(lead).cast(), lead + part.len(), advice) };
}

#[cfg(not(target_os = "linux"))]
fn advise(_: &[u8], _: Range<usize>, _: Pages) {}
