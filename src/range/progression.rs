//! Ranges: values that grow from a minimum by adding, multiplying or raising to a power.

use super::run::SteppedRun;

/// How a range gets from one value to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RangeOperator {
    Add,
    Multiply,
    Power,
}

impl RangeOperator {
    pub const ALL: [RangeOperator; 3] = [
        RangeOperator::Add,
        RangeOperator::Multiply,
        RangeOperator::Power,
    ];

    pub fn symbol(self) -> u8 {
        match self {
            RangeOperator::Add => b'+',
            RangeOperator::Multiply => b'*',
            RangeOperator::Power => b'^',
        }
    }

    pub fn from_symbol(symbol: &[u8]) -> Option<Self> {
        let mut operators = RangeOperator::ALL.into_iter();
        operators.find(|operator| symbol == [operator.symbol()])
    }

    /// The result, unless it passes 2^64-1.
    pub fn apply(self, value: u64, operand: u64) -> Option<u64> {
        match self {
            RangeOperator::Add => value.checked_add(operand),
            RangeOperator::Multiply => value.checked_mul(operand),
            RangeOperator::Power => value.checked_pow(operand.try_into().ok()?),
        }
    }
}

/// A range whose values are known to ascend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CountRange {
    pub(super) min: u64,
    /// `None` for an open range.
    pub(super) max: Option<u64>,
    pub(super) operand: u64,
    pub(super) operator: RangeOperator,
}

impl CountRange {
    #[inline]
    pub fn contains(self, value: u64) -> bool {
        self.runs(value).any(|run| run.last == value)
    }

    /// The values that are not above `ceiling`: one run if it adds, else one for each value.
    #[inline]
    pub(super) fn runs(self, ceiling: u64) -> impl Iterator<Item = SteppedRun> {
        let last = ceiling.min(self.max.unwrap_or(u64::MAX));
        let step = self.operand;
        let mut next = Some(self.min);
        std::iter::from_fn(move || {
            let first = next.take()?;
            if self.operator == RangeOperator::Add {
                return SteppedRun { first, last, step }.up_to(last);
            }
            next = self.operator.apply(first, step);
            SteppedRun::consecutive(first, first).up_to(last)
        })
    }
}
