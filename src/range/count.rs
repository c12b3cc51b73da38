//! A count, which is a range or an idset, and the questions that can be asked of it.

use super::idset::Idset;
use super::progression::CountRange;
use super::run::SteppedRun;

/// How many of a resource a job accepts.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Count<'a> {
    Range(CountRange),
    Idset(Idset<'a>),
}

impl<'a> Count<'a> {
    pub fn is_open(self) -> bool {
        matches!(self, Count::Range(CountRange { max: None, .. }))
    }

    /// The values that are not above `ceiling`, ascending.
    pub fn runs(self, ceiling: u64) -> impl Iterator<Item = SteppedRun> + 'a {
        let (range, idset) = match self {
            Count::Range(range) => (Some(range.runs(ceiling)), None),
            Count::Idset(idset) => (None, Some(idset.runs())),
        };
        let listed = idset.into_iter().flatten();
        let listed = listed.map_while(move |run| run.up_to(ceiling));
        range.into_iter().flatten().chain(listed)
    }

    pub fn largest_up_to(self, ceiling: u64) -> Option<u64> {
        self.runs(ceiling).last().map(|run| run.last)
    }
}
