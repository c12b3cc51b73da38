//! Finding bytes that occur often, such as the separators in a row.
//!
//! `memchr` starts afresh for each find, which costs more than the search when the finds are ten
//! bytes apart. Here a block of bytes is tested at once, and gives a bit for each.

const BLOCK: usize = 64;

/// A number whose bit `n` is set if `is_wanted(n)`.
#[inline(always)]
fn marks(is_wanted: impl Fn(usize) -> bool) -> u64 {
    // The compiler turns this loop into vector instructions.
    let flags: [u8; BLOCK] = std::array::from_fn(|index| u8::from(is_wanted(index)));
    let mut marks = 0;
    for (index, flags) in flags.chunks_exact(8).enumerate() {
        let word = u64::from_le_bytes(flags.try_into().unwrap_or_default());
        // The product has the lowest bits of all eight bytes in its top byte.
        marks |= word.wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * index);
    }
    marks
}

/// The offsets at which `bytes` holds `wanted`, in ascending order.
#[inline(always)]
pub(crate) fn positions(bytes: &[u8], wanted: u8) -> impl Iterator<Item = usize> + '_ {
    let (mut next_block, mut found) = (0, 0u64);
    std::iter::from_fn(
        #[inline(always)]
        move || {
            while found == 0 {
                if next_block >= bytes.len() {
                    return None;
                }
                found = marks_from(bytes, next_block, wanted);
                next_block += BLOCK;
            }
            let position = next_block - BLOCK + found.trailing_zeros() as usize;
            found &= found - 1;
            Some(position)
        },
    )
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
            let plain = (0..bytes.len()).filter(|&at| bytes[at] == 0);
            assert!(positions(&bytes, 0).eq(plain));
            let plain = bytes.windows(2).position(|pair| pair == [1, 2]);
            assert_eq!(find_pair(&bytes, |a, b| (a, b) == (1, 2)), plain);
        }
    }
}
