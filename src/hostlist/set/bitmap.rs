//! A set of small integers, as one bit for each.

use std::ops::Range;

#[derive(Default)]
pub(super) struct Bitmap {
    pub words: Vec<u64>,
}

impl Bitmap {
    /// An empty set with room for the integers below `limit`.
    pub fn below(limit: u64) -> Self {
        let words = vec![0; limit.div_ceil(64) as usize];
        Bitmap { words }
    }

    /// Inserts some runs, each given as its first integer and how many more it has.
    #[inline(always)]
    pub fn insert(&mut self, runs: impl Iterator<Item = (u64, u64)>) {
        let words = &mut self.words[..];
        for (mut first, mut more) in runs {
            while first % 64 + more >= 64 {
                words[(first / 64) as usize] |= u64::MAX << (first % 64);
                (first, more) = ((first | 63) + 1, more - (64 - first % 64));
            }
            words[(first / 64) as usize] |= (2u64 << more).wrapping_sub(1) << (first % 64);
        }
    }

    /// The bits for so many integers from `start` on, which have to lie in one word.
    #[inline]
    pub fn bits(&self, start: u64, length: u64) -> u64 {
        (self.words[(start / 64) as usize] >> (start % 64)) & (u64::MAX >> (64 - length))
    }

    /// The members within `limits`, as ranges. One that crosses a word comes in parts.
    #[inline]
    pub fn ranges(&self, limits: Range<u64>) -> impl Iterator<Item = Range<u64>> + '_ {
        let (mut start, mut next, mut bits) = (0, limits.start, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                let length = (limits.end.checked_sub(next + 1)? + 1).min(64 - next % 64);
                (start, bits, next) = (next, self.bits(next, length), next + length);
            }
            // Adding the lowest bit carries through the lowest range, and clears it.
            let carried = bits.wrapping_add(bits & bits.wrapping_neg());
            let ends = [bits, carried].map(|word| start + u64::from(word.trailing_zeros()));
            bits &= carried;
            Some(ends[0]..ends[1])
        })
    }
}
