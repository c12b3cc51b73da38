//! A set of ids that lie close together, as one bit for each. Filling it sorts them.

use crate::hostlist::run::{Flow, Run};

#[derive(Default)]
pub(super) struct Bitmap {
    words: Vec<u64>,
    /// The number of the first word, were there words from the id 0 on.
    first_word: u64,
}

impl Bitmap {
    pub fn clear(&mut self) {
        self.words.clear();
    }

    pub fn size(&self) -> usize {
        size_of_val(&self.words[..])
    }

    /// False if `id` is not covered.
    #[inline]
    pub fn insert(&mut self, id: u64) -> bool {
        let index = usize::try_from((id / 64).wrapping_sub(self.first_word));
        let word = index.ok().and_then(|index| self.words.get_mut(index));
        word.map(|word| *word |= 1 << (id % 64)).is_some()
    }

    /// Moves the ids that are not covered to the front of `ids`, and says how many they are.
    pub fn insert_all(&mut self, ids: &mut [u64]) -> usize {
        let mut left = 0;
        for index in 0..ids.len() {
            if !self.insert(ids[index]) {
                ids[left] = ids[index];
                left += 1;
            }
        }
        left
    }

    /// Grows to cover the ids from `low` to `high`, unless that takes more than `most_words`.
    pub fn try_to_cover(&mut self, low: u64, high: u64, most_words: usize) {
        if self.words.is_empty() {
            self.first_word = low / 64;
        }
        let first = self.first_word.min(low / 64);
        let end = (self.first_word + self.words.len() as u64).max(high / 64 + 1);
        if end - first > most_words as u64 {
            return;
        }
        self.words.resize((end - first) as usize, 0);
        self.words.rotate_right((self.first_word - first) as usize);
        self.first_word = first;
    }

    pub fn each_run(&self, visit: impl FnMut(Run) -> Flow) -> Flow {
        each_run_of_bits(&self.words, 64 * self.first_word, visit)
    }
}

/// Calls `visit` with the runs of set bits, the first bit standing for the id `base`.
#[inline]
pub(super) fn each_run_of_bits(
    bits: &[u64],
    base: u64,
    mut visit: impl FnMut(Run) -> Flow,
) -> Flow {
    let (mut first, mut carry) = (None, 0);
    for (index, &word) in bits.iter().chain(&[0]).enumerate() {
        // A bit for each place where a run starts or has just ended.
        let mut edges = word ^ ((word << 1) | carry);
        carry = word >> 63;
        while edges != 0 {
            let id = base + 64 * index as u64 + u64::from(edges.trailing_zeros());
            edges &= edges - 1;
            match first.take() {
                None => first = Some(id),
                Some(first) => visit(Run {
                    first,
                    last: id - 1,
                })?,
            }
        }
    }
    Ok(())
}
