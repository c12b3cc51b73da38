//! A set of hosts that cuts runs into the parts inside it and outside it.

use super::collection::Collection;
use crate::hostlist::run::{Batch, Family, Flow, Run, Sink};

/// Add hosts to it as a [`Sink`], call [`Set::seal`], and then ask.
#[derive(Default)]
pub(crate) struct Set {
    added: Collection,
}

impl Sink for Set {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        self.added.runs(family, runs)
    }
}

impl Set {
    pub fn clear(&mut self) {
        self.added.clear();
    }

    pub fn seal(&mut self) {
        self.added.members.join();
    }

    /// The index of `family`, and its ids in the set, if it has any.
    #[inline]
    pub(in crate::hostlist) fn members(&self, family: Family) -> Option<(usize, &[Run])> {
        let index = self.added.families.find(family)?;
        Some((index, self.added.members.joined(index)))
    }

    /// Gives `sink` the hosts of `runs` that are in the set.
    pub fn keep(&self, family: Family, runs: &[Run], sink: &mut dyn Sink) -> Flow {
        let Some((_, members)) = self.members(family) else {
            return Ok(());
        };
        let mut batch = Batch::new();
        for &run in runs {
            overlaps(members, run).try_for_each(|common| batch.push(common, family, sink))?;
        }
        batch.flush(family, sink)
    }

    /// Gives `sink` the hosts of `runs` that are not in the set.
    pub fn remove(&self, family: Family, runs: &[Run], sink: &mut dyn Sink) -> Flow {
        let Some((_, members)) = self.members(family) else {
            return sink.runs(family, runs);
        };
        let mut batch = Batch::new();
        for &run in runs {
            let mut first = run.first;
            for common in overlaps(members, run).chain([Run::single(run.last + 1)]) {
                if first < common.first {
                    let last = common.first - 1;
                    batch.push(Run { first, last }, family, sink)?;
                }
                first = common.last + 1;
            }
        }
        batch.flush(family, sink)
    }
}

/// The parts of `run` that lie in `members`, which ascend.
#[inline]
pub(in crate::hostlist) fn overlaps(members: &[Run], run: Run) -> impl Iterator<Item = Run> + '_ {
    let start = members.partition_point(|member| member.last < run.first);
    let touched = members[start..]
        .iter()
        .take_while(move |member| member.first <= run.last);
    touched.map(move |member| Run {
        first: member.first.max(run.first),
        last: member.last.min(run.last),
    })
}
