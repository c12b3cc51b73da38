//! The passes of folding. Pass 0 joins names at their last number, pass 1 joins the resulting
//! terms at the number before that, and so on.
//!
//! A pass sees a term as a head, one id, and a tail in which the later numbers are already folded.
//! Two terms have equal ids at every other number exactly if their heads and tails are equal as
//! text, so one small machine serves for every pass. Pass 1 sees `r2n[1-4]` as `r`, 2 and `n[1-4]`.

use super::ranges::{bracket_final_number, least_to_follow, OpenList};
use crate::base::lanes::are_equal;
use crate::base::output::Writer;
use crate::base::text::Span;
use crate::hostlist::dialect::Dialect;
use crate::hostlist::flow::{check_size, Flow};
use crate::hostlist::id::{self, Id, Run};
use crate::hostlist::name::{id_of, last_number};
use crate::hostlist::sink::Ending;

/// The most numbers of a name that can be folded. An expression may have that many brackets.
pub(super) const PASS_LIMIT: usize = 16;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum PassState {
    #[default]
    Empty,
    /// The term has this one id.
    Single(Id),
    /// The term has several ids, and a later pass may yet join it to another.
    Held,
    /// The term has several ids and is final, so it is written out as it grows.
    Streaming,
}

/// The current term of one pass.
#[derive(Default)]
struct Pass {
    state: PassState,
    head: Vec<u8>,
    tail: Vec<u8>,
    /// See [`least_to_follow`].
    least_id: Id,
    list: OpenList,
    /// The tail that the next pass will see, as far as it is known.
    next_tail: Vec<u8>,
}

impl Pass {
    /// The next pass is to get the term at this `number` of its head.
    #[inline]
    fn start_next_tail(&mut self, number: &Span) {
        self.head[number.end..].clone_into(&mut self.next_tail);
    }
}

/// A chain of passes, and the line that finished terms go to.
pub(super) struct Passes {
    pub dialect: Dialect,
    passes: Vec<Pass>,
    /// One bit for each pass that has a current term.
    busy: u32,
    has_terms: bool,
}

impl Passes {
    pub fn new(dialect: Dialect) -> Self {
        let count = match dialect {
            Dialect::Flux => 1,
            _ => PASS_LIMIT,
        };
        Passes {
            dialect,
            passes: (0..count).map(|_| Pass::default()).collect(),
            busy: 0,
            has_terms: false,
        }
    }

    pub fn count(&self) -> usize {
        self.passes.len()
    }

    /// Whether none of the first `count` passes has a term.
    #[inline]
    pub fn are_empty(&self, count: usize) -> bool {
        self.busy.trailing_zeros() as usize >= count
    }

    /// Forgets the current terms, and tells how the line is left.
    pub fn reset(&mut self) -> Ending {
        if std::mem::take(&mut self.busy) != 0 {
            self.passes
                .iter_mut()
                .for_each(|pass| pass.state = PassState::Empty);
        }
        Ending::open_if(std::mem::take(&mut self.has_terms))
    }

    /// Ends the current terms, and writes the comma before one that no pass is going to change.
    #[inline]
    pub fn start_final_term(&mut self, out: &mut Writer) -> Flow {
        self.start_term_after(0, out)
    }

    /// The passes from `index` on hold earlier terms, which have to be written first.
    #[inline]
    fn start_term_after(&mut self, index: usize, out: &mut Writer) -> Flow {
        self.close(index..PASS_LIMIT, out)?;
        if std::mem::replace(&mut self.has_terms, true) {
            out.buffer().push(b',');
        }
        Ok(())
    }

    /// Ends the current terms of these passes, each of which hands its own to the next.
    #[inline]
    pub fn close(&mut self, passes: Span, out: &mut Writer) -> Flow {
        loop {
            let index = passes.start + (self.busy >> passes.start).trailing_zeros() as usize;
            if index >= passes.end {
                return Ok(());
            }
            self.close_one(index, out)?;
        }
    }

