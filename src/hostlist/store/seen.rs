//! The ids that have come by so far, for keeping only first occurrences as they stream.

use std::collections::BTreeMap;

use super::bitmap::each_run_of_bits;
use super::check_size;
use crate::hostlist::run::{Flow, Run};

/// About what one entry takes in the tree.
const BYTES_PER_ENTRY: usize = 64;
const FULL: u64 = u64::MAX;

/// A bit for each id in words of 64, and only in the words that are in use.
///
/// The key is a family's index and the number of a word. The value is the first word that the
/// entry stands for, and their bits; only full words share an entry, so a range takes one.
#[derive(Default)]
pub(in crate::hostlist) struct Seen(BTreeMap<(usize, u64), (u64, u64)>);

impl Seen {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds `run`, and calls `visit` with those parts of it that are new.
    pub fn insert(&mut self, family: usize, run: Run, mut visit: impl FnMut(Run) -> Flow) -> Flow {
        let mut id = run.first;
        while id <= run.last {
            let (word, full_words) = (id / 64, (run.last - id + 1) / 64);
            if id % 64 == 0 && full_words > 0 {
                self.fill(family, word, word + full_words - 1, &mut visit)?;
                id += 64 * full_words;
            } else {
                let last = run.last.min(64 * word + 63);
                let bits = (FULL << (id % 64)) & (FULL >> (63 - last % 64));
                each_run_of_bits(&[self.set(family, word, bits)], 64 * word, &mut visit)?;
                id = last + 1;
            }
        }
        check_size(self.0.len() * BYTES_PER_ENTRY)
    }

    /// Sets `bits` in one word, and returns those that were not set.
    fn set(&mut self, family: usize, word: u64, bits: u64) -> u64 {
        match self.0.range_mut((family, word)..).next() {
            Some((key, (first, old))) if key.0 == family && *first <= word => {
                bits & !std::mem::replace(old, *old | bits)
            }
            _ => {
                self.0.insert((family, word), (word, bits));
                bits
            }
        }
    }

    /// Sets all bits of the words from `first` to `last`, and visits those that were not set.
    fn fill(
        &mut self,
        family: usize,
        first: u64,
        last: u64,
        mut visit: impl FnMut(Run) -> Flow,
    ) -> Flow {
        let (mut joined, mut word) = (first..last + 1, first);
        while word <= last {
            let next = self.0.range((family, word)..).next();
            let old = next.filter(|(key, (start, _))| key.0 == family && *start <= last);
            let old = old.map(|(&key, &entry)| (key, entry));
            let end_of_gap = old.map_or(last + 1, |(_, (start, _))| start);
            if word < end_of_gap {
                let (first, last) = (64 * word, 64 * end_of_gap - 1);
                visit(Run { first, last })?;
            }
            let Some((key, (start, bits))) = old else {
                break;
            };
            each_run_of_bits(&[!bits], 64 * start, &mut visit)?;
            self.0.remove(&key);
            word = key.1 + 1;
            joined = joined.start.min(start)..joined.end.max(word);
        }
        self.0
            .insert((family, joined.end - 1), (joined.start, FULL));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn new_ids_are_those_that_a_plain_set_lacks() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..200 {
            let (mut seen, mut plain) = (Seen::default(), std::collections::HashSet::new());
            for _ in 0..20 {
                let (family, first) = (rng.usize(..2), rng.u64(..1500));
                let last = first + (rng.u64(..600) >> rng.u32(..8));
                let mut new = Vec::new();
                let note = |run: Run| {
                    new.extend(run.first..=run.last);
                    Ok(())
                };
                seen.insert(family, Run { first, last }, note).unwrap();
                let expected = (first..=last).filter(|&id| plain.insert((family, id)));
                assert_eq!(new, expected.collect::<Vec<_>>());
            }
        }
    }
}
