//! The stages that treat hosts as members of sets.

use super::Stage;
use crate::hostlist::run::{Batch, EachBatch, Family, Flow, Run, Sink};
use crate::hostlist::store::{check_size, List, Seen, Set, Sorter, Table};

/// Removes the hosts of a set.
pub(crate) struct Exclude<'a>(pub &'a Set);

impl Stage for Exclude<'_> {
    fn runs(&mut self, family: Family, runs: &[Run], next: &mut dyn Sink) -> Flow {
        self.0.remove(family, runs, next)
    }
}

/// Keeps the hosts of a set.
pub(crate) struct Intersect<'a>(pub &'a Set);

impl Stage for Intersect<'_> {
    fn runs(&mut self, family: Family, runs: &[Run], next: &mut dyn Sink) -> Flow {
        self.0.keep(family, runs, next)
    }
}

/// Removes the hosts of a list, and then appends those of them that were not there.
pub(crate) struct Xor<'a> {
    list: &'a List,
    set: &'a Set,
    common: Set,
}

impl<'a> Xor<'a> {
    /// `set` holds the hosts of `list`.
    pub fn new(list: &'a List, set: &'a Set) -> Self {
        let common = Set::default();
        Xor { list, set, common }
    }
}

impl Stage for Xor<'_> {
    fn begin(&mut self) {
        self.common.clear();
    }

    fn runs(&mut self, family: Family, runs: &[Run], next: &mut dyn Sink) -> Flow {
        self.set.keep(family, runs, &mut self.common)?;
        self.set.remove(family, runs, next)
    }

    fn finish(&mut self, next: &mut dyn Sink) -> Flow<bool> {
        self.common.seal();
        let absent = |family: Family, runs: &[Run]| self.common.remove(family, runs, next);
        self.list.replay(&mut EachBatch(absent)).map(|()| true)
    }
}

/// Keeps the first occurrence of each host.
#[derive(Default)]
pub(crate) struct Unique {
    families: Table,
    seen: Seen,
}

impl Stage for Unique {
    fn begin(&mut self) {
        self.families.clear();
        self.seen.clear();
    }

    fn runs(&mut self, family: Family, runs: &[Run], next: &mut dyn Sink) -> Flow {
        let index = self.families.intern(family);
        check_size(self.families.size())?;
        let mut batch = Batch::new();
        for &run in runs {
            (self.seen).insert(index, run, |new| batch.push(new, family, next))?;
        }
        batch.flush(family, next)
    }
}

pub(crate) struct Sort(Sorter);

impl Sort {
    /// Also drops repeats if `unique`.
    pub fn new(unique: bool) -> Self {
        Sort(Sorter::new(unique))
    }
}

impl Stage for Sort {
    fn ignores_order(&self) -> bool {
        true
    }

    fn begin(&mut self) {
        self.0.clear();
    }

    fn runs(&mut self, family: Family, runs: &[Run], _: &mut dyn Sink) -> Flow {
        self.0.runs(family, runs)
    }

    fn finish(&mut self, next: &mut dyn Sink) -> Flow<bool> {
        self.0.replay(next).map(|()| true)
    }
}
