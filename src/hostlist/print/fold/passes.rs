//! The passes of folding. The first joins names at their last number, the second joins the
//! resulting terms at the number before that, and so on.
//!
//! A pass sees a term as a head, one id, and a tail in which the later numbers are already folded.
//! Two terms have equal ids at every other number exactly if their heads and tails are equal as
//! text, so one small machine serves for every pass.

use crate::base::decimal::{self, digit_count, digits_in_word, push_padded, POWERS};
use crate::base::output::Writer;
use crate::base::text::Span;
use crate::hostlist::run::{last_number, Flow, Run};
use crate::hostlist::stems::Stem;
use crate::hostlist::store::check_size;
use crate::hostlist::Dialect;

/// A number as it is written.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Id {
    value: u64,
    digits: usize,
}

impl Id {
    fn is_padded(self) -> bool {
        self.digits > 1 && self.value < POWERS[self.digits - 1]
    }

    fn push_to(self, text: &mut Vec<u8>) {
        push_padded(text, self.value, self.digits);
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Empty,
    Single,
    /// The term has several ids, and a later pass may yet join it to another.
    Held,
    /// The term has several ids and is final, so it is written out as it grows.
    Streaming,
}

/// The current term of one pass.
#[derive(Default)]
pub(super) struct Pass {
    state: State,
    head: Vec<u8>,
    tail: Vec<u8>,
    /// The last number of the head, if the next pass is to get the term cut there.
    next_number: Option<Span>,
    first: Id,
    /// The range that is growing. Its first id has been written, its last not yet.
    range: (Id, Id),
    /// The tail that the next pass will see, as far as it is known.
    held: Vec<u8>,
    arrivals: u64,
}

/// Where finished terms go.
pub(super) struct Line<'a, 'w> {
    pub dialect: Dialect,
    pub has_terms: &'a mut bool,
    pub out: &'a mut Writer<'w>,
}

impl Line<'_, '_> {
    /// Starts a term that no pass is going to change, with its first text.
    #[inline]
    pub fn start_term(&mut self, text: &[u8]) {
        if std::mem::replace(self.has_terms, true) {
            self.out.buffer().push(b',');
        }
        self.out.push(text);
    }
}

/// Gives the first of `passes` the terms that have each id of `runs` in `stem`.
pub(super) fn add(passes: &mut [Pass], stem: Stem, mut runs: &[Run], line: &mut Line) -> Flow {
    let Some((pass, later)) = passes.split_first_mut() else {
        return Ok(());
    };
    pass.arrivals += 1;
    if pass.accepts(stem) {
        pass.open_brackets(later, line)?;
    } else {
        pass.close(later, line)?;
        pass.start(stem, runs[0].first, !later.is_empty());
        if runs.len() == 1 && runs[0].count() == 1 {
            return Ok(());
        }
        pass.open_brackets(later, line)?;
        pass.range.1.value = runs[0].last;
        runs = &runs[1..];
    }
    let text = match pass.state {
        State::Streaming => line.out.buffer(),
        _ => &mut pass.held,
    };
    extend(&mut pass.range, stem.digits, runs, line.dialect, text);
    check_size(pass.held.len())?;
    Ok(line.out.spill()?)
}

/// Gives the first of `passes` a term, cut at the last `number` of its `head`. The `tail` is all
/// that follows that number.
#[inline]
fn hand_on(head: &[u8], number: Span, tail: &[u8], passes: &mut [Pass], line: &mut Line) -> Flow {
    let (value, digits) = decimal::leading(head, number.start);
    let head = &head[..number.start];
    add(
        passes,
        Stem { head, digits, tail },
        &[Run::single(value)],
        line,
    )
}

/// Ends the current term of each of the first `count` passes, handing it to the passes after it.
#[inline]
pub(super) fn close(passes: &mut [Pass], count: usize, line: &mut Line) -> Flow {
    for index in 0..count {
        if passes[index].state != State::Empty {
            let (earlier, later) = passes.split_at_mut(index + 1);
            earlier[index].close(later, line)?;
        }
    }
    Ok(())
}

/// Forgets the current terms.
pub(super) fn reset(passes: &mut [Pass]) {
    passes.iter_mut().for_each(|pass| pass.state = State::Empty);
}

/// Adds runs of ids with so many `digits` to the list in `text`, whose open range is `range`.
#[inline]
fn extend(range: &mut (Id, Id), digits: usize, runs: &[Run], dialect: Dialect, text: &mut Vec<u8>) {
    let id = |value| Id { value, digits };
    for (index, run) in runs.iter().enumerate() {
        if (range.0.digits, range.1.digits) == (digits, digits)
            && digits <= 8
            && runs.len() - index >= 8
        {
            return extend_alike(range, &runs[index..], text);
        }
        if run.first != range.1.value + 1 || !may_follow(range.0, id(run.first), dialect) {
            end_range(*range, text);
            text.push(b',');
            range.0 = id(run.first);
            range.0.push_to(text);
        }
        range.1 = id(run.last);
    }
}

/// Like [`extend`], for many short ids of the length that the open range began with. Room is made
/// once, so that each number is one store.
fn extend_alike(range: &mut (Id, Id), runs: &[Run], text: &mut Vec<u8>) {
    let (digits, mut first, mut last) = (range.0.digits, range.0.value, range.1.value);
    let mut end = text.len();
    text.resize(end + 18 * runs.len(), 0);
    let room = &mut text[..];
    let mut put = |at: usize, mark: u8, value: u64| {
        let place = &mut room[at..at + 9];
        place[0] = mark;
        place[1..].copy_from_slice(&digits_in_word(value, digits).to_le_bytes());
    };
    for run in runs {
        if run.first != last + 1 {
            // It is overwritten if the range is one id: a branch would often be mispredicted.
            put(end, b'-', last);
            end += usize::from(first != last) * (1 + digits);
            put(end, b',', run.first);
            (first, end) = (run.first, end + 1 + digits);
        }
        last = run.last;
    }
    text.truncate(end);
    (range.0.value, range.1.value) = (first, last);
}

/// Whether `next` is written as a range that starts with `first` would have it.
#[inline]
fn may_follow(first: Id, next: Id, dialect: Dialect) -> bool {
    let may_grow = || dialect != Dialect::ClusterShell || !first.is_padded();
    next.digits == first.digits
        || (next.digits > first.digits && next.digits == digit_count(next.value) && may_grow())
}

#[inline]
fn end_range((first, last): (Id, Id), text: &mut Vec<u8>) {
    if first.value != last.value {
        text.push(b'-');
        last.push_to(text);
    }
}

impl Pass {
    /// How often it has been given terms. All but the first pass get them one at a time, unless
    /// they are repeats.
    pub fn arrivals(&self) -> u64 {
        self.arrivals
    }

