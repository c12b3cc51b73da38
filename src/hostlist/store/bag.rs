//! The ids of one family, taken in any order and given back ascending.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bitmap::Bitmap;
use crate::hostlist::run::{Flow, Run};

/// Fewer single ids than this are always sorted as integers.
const FEW: usize = 256;
/// So many words, 64 MiB, may be spent on a sparse bitmap, in the hope that more ids will fill it.
const SMALL_BITMAP: usize = 8 << 20;
/// A bitmap of so many bytes stays in the processor's cache.
const CACHED_BITMAP: usize = 1 << 20;
/// So many ids go into a larger one at once. Fewer would not overlap their cache misses, and many
/// more would keep the threads that read waiting.
const BURST: usize = 8192;

#[derive(Default)]
pub(super) struct Bag {
    /// Kept apart, since shuffled input is all single ids and they take half the room.
    singles: Vec<u64>,
    ranges: Vec<Run>,
    /// Where single ids go once they are known to lie close together, unless repeats count.
    bitmap: Bitmap,
    /// How many single ids have come in all, and at what number the bitmap is next tried.
    singles_added: usize,
    next_try: usize,
    /// So many of the first `singles` have been found to lie outside the bitmap.
    outside: usize,
}

/// The last ids of the runs that cover the current id.
pub(super) type Ends = BinaryHeap<Reverse<u64>>;

impl Bag {
    pub fn clear(&mut self) {
        self.singles.clear();
        self.ranges.clear();
        self.bitmap.clear();
        (self.singles_added, self.next_try, self.outside) = (0, FEW, 0);
    }

    pub fn size(&self) -> usize {
        size_of_val(&self.singles[..]) + size_of_val(&self.ranges[..]) + self.bitmap.size()
    }

    #[inline]
    pub fn extend(&mut self, runs: &[Run], keeps_repeats: bool) {
        // Runs that come in order stay together, so that there is nothing to sort or merge.
        if self.singles_added == 0 && ascend(self.ranges.last().into_iter().chain(runs)) {
            return self.ranges.extend_from_slice(runs);
        }
        let ranges_before = self.ranges.len();
        let is_direct = self.bitmap.size() <= CACHED_BITMAP;
        for &run in runs {
            if run.first != run.last {
                self.ranges.push(run);
            } else if !(is_direct && self.bitmap.insert(run.first)) {
                self.singles.push(run.first);
            }
        }
        self.singles_added += runs.len() - (self.ranges.len() - ranges_before);
        if !is_direct && self.singles.len() >= self.outside + BURST {
            self.insert_new_singles();
        }
        if !keeps_repeats && self.singles.len() >= self.next_try {
            self.move_singles_to_bitmap();
            self.next_try = (2 * self.singles.len())
                .max(self.bitmap.size() / 64)
                .max(FEW);
        }
    }

    /// Does so if the bitmap then has no more words than there have been single ids, or, while it
    /// is small, not many more.
    fn move_singles_to_bitmap(&mut self) {
        let (low, high) = (self.singles.iter()).fold((u64::MAX, 0), |(low, high), &id| {
            (id.min(low), id.max(high))
        });
        let most_words = (4 * self.singles_added).min(SMALL_BITMAP);
        let most_words = most_words.max(self.singles_added);
        if low <= high {
            self.bitmap.try_to_cover(low, high, most_words);
            self.outside = 0;
            self.insert_new_singles();
        }
    }

    /// Keeps those that the bitmap does not cover.
    fn insert_new_singles(&mut self) {
        let left = self.bitmap.insert_all(&mut self.singles[self.outside..]);
        self.outside += left;
        self.singles.truncate(self.outside);
    }

    /// Moves what is left into the bitmap, as far as that pays.
    fn finish_bitmap(&mut self) {
        if self.singles_added >= FEW {
            self.move_singles_to_bitmap();
            // Shuffled input has a few short ranges by chance.
            let bitmap = &mut self.bitmap;
            let mut fits = |run: &Run| (run.first..=run.last).all(|id| bitmap.insert(id));
            self.ranges.retain(|run| run.count() > 64 || !fits(run));
        }
    }

