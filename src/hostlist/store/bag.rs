//! The ids of one family, taken in any order and given back ascending.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bitmap::Bitmap;
use crate::hostlist::run::{Flow, Run};

/// Fewer single ids than this are always sorted as integers.
const FEW: usize = 256;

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
}

/// The last ids of the runs that cover the current id.
pub(super) type Ends = BinaryHeap<Reverse<u64>>;

impl Bag {
    pub fn clear(&mut self) {
        self.singles.clear();
        self.ranges.clear();
        self.bitmap.clear();
        (self.singles_added, self.next_try) = (0, FEW);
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
        for &run in runs {
            if run.first != run.last {
                self.ranges.push(run);
            } else if !self.bitmap.insert(run.first) {
                self.singles.push(run.first);
            }
        }
        self.singles_added += runs.len() - (self.ranges.len() - ranges_before);
        if !keeps_repeats && self.singles.len() >= self.next_try {
            self.move_singles_to_bitmap();
            self.next_try = (2 * self.singles.len())
                .max(self.bitmap.size() / 64)
                .max(FEW);
        }
    }

    /// Does so if the bitmap then has no more words than there have been single ids.
    fn move_singles_to_bitmap(&mut self) {
        let (low, high) = (self.singles.iter()).fold((u64::MAX, 0), |(low, high), &id| {
            (id.min(low), id.max(high))
        });
        if low <= high && self.bitmap.try_to_cover(low, high, self.singles_added) {
            self.singles.retain(|&id| !self.bitmap.insert(id));
        }
    }

    /// Calls `visit` with the ids, each once, as ascending runs that do not touch.
    pub fn each_distinct(&mut self, mut visit: impl FnMut(Run) -> Flow) -> Flow {
        if self.singles_added >= FEW {
            self.move_singles_to_bitmap();
            // Shuffled input has a few short ranges by chance.
            let is_left = |run: &Run| {
                run.count() > 64 || !(run.first..=run.last).all(|id| self.bitmap.insert(id))
            };
            self.ranges.retain(is_left);
        }
        if self.singles.is_empty() && self.ranges.is_empty() {
            return self.bitmap.each_run(visit);
        }
        self.bitmap.each_run(|run| {
            self.ranges.push(run);
            Ok(())
        })?;
        let mut runs = self.sorted();
        let Some(mut joined) = runs.next() else {
            return Ok(());
        };
        for run in runs {
            if run.first > joined.last + 1 {
                visit(std::mem::replace(&mut joined, run))?;
            }
            joined.last = joined.last.max(run.last);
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

fn ascend<'a>(runs: impl Iterator<Item = &'a Run> + Clone) -> bool {
    (runs.clone().zip(runs.skip(1))).all(|(run, next)| run.first <= next.first)
}
