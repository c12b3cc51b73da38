//! Cuts the runs of a family of several numbers into blocks, and compares those.
//!
//! A *block* of a column is a stretch of hosts that agree in that number and in all before it:
//! one rack, say, or one slot of a rack. In a cluster most blocks are like the one before them.

use crate::base::decimal::POWERS;
use crate::hostlist::run::{last_number, Family, Run, PLACE};

/// One number of a family, as a part of the id.
#[derive(Clone, Copy)]
pub(super) struct Column {
    /// Which pass folds it.
    pub pass: usize,
    pub start: usize,
    pub digits: usize,
    /// What one step of this number adds to the id.
    unit: u64,
}

/// The numbers of `family` that are part of its id, from the last to the first.
pub(super) fn columns(family: Family<'_>) -> impl Iterator<Item = Column> + '_ {
    let (mut end, mut later_digits) = (family.len(), 0);
    (0..).map_while(move |pass| {
        let number = last_number(&family[..end]).filter(|at| family[at.start] == PLACE)?;
        let unit = POWERS[later_digits];
        (end, later_digits) = (number.start, later_digits + number.len());
        Some(Column {
            pass,
            start: number.start,
            digits: number.len(),
            unit,
        })
    })
}

impl Column {
    /// The first block of `runs`, which are not empty. Blocks that share a run count as one.
    #[inline]
    pub fn first_block(self, runs: &[Run]) -> &[Run] {
        let mut base = self.base(runs[0].last);
        for (length, run) in runs.iter().enumerate().skip(1) {
            if !self.holds(base, run.first) {
                return &runs[..length];
            }
            if !self.holds(base, run.last) {
                base = self.base(run.last);
            }
        }
        runs
    }

    /// The least id that the block of `id` could hold.
    #[inline]
    fn base(self, id: u64) -> u64 {
        id - id % self.unit
    }

    #[inline]
    fn holds(self, base: u64, id: u64) -> bool {
        id.wrapping_sub(base) < self.unit
    }

    /// The values of this column in the blocks that start `runs` and differ from `model` in nothing
    /// else. The last block of `runs` is among them only if it `ends_whole`.
    #[inline]
    pub fn repeats<'a>(
        self,
        model: &'a [Run],
        mut runs: &'a [Run],
        ends_whole: bool,
    ) -> impl Iterator<Item = u64> + 'a {
        // What the model's first id would be if this column were 0.
        let origin = model[0].first - model[0].first / self.unit % POWERS[self.digits] * self.unit;
        let base = self.base(model[0].first);
        std::iter::from_fn(move || {
            let (block, rest) = runs.split_at_checked(model.len())?;
            let value = block[0].first.checked_sub(origin)? / self.unit;
            let shift = (origin + value * self.unit).wrapping_sub(model[0].first);
            let is_shifted = |(run, like): (&Run, &Run)| {
                run.first == like.first.wrapping_add(shift)
                    && run.last == like.last.wrapping_add(shift)
            };
            let is_alike = value < POWERS[self.digits] && block.iter().zip(model).all(is_shifted);
            let goes_on = |next: &Run| self.holds(base.wrapping_add(shift), next.first);
            runs = rest;
            (is_alike && !rest.first().map_or(!ends_whole, goes_on)).then_some(value)
        })
    }
}
