//! Finding bytes that occur often, such as the separators in a row.
//!
//! `memchr` starts afresh for each find, which costs more than the search when the finds are ten
//! bytes apart. Here a block of bytes is tested at once, and gives a bit for each.

const BLOCK: usize = 64;

/// A number whose bit `n` is set if `is_wanted(n)`.
#[inline(always)]
fn marks(is_wanted: impl Fn(usize) -> bool) -> u64 {
    // The compiler turns this loop into vector instructions.
    let mut flags = [0; BLOCK];
    for (index, flag) in flags.iter_mut().enumerate() {
        *flag = if is_wanted(index) { u8::MAX } else { 0 };
    }
    top_bits(&flags)
}

/// The top bit of each byte. On x86-64 one instruction gathers sixteen, but the compiler does not
/// find it, and takes twice as long over a block.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
#[inline(always)]
fn top_bits(bytes: &[u8; BLOCK]) -> u64 {
    use std::arch::x86_64::{_mm_loadu_si128, _mm_movemask_epi8};

    let parts = bytes.chunks_exact(16).enumerate();
    parts.fold(0, |bits, (index, part)| {
        // SAFETY: every x86-64 has SSE2, and `part` has the 16 bytes that are read.
        let part = unsafe { _mm_movemask_epi8(_mm_loadu_si128(part.as_ptr().cast())) };
        bits | u64::from(part as u16) << (16 * index)
    })
}

#[cfg(not(target_arch = "x86_64"))]
use portable_top_bits as top_bits;

#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn portable_top_bits(bytes: &[u8; BLOCK]) -> u64 {
    let parts = bytes.chunks_exact(8).enumerate();
    parts.fold(0, |bits, (index, part)| {
        let word = u64::from_le_bytes(part.try_into().unwrap_or_default()) & 0x8080_8080_8080_8080;
        // The product has those eight bits side by side in its top byte.
        bits | word.wrapping_mul(0x0002_0408_1020_4081) >> 56 << (8 * index)
    })
}

/// Calls `visit` with each offset at which `bytes` holds `wanted`, for as long as it gives true.
/// False if it has stopped that way.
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
    let marks_of = |block: &[u8; BLOCK]| marks(|index| block[index] == wanted);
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
            let block = std::array::from_fn(|_| rng.u8(..));
            assert_eq!(top_bits(&block), portable_top_bits(&block));
            let plain = bytes.windows(2).position(|pair| pair == [1, 2]);
            assert_eq!(find_pair(&bytes, |a, b| (a, b) == (1, 2)), plain);
        }
    }
}