    /// The tail of the last term that it was given.
    pub fn tail(&self) -> &[u8] {
        &self.tail
    }

    #[inline]
    fn accepts(&self, stem: Stem) -> bool {
        // RFC 29 would pad a shorter id like the first.
        let would_be_padded = stem.digits < self.first.digits && self.first.is_padded();
        self.state != State::Empty
            && self.head == stem.head
            && self.tail == stem.tail
            && !would_be_padded
    }

    fn start(&mut self, stem: Stem, value: u64, has_next: bool) {
        self.state = State::Single;
        self.next_number = last_number(stem.head).filter(|_| has_next);
        stem.head.clone_into(&mut self.head);
        stem.tail.clone_into(&mut self.tail);
        self.first = Id {
            value,
            digits: stem.digits,
        };
        self.range = (self.first, self.first);
    }

    /// Makes a term of one id into a list.
    #[inline]
    fn open_brackets(&mut self, later: &mut [Pass], line: &mut Line) -> Flow {
        if self.state != State::Single {
            return Ok(());
        }
        let text = match self
            .next_number
            .as_ref()
            .filter(|_| line.dialect.folds_lists())
        {
            Some(number) => {
                self.state = State::Held;
                self.head[number.end..].clone_into(&mut self.held);
                &mut self.held
            }
            None => {
                (self.state, self.next_number) = (State::Streaming, None);
                close(later, later.len(), line)?;
                line.start_term(&self.head);
                line.out.buffer()
            }
        };
        text.push(b'[');
        self.first.push_to(text);
        Ok(())
    }

    fn close(&mut self, later: &mut [Pass], line: &mut Line) -> Flow {
        match (std::mem::take(&mut self.state), self.next_number.clone()) {
            (State::Empty, _) => return Ok(()),
            (State::Held, Some(number)) => {
                end_list(self.range, &self.tail, line.dialect, &mut self.held);
                return hand_on(&self.head, number, &self.held, later, line);
            }
            (State::Single, Some(number)) => {
                self.head[number.end..].clone_into(&mut self.held);
                self.first.push_to(&mut self.held);
                self.held.extend_from_slice(&self.tail);
                return hand_on(&self.head, number, &self.held, later, line);
            }
            (State::Single, None) => {
                close(later, later.len(), line)?;
                line.start_term(&self.head);
                self.first.push_to(line.out.buffer());
                line.out.push_all([&self.tail]);
            }
            _ => end_list(self.range, &self.tail, line.dialect, line.out.buffer()),
        }
        Ok(line.out.spill()?)
    }
}

/// Ends a list and appends its tail.
fn end_list(range: (Id, Id), tail: &[u8], dialect: Dialect, text: &mut Vec<u8>) {
    end_range(range, text);
    text.push(b']');
    if !tail.is_empty() {
        text.extend_from_slice(tail);
    }
    // Slurm refuses text after the last bracket.
    if dialect == Dialect::Slurm {
        if let Some(number) = last_number(text).filter(|number| number.end == text.len()) {
            text.insert(number.start, b'[');
            text.push(b']');
        }
    }
}
