//! Finds where wanted hosts first occur in a list.

use super::Expander;
use crate::base::output::Writer;
use crate::hostlist::run::{count, countable, EachBatch, Family, Flow, Halt, Run, Sink};
use crate::hostlist::store::{overlaps, List, Seen, Set};

/// Ids of one family that were first met side by side, from `position` on.
struct Found {
    family: usize,
    run: Run,
    position: u64,
}

pub(crate) struct Finder<'a> {
    wanted: &'a List,
    set: &'a Set,
    seen: Seen,
    found: Vec<Found>,
    position: u128,
}

impl<'a> Finder<'a> {
    /// `set` holds the hosts of `wanted`.
    pub fn new(wanted: &'a List, set: &'a Set) -> Self {
        Finder {
            wanted,
            set,
            seen: Seen::default(),
            found: Vec::new(),
            position: 0,
        }
    }

    pub fn begin(&mut self) {
        self.seen.clear();
        self.found.clear();
        self.position = 0;
    }

    /// Ends the list, and tells whether it had every wanted host.
    pub fn finish(&mut self) -> Flow<bool> {
        countable(self.position)?;
        (self.found).sort_unstable_by_key(|found| (found.family, found.run));
        match self.each_position(|_| Ok(())) {
            Err(Halt::Satisfied) => Ok(false),
            other => other.map(|()| true),
        }
    }

    /// Prints the positions, once [`Finder::finish`] has found them all.
    pub fn print(&self, expander: &mut Expander, out: &mut Writer) -> Flow {
        self.each_position(|positions| expander.print_numbers(positions, out))
    }

    /// Visits the positions of the wanted hosts in turn, and halts at one that is absent.
    fn each_position(&self, mut visit: impl FnMut(Run) -> Flow) -> Flow {
        self.wanted
            .replay(&mut EachBatch(|family: Family, runs: &[Run]| {
                let (family, _) = self.set.members(family).ok_or(Halt::Satisfied)?;
                for &Run {
                    first: mut id,
                    last,
                } in runs
                {
                    while id <= last {
                        let found = self.locate(family, id).ok_or(Halt::Satisfied)?;
                        let position = |id: u64| found.position + (id - found.run.first);
                        visit(Run {
                            first: position(id),
                            last: position(last.min(found.run.last)),
                        })?;
                        id = found.run.last + 1;
                    }
                }
                Ok(())
            }))
    }

    fn locate(&self, family: usize, id: u64) -> Option<&Found> {
        let is_before = |found: &Found| (found.family, found.run.last) < (family, id);
        let found = self.found.get(self.found.partition_point(is_before))?;
        (found.family == family && found.run.first <= id).then_some(found)
    }
}

impl Sink for Finder<'_> {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        let Some((family, members)) = self.set.members(family) else {
            self.position += count(runs);
            return Ok(());
        };
        for &whole in runs {
            for common in overlaps(members, whole) {
                self.seen.insert(family, common, |run| {
                    let position = countable(self.position + u128::from(run.first - whole.first))?;
                    self.found.push(Found {
                        family,
                        run,
                        position,
                    });
                    Ok(())
                })?;
            }
            self.position += u128::from(whole.count());
        }
        Ok(())
    }
}
