//! The hosts that have come so far, to let each pass only once.
//!
//! A [`Set`] cannot grow, so there are several, each less than half the size of the one before. A
//! new one is merged with those that are not much larger. Single names wait in a [`NameTable`].
//! None of this is needed for as long as the hosts come in sort order: see [`SortedStart`].

use std::collections::BTreeMap;

use super::builder::SetBuilder;
use super::filter::{Filter, Keep};
use super::members::Set;
use super::name_table::NameTable;
use super::sorted_start::SortedStart;
use crate::hostlist::flow::{check_size, Flow};
use crate::hostlist::id::{Id, Run};
use crate::hostlist::name::SplitName;
use crate::hostlist::sink::{Counter, Sink};
use crate::hostlist::term::{Bracket, Term};
use crate::hostlist::tree::{IdTree, Memo, Node};
use crate::hostlist::walk::Walker;

/// A term is taken name by name if it has at most this many hosts, plus two for each of its runs.
const SMALL_TERM: u128 = 64;
/// A sorted start of no more hosts than this is moved to the name table, and not made a set.
const SHORT_START: u128 = 1000;
/// When they take this many bytes, the names are made into a set, which holds close ones in less
/// room.
const MOST_NAME_BYTES: usize = 64 << 20;

#[derive(Default)]
pub(crate) struct SeenHosts {
    /// It has all the hosts until it refuses a term.
    sorted_start: SortedStart,
    /// The sorted start has ended. This stays set for later lists, since ending one for each line
    /// of `-l` would be slow.
    needs_lookups: bool,
    names: NameTable,
    sets: Vec<Set>,
    /// One for each set.
    filters: Vec<Filter>,
    walker: Walker,
    name: SplitName,
}

impl SeenHosts {
    pub fn clear(&mut self) {
        if !self.needs_lookups {
            self.sorted_start.clear();
        }
        self.names.clear();
        self.sets.clear();
    }

    /// Gives `next` the hosts of a regular `term` that have not come before.
    pub fn pass_new(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        if !self.needs_lookups {
            if self.sorted_start.try_add(term)? {
                return next.term(term);
            }
            self.end_sorted_start()?;
        }
        match &term.bracket {
            Some(bracket) if bracket.count() > 2 * bracket.runs.len() as u128 + SMALL_TERM => {
                self.pass_new_ranges(term.head, bracket, next)
            }
            _ => self.pass_new_names(term, next),
        }
    }

    fn end_sorted_start(&mut self) -> Flow {
        self.needs_lookups = true;
        let earlier = std::mem::take(&mut self.sorted_start).hosts.into_set()?;
        // Each set costs every later name a lookup, so a few hosts do not get one.
        if earlier.count() <= SHORT_START {
            let nowhere = &mut Counter::default();
            return earlier.replay(&mut |term: &Term| self.pass_new_names(term, nowhere));
        }
        self.sets.push(earlier);
        Ok(())
    }

    fn pass_new_names(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        self.walker.names(term, &mut |name| {
            if !self.sets.is_empty() {
                self.name.read_name(name);
            }
            let is_old =
                self.sets.iter().any(|set| set.has(&self.name)) || !self.names.insert(name);
            match is_old {
                true => Ok(()),
                false => next.term(&Term::name(name)),
            }
        })?;
        match self.names.size() < MOST_NAME_BYTES {
            true => Ok(()),
            false => self.move_names_to_set(),
        }
    }

    fn pass_new_ranges(&mut self, head: &[u8], bracket: &Bracket, next: &mut dyn Sink) -> Flow {
        self.move_names_to_set()?;
        self.filters.resize_with(self.sets.len(), Filter::default);
        let (mut tree, mut new) = (IdTree::default(), SetBuilder::default());
        let root = without_repeats(std::iter::once(*bracket), &mut tree, &mut Memo::default())?;
        for branch in tree.branches(root) {
            let term = Term::new(head, Bracket::of_branch(&tree, branch, bracket.tails));
            pass_absent(&term, &self.sets, &mut self.filters, &mut |term: &Term| {
                new.term(term)?;
                next.term(term)
            })?;
        }
        self.add(new)
    }

    fn move_names_to_set(&mut self) -> Flow {
        if self.names.is_empty() {
            return Ok(());
        }
        let mut builder = SetBuilder::default();
        let add = |name: &[u8]| builder.term(&Term::name(name));
        self.names.each_name(add)?;
        self.names.clear();
        self.add(builder)
    }

    fn add(&mut self, mut builder: SetBuilder) -> Flow {
        let mut size = builder.seal()?.size();
        while let Some(last) = self.sets.last().filter(|last| last.size() <= 2 * size) {
            last.replay(&mut builder)?;
            size += last.size();
            self.sets.pop();
        }
        self.sets.push(builder.into_set()?);
        check_size(self.sets.iter().map(Set::size).sum())
    }
}

/// Gives `next` the hosts of `term` that are in none of `sets`.
fn pass_absent(term: &Term, sets: &[Set], filters: &mut [Filter], next: &mut dyn Sink) -> Flow {
    let (Some((set, sets)), Some((filter, filters))) =
        (sets.split_first(), filters.split_first_mut())
    else {
        return next.term(term);
    };
    filter.apply(term, set, Keep::Others, &mut |term: &Term| {
        pass_absent(term, sets, filters, next)
    })
}

/// The node that has the hosts of some `brackets` of one number once, each where it first came.
///
/// In a term, an id that comes twice has the same hosts after it both times. So it is enough to
/// drop the repeated ids of each bracket.
fn without_repeats<'a>(
    brackets: impl Iterator<Item = Bracket<'a>>,
    tree: &mut IdTree,
    memo: &mut Memo<Node, Node>,
) -> Flow<Node> {
    let (start, mut covered) = (tree.start(), BTreeMap::new());
    for bracket in brackets {
        let rest = match memo.get(&bracket.rest) {
            _ if bracket.tree.is_leaf(bracket.rest) => Node::END,
            Some(&rest) => rest,
            None => {
                let rest = without_repeats(bracket.next_brackets(), tree, memo)?;
                *memo.entry(bracket.rest).or_insert(rest)
            }
        };
        for &run in bracket.runs {
            cover(&mut covered, run, |new| tree.push(start, new, 1, rest))?;
        }
    }
    Ok(tree.finish(start).expect("a bracket has an id"))
}

/// Adds `run` to the `covered` runs, which map their last id to their first, and visits the parts
/// of it that were not there.
fn cover(covered: &mut BTreeMap<Id, Id>, run: Run, mut visit: impl FnMut(Run) -> Flow) -> Flow {
    let (mut joined, mut next) = (run, run.first);
    while let Some((&last, &first)) = covered.range(run.first..).next() {
        if first > run.last {
            break;
        }
        covered.remove(&last);
        if next < first {
            visit(Run::new(next, first - 1))?;
        }
        next = last + 1;
        joined = Run::new(joined.first.min(first), joined.last.max(last));
    }
    covered.insert(joined.last, joined.first);
    match next <= run.last {
        true => visit(Run { first: next, ..run }),
        false => Ok(()),
    }
}
