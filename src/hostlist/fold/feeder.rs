//! Gives the passes the hosts of regular terms, with the same result as if each name entered pass
//! 0.
//!
//! Most names never do. In `r[1-9]n[1-4]`, each rack has the *rest* `n[1-4]`. If the rest of one id
//! folds into one term, then that of every id does. So the runs `1-9` go straight to the pass for
//! their number, with the folded rest as their tail. Only the hosts of the first and the last id
//! are looked into, since they may join the terms before and after.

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
    /// It differs from the last host at the bracket's number or before, so they cannot join in a
    /// pass for a later number.
    Apart,
    Unknown,
}

/// A bracket in the walk through a term.
#[derive(Clone, Copy)]
struct Level<'a> {
    bracket: Bracket<'a>,
    /// How many numbers the names have after the bracket, which is the index of its pass.
    pass: usize,
    /// Whether the dialect folds these names at all.
    is_foldable: bool,
}

pub(super) struct Feeder {
    pub passes: Passes,
    head: Vec<u8>,
    spare_tails: Vec<Vec<u8>>,
}

impl Feeder {
    pub fn new(dialect: Dialect) -> Self {
        Feeder {
            passes: Passes::new(dialect),
            head: Vec::new(),
            spare_tails: Vec::new(),
        }
    }

    /// Whether the dialect folds names that have this `text` at their end.
    #[inline]
    fn folds_names_ending_with(&self, text: &[u8]) -> bool {
        let ends_with_number = || match text.last() {
            None | Some(&NUMBER) => true,
            Some(_) => last_number(text).is_some_and(|number| number.end == text.len()),
        };
        !matches!(self.passes.dialect, Dialect::Flux | Dialect::Slurm) || ends_with_number()
    }

