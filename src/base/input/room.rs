//! Memory to read into.

use super::stream::READ_SIZE;

/// The most bytes in one unit that has to be held whole.
pub(crate) const UNIT_LIMIT: usize = 1 << 30;
/// Reads go to a multiple of this address: on AMD Zen the kernel copies much faster that way.
pub(super) const ALIGNMENT: usize = 64;

/// Gives `buffer` a capacity of at least `needed`. It does not double past the limit on a unit, so
/// that the limit is reached under a cap of 2 GB.
pub(crate) fn make_room(buffer: &mut Vec<u8>, needed: usize) {
    if needed > buffer.capacity() {
        let capacity = (2 * needed).min(UNIT_LIMIT + 2 * READ_SIZE);
        buffer.reserve_exact(capacity.max(needed) - buffer.len());
    }
}

/// How far `offset` has to move on in `buffer` to be a good place to read to.
pub(super) fn aligned(buffer: &[u8], offset: usize) -> usize {
    (buffer.as_ptr() as usize + offset).wrapping_neg() % ALIGNMENT
}
