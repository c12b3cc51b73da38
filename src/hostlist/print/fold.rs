//! Prints hosts as one folded list, by feeding them to the passes.

use super::blocks::{columns, Column};
use super::passes::{self, Line, Pass};
use super::Printer;
use crate::base::decimal::push_padded;
use crate::base::output::Writer;
use crate::hostlist::run::{insert_id, Family, Flow, Run};
use crate::hostlist::stems::{Stem, Stems};
use crate::hostlist::Dialect;

/// So many numbers of a name can be folded: as many as an expression may have groups.
const PASS_LIMIT: usize = 16;
/// Fewer runs than this are not searched for repeats.
const FEW_RUNS: usize = 8;

pub(crate) struct Folder {
    dialect: Dialect,
    passes: Vec<Pass>,
    has_terms: bool,
    stems: Stems,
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
    pub fn new(dialect: Dialect) -> Self {
        let passes = if dialect == Dialect::Flux {
            1
        } else {
            PASS_LIMIT
        };
        Folder {
            dialect,
            passes: (0..passes).map(|_| Pass::default()).collect(),
            has_terms: false,
            stems: Stems::default(),
            columns: Vec::new(),
            name: Vec::new(),
            tail: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Forgets a list that was not finished.
    pub fn begin(&mut self) {
        passes::reset(&mut self.passes);
        self.has_terms = false;
    }

    /// Ends the list, and tells whether it has left a line open.
    pub fn finish(&mut self, out: &mut Writer) -> Flow<bool> {
        let (passes, _, mut line) = self.parts(out);
        passes::close(passes, passes.len(), &mut line)?;
        Ok(std::mem::take(&mut self.has_terms))
    }

    fn parts<'a, 'w>(
        &'a mut self,
        out: &'a mut Writer<'w>,
    ) -> (&'a mut [Pass], &'a mut Stems, Line<'a, 'w>) {
        let line = Line {
            dialect: self.dialect,
            has_terms: &mut self.has_terms,
            out,
        };
        (&mut self.passes, &mut self.stems, line)
    }

    /// The plain way: every host enters the first pass.
    fn add(&mut self, family: Family, runs: &[Run], out: &mut Writer) -> Flow {
        let (passes, stems, mut line) = self.parts(out);
        stems.each(family, runs, |stem, runs| {
            if may_fold(stem, line.dialect) {
                return passes::add(passes, stem, runs, &mut line);
            }
            passes::close(passes, passes.len(), &mut line)?;
            for id in runs.iter().flat_map(|run| run.first..=run.last) {
                line.start_term(stem.head);
                if stem.digits > 0 {
                    push_padded(line.out.buffer(), id, stem.digits);
                    line.out.push(stem.tail);
                }
                line.out.spill()?;
            }
            Ok(())
        })
    }

    /// Whether a search for repeats is likely to pay, to judge by the first runs.
    fn is_promising(&self, runs: &[Run]) -> bool {
        runs.first_chunk::<FEW_RUNS>().is_some_and(|probe| {
            let ascends = probe.windows(2).all(|pair| pair[0].last < pair[1].first);
            ascends && probe.iter().all(|run| self.is_held(&[*run]))
        })
    }

    /// Whether a block can reach a later pass. In some dialects a list is printed as it is made.
    fn is_held(&self, block: &[Run]) -> bool {
        self.dialect.folds_lists() || matches!(block, [run] if run.first == run.last)
    }

    /// Like [`Folder::add`], with a short cut for repeats in the first `depth` of the columns.
    fn add_blocks(&mut self, hosts: Stretch, depth: usize, out: &mut Writer) -> Flow {
        let Stretch { family, runs, .. } = hosts;
        if runs.is_empty() {
            return Ok(());
        }
        let Some(&column) = self.columns[..depth].last().filter(|_| runs.len() > 1) else {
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
        self.values.clear();
        let gathered = values.map(|value| match self.values.last_mut() {
            Some(run) if run.last + 1 == value => run.last = value,
            _ => self.values.push(Run::single(value)),
        });
        let count = gathered.count();
        model.family.clone_into(&mut self.name);
        insert_id(&mut self.name, model.family, model.runs[0].first);
        self.passes[column.pass].tail().clone_into(&mut self.tail);
        let stem = Stem {
            head: &self.name[..column.start],
            digits: column.digits,
            tail: &self.tail,
        };
        let mut line = Line {
            dialect: self.dialect,
            has_terms: &mut self.has_terms,
            out,
        };
        passes::add(
            &mut self.passes[column.pass..],
            stem,
            &self.values,
            &mut line,
        )?;
        Ok(count)
    }
}

/// Whether the dialect folds names like this one at all.
fn may_fold(stem: Stem, dialect: Dialect) -> bool {
    stem.digits > 0 && (stem.tail.is_empty() || !matches!(dialect, Dialect::Flux | Dialect::Slurm))
}

impl Printer for Folder {
    fn print_runs(&mut self, family: Family, runs: &[Run], out: &mut Writer) -> Flow {
        if !self.is_promising(runs) || !may_fold(Stem::of(family), self.dialect) {
            return self.add(family, runs, out);
        }
        self.columns.clear();
        (self.columns).extend(columns(family).take(self.passes.len()).skip(1));
        let hosts = Stretch {
            family,
            runs,
            starts_whole: false,
            ends_whole: false,
        };
        self.add_blocks(hosts, self.columns.len(), out)
    }
}
