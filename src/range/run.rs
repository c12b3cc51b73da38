//! Evenly spaced values: what every count is made of.

/// `first`, `first + step` and so on. `last` is always one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SteppedRun {
    pub first: u64,
    pub last: u64,
    pub step: u64,
}

impl SteppedRun {
    pub fn consecutive(first: u64, last: u64) -> Self {
        SteppedRun {
            first,
            last,
            step: 1,
        }
    }

    /// How many values there are. The run of all 2^64 numbers gives 2^64-1, so that the result
    /// fits.
    pub fn length(self) -> u64 {
        ((self.last - self.first) / self.step).saturating_add(1)
    }

    /// The values that are not above `ceiling`, if there are any.
    #[inline]
    pub(super) fn up_to(self, ceiling: u64) -> Option<SteppedRun> {
        let reach = ceiling.min(self.last).checked_sub(self.first)?;
        let last = self.first + reach - reach % self.step;
        Some(SteppedRun { last, ..self })
    }

    /// The first `length` values, or all if there are fewer. `None` if `length` is 0.
    pub fn take(self, length: u64) -> Option<SteppedRun> {
        let reach = length.checked_sub(1)?.saturating_mul(self.step);
        self.up_to(self.first.saturating_add(reach))
    }
}
