//! The ids that have come by so far, for keeping only first occurrences as they stream.

use std::collections::BTreeMap;

use super::check_size;
use crate::hostlist::run::{Flow, Run};

/// About what one run takes in the tree.
const BYTES_PER_RUN: usize = 48;

/// Runs that do not touch. The key is a family's index and the last id; the value, the first.
#[derive(Default)]
pub(in crate::hostlist) struct Seen(BTreeMap<(usize, u64), u64>);

impl Seen {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds `run`, and calls `visit` with those parts of it that are new.
    pub fn insert(&mut self, family: usize, run: Run, mut visit: impl FnMut(Run) -> Flow) -> Flow {
        let (mut joined, mut first) = (run, run.first);
        loop {
            let later = (family, run.first.saturating_sub(1))..=(family, u64::MAX);
            let next = self
                .0
                .range(later)
                .next()
                .map(|(&(_, last), &first)| Run { first, last });
            let Some(old) = next.filter(|old| old.first <= run.last + 1) else {
                break;
            };
            if old.first <= run.first && run.last <= old.last {
                return Ok(());
            }
            if first < old.first {
                let last = old.first - 1;
                visit(Run { first, last })?;
            }
            first = old.last + 1;
            joined.first = joined.first.min(old.first);
            joined.last = joined.last.max(old.last);
            self.0.remove(&(family, old.last));
        }
        self.0.insert((family, joined.last), joined.first);
        if first <= run.last {
            visit(Run { first, ..run })?;
        }
        check_size(self.0.len() * BYTES_PER_RUN)
    }
}
