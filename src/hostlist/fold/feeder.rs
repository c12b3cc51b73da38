//! Gives the passes the hosts of regular terms, as if each name entered pass 0.
//!
//! Most never do. The hosts of one id of a bracket are its *block*. If a block folds into one term,
//! then all do, and the bracket's runs go straight to the pass for its number, with that term as their
//! tail. Only the first and last block are looked into, since they may join their neighbours.

use super::passes::{Passes, PASS_LIMIT};
use super::ranges::{bracket_final_number, is_one_list, push_list};
use crate::base::output::Writer;
use crate::hostlist::dialect::Dialect;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{self, Id, Run};
use crate::hostlist::name::{count_numbers, id_of, last_number, NUMBER};
use crate::hostlist::term::{split_at_number, Bracket, Term};
use crate::hostlist::walk::with_id;

/// What is known of the host that comes after a bracket.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NextHost {
    /// It differs from the last host at the bracket's number or before, so they cannot join in a pass
    /// for a later number.
    Apart,
    Unknown,
}

pub(super) struct Feeder {
    pub passes: Passes,
    head: Vec<u8>,
    spare_tails: Vec<Vec<u8>>,
}

impl Feeder {
    pub fn new(dialect: Dialect) -> Self {
        let (passes, head, spare_tails) = (Passes::new(dialect), Vec::new(), Vec::new());
        Feeder {
            passes,
            head,
            spare_tails,
        }
    }

    /// Whether the dialect folds names that end with `ending` after their last number.
    #[inline]
    fn folds_before(&self, ending: &[u8]) -> bool {
        ending.is_empty() || !matches!(self.passes.dialect, Dialect::Flux | Dialect::Slurm)
    }

    /// The pass for the bracket before `tails`, if the dialect folds that number.
    fn pass_for(&self, tails: &[u8]) -> Option<usize> {
        let ending = match last_number(tails) {
            _ if tails.last() == Some(&NUMBER) => b"",
            Some(number) => &tails[number.end..],
            None => tails,
        };
        Some(count_numbers(tails))
            .filter(|&index| index < self.passes.count() && self.folds_before(ending))
    }

    /// Whether a row with this `tail` is final once its bracket has been folded.
    pub fn folds_only_at_bracket(&self, tail: &[u8]) -> bool {
        !self.passes.dialect.folds_lists() && self.pass_for(tail).is_some()
    }

    pub fn add_name(&mut self, name: &[u8], out: &mut Writer) -> Flow {
        let Some(number) =
            last_number(name).filter(|number| self.folds_before(&name[number.end..]))
        else {
            self.passes.start_final_term(out)?;
            out.push(name);
            return Ok(out.spill()?);
        };
        let run = Run::single(id_of(&name[number.clone()]));
        self.passes
            .add(0, &name[..number.start], &[run], &name[number.end..], out)
    }

    pub fn add_term(&mut self, term: &Term, next: NextHost, out: &mut Writer) -> Flow {
        let Some(bracket) = &term.bracket else {
            return self.add_name(term.head, out);
        };
        let mut head = std::mem::take(&mut self.head);
        term.head.clone_into(&mut head);
        self.add_bracket(&mut head, bracket, next, out)?;
        self.head = head;
        Ok(())
    }

    fn add_bracket(
        &mut self,
        head: &mut Vec<u8>,
        bracket: &Bracket,
        next: NextHost,
        out: &mut Writer,
    ) -> Flow {
        let mut tail = self.spare_tails.pop().unwrap_or_default();
        let pass = self
            .pass_for(bracket.tails)
            .filter(|_| self.fold_block(bracket, &mut tail));
        // Equal names join in pass 0, so for any other the bracket is cut between equal ids.
        let mut parts = bracket
            .runs
            .chunk_by(|left, right| pass == Some(0) || left.last != right.first)
            .peekable();
        while let Some(runs) = parts.next() {
            let next = if parts.peek().is_some() {
                NextHost::Unknown
            } else {
                next
            };
            let bracket = &Bracket { runs, ..*bracket };
            match pass {
                Some(0) => self.passes.add(0, head, runs, &tail, out)?,
                Some(index) => self.add_like_blocks(index, head, bracket, &tail, next, out)?,
                None => {
                    let mut ids = bracket.ids().peekable();
                    while let Some(id) = ids.next() {
                        self.add_block(
                            head,
                            bracket,
                            id,
                            ids.peek().map_or(next, |_| NextHost::Apart),
                            out,
                        )?;
                    }
                }
            }
        }
        self.spare_tails.push(tail);
        Ok(())
    }

