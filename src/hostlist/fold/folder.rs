//! Prints hosts as one folded list, in their order.
//!
//! The result is as if each name entered pass 0, but most hosts never do: a run goes straight to
//! the pass of its number, and names that can join no neighbour go straight to the output.

use memchr::{memchr, memrchr};

use super::passes::{Passes, PASS_LIMIT};
use crate::base::output::Writer;
use crate::hostlist::dialect::Dialect;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{self, Id, Run};
use crate::hostlist::name::{count_numbers, id_of, last_number};
use crate::hostlist::sink::{Ending, NameBlock, Printer};
use crate::hostlist::term::{Group, Term};
use crate::hostlist::tree::Node;
use crate::hostlist::walk::{as_row, with_id, Walker};

pub(crate) struct Folder {
    feeder: Feeder,
    walker: Walker,
    head: Vec<u8>,
}

/// Gives the passes the hosts of regular terms.
struct Feeder {
    passes: Passes,
    /// The last id of the last row, and the pass that has the row's head and tail. It waits until
    /// the next host is known, which it might join in an earlier pass.
    waiting: Option<(usize, Id)>,
    /// Storage for a name, the tail of a row, and the tail of a block.
    name: Vec<u8>,
    row_tail: Vec<u8>,
    block_tail: Vec<u8>,
}

impl Folder {
    pub fn new(dialect: Dialect) -> Self {
        let feeder = Feeder {
            passes: Passes::new(dialect),
            waiting: None,
            name: Vec::new(),
            row_tail: Vec::new(),
            block_tail: Vec::new(),
        };
        Folder {
            feeder,
            walker: Walker::default(),
            head: Vec::new(),
        }
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.feeder.passes.dialect
    }

    /// Forgets a list that was not finished.
    pub fn begin(&mut self) {
        self.feeder.waiting = None;
        self.feeder.passes.reset();
    }

    pub fn finish(&mut self, out: &mut Writer) -> Flow<Ending> {
        self.feeder.close(PASS_LIMIT, out)?;
        Ok(Ending::open_if(self.feeder.passes.reset()))
    }

    /// Prints a term that is folded already.
    pub(super) fn print_folded(&mut self, term: &[u8], out: &mut Writer) -> Flow {
        self.feeder.start_final_term(out)?;
        Ok(out.write(term)?)
    }
}

impl Printer for Folder {
    fn print_term(&mut self, term: &Term, out: &mut Writer) -> Flow {
        self.walker.regular(term, &mut |term| match &term.group {
            None => self.feeder.add_name(term.head, out),
            Some(group) if group.rest == Node::END => {
                self.feeder.add_row(term.head, group.runs, group.tails, out)
            }
            Some(group) => {
                term.head.clone_into(&mut self.head);
                self.feeder.add_group(&mut self.head, group, out)
            }
        })
    }

    fn print_names(&mut self, block: NameBlock, out: &mut Writer) -> Flow {
        let NameBlock { text, gap, count } = block;
        if count < 3 || gap.iter().skip(1).any(|&byte| byte == gap[0]) {
            return (block.iter()).try_for_each(|name| self.feeder.add_name(name, out));
        }
        let first_end = memchr(gap[0], text).unwrap_or(0);
        let last_end = text.len() - gap.len();
        let last_start = memrchr(gap[0], &text[..last_end]).unwrap_or(0) + gap.len();
        self.feeder.add_name(&text[..first_end], out)?;
        self.feeder.start_final_term(out)?;
        let (text, count) = (&text[first_end + gap.len()..last_start], count - 2);
        NameBlock { text, gap, count }.push_to(out.buffer(), b',');
        out.buffer().pop();
        self.feeder.add_name(&block.text[last_start..last_end], out)
    }
}

impl Feeder {
    /// Lets the waiting host in, and ends the terms of the first `count` passes. No host that comes
    /// next may be able to join in one of those.
    #[inline]
    fn close(&mut self, count: usize, out: &mut Writer) -> Flow {
        match self.waiting {
            Some((index, _)) if index <= count => self.release_into_row(out)?,
            _ => self.release_as_name(out)?,
        }
        self.passes.close(0..count, out)
    }

    #[inline]
    fn start_final_term(&mut self, out: &mut Writer) -> Flow {
        self.release_into_row(out)?;
        self.passes.start_final_term(out)
    }

    /// Adds the waiting host to its row, when the next host cannot take it away.
    #[inline]
    fn release_into_row(&mut self, out: &mut Writer) -> Flow {
        match self.waiting.take() {
            Some((index, id)) => self.passes.add_to_current(index, id, out),
            None => Ok(()),
        }
    }

