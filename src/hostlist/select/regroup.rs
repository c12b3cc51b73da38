//! Gathers the hosts of two families that take turns, for a sink that ignores their order.
//!
//! Shuffled numbers that are not padded make such a pair. Their runs come a few at a time, and a
//! sorter would spend most of its time looking up the family.

use super::Stage;
use crate::hostlist::run::{Family, Flow, Run, Sink};
use crate::hostlist::slice::Slice;

/// So many runs are worth passing on.
const ENOUGH: usize = 256;

#[derive(Default)]
struct Gathered {
    family: Vec<u8>,
    runs: Vec<Run>,
}

impl Gathered {
    fn flush(&mut self, next: &mut dyn Sink) -> Flow {
        if !self.runs.is_empty() {
            next.runs(&self.family, &self.runs)?;
        }
        self.runs.clear();
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Regroup {
    families: [Gathered; 2],
    /// The index of the one that came last.
    latest: usize,
}

impl Stage for Regroup {
    fn begin(&mut self) {
        (self.families.iter_mut()).for_each(|gathered| gathered.runs.clear());
    }

    fn runs(&mut self, family: Family, runs: &[Run], next: &mut dyn Sink) -> Flow {
        self.latest ^= 1;
        if self.families[self.latest].family != family {
            if self.families[self.latest ^ 1].family == family {
                self.latest ^= 1;
            } else {
                self.families[self.latest].flush(next)?;
                family.clone_into(&mut self.families[self.latest].family);
            }
        }
        let gathered = &mut self.families[self.latest];
        if gathered.runs.is_empty() && runs.len() >= ENOUGH / 4 {
            return next.runs(family, runs);
        }
        gathered.runs.extend_from_slice(runs);
        match gathered.runs.len() < ENOUGH {
            true => Ok(()),
            false => gathered.flush(next),
        }
    }

    fn slice(&mut self, slice: Slice, next: &mut dyn Sink) -> Flow {
        next.slice(slice)
    }

    fn finish(&mut self, next: &mut dyn Sink) -> Flow<bool> {
        (self.families.iter_mut()).try_for_each(|gathered| gathered.flush(next))?;
        Ok(true)
    }
}
