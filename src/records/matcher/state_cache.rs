//! Remembers whether a term passed for each state that it has met.
//!
//! A state has many items, but an input has few different states. Without this, the filtering of
//! `sacct -P` by state takes several times as long.

use crate::base::decimal::word_at;

const ENTRIES: usize = 256;

/// A term, and a short state exactly as a record has it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct StateKey {
    /// The start, middle and end of the state. They may overlap, and cover up to 24 bytes. An array
    /// would be compared in memory, which is slow just after it has been written.
    words: (u64, u64, u64),
    term_and_length: u64,
}

impl StateKey {
    /// `variant` must differ wherever the same bytes could mean another state.
    #[inline(always)]
    pub fn new(term: usize, variant: u8, state: &[u8]) -> Option<Self> {
        let length = state.len();
        let words = match length {
            0..4 => (
                state.iter().fold(0, |word, &it| word << 8 | u64::from(it)),
                0,
                0,
            ),
            4..8 => {
                let (first, last) = (state.first_chunk()?, state.last_chunk()?);
                (
                    u32::from_le_bytes(*first).into(),
                    0,
                    u32::from_le_bytes(*last).into(),
                )
            }
            8..=24 => (
                word_at(state, 0)?,
                word_at(state, length / 2 - 4)?,
                word_at(state, length - 8)?,
            ),
            _ => return None,
        };
        Some(StateKey {
            words,
            term_and_length: (term as u64) << 16 | u64::from(variant) << 8 | length as u64,
        })
    }

    #[inline]
    fn hash(self) -> usize {
        let mixed = self.words.0 ^ self.words.2.rotate_left(29) ^ self.term_and_length;
        (mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize
    }
}

/// A new entry replaces the old one with the same hash.
#[derive(Default)]
pub(super) struct StateCache(Vec<Option<(StateKey, bool)>>);

impl StateCache {
    #[inline]
    pub fn get(&self, key: StateKey) -> Option<bool> {
        let (known, passes) = self.0.get(key.hash())?.as_ref()?;
        (*known == key).then_some(*passes)
    }

    pub fn insert(&mut self, key: StateKey, passes: bool) {
        self.0.resize(ENTRIES, None);
        self.0[key.hash()] = Some((key, passes));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn states_that_differ_in_one_byte_have_different_keys() {
        for length in 1..=24 {
            let state = vec![b'a'; length];
            for at in 0..length {
                let mut other = state.clone();
                other[at] = b'b';
                assert!(StateKey::new(0, 0, &state) != StateKey::new(0, 0, &other));
            }
        }
    }
}