    /// Gives pass `index` the terms that have each id of `runs` between `head` and `tail`.
    #[inline]
    pub fn add(
        &mut self,
        index: usize,
        head: &[u8],
        mut runs: &[Run],
        tail: &[u8],
        out: &mut Writer,
    ) -> Flow {
        let pass = &self.passes[index];
        let mut is_same_term = pass.state != PassState::Empty
            && are_equal(&pass.head, head)
            && are_equal(&pass.tail, tail);
        while let Some(run) = runs.first() {
            if is_same_term && run.first >= self.passes[index].least_id {
                runs = self.extend(index, runs, out)?;
                continue;
            }
            self.close(index..index + 1, out)?;
            self.start(index, head, run.first, tail);
            if run.first < run.last {
                self.open_brackets(index, out)?;
                self.passes[index].list.grow_to(run.last);
            }
            (runs, is_same_term) = (&runs[1..], true);
        }
        Ok(out.spill()?)
    }

    #[inline]
    fn start(&mut self, index: usize, head: &[u8], id: Id, tail: &[u8]) {
        self.busy |= 1 << index;
        let pass = &mut self.passes[index];
        pass.state = PassState::Single(id);
        pass.least_id = least_to_follow(id);
        head.clone_into(&mut pass.head);
        tail.clone_into(&mut pass.tail);
    }

    /// Adds the first of `runs` to the current term, and returns those that cannot join it.
    #[inline]
    fn extend<'a>(&mut self, index: usize, runs: &'a [Run], out: &mut Writer) -> Flow<&'a [Run]> {
        self.open_brackets(index, out)?;
        let pass = &mut self.passes[index];
        if pass.state == PassState::Held {
            check_size(pass.next_tail.len())?;
            return Ok(pass.list.extend(runs, self.dialect, &mut pass.next_tail));
        }
        Ok(pass.list.extend(runs, self.dialect, out.buffer()))
    }

    /// The number at which the next pass is to get the term of pass `index`, if there is one.
    #[inline]
    fn next_number(&self, index: usize) -> Option<Span> {
        self.passes.get(index + 1)?;
        last_number(&self.passes[index].head)
    }

    /// Makes a term of one id into a list.
    #[inline]
    fn open_brackets(&mut self, index: usize, out: &mut Writer) -> Flow {
        let PassState::Single(id) = self.passes[index].state else {
            return Ok(());
        };
        let may_join_later = self.dialect.folds_lists();
        if let Some(number) = may_join_later.then(|| self.next_number(index)).flatten() {
            let pass = &mut self.passes[index];
            pass.start_next_tail(&number);
            pass.list = OpenList::open(id, &mut pass.next_tail);
            pass.state = PassState::Held;
        } else {
            self.print_head(index, out)?;
            let pass = &mut self.passes[index];
            pass.list = OpenList::open(id, out.buffer());
            pass.state = PassState::Streaming;
        }
        Ok(())
    }

    /// Starts to write the term of pass `index`, which no later pass is going to change.
    #[inline]
    fn print_head(&mut self, index: usize, out: &mut Writer) -> Flow {
        self.start_term_after(index + 1, out)?;
        out.push(&self.passes[index].head);
        Ok(())
    }

    fn close_one(&mut self, index: usize, out: &mut Writer) -> Flow {
        self.busy &= !(1 << index);
        let state = std::mem::take(&mut self.passes[index].state);
        let next_number = match state {
            PassState::Streaming => None,
            _ => self.next_number(index),
        };
        // The text before a list was written when that was opened. Before a single id it is not
        // yet.
        if let PassState::Single(_) = state {
            match &next_number {
                Some(number) => self.passes[index].start_next_tail(number),
                None => self.print_head(index, out)?,
            }
        }
        let pass = &mut self.passes[index];
        let text = match next_number {
            Some(_) => &mut pass.next_tail,
            None => out.buffer(),
        };
        match state {
            PassState::Single(id) => id::push(text, id),
            _ => pass.list.close(text),
        }
        text.extend_from_slice(&pass.tail);
        if self.dialect == Dialect::Slurm && !matches!(state, PassState::Single(_)) {
            bracket_final_number(text);
        }
        match next_number {
            Some(number) => self.hand_on(index, number, out),
            None => Ok(out.spill()?),
        }
    }

    /// Gives the finished term of pass `index` to the next, cut at this `number` of its head.
    fn hand_on(&mut self, index: usize, number: Span, out: &mut Writer) -> Flow {
        let pass = &mut self.passes[index];
        let head = std::mem::take(&mut pass.head);
        let tail = std::mem::take(&mut pass.next_tail);
        let run = Run::single(id_of(&head[number.clone()]));
        let flow = self.add(index + 1, &head[..number.start], &[run], &tail, out);
        let pass = &mut self.passes[index];
        (pass.head, pass.next_tail) = (head, tail);
        flow
    }
}
