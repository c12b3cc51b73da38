//! Prints hosts as one folded list, by feeding them to the passes.

use super::passes::{self, Line, Pass};
use super::Printer;
use crate::base::decimal::{push_padded, POWERS};
use crate::base::output::Writer;
use crate::hostlist::run::{insert_id, last_number, Family, Flow, Run, PLACE};
use crate::hostlist::stems::{Standing, Stem, Stems};
use crate::hostlist::Dialect;

/// So many numbers of a name can be folded: as many as an expression may have groups.
const PASS_LIMIT: usize = 16;
/// A shorter stretch is not worth the short cut.
const SHORTEST_STRETCH: usize = 8;

pub(crate) struct Folder {
    dialect: Dialect,
    passes: Vec<Pass>,
    has_terms: bool,
    stems: Stems,
    /// The name and the ids of a stretch.
    name: Vec<u8>,
    runs: Vec<Run>,
}

/// One number of a family, as a part of the id.
#[derive(Clone, Copy)]
struct Column {
    /// Which pass folds it.
    pass: usize,
    start: usize,
    digits: usize,
    /// What one step of this number adds to the id.
    unit: u64,
}

impl Column {
    fn value(self, id: u64) -> u64 {
        id / self.unit % POWERS[self.digits]
    }

    /// The column, not the last, in which alone two ids differ.
    fn between(family: Family, left: u64, right: u64) -> Option<Column> {
        let (mut end, mut unit) = (family.len(), 1);
        for pass in 0..PASS_LIMIT {
            let number = last_number(&family[..end]).filter(|at| family[at.start] == PLACE)?;
            let column = Column {
                pass,
                start: number.start,
                digits: number.len(),
                unit,
            };
            (end, unit) = (number.start, unit * POWERS[number.len()]);
            if left % unit != right % unit {
                return (pass > 0 && left / unit == right / unit).then_some(column);
            }
        }
        None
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
            name: Vec::new(),
            runs: Vec::new(),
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
        stems.each(family, runs, |stem, runs, standing| {
            if may_fold(stem, line.dialect) {
                return match standing {
                    Standing::Edge => passes::add(passes, stem, runs, &mut line),
                    _ => passes::add_whole(
                        passes,
                        stem,
                        runs,
                        standing == Standing::Again,
                        &mut line,
                    ),
                };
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

    /// Finds a stretch at the start of `runs`: single hosts, each of which differs from the one
    /// before it in the same earlier number alone, as `n1-eth0 n2-eth0 n4-eth0` do. Leaves the
    /// values of that number in `self.runs`, less those of the first host and the last, and
    /// returns the number of hosts.
    fn find_stretch(&mut self, family: Family, runs: &[Run]) -> Option<(Column, usize)> {
        let probe = runs.get(..SHORTEST_STRETCH)?;
        if probe.iter().any(|run| run.first != run.last) {
            return None;
        }
        let column = Column::between(family, runs[0].first, runs[1].first)?;
        let mut previous = column.value(runs[0].first);
        let base = runs[0].first - previous * column.unit;
        self.runs.clear();
        let mut length = 1;
        for run in &runs[1..] {
            let value = run.first.wrapping_sub(base) / column.unit;
            let fits = value < POWERS[column.digits] && run.last == base + value * column.unit;
            if !fits || run.first != run.last || value == previous {
                break;
            }
            match self.runs.last_mut() {
                _ if length == 1 => {}
                Some(last) if last.last + 1 == previous => last.last = previous,
                _ => self.runs.push(Run::single(previous)),
            }
            (previous, length) = (value, length + 1);
        }
        (length >= 3).then_some((column, length))
    }

    /// The inner hosts of a stretch can join nothing before the pass of its column, so they go
    /// straight there, as runs. `id` is any of theirs.
    fn add_inner_hosts(
        &mut self,
        family: Family,
        id: u64,
        column: Column,
        out: &mut Writer,
    ) -> Flow {
        family.clone_into(&mut self.name);
        insert_id(&mut self.name, family, id);
        let stem = Stem {
            head: &self.name[..column.start],
            digits: column.digits,
            tail: &self.name[column.start + column.digits..],
        };
        let mut line = Line {
            dialect: self.dialect,
            has_terms: &mut self.has_terms,
            out,
        };
        passes::close(&mut self.passes, column.pass, &mut line)?;
        passes::add(&mut self.passes[column.pass..], stem, &self.runs, &mut line)
    }
}

/// Whether the dialect folds names like this one at all.
fn may_fold(stem: Stem, dialect: Dialect) -> bool {
    stem.digits > 0 && (stem.tail.is_empty() || !matches!(dialect, Dialect::Flux | Dialect::Slurm))
}

impl Printer for Folder {
    fn print_runs(&mut self, family: Family, mut runs: &[Run], out: &mut Writer) -> Flow {
        if runs.len() >= SHORTEST_STRETCH && self.passes.len() > 1 {
            let stem = Stem::of(family);
            while stem.has_places() && may_fold(stem, self.dialect) {
                let Some((column, length)) = self.find_stretch(family, runs) else {
                    break;
                };
                self.add(family, &runs[..1], out)?;
                self.add_inner_hosts(family, runs[0].first, column, out)?;
                runs = &runs[length - 1..];
            }
        }
        self.add(family, runs, out)
    }
}
