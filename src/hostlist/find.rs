//! Finds where wanted hosts first occur in a list.

use super::flow::{countable, Flow};
use super::list::List;
use super::set::{Filter, Keep, Set, SetBuilder};
use super::sink::Sink;
use super::term::{Bracket, Term};
use super::walk::Walker;
use crate::base::strings::StringTable;

/// This many hosts are looked up at a time, which bounds the memory however many are wanted.
const BATCH: u64 = 1 << 18;
/// Terms are held in parts of this many runs, in which a name is soon found.
const FEW_RUNS: usize = 16;

pub(crate) struct Finder<'a> {
    wanted: &'a List,
    wanted_set: &'a Set,
    /// The terms that have a wanted host, and where in the list each starts.
    terms: List,
    starts: Vec<u128>,
    /// The wanted hosts that have come.
    found: SetBuilder,
    /// How many hosts have come.
    count: u128,
    filter: Filter,
    part_walker: Walker,
    name_walker: Walker,
    /// The wanted hosts of one batch: as a set, and as names with their positions.
    batch: SetBuilder,
    names: StringTable,
    positions: Vec<u64>,
}

impl<'a> Finder<'a> {
    pub fn new(wanted: &'a List, wanted_set: &'a Set) -> Self {
        Finder {
            wanted,
            wanted_set,
            terms: List::default(),
            starts: Vec::new(),
            found: SetBuilder::default(),
            count: 0,
            filter: Filter::default(),
            part_walker: Walker::default(),
            name_walker: Walker::default(),
            batch: SetBuilder::default(),
            names: StringTable::default(),
            positions: Vec::new(),
        }
    }

    /// Forgets the list before.
    pub fn begin(&mut self) {
        self.terms.clear();
        self.starts.clear();
        self.found.clear();
        self.count = 0;
    }

    /// Ends the list, and tells whether it had every wanted host.
    pub fn has_found_all(&mut self) -> Flow<bool> {
        countable(self.count)?;
        Ok(self.found.seal()?.count() == self.wanted_set.count())
    }

    /// Visits the position of each wanted host in turn, if all have been found.
    pub fn each_position(&mut self, visit: &mut dyn FnMut(u64) -> Flow) -> Flow {
        let count = countable(self.wanted.count())?;
        for start in (0..count).step_by(BATCH as usize) {
            let batch = start..count.min(start.saturating_add(BATCH));
            self.batch.clear();
            let (wanted, part_walker) = (self.wanted, &mut self.part_walker);
            wanted.replay_part(batch.clone(), part_walker, &mut self.batch)?;
            self.locate_batch()?;
            let mut visit_name = |name: &[u8]| match self.names.find(name) {
                Some(number) => visit(self.positions[number]),
                None => Ok(()),
            };
            let mut visit_term = |term: &Term| self.name_walker.names(term, &mut visit_name);
            wanted.replay_part(batch, &mut self.part_walker, &mut visit_term)?;
        }
        Ok(())
    }

    /// Notes each host of the batch in `names`, and where it first occurs in `positions`.
    fn locate_batch(&mut self) -> Flow {
        self.names.clear();
        self.positions.clear();
        let (batch, mut starts) = (self.batch.seal()?, self.starts.iter());
        self.terms.replay(&mut |term: &Term| {
            let start = starts.next().copied().unwrap_or(0);
            let mut note_name = |name: &[u8]| {
                if self.names.intern(name) == self.positions.len() {
                    let position = start + term.position(name).unwrap_or(0);
                    self.positions.push(position as u64);
                }
                Ok(())
            };
            let mut note = |hosts: &Term| self.name_walker.names(hosts, &mut note_name);
            self.filter.apply(term, batch, Keep::Members, &mut note)
        })
    }

    /// Takes a term that a [`List`] holds as one entry.
    fn add(&mut self, term: &Term) -> Flow {
        let mut is_wanted = false;
        self.filter
            .apply(term, self.wanted_set, Keep::Members, &mut |hosts: &Term| {
                is_wanted = true;
                self.found.term(hosts)
            })?;
        if is_wanted {
            self.terms.term(term)?;
            self.starts.push(self.count);
        }
        self.count = self.count.saturating_add(term.count());
        Ok(())
    }
}

impl Sink for Finder<'_> {
    fn term(&mut self, term: &Term) -> Flow {
        let Some(bracket) = term.bracket else {
            return self.add(term);
        };
        let mut parts = bracket.runs.chunks(FEW_RUNS);
        parts.try_for_each(|runs| self.add(&Term::new(term.head, Bracket { runs, ..bracket })))
    }
}