    /// If a block of `bracket` folds into one term, spells what follows the id into `tail`.
    fn fold_block(&self, bracket: &Bracket, tail: &mut Vec<u8>) -> bool {
        let (
            Bracket {
                tree,
                mut tails,
                mut rest,
                ..
            },
            dialect,
        ) = (*bracket, self.passes.dialect);
        tail.clear();
        while let [first, others @ ..] = tree.branches(rest) {
            let (runs, text);
            (runs, (text, tails)) = (tree.all_runs(rest), split_at_number(tails));
            tail.extend_from_slice(text);
            match runs {
                _ if others.iter().any(|other| other.rest != first.rest) => return false,
                [run] if run.first == run.last => id::push(tail, run.first),
                _ if dialect.folds_lists() && is_one_list(runs, count_numbers(tails) == 0) => {
                    push_list(runs, dialect, tail)
                }
                _ => return false,
            }
            rest = first.rest;
        }
        tail.extend_from_slice(tails);
        if dialect == Dialect::Slurm && bracket.hosts_per_id() > 1 {
            bracket_final_number(tail);
        }
        tree.count(rest) == 1
    }

    /// Adds blocks that each fold into an id and `tail`, which pass `index` takes.
    fn add_like_blocks(
        &mut self,
        index: usize,
        head: &mut Vec<u8>,
        bracket: &Bracket,
        tail: &[u8],
        next: NextHost,
        out: &mut Writer,
    ) -> Flow {
        let count = id::count(bracket.runs, 1);
        let (first, last) = (
            bracket.runs[0].first,
            bracket.runs[bracket.runs.len() - 1].last,
        );
        let (opens, closes) = (!self.passes.are_empty(index), next == NextHost::Unknown);
        if count == 1 && (opens || closes) {
            return self.add_block(head, bracket, first, next, out);
        }
        if opens {
            self.add_block(head, bracket, first, NextHost::Apart, out)?;
        }
        let between = u128::from(opens)..count - u128::from(closes);
        bracket.each_part(between, |runs| {
            self.passes.add(index, head, runs, tail, out)
        })?;
        match closes {
            true => self.add_block(head, bracket, last, next, out),
            false => Ok(()),
        }
    }

    fn add_block(
        &mut self,
        head: &mut Vec<u8>,
        bracket: &Bracket,
        id: Id,
        next: NextHost,
        out: &mut Writer,
    ) -> Flow {
        with_id(head, bracket, id, |head| {
            if bracket.tree.is_leaf(bracket.rest) {
                return (0..bracket.hosts_per_id()).try_for_each(|_| self.add_name(head, out));
            }
            let mut brackets = bracket.next_brackets().peekable();
            while let Some(inner) = brackets.next() {
                let next = match brackets.peek() {
                    Some(later) if later.runs[0].first == inner.runs[inner.runs.len() - 1].last => {
                        NextHost::Unknown
                    }
                    Some(_) => NextHost::Apart,
                    None => next,
                };
                self.add_bracket(head, &inner, next, out)?;
            }
            Ok(())
        })?;
        match next {
            NextHost::Apart => self
                .passes
                .close(0..count_numbers(bracket.tails).min(PASS_LIMIT), out),
            NextHost::Unknown => Ok(()),
        }
    }
}
