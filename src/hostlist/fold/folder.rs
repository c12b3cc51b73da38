//! Prints hosts as one folded list, in their order.
//!
//! Hosts that can join none of their neighbours go straight to the output, and all others to the
//! passes.

use super::feeder::{Feeder, NextHost};
use super::passes::PASS_LIMIT;
use super::ranges::{is_one_list, push_list};
use crate::base::lanes::are_equal;
use crate::base::output::Writer;
use crate::hostlist::dialect::Dialect;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::Run;
use crate::hostlist::sink::{Block, Ending, Printer};
use crate::hostlist::term::{Bracket, Term};
use crate::hostlist::tree::Node;
use crate::hostlist::walk::Walker;

/// A row of more runs than this is not worth holding back.
const FEW_RUNS: usize = 16;

pub(crate) struct Folder {
    feeder: Feeder,
    walker: Walker,
    row: HeldRow,
    /// What follows each head of a block.
    ending: Vec<u8>,
}

/// The last row, which waits until the next is known. If the two have the same tail and different
/// heads, as `r1n[1-4]-ib0` and `r2n[1-4]-ib0`, neither can take a host from the other.
#[derive(Default)]
struct HeldRow {
    head: Vec<u8>,
    /// Empty if no row is held.
    runs: Vec<Run>,
    tail: Vec<u8>,
    /// It is apart from the row before, and the dialect folds it at its bracket and nowhere else.
    may_be_final: bool,
}

impl Folder {
    pub fn new(dialect: Dialect) -> Self {
        Folder {
            feeder: Feeder::new(dialect),
            walker: Walker::default(),
            row: HeldRow::default(),
            ending: Vec::new(),
        }
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.feeder.passes.dialect
    }

    /// Forgets a list that was not finished.
    pub fn begin(&mut self) {
        self.row.runs.clear();
        self.feeder.passes.reset();
    }

    pub fn finish(&mut self, out: &mut Writer) -> Flow<Ending> {
        self.row.release(NextHost::Apart, &mut self.feeder, out)?;
        self.feeder.passes.close(0..PASS_LIMIT, out)?;
        Ok(self.feeder.passes.reset())
    }

    /// Prints a term that is folded already.
    pub(super) fn print_folded(&mut self, term: &[u8], out: &mut Writer) -> Flow {
        self.start_final_term(out)?;
        Ok(out.write(term)?)
    }

    /// Writes all that is held, and the comma before a term that joins none of it.
    fn start_final_term(&mut self, out: &mut Writer) -> Flow {
        self.row.release(NextHost::Apart, &mut self.feeder, out)?;
        self.feeder.passes.start_final_term(out)
    }
}

impl Printer for Folder {
    fn print_term(&mut self, term: &Term, out: &mut Writer) -> Flow {
        let (row, feeder) = (&mut self.row, &mut self.feeder);
        self.walker.regular(term, &mut |term| match &term.bracket {
            Some(bracket) if bracket.rest == Node::END && bracket.runs.len() <= FEW_RUNS => {
                row.replace(term.head, bracket, feeder, out)
            }
            _ => {
                row.release(NextHost::Unknown, feeder, out)?;
                feeder.add_term(term, NextHost::Unknown, out)
            }
        })
    }

    /// Only the first and the last term of a block can join other hosts. Those between are copied.
    fn print_block(&mut self, block: Block, out: &mut Writer) -> Flow {
        let is_final = |bracket: Bracket| {
            self.feeder.folds_only_at(&bracket)
                && is_one_list(bracket.runs, bracket.tails.is_empty())
        };
        let parts = block
            .split_ends()
            .filter(|_| block.bracket.map_or(true, is_final));
        let Some((first, between, last)) = parts else {
            return block
                .terms()
                .try_for_each(|term| self.print_term(&term, out));
        };
        self.print_term(&first, out)?;
        self.start_final_term(out)?;
        self.ending.clear();
        if let Some(bracket) = block.bracket {
            push_list(bracket.runs, self.dialect(), &mut self.ending);
            self.ending.extend_from_slice(bracket.tails);
        }
        self.ending.push(b',');
        between.push_to(out.buffer(), &[&self.ending]);
        // The next term writes its own comma.
        out.buffer().pop();
        out.spill()?;
        self.print_term(&last, out)
    }
}

impl HeldRow {
    /// Releases the row that is held, and holds this one.
    #[inline]
    fn replace(
        &mut self,
        head: &[u8],
        bracket: &Bracket,
        feeder: &mut Feeder,
        out: &mut Writer,
    ) -> Flow {
        let is_apart = !self.runs.is_empty()
            && are_equal(&self.tail, bracket.tails)
            && !are_equal(&self.head, head);
        if is_apart {
            self.release(NextHost::Apart, feeder, out)?;
            self.may_be_final = self.may_be_final || feeder.folds_only_at(bracket);
        } else {
            self.release(NextHost::Unknown, feeder, out)?;
            self.may_be_final = false;
            bracket.tails.clone_into(&mut self.tail);
        }
        head.clone_into(&mut self.head);
        self.runs.extend(bracket.runs.iter().copied());
        Ok(())
    }

    /// Prints the row if it is final, and otherwise gives it to the passes.
    #[inline]
    fn release(&mut self, next: NextHost, feeder: &mut Feeder, out: &mut Writer) -> Flow {
        if self.runs.is_empty() {
            return Ok(());
        }
        if self.may_be_final
            && next == NextHost::Apart
            && is_one_list(&self.runs, self.tail.is_empty())
        {
            feeder.passes.start_final_term(out)?;
            out.push(&self.head);
            push_list(&self.runs, feeder.passes.dialect, out.buffer());
            out.push_all([&self.tail]);
            out.spill()?;
        } else {
            let row = Term::new(&self.head, Bracket::only(&self.runs, &self.tail));
            feeder.add_term(&row, next, out)?;
        }
        self.runs.clear();
        Ok(())
    }
}