    fn first_level<'a>(&self, bracket: &Bracket<'a>) -> Level<'a> {
        Level {
            bracket: *bracket,
            pass: count_numbers(bracket.tails),
            is_foldable: self.folds_names_ending_with(bracket.tails),
        }
    }

    fn has_pass(&self, level: &Level) -> bool {
        level.is_foldable && level.pass < self.passes.count()
    }

    /// Whether a row is final once its only `bracket` has been folded.
    pub fn folds_only_at(&self, bracket: &Bracket) -> bool {
        !self.passes.dialect.folds_lists() && self.has_pass(&self.first_level(bracket))
    }

    fn add_name(&mut self, name: &[u8], out: &mut Writer) -> Flow {
        let number = last_number(name);
        let Some(number) =
            number.filter(|number| self.folds_names_ending_with(&name[number.end..]))
        else {
            self.passes.start_final_term(out)?;
            out.push(name);
            return Ok(out.spill()?);
        };
        let (head, tail) = (&name[..number.start], &name[number.end..]);
        let run = Run::single(id_of(&name[number]));
        self.passes.add(0, head, &[run], tail, out)
    }

    pub fn add_term(&mut self, term: &Term, next: NextHost, out: &mut Writer) -> Flow {
        let Some(bracket) = &term.bracket else {
            return self.add_name(term.head, out);
        };
        let mut head = std::mem::take(&mut self.head);
        term.head.clone_into(&mut head);
        self.add_level(&mut head, &self.first_level(bracket), next, out)?;
        self.head = head;
        Ok(())
    }

    fn add_level(
        &mut self,
        head: &mut Vec<u8>,
        level: &Level,
        next: NextHost,
        out: &mut Writer,
    ) -> Flow {
        let mut tail = self.spare_tails.pop().unwrap_or_default();
        let has_tail = self.has_pass(level) && self.try_fold_rest(&level.bracket, &mut tail);
        if has_tail && level.pass == 0 {
            self.passes.add(0, head, level.bracket.runs, &tail, out)?;
        } else {
            // Equal names join in pass 0, so the bracket is cut where an id follows itself.
            let parts = level
                .bracket
                .runs
                .chunk_by(|left, right| left.last != right.first);
            let mut parts = parts.peekable();
            while let Some(runs) = parts.next() {
                let next = parts.peek().map_or(next, |_| NextHost::Unknown);
                let bracket = Bracket {
                    runs,
                    ..level.bracket
                };
                let part = &Level { bracket, ..*level };
                match has_tail {
                    true => self.add_ids_with_tail(head, part, &tail, next, out)?,
                    false => self.add_ids_one_by_one(head, part, next, out)?,
                }
            }
        }
        self.spare_tails.push(tail);
        Ok(())
    }

    /// If the rest of an id of `bracket` folds into one term, spells that into `tail`.
    fn try_fold_rest(&self, bracket: &Bracket, tail: &mut Vec<u8>) -> bool {
        let (tree, dialect) = (bracket.tree, self.passes.dialect);
        let (mut rest, mut tails) = (bracket.rest, bracket.tails);
        tail.clear();
        while let [first, others @ ..] = tree.branches(rest) {
            let (text, later_tails) = split_at_number(tails);
            tail.extend_from_slice(text);
            let makes_list = |runs| is_one_list(runs, count_numbers(later_tails) == 0);
            match tree.all_runs(rest) {
                _ if others.iter().any(|other| other.rest != first.rest) => return false,
                [run] if run.first == run.last => id::push(tail, run.first),
                runs if dialect.folds_lists() && makes_list(runs) => push_list(runs, dialect, tail),
                _ => return false,
            }
            (rest, tails) = (first.rest, later_tails);
        }
        tail.extend_from_slice(tails);
        if dialect == Dialect::Slurm && bracket.hosts_per_id() > 1 {
            bracket_final_number(tail);
        }
        // A name that is there twice is not spelt by this.
        tree.count(rest) == 1
    }

    /// Adds a bracket in which the rest of each id folds into `tail`.
    fn add_ids_with_tail(
        &mut self,
        head: &mut Vec<u8>,
        level: &Level,
        tail: &[u8],
        next: NextHost,
        out: &mut Writer,
    ) -> Flow {
        let runs = level.bracket.runs;
        let (first, last, count) = (runs[0].first, runs[runs.len() - 1].last, id::count(runs, 1));
        let first_may_join = !self.passes.are_empty(level.pass);
        let last_may_join = next == NextHost::Unknown;
        if count == 1 && (first_may_join || last_may_join) {
            return self.add_id(head, level, first, next, out);
        }
        if first_may_join {
            self.add_id(head, level, first, NextHost::Apart, out)?;
        }
        let between = u128::from(first_may_join)..count - u128::from(last_may_join);
        let add = |runs: &[Run]| self.passes.add(level.pass, head, runs, tail, out);
        level.bracket.each_part(between, add)?;
        match last_may_join {
            true => self.add_id(head, level, last, next, out),
            false => Ok(()),
        }
    }

    fn add_ids_one_by_one(
        &mut self,
        head: &mut Vec<u8>,
        level: &Level,
        next: NextHost,
        out: &mut Writer,
    ) -> Flow {
        let mut ids = level.bracket.ids().peekable();
        while let Some(id) = ids.next() {
            let next = ids.peek().map_or(next, |_| NextHost::Apart);
            self.add_id(head, level, id, next, out)?;
        }
        Ok(())
    }

    /// Adds the hosts that have this `id` in the bracket.
    fn add_id(
        &mut self,
        head: &mut Vec<u8>,
        level: &Level,
        id: Id,
        next: NextHost,
        out: &mut Writer,
    ) -> Flow {
        let outer = &level.bracket;
        with_id(head, outer, id, |head| {
            if outer.tree.is_leaf(outer.rest) {
                return (0..outer.hosts_per_id()).try_for_each(|_| self.add_name(head, out));
            }
            let pass = level.pass - 1 - count_numbers(outer.split_tails().0);
            let mut brackets = outer.next_brackets().peekable();
            while let Some(bracket) = brackets.next() {
                let last_id = bracket.runs[bracket.runs.len() - 1].last;
                let next = match brackets.peek() {
                    Some(later) if later.runs[0].first == last_id => NextHost::Unknown,
                    Some(_) => NextHost::Apart,
                    None => next,
                };
                self.add_level(
                    head,
                    &Level {
                        bracket,
                        pass,
                        ..*level
                    },
                    next,
                    out,
                )?;
            }
            Ok(())
        })?;
        match next {
            NextHost::Apart => self.passes.close(0..level.pass.min(PASS_LIMIT), out),
            NextHost::Unknown => Ok(()),
        }
    }
}