    fn move_bitmap_to_ranges(&mut self) {
        // Only the visitor could halt this.
        let _ = self.bitmap.each_run(|run| {
            self.ranges.push(run);
            Ok(())
        });
        self.bitmap.clear();
    }

    /// Makes [`Bag::joined`] hold all the ids.
    pub fn join(&mut self) {
        self.finish_bitmap();
        self.move_bitmap_to_ranges();
        self.ranges.extend(self.singles.drain(..).map(Run::single));
        self.outside = 0;
        self.ranges.sort_unstable_by_key(|run| run.first);
        self.ranges.dedup_by(|next, run| absorb(run, *next));
    }

    /// Ascending runs that do not touch.
    pub fn joined(&self) -> &[Run] {
        &self.ranges
    }

    /// Calls `visit` with the runs that [`Bag::join`] would make, without storing them.
    pub fn each_distinct(&mut self, mut visit: impl FnMut(Run) -> Flow) -> Flow {
        self.finish_bitmap();
        if self.singles.is_empty() && self.ranges.is_empty() {
            return self.bitmap.each_run(visit);
        }
        self.move_bitmap_to_ranges();
        let mut runs = self.sorted();
        let Some(mut joined) = runs.next() else {
            return Ok(());
        };
        for run in runs {
            if !absorb(&mut joined, run) {
                visit(std::mem::replace(&mut joined, run))?;
            }
        }
        visit(joined)
    }

    /// Calls `visit` with ascending runs, and with how often the bag holds each id of the run.
    pub fn each_counted(
        &mut self,
        ends: &mut Ends,
        mut visit: impl FnMut(Run, u64) -> Flow,
    ) -> Flow {
        ends.clear();
        let mut first = 0;
        for run in self.sorted().chain([Run::single(u64::MAX)]) {
            while let Some(&Reverse(end)) = ends.peek().filter(|_| first < run.first) {
                let last = end.min(run.first - 1);
                visit(Run { first, last }, ends.len() as u64)?;
                first = last + 1;
                while ends.peek() == Some(&Reverse(last)) {
                    ends.pop();
                }
            }
            first = run.first;
            ends.push(Reverse(run.last));
        }
        Ok(())
    }

    /// All runs, by their first ids.
    fn sorted(&mut self) -> impl Iterator<Item = Run> + '_ {
        self.singles.sort_unstable();
        self.ranges.sort_unstable_by_key(|run| run.first);
        let mut singles = self.singles.iter().copied().map(Run::single).peekable();
        let mut ranges = self.ranges.iter().copied().peekable();
        std::iter::from_fn(move || {
            let bound = ranges.peek().map_or(u64::MAX, |range| range.first);
            let single = singles.next_if(|single| single.first < bound);
            single.or_else(|| ranges.next())
        })
    }
}

/// Extends `run` by `next`, which starts no earlier, if they overlap or touch.
#[inline]
fn absorb(run: &mut Run, next: Run) -> bool {
    let touches = next.first <= run.last + 1;
    if touches {
        run.last = run.last.max(next.last);
    }
    touches
}

fn ascend<'a>(runs: impl Iterator<Item = &'a Run> + Clone) -> bool {
    (runs.clone().zip(runs.skip(1))).all(|(run, next)| run.first <= next.first)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_of_any_spread_come_back_as_a_plain_sort_gives_them() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut bag = Bag::default();
        // The bitmap is small, then too large for the cache, then never made.
        for spread in [1 << 16, 1 << 24, 1 << 40] {
            bag.clear();
            let mut plain = Vec::new();
            for round in 0..1500 {
                // The ids keep spreading both ways, so that some always lie outside the bitmap.
                let reach = spread / 2000 * (round + 1);
                let id = |_| Run::single(rng.u64(spread - reach..spread + reach));
                let runs: Vec<Run> = (0..100).map(id).collect();
                plain.extend(runs.iter().map(|run| run.first));
                bag.extend(&runs, false);
            }
            assert_eq!(bag.bitmap.size() > CACHED_BITMAP, spread == 1 << 24);
            plain.sort_unstable();
            plain.dedup();
            bag.join();
            let ids = bag.joined().iter().flat_map(|run| run.first..=run.last);
            assert!(ids.eq(plain));
        }
    }
}
