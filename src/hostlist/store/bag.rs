//! The ids of one family, taken in any order and given back ascending.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::hostlist::run::{Flow, Run};

/// Fewer single ids than this are always sorted as integers.
const FEW: usize = 256;

#[derive(Default)]
pub(super) struct Bag {
    /// Kept apart, since shuffled input is all single ids and they take half the room.
    singles: Vec<u64>,
    ranges: Vec<Run>,
}

/// Storage for emptying bags.
#[derive(Default)]
pub(super) struct Scratch {
    bits: Vec<u64>,
    /// The last ids of the runs that cover the current id.
    ends: BinaryHeap<Reverse<u64>>,
}

impl Bag {
    pub fn clear(&mut self) {
        self.singles.clear();
        self.ranges.clear();
    }

    pub fn size(&self) -> usize {
        size_of_val(&self.singles[..]) + size_of_val(&self.ranges[..])
    }

    #[inline]
    pub fn extend(&mut self, runs: &[Run]) {
        // Runs that come in order stay together, so that there is nothing to sort or merge.
        let last = self.ranges.last();
        if self.singles.is_empty() && ascend(last.into_iter().chain(runs)) {
            return self.ranges.extend_from_slice(runs);
        }
        for &run in runs {
            match run.first == run.last {
                true => self.singles.push(run.first),
                false => self.ranges.push(run),
            }
        }
    }

    /// Calls `visit` with the ids, each once, as ascending runs that do not touch.
    pub fn each_distinct(
        &mut self,
        scratch: &mut Scratch,
        mut visit: impl FnMut(Run) -> Flow,
    ) -> Flow {
        if let Some(base) = self.fill_bitmap(&mut scratch.bits) {
            return each_run_of_bits(&scratch.bits, base, visit);
        }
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
        scratch: &mut Scratch,
        mut visit: impl FnMut(Run, u64) -> Flow,
    ) -> Flow {
        let ends = &mut scratch.ends;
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

    /// Sets one bit for each id, if they lie so close together that this beats sorting. Returns
    /// the id of the first bit.
    fn fill_bitmap(&self, bits: &mut Vec<u64>) -> Option<u64> {
        if self.singles.len() < FEW.max(4 * self.ranges.len()) {
            return None;
        }
        let (mut low, mut high, mut in_ranges) = (u64::MAX, 0, 0u64);
        for &id in &self.singles {
            (low, high) = (low.min(id), high.max(id));
        }
        for run in &self.ranges {
            (low, high) = (low.min(run.first), high.max(run.last));
            in_ranges = in_ranges.saturating_add(run.count());
        }
        let words = (high - low) / 64 + 1;
        if words.max(in_ranges / 16) > self.singles.len() as u64 {
            return None;
        }
        bits.clear();
        bits.resize(words as usize, 0);
        let mut set = |id: u64| bits[((id - low) / 64) as usize] |= 1 << ((id - low) % 64);
        self.singles.iter().copied().for_each(&mut set);
        (self.ranges.iter().flat_map(|run| run.first..run.last + 1)).for_each(set);
        Some(low)
    }
}

fn ascend<'a>(runs: impl Iterator<Item = &'a Run> + Clone) -> bool {
    (runs.clone().zip(runs.skip(1))).all(|(run, next)| run.first <= next.first)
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
