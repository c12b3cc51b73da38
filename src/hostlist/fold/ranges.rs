//! Spells the list between a pair of brackets.

use crate::base::decimal::POWERS;
use crate::hostlist::dialect::Dialect;
use crate::hostlist::id::{self, Id, IdSpeller, Run};
use crate::hostlist::name::last_number;
use crate::hostlist::tree::BRANCH_RUNS;

/// This many runs or more are worth making room for at once.
const MANY_RUNS: usize = 8;
/// The room for a dash, a comma, and eight digits after each.
const RANGE_ROOM: usize = 18;

/// A list that is being written. The first id of its last range is there, the last id not yet.
#[derive(Clone, Copy, Default)]
pub(super) struct OpenList {
    first: Id,
    last: Id,
    /// See [`least_to_follow`].
    least: Id,
}

impl OpenList {
    /// Writes the `[` and the first id.
    #[inline]
    pub fn open(id: Id, text: &mut Vec<u8>) -> Self {
        text.push(b'[');
        id::push(text, id);
        OpenList {
            first: id,
            last: id,
            least: least_to_follow(id),
        }
    }

    /// Lets the last range go on up to `id`, which is of its width.
    #[inline]
    pub fn grow_to(&mut self, id: Id) {
        self.last = id;
    }

    /// Adds `runs` up to the first that may not be in this list, and returns those from there on.
    #[inline]
    pub fn extend<'a>(
        &mut self,
        mut runs: &'a [Run],
        dialect: Dialect,
        text: &mut Vec<u8>,
    ) -> &'a [Run] {
        while let Some((run, later)) = runs
            .split_first()
            .filter(|(run, _)| run.first >= self.least)
        {
            if !self.is_continued_by(run.first, dialect) {
                self.end_range(text);
                text.push(b',');
                id::push(text, run.first);
                self.first = run.first;
            }
            self.last = run.last;
            runs = match later.len() < MANY_RUNS {
                true => later,
                false => &later[self.extend_with_one_width(later, text)..],
            };
        }
        runs
    }

    /// Adds the first of `runs` for as long as they are as wide as the last range, and returns
    /// their number. Room is made once, so that each id is one store.
    #[inline(never)]
    fn extend_with_one_width(&mut self, runs: &[Run], text: &mut Vec<u8>) -> usize {
        let (mut first, mut last) = (self.first, self.last);
        let width = id::width(first);
        if !(1..=8).contains(&width)
            || id::width(last) != width
            || id::width(runs[MANY_RUNS - 1].first) != width
        {
            return 0;
        }
        let runs = &runs[..runs.len().min(BRANCH_RUNS)];
        let start = text.len();
        text.resize(start + RANGE_ROOM * runs.len(), 0);
        let (mut room, mut speller) = (&mut text[start..], IdSpeller::new(width));
        let mut count = 0;
        for run in runs {
            let (Some(ending), Some(opening)) = (speller.digits(last), speller.digits(run.first))
            else {
                break;
            };
            if run.first != last + 1 {
                let place = &mut room[..RANGE_ROOM];
                place[0] = b'-';
                place[1..9].copy_from_slice(&ending.to_le_bytes());
                // A range of one id overwrites that: a branch would often be mispredicted.
                let comma = if first == last { 0 } else { 1 + width };
                place[comma] = b',';
                place[comma + 1..][..8].copy_from_slice(&opening.to_le_bytes());
                room = &mut room[comma + 1 + width..];
                first = run.first;
            }
            last = run.last;
            count += 1;
        }
        let unused = room.len();
        text.truncate(text.len() - unused);
        (self.first, self.last) = (first, last);
        count
    }

    /// Whether `next` is the next id, written as the last range would have it.
    #[inline]
    fn is_continued_by(&self, next: Id, dialect: Dialect) -> bool {
        if next == self.last + 1 {
            return true;
        }
        // A range goes on from 99 to 100, but ClusterShell refuses `08-100`.
        let width = id::width(self.last);
        self.last == id::nines(width)
            && width < id::DIGIT_LIMIT
            && next == id::zero(width + 1) + POWERS[width]
            && !(dialect == Dialect::ClusterShell && id::is_padded(self.first))
    }

    #[inline]
    fn end_range(&self, text: &mut Vec<u8>) {
        if self.first != self.last {
            text.push(b'-');
            id::push(text, self.last);
        }
    }

    #[inline]
    pub fn close(self, text: &mut Vec<u8>) {
        self.end_range(text);
        text.push(b']');
    }
}

/// Writes a whole list, with its brackets.
#[inline]
pub(super) fn push_list(runs: &[Run], dialect: Dialect, text: &mut Vec<u8>) {
    let mut list = OpenList::open(runs[0].first, text);
    list.grow_to(runs[0].last);
    list.extend(&runs[1..], dialect, text);
    list.close(text);
}

/// The least id that may be in a list that starts with `first`. If that is padded, RFC 29 would pad
/// a shorter one too.
#[inline]
pub(super) fn least_to_follow(first: Id) -> Id {
    match id::is_padded(first) {
        true => id::zero(id::width(first)),
        false => 0,
    }
}

/// Whether `runs` have several ids that a pass folds into one list. An id can follow itself in a
/// list only at the last number of a name, since equal names join there first.
#[inline]
pub(super) fn is_one_list(runs: &[Run], is_last_number: bool) -> bool {
    let may_follow = |pair: &[Run]| {
        pair[1].first >= least_to_follow(runs[0].first)
            && (is_last_number || pair[0].last != pair[1].first)
    };
    (runs.len() > 1 || runs[0].first < runs[0].last) && runs.windows(2).all(may_follow)
}

/// Slurm before 23.11 refuses text after the last bracket, so in a term that has any, a number at
/// the end of `text` gets them too.
pub(super) fn bracket_final_number(text: &mut Vec<u8>) {
    if let Some(number) = last_number(text).filter(|number| number.end == text.len()) {
        text.insert(number.start, b'[');
        text.push(b']');
    }
}
