//! Finding bytes that occur often, such as the separators in a row.
//!
//! `memchr` starts afresh for each find, which costs more than the search when the finds are ten
//! bytes apart. Here a block of bytes is tested at once, and gives a bit for each.

use super::lanes::{self, LANES};

const BLOCK: usize = 64;

/// A number whose bit `n` is set if `is_wanted(n)`.
#[inline(always)]
fn marks(is_wanted: impl Fn(usize) -> bool) -> u64 {
    // The compiler turns this loop into vector instructions.
    let mut flags = [0; BLOCK];
    for (index, flag) in flags.iter_mut().enumerate() {
        *flag = if is_wanted(index) { u8::MAX } else { 0 };
    }
    positions_of(&flags, u8::MAX)
}

/// A number whose bit `n` is set if byte `n` of `block` is `wanted`.
#[inline(always)]
fn positions_of(block: &[u8; BLOCK], wanted: u8) -> u64 {
    (0..BLOCK).step_by(LANES).fold(0, |bits, at| {
        let part = block[at..].first_chunk().unwrap_or(&[0; LANES]);
        bits | (u64::from(lanes::equal(part, &[wanted; LANES])) << at)
    })
}

/// Calls `visit` with each offset at which `bytes` holds `wanted`, until it gives false. Like
/// [`Iterator::all`], this returns whether it gave true each time.
#[inline(always)]
pub(crate) fn all_positions(
    bytes: &[u8],
    wanted: u8,
    mut visit: impl FnMut(usize) -> bool,
) -> bool {
    let mut start = 0;
    while start < bytes.len() {
        let mut found = marks_from(bytes, start, wanted);
        while found != 0 {
            if !visit(start + found.trailing_zeros() as usize) {
                return false;
            }
            found &= found - 1;
        }
        start += BLOCK;
    }
    true
}

/// The marks of the block at `start`, which may run past the end of `bytes`.
#[inline(always)]
fn marks_from(bytes: &[u8], start: usize, wanted: u8) -> u64 {
    let marks_of = |block: &[u8; BLOCK]| positions_of(block, wanted);
    let end = bytes.len().min(start + BLOCK);
    if let Some(block) = bytes[..end].last_chunk() {
        return marks_of(block) >> (start + BLOCK - end);
    }
    let mut padded = [!wanted; BLOCK];
    padded[..end].copy_from_slice(&bytes[..end]);
    marks_of(&padded)
}

/// Where the first two neighbours start that `is_wanted` holds for. To be fast it must have no
/// branch: write `&` and `|`, not `&&` and `||`.
#[inline(always)]
pub(crate) fn find_pair(bytes: &[u8], is_wanted: impl Fn(u8, u8) -> bool) -> Option<usize> {
    let mut at = 0;
    while let Some(block) = bytes[at..].first_chunk::<{ BLOCK + 1 }>() {
        let is_found = |index: usize| is_wanted(block[index], block[index + 1]);
        if (0..BLOCK).fold(0, |any, index| any | u8::from(is_found(index))) != 0 {
            return Some(at + marks(is_found).trailing_zeros() as usize);
        }
        at += BLOCK;
    }
    let mut pairs = bytes[at..].windows(2);
    Some(at + pairs.position(|pair| is_wanted(pair[0], pair[1]))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_and_pairs_are_found_where_a_plain_search_finds_them() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..5000 {
            let bytes: Vec<u8> = (0..rng.usize(..300)).map(|_| rng.u8(..12)).collect();
            let mut expected = (0..bytes.len()).filter(|&at| bytes[at] == 0);
            assert!(all_positions(&bytes, 0, |at| expected.next() == Some(at)));
            assert_eq!(expected.next(), None);
            let plain = bytes.windows(2).position(|pair| pair == [1, 2]);
            assert_eq!(find_pair(&bytes, |a, b| (a, b) == (1, 2)), plain);
        }
    }
}
