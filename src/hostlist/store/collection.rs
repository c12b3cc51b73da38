//! Hosts gathered by family, in no order: the raw material of a set or of a sorted list.

use super::bag::{Bag, Ends};
use super::{check_size, Table};
use crate::hostlist::run::{Family, Flow, Run, Sink};

/// A list of unrelated names has a family for each, so one run does without a bag.
#[derive(Clone, Copy)]
enum Ids {
    One(Run),
    Bag(usize),
}

#[derive(Default)]
pub(super) struct Collection {
    pub families: Table,
    pub members: Members,
}

/// The ids of each family, by the family's index.
#[derive(Default)]
pub(super) struct Members {
    ids: Vec<Ids>,
    /// Those from `bags_used` on are left from an earlier list, and kept for their storage.
    bags: Vec<Bag>,
    bags_used: usize,
    size: usize,
    ends: Ends,
    /// Whether an id counts as often as it is added, or once.
    pub keeps_repeats: bool,
}

impl Collection {
    pub fn clear(&mut self) {
        self.families.clear();
        self.members.ids.clear();
        self.members.bags_used = 0;
        self.members.size = 0;
    }
}

impl Sink for Collection {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        self.members.add(self.families.intern(family), runs);
        check_size(self.families.size() + self.members.size)
    }
}

impl Members {
    fn add(&mut self, family: usize, mut runs: &[Run]) {
        if family == self.ids.len() {
            self.ids.push(Ids::One(runs[0]));
            self.size += size_of::<Ids>();
            runs = &runs[1..];
        }
        if !runs.is_empty() {
            let index = self.bag_of(family);
            let bag = &mut self.bags[index];
            let before = bag.size();
            bag.extend(runs, self.keeps_repeats);
            self.size = (self.size + bag.size()).saturating_sub(before);
        }
    }

    fn bag_of(&mut self, family: usize) -> usize {
        let run = match self.ids[family] {
            Ids::Bag(index) => return index,
            Ids::One(run) => run,
        };
        let index = self.bags_used;
        self.bags_used += 1;
        if index == self.bags.len() {
            self.bags.push(Bag::default());
        }
        self.bags[index].clear();
        self.bags[index].extend(&[run], self.keeps_repeats);
        self.ids[family] = Ids::Bag(index);
        self.size += 2 * size_of::<Bag>();
        index
    }

    /// Prepares for [`Members::joined`].
    pub fn join(&mut self) {
        self.bags[..self.bags_used].iter_mut().for_each(Bag::join);
    }

    /// A family's ids, as ascending runs that do not touch.
    #[inline]
    pub fn joined(&self, family: usize) -> &[Run] {
        match &self.ids[family] {
            Ids::One(run) => std::slice::from_ref(run),
            Ids::Bag(index) => self.bags[*index].joined(),
        }
    }

    /// Calls `visit` with a family's runs, ascending, and with how often each of their ids counts.
    #[inline]
    pub fn each_run(&mut self, family: usize, mut visit: impl FnMut(Run, u64) -> Flow) -> Flow {
        match self.ids[family] {
            Ids::One(run) => visit(run, 1),
            Ids::Bag(index) if self.keeps_repeats => {
                self.bags[index].each_counted(&mut self.ends, visit)
            }
            Ids::Bag(index) => self.bags[index].each_distinct(|run| visit(run, 1)),
        }
    }
}