    /// Gives the waiting host to pass 0.
    #[inline]
    fn release_as_name(&mut self, out: &mut Writer) -> Flow {
        let Some((index, id)) = self.waiting.take() else {
            return Ok(());
        };
        let mut name = std::mem::take(&mut self.name);
        if let Some(pass) = self.passes.get(index) {
            spell(&mut name, &pass.head, id, &pass.tail);
        }
        let flow = self.add_name(&name, out);
        self.name = name;
        flow
    }

    /// Whether the dialect folds names that end with `tail` at all.
    #[inline]
    fn folds_after(&self, tail: &[u8]) -> bool {
        tail.is_empty() || !matches!(self.passes.dialect, Dialect::Flux | Dialect::Slurm)
    }

    fn add_name(&mut self, name: &[u8], out: &mut Writer) -> Flow {
        let Some(number) = last_number(name).filter(|number| self.folds_after(&name[number.end..]))
        else {
            self.start_final_term(out)?;
            out.push(name);
            return Ok(out.spill()?);
        };
        self.release_as_name(out)?;
        let run = Run::single(id_of(&name[number.clone()]));
        (self.passes).add(0, &name[..number.start], &[run], &name[number.end..], out)
    }

    fn add_one(&mut self, head: &[u8], id: Id, tail: &[u8], out: &mut Writer) -> Flow {
        self.release_as_name(out)?;
        let mut name = std::mem::take(&mut self.name);
        spell(&mut name, head, id, tail);
        let flow = self.add_name(&name, out);
        self.name = name;
        flow
    }

    /// Adds the hosts that have each id of `runs` between `head` and `tail`.
    #[inline]
    fn add_row(&mut self, head: &[u8], runs: &[Run], tail: &[u8], out: &mut Writer) -> Flow {
        // A row with the tail of the row before goes to the same pass.
        let has_tail =
            |&index: &usize| self.passes.get(index).is_some_and(|pass| pass.tail == tail);
        let known = self.waiting.map(|(index, _)| index).filter(has_tail);
        let Some(index) = known.or_else(|| self.pass_for(tail)) else {
            let mut ids = runs.iter().flat_map(|run| run.ids(1));
            return ids.try_for_each(|id| self.add_one(head, id, tail, out));
        };
        if index == 0 {
            self.release_as_name(out)?;
            return self.passes.add(0, head, runs, tail, out);
        }
        // Equal names join in pass 0, so the row is cut between them.
        let mut has_same_tail = known.is_some();
        for runs in runs.chunk_by(|left, right| left.last != right.first) {
            self.add_inner_row(index, head, runs, tail, has_same_tail, out)?;
            has_same_tail = true;
        }
        Ok(())
    }

    /// The pass for the number before `tail`, if the dialect folds that number.
    #[inline]
    fn pass_for(&self, tail: &[u8]) -> Option<usize> {
        let index = count_numbers(tail);
        let ending = last_number(tail).map_or(tail, |number| &tail[number.end..]);
        (self.folds_after(ending) && self.passes.get(index).is_some()).then_some(index)
    }

    /// Adds a row to pass `index`, which is not pass 0. Its first host may join the host before in
    /// an earlier pass, and its last the host after. The others can only pass through those.
    #[inline]
    fn add_inner_row(
        &mut self,
        index: usize,
        head: &[u8],
        runs: &[Run],
        tail: &[u8],
        has_same_tail: bool,
        out: &mut Writer,
    ) -> Flow {
        let (first, last) = (runs[0].first, runs[runs.len() - 1].last);
        let is_one_host = runs.len() == 1 && first == last;
        // With the same tail, only the very same name could join in an earlier pass.
        let is_apart = match self.waiting {
            Some((_, id)) => {
                has_same_tail && (id != first || !self.passes.has_term(index, head, tail))
            }
            None => self.passes.are_empty(index),
        };
        if is_one_host {
            return self.add_one(head, first, tail, out);
        }
        if is_apart {
            self.release_into_row(out)?;
        } else {
            self.add_one(head, first, tail, out)?;
            self.passes.close(0..index, out)?;
        }
        let has_added = self.add_between_ends(index, head, runs, tail, is_apart, out)?;
        if has_added || self.passes.has_term(index, head, tail) {
            self.waiting = Some((index, last));
            return Ok(());
        }
        self.add_one(head, last, tail, out)
    }

