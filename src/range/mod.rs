//! Resource counts: range strings (Flux RFC 45), idsets (RFC 22) and their JSON forms (RFC 14).
//!
//! Every question about a count is answered from its [`Run`]s. A range that adds has one, and one
//! that multiplies has at most 64, so nothing here takes time by the number of values.

mod cursor;
mod dictionary;
mod idset;
mod infer;
mod parse;
mod spell;

pub(crate) use self::dictionary::DEPTH_LIMIT;
pub(crate) use self::idset::Idset;
pub(crate) use self::infer::{infer, push_numbers};

/// The values from `first` by `step`, of which `last` is the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub first: u64,
    pub last: u64,
    pub step: u64,
}

impl Run {
    pub fn consecutive(first: u64, last: u64) -> Self {
        Run {
            first,
            last,
            step: 1,
        }
    }

    /// How many values there are; one too few for the run of all 2^64.
    pub fn length(self) -> u64 {
        ((self.last - self.first) / self.step).saturating_add(1)
    }

    /// The values that are not above `ceiling`, if there are any.
    #[inline]
    fn up_to(self, ceiling: u64) -> Option<Run> {
        let reach = ceiling.min(self.last).checked_sub(self.first)?;
        let last = self.first + reach - reach % self.step;
        Some(Run { last, ..self })
    }

    /// At most the first `length` values, if that leaves any.
    pub fn take(self, length: u64) -> Option<Run> {
        let reach = length.checked_sub(1)?.saturating_mul(self.step);
        self.up_to(self.first.saturating_add(reach))
    }
}

/// How a range gets from one value to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operator {
    Add,
    Multiply,
    Power,
}

impl Operator {
    const ALL: [Operator; 3] = [Operator::Add, Operator::Multiply, Operator::Power];

    fn symbol(self) -> u8 {
        match self {
            Operator::Add => b'+',
            Operator::Multiply => b'*',
            Operator::Power => b'^',
        }
    }

    fn from_symbol(symbol: &[u8]) -> Option<Self> {
        let mut operators = Operator::ALL.into_iter();
        operators.find(|operator| symbol == [operator.symbol()])
    }

    /// The result, unless it passes 2^64-1.
    fn apply(self, value: u64, operand: u64) -> Option<u64> {
        match self {
            Operator::Add => value.checked_add(operand),
            Operator::Multiply => value.checked_mul(operand),
            Operator::Power => value.checked_pow(operand.try_into().ok()?),
        }
    }
}

/// A range whose values are known to ascend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    min: u64,
    /// `None` for an open range.
    max: Option<u64>,
    operand: u64,
    operator: Operator,
}

impl Range {
    #[inline]
    pub fn contains(self, value: u64) -> bool {
        self.runs(value).any(|run| run.last == value)
    }

    #[inline]
    fn runs(self, ceiling: u64) -> impl Iterator<Item = Run> {
        let last = ceiling.min(self.max.unwrap_or(u64::MAX));
        let step = self.operand;
        let mut next = Some(self.min);
        std::iter::from_fn(move || {
            let first = next.take()?;
            if self.operator == Operator::Add {
                return Run { first, last, step }.up_to(last);
            }
            next = self.operator.apply(first, step);
            Run::consecutive(first, first).up_to(last)
        })
    }
}

/// How many of a resource a job accepts.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Count<'a> {
    Range(Range),
    Idset(Idset<'a>),
}

impl<'a> Count<'a> {
    pub fn is_open(self) -> bool {
        matches!(self, Count::Range(Range { max: None, .. }))
    }

    /// The values that are not above `ceiling`, ascending.
    pub fn runs(self, ceiling: u64) -> impl Iterator<Item = Run> + 'a {
        let (range, idset) = match self {
            Count::Range(range) => (Some(range.runs(ceiling)), None),
            Count::Idset(idset) => (None, Some(idset.runs())),
        };
        let listed = idset.into_iter().flatten();
        let listed = listed.map_while(move |run| run.up_to(ceiling));
        range.into_iter().flatten().chain(listed)
    }

    /// The largest value that is not above `ceiling`.
    pub fn fit(self, ceiling: u64) -> Option<u64> {
        self.runs(ceiling).last().map(|run| run.last)
    }
}
