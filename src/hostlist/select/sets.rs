//! The stages that treat hosts as members of sets.

use super::chain::Stage;
use crate::hostlist::flow::Flow;
use crate::hostlist::list::List;
use crate::hostlist::set::{Filter, Keep, Repeats, SeenHosts, Set, SetBuilder};
use crate::hostlist::sink::{Block, Sink};
use crate::hostlist::term::Term;
use crate::hostlist::walk::Walker;

/// Keeps the hosts that are in a set, or those that are not.
pub(crate) struct Restrict<'a> {
    set: &'a Set,
    keep: Keep,
    filter: Filter,
}

impl<'a> Restrict<'a> {
    pub fn new(set: &'a Set, keep: Keep) -> Self {
        let filter = Filter::default();
        Restrict { set, keep, filter }
    }
}

impl Stage for Restrict<'_> {
    fn term(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        self.filter.apply(term, self.set, self.keep, next)
    }
}

/// Removes the hosts of a list, and then appends those of them that were not there.
pub(crate) struct Xor<'a> {
    list: &'a List,
    set: &'a Set,
    /// The hosts of `list` that have come.
    common: SetBuilder,
    filter: Filter,
}

impl<'a> Xor<'a> {
    /// `set` holds the hosts of `list`.
    pub fn new(list: &'a List, set: &'a Set) -> Self {
        Xor {
            list,
            set,
            common: SetBuilder::default(),
            filter: Filter::default(),
        }
    }
}

impl Stage for Xor<'_> {
    fn begin(&mut self) {
        self.common.clear();
    }

    fn term(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        // What is kept goes first, since the next stage may soon have enough of an endless term.
        self.filter.apply(term, self.set, Keep::Others, next)?;
        self.filter
            .apply(term, self.set, Keep::Members, &mut self.common)
    }

    fn finish(&mut self, next: &mut dyn Sink) -> Flow {
        let common = self.common.seal()?;
        self.list
            .replay(&mut |term: &Term| self.filter.apply(term, common, Keep::Others, next))
    }
}

/// Keeps the first occurrence of each host.
#[derive(Default)]
pub(crate) struct Unique {
    seen: SeenHosts,
    walker: Walker,
}

impl Stage for Unique {
    fn begin(&mut self) {
        self.seen.clear();
    }

    fn term(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        let mut pass_new = |term: &Term| self.seen.pass_new(term, next);
        self.walker.regular(term, &mut pass_new)
    }
}

pub(crate) struct Sort(SetBuilder);

impl Sort {
    pub fn new(repeats: Repeats) -> Self {
        Sort(SetBuilder::new(repeats))
    }
}

impl Stage for Sort {
    fn begin(&mut self) {
        self.0.clear();
    }

    fn term(&mut self, term: &Term, _: &mut dyn Sink) -> Flow {
        self.0.term(term)
    }

    fn block(&mut self, block: Block, _: &mut dyn Sink) -> Flow {
        self.0.block(block)
    }

    fn finish(&mut self, next: &mut dyn Sink) -> Flow {
        self.0.seal()?.replay(next)
    }
}
