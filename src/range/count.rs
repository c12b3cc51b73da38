//! A count, which is a range or an idset, and the questions that can be asked of it.

use super::idset::Idset;
use super::progression::Range;
use super::run::Run;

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