    /// Gives pass `index` the ids of `runs` but the last, and the first only if `with_first`.
    /// False if that leaves none.
    #[inline]
    fn add_between_ends(
        &mut self,
        index: usize,
        head: &[u8],
        runs: &[Run],
        tail: &[u8],
        with_first: bool,
        out: &mut Writer,
    ) -> Flow<bool> {
        let (mut opening, mut closing) = (runs[0], runs[runs.len() - 1]);
        opening.first += u64::from(!with_first);
        closing.last -= 1;
        let parts: [&[Run]; 3] = match runs {
            [_, between @ .., _] => [&[opening], between, &[closing]],
            _ => [
                &[Run {
                    last: closing.last,
                    ..opening
                }],
                &[],
                &[],
            ],
        };
        let mut has_added = false;
        for runs in parts {
            if runs.first().is_some_and(|run| run.first <= run.last) {
                self.passes.add(index, head, runs, tail, out)?;
                has_added = true;
            }
        }
        Ok(has_added)
    }

    /// Adds the hosts of `group`, which comes after `head`.
    fn add_group(&mut self, head: &mut Vec<u8>, group: &Group, out: &mut Writer) -> Flow {
        if group.hosts_per_id() == 1 {
            let mut tail = std::mem::take(&mut self.row_tail);
            let flow = self.add_row(head, group.runs, as_row(group, &mut tail).tails, out);
            self.row_tail = tail;
            return flow;
        }
        for runs in group.runs.chunk_by(|left, right| left.last != right.first) {
            self.add_blocks(head, &Group { runs, ..*group }, out)?;
        }
        Ok(())
    }

    /// Adds the hosts of each id of `group`, its *block*. No id may follow itself.
    ///
    /// All blocks fold alike. If one becomes a single term, the others need not be looked at: their
    /// ids go to the group's pass with the tail of that term. The last may join the hosts after it.
    fn add_blocks(&mut self, head: &mut Vec<u8>, group: &Group, out: &mut Writer) -> Flow {
        let count = id::count(group.runs, 1);
        let index = match self.passes.dialect.folds_lists() && count > 2 {
            true => count_numbers(group.tails),
            false => PASS_LIMIT,
        };
        for (number, id) in (0..).zip(group.ids()) {
            let arrivals = |passes: &Passes| passes.get(index).map(|pass| pass.arrivals);
            let is_apart = self.waiting.is_none() && self.passes.are_empty(index);
            let before = arrivals(&self.passes).filter(|_| number + 2 < count);
            self.add_block(head, group, id, out)?;
            let Some(before) = before else { continue };
            self.close(index, out)?;
            if is_apart && arrivals(&self.passes) == Some(before + 1) {
                return self.add_like_blocks(index, head, group, number as u64 + 1, out);
            }
        }
        Ok(())
    }

    /// Adds the blocks from the one with this `number` on, when pass `index` has just been given
    /// the block before as one term.
    fn add_like_blocks(
        &mut self,
        index: usize,
        head: &mut Vec<u8>,
        group: &Group,
        number: u64,
        out: &mut Writer,
    ) -> Flow {
        let (at, first) = group.locate(number);
        let (opening, later) = (
            Run {
                first,
                ..group.runs[at]
            },
            &group.runs[at + 1..],
        );
        let mut tail = std::mem::take(&mut self.block_tail);
        if let Some(pass) = self.passes.get(index) {
            pass.tail.clone_into(&mut tail);
        }
        let last_runs = match later {
            [] => &[opening][..],
            _ => self
                .passes
                .add(index, head, &[opening], &tail, out)
                .map(|()| later)?,
        };
        self.add_between_ends(index, head, last_runs, &tail, true, out)?;
        self.block_tail = tail;
        self.add_block(head, group, last_runs[last_runs.len() - 1].last, out)
    }

    fn add_block(&mut self, head: &mut Vec<u8>, group: &Group, id: Id, out: &mut Writer) -> Flow {
        with_id(head, group, id, |head| {
            match group.tree.is_leaf(group.rest) {
                true => (0..group.hosts_per_id()).try_for_each(|_| self.add_name(head, out)),
                false => {
                    (group.next_groups()).try_for_each(|next| self.add_group(head, &next, out))
                }
            }
        })
    }
}

#[inline]
fn spell(name: &mut Vec<u8>, head: &[u8], id: Id, tail: &[u8]) {
    head.clone_into(name);
    id::push(name, id);
    name.extend_from_slice(tail);
}
