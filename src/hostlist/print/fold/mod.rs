//! Prints hosts as one folded list, by feeding them to the passes.

mod blocks;
mod passes;
mod repeats;

use self::passes::{Line, Pass};
use self::repeats::Repeats;
use super::Printer;
use crate::base::decimal::push_padded;
use crate::base::output::Writer;
use crate::hostlist::run::{Family, Flow, Run};
use crate::hostlist::stems::{Stem, Stems};
use crate::hostlist::Dialect;

/// So many numbers of a name can be folded: as many as an expression may have groups.
const PASS_LIMIT: usize = 16;

pub(crate) struct Folder {
    dialect: Dialect,
    passes: Vec<Pass>,
    has_terms: bool,
    stems: Stems,
    repeats: Repeats,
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
            repeats: Repeats::default(),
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
}

/// Whether the dialect folds names like this one at all.
fn may_fold(stem: Stem, dialect: Dialect) -> bool {
    stem.digits > 0 && (stem.tail.is_empty() || !matches!(dialect, Dialect::Flux | Dialect::Slurm))
}

impl Printer for Folder {
    fn print_runs(&mut self, family: Family, runs: &[Run], out: &mut Writer) -> Flow {
        match self.may_have_repeats(runs) && may_fold(Stem::of(family), self.dialect) {
            true => self.add_with_repeats(family, runs, out),
            false => self.add(family, runs, out),
        }
    }
}
