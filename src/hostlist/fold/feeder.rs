//! Gives the passes the hosts of regular terms, as if each name entered pass 0.
//!
//! Most never do. The hosts of one id of a group are its *block*. If a block folds into one term,
//! then all do, and the group's runs go straight to the pass for its number, with that term as their
//! tail. Only the first and last block are looked into, since they may join their neighbours.

use super::passes::{Passes, PASS_LIMIT};
use super::ranges::{bracket_final_number, is_one_list, push_list};
use crate::base::output::Writer;
use crate::hostlist::dialect::Dialect;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{self, Id, Run};
use crate::hostlist::name::{count_numbers, id_of, last_number, NUMBER};
use crate::hostlist::term::{split_at_number, Group, Term};
use crate::hostlist::walk::with_id;

/// What is known of the host that comes after a group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    /// It differs from the last host at the group's number or before, so they cannot join in a pass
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

    /// The pass for the group before `tails`, if the dialect folds that number.
    fn pass_for(&self, tails: &[u8]) -> Option<usize> {
        let ending = match last_number(tails) {
            _ if tails.last() == Some(&NUMBER) => b"",
            Some(number) => &tails[number.end..],
            None => tails,
        };
        Some(count_numbers(tails))
            .filter(|&index| index < self.passes.count() && self.folds_before(ending))
    }

    /// Whether a row with this `tail` is final once its group has been folded.
    pub fn folds_only_at_group(&self, tail: &[u8]) -> bool {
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
        (self.passes).add(0, &name[..number.start], &[run], &name[number.end..], out)
    }

    pub fn add_term(&mut self, term: &Term, next: Next, out: &mut Writer) -> Flow {
        let Some(group) = &term.group else {
            return self.add_name(term.head, out);
        };
        let mut head = std::mem::take(&mut self.head);
        term.head.clone_into(&mut head);
        self.add_group(&mut head, group, next, out)?;
        self.head = head;
        Ok(())
    }

    fn add_group(
        &mut self,
        head: &mut Vec<u8>,
        group: &Group,
        next: Next,
        out: &mut Writer,
    ) -> Flow {
        let mut tail = self.spare_tails.pop().unwrap_or_default();
        let pass = (self.pass_for(group.tails)).filter(|_| self.fold_block(group, &mut tail));
        // Equal names join in pass 0, so for any other the group is cut between equal ids.
        let mut parts = (group.runs)
            .chunk_by(|left, right| pass == Some(0) || left.last != right.first)
            .peekable();
        while let Some(runs) = parts.next() {
            let next = if parts.peek().is_some() {
                Next::Unknown
            } else {
                next
            };
            let group = &Group { runs, ..*group };
            match pass {
                Some(0) => self.passes.add(0, head, runs, &tail, out)?,
                Some(index) => self.add_like_blocks(index, head, group, &tail, next, out)?,
                None => {
                    let mut ids = group.ids().peekable();
                    while let Some(id) = ids.next() {
                        self.add_block(
                            head,
                            group,
                            id,
                            ids.peek().map_or(next, |_| Next::Apart),
                            out,
                        )?;
                    }
                }
            }
        }
        self.spare_tails.push(tail);
        Ok(())
    }

    /// If a block of `group` folds into one term, spells what follows the id into `tail`.
    fn fold_block(&self, group: &Group, tail: &mut Vec<u8>) -> bool {
        let (
            Group {
                tree,
                mut tails,
                mut rest,
                ..
            },
            dialect,
        ) = (*group, self.passes.dialect);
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
        if dialect == Dialect::Slurm && group.hosts_per_id() > 1 {
            bracket_final_number(tail);
        }
        tree.count(rest) == 1
    }

    /// Adds blocks that each fold into an id and `tail`, which pass `index` takes.
    fn add_like_blocks(
        &mut self,
        index: usize,
        head: &mut Vec<u8>,
        group: &Group,
        tail: &[u8],
        next: Next,
        out: &mut Writer,
    ) -> Flow {
        let count = id::count(group.runs, 1);
        let (first, last) = (group.runs[0].first, group.runs[group.runs.len() - 1].last);
        let (opens, closes) = (!self.passes.are_empty(index), next == Next::Unknown);
        if count == 1 && (opens || closes) {
            return self.add_block(head, group, first, next, out);
        }
        if opens {
            self.add_block(head, group, first, Next::Apart, out)?;
        }
        let between = u128::from(opens)..count - u128::from(closes);
        group.each_part(between, |runs| {
            self.passes.add(index, head, runs, tail, out)
        })?;
        match closes {
            true => self.add_block(head, group, last, next, out),
            false => Ok(()),
        }
    }

    fn add_block(
        &mut self,
        head: &mut Vec<u8>,
        group: &Group,
        id: Id,
        next: Next,
        out: &mut Writer,
    ) -> Flow {
        with_id(head, group, id, |head| {
            if group.tree.is_leaf(group.rest) {
                return (0..group.hosts_per_id()).try_for_each(|_| self.add_name(head, out));
            }
            let mut groups = group.next_groups().peekable();
            while let Some(inner) = groups.next() {
                let next = match groups.peek() {
                    Some(later) if later.runs[0].first == inner.runs[inner.runs.len() - 1].last => {
                        Next::Unknown
                    }
                    Some(_) => Next::Apart,
                    None => next,
                };
                self.add_group(head, &inner, next, out)?;
            }
            Ok(())
        })?;
        match next {
            Next::Apart => self
                .passes
                .close(0..count_numbers(group.tails).min(PASS_LIMIT), out),
            Next::Unknown => Ok(()),
        }
    }
}
