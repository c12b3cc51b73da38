//! The short cut for names of several numbers: a block is folded once, and the blocks that repeat
//! it go straight to the pass of the number in which they differ.

use super::blocks::{columns, Column};
use super::passes::{self, Line};
use super::Folder;
use crate::base::output::Writer;
use crate::hostlist::run::{insert_id, Family, Flow, Run};
use crate::hostlist::stems::Stem;

/// Fewer runs than this are not searched for repeats.
const FEW_RUNS: usize = 8;

/// Storage for the short cut.
#[derive(Default)]
pub(super) struct Repeats {
    /// The numbers of the current family but for its last, from right to left.
    columns: Vec<Column>,
    /// The name, the folded tail and the values of some repeated blocks.
    name: Vec<u8>,
    tail: Vec<u8>,
    values: Vec<Run>,
}

/// Runs of one family. An end is *whole* if no block goes on beyond it.
#[derive(Clone, Copy)]
struct Stretch<'a> {
    family: Family<'a>,
    runs: &'a [Run],
    starts_whole: bool,
    ends_whole: bool,
}

impl Stretch<'_> {
    /// A part that is cut out between blocks.
    fn part(self, start: usize, end: usize) -> Self {
        Stretch {
            family: self.family,
            runs: &self.runs[start..end],
            starts_whole: self.starts_whole || start > 0,
            ends_whole: self.ends_whole || end < self.runs.len(),
        }
    }
}

impl Folder {
    /// Whether a search for repeats is likely to pay, to judge by the first runs.
    pub(super) fn may_have_repeats(&self, runs: &[Run]) -> bool {
        runs.first_chunk::<FEW_RUNS>().is_some_and(|probe| {
            let ascends = probe.windows(2).all(|pair| pair[0].last < pair[1].first);
            ascends && probe.iter().all(|run| self.is_held(&[*run]))
        })
    }

    /// Like [`Folder::add`], but quicker if there are repeats.
    pub(super) fn add_with_repeats(
        &mut self,
        family: Family,
        runs: &[Run],
        out: &mut Writer,
    ) -> Flow {
        self.repeats.columns.clear();
        (self.repeats.columns).extend(columns(family).take(self.passes.len()).skip(1));
        let hosts = Stretch {
            family,
            runs,
            starts_whole: false,
            ends_whole: false,
        };
        self.add_blocks(hosts, self.repeats.columns.len(), out)
    }

    /// Whether a block can reach a later pass. In some dialects a list is printed as it is made.
    fn is_held(&self, block: &[Run]) -> bool {
        self.dialect.folds_lists() || matches!(block, [run] if run.first == run.last)
    }

    /// Adds `hosts`, and looks for repeats in the first `depth` of the columns.
    fn add_blocks(&mut self, hosts: Stretch, depth: usize, out: &mut Writer) -> Flow {
        let Stretch { family, runs, .. } = hosts;
        if runs.is_empty() {
            return Ok(());
        }
        let Some(&column) = self.repeats.columns[..depth]
            .last()
            .filter(|_| runs.len() > 1)
        else {
            return self.add(family, runs, out);
        };
        let (mut added, mut end) = (0, 0);
        while end < runs.len() {
            let block = column.first_block(&runs[end..]);
            let (start, model) = (end, hosts.part(end, end + block.len()));
            end += block.len();
            if !(model.starts_whole && self.is_held(block)) {
                continue;
            }
            let mut repeats = column.repeats(block, &runs[end..], hosts.ends_whole);
            let Some(value) = repeats.next() else {
                continue;
            };
            self.add_blocks(hosts.part(added, start), depth - 1, out)?;
            if self.add_model(model, column, out)? {
                let values = std::iter::once(value).chain(repeats);
                end += block.len() * self.add_repeats(model, column, values, out)?;
            }
            added = end;
        }
        self.add_blocks(hosts.part(added, end), depth - 1, out)
    }

    /// Folds a block up to the pass of its column, and tells whether it got there as one term.
    /// In the earlier passes it can join nothing outside itself.
    fn add_model(&mut self, block: Stretch, column: Column, out: &mut Writer) -> Flow<bool> {
        let arrivals = |folder: &mut Self, out: &mut Writer| -> Flow<u64> {
            let (passes, _, mut line) = folder.parts(out);
            passes::close(passes, column.pass, &mut line)?;
            Ok(passes[column.pass].arrivals())
        };
        let before = arrivals(self, out)?;
        self.add_blocks(block, column.pass - 1, out)?;
        Ok(arrivals(self, out)? == before + 1)
    }

    /// Gives the pass of `column` the term of `model` again, for each of `values`. Returns their
    /// number.
    fn add_repeats(
        &mut self,
        model: Stretch,
        column: Column,
        values: impl Iterator<Item = u64>,
        out: &mut Writer,
    ) -> Flow<usize> {
        self.repeats.values.clear();
        let gathered = values.map(|value| match self.repeats.values.last_mut() {
            Some(run) if run.last + 1 == value => run.last = value,
            _ => self.repeats.values.push(Run::single(value)),
        });
        let count = gathered.count();
        model.family.clone_into(&mut self.repeats.name);
        insert_id(&mut self.repeats.name, model.family, model.runs[0].first);
        self.passes[column.pass]
            .tail()
            .clone_into(&mut self.repeats.tail);
        let stem = Stem {
            head: &self.repeats.name[..column.start],
            digits: column.digits,
            tail: &self.repeats.tail,
        };
        let mut line = Line {
            dialect: self.dialect,
            has_terms: &mut self.has_terms,
            out,
        };
        passes::add(
            &mut self.passes[column.pass..],
            stem,
            &self.repeats.values,
            &mut line,
        )?;
        Ok(count)
    }
}
