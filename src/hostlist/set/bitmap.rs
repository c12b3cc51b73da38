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

    /// False for the default one, which stands for no bitmap.
    #[inline]
    pub fn has_room(&self) -> bool {
        !self.words.is_empty()
    }

    pub fn count(&self) -> usize {
        self.words
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum()
    }

    /// Inserts some runs, each given as its first and last integer.
    #[inline(always)]
    pub fn insert(&mut self, runs: impl Iterator<Item = (u64, u64)>) {
        let words = &mut self.words[..];
        for (mut first, last) in runs {
            while first / 64 < last / 64 {
                words[(first / 64) as usize] |= u64::MAX << (first % 64);
                first = (first | 63) + 1;
            }
            words[(last / 64) as usize] |= (2u64 << (last % 64)).wrapping_sub(1 << (first % 64));
        }
    }

    /// The bits for `length` integers from `start` on, which have to lie in one word.
    #[inline]
    pub fn bits(&self, start: u64, length: u64) -> u64 {
        (self.words[(start / 64) as usize] >> (start % 64)) & (u64::MAX >> (64 - length))
    }

    /// The members within `limits`, as ranges. The limits lie in one word, or take in whole words.
    #[inline]
    pub fn ranges(&self, limits: Range<u64>) -> impl Iterator<Item = Range<u64>> + '_ {
        let wanted = match limits.end - limits.start {
            length @ ..64 => ((1 << length) - 1) << (limits.start % 64),
            _ => u64::MAX,
        };
        let mut words =
            self.words[(limits.start / 64) as usize..limits.end.div_ceil(64) as usize].iter();
        let (mut word_start, mut word, mut edges) =
            ((limits.start & !63).wrapping_sub(64), 0, 0u64);
        // An edge is a bit that differs from the one before, so a range goes from one to the next.
        let mut next_edge = move || {
            while edges == 0 {
                let bit_before = word >> 63;
                word = words.next()? & wanted;
                word_start = word_start.wrapping_add(64);
                edges = word ^ ((word << 1) | bit_before);
            }
            let edge = word_start + u64::from(edges.trailing_zeros());
            edges &= edges - 1;
            Some(edge)
        };
        std::iter::from_fn(move || Some(next_edge()?..next_edge().unwrap_or(limits.end)))
    }

    /// All members, as ranges.
    pub fn all_ranges(&self) -> impl Iterator<Item = Range<u64>> + '_ {
        self.ranges(0..64 * self.words.len() as u64)
    }
}
