//! Breaks a term up into smaller ones that have the same hosts in the same order.

use std::ops::Range;

use super::flow::Flow;
use super::id::{self, Id, Run};
use super::name::split_prefix;
use super::term::{split_at_number, Bracket, Term};
use super::tree::Node;

/// How many runs are gathered before they are passed on as one term.
const BATCH: usize = 64;

/// The storage for the texts of the smaller terms. Make one, and use it for all walks.
#[derive(Default)]
pub(crate) struct Walker {
    head: Vec<u8>,
    tail: Vec<u8>,
}

impl Walker {
    /// Visits names and rows.
    #[inline]
    pub fn rows(&mut self, term: &Term, visit: &mut impl FnMut(&Term) -> Flow) -> Flow {
        match &term.bracket {
            Some(bracket) if bracket.rest != Node::END => {
                self.rows_of_nested(term.head, bracket, visit)
            }
            _ => visit(term),
        }
    }

    fn rows_of_nested(
        &mut self,
        head: &[u8],
        bracket: &Bracket,
        visit: &mut impl FnMut(&Term) -> Flow,
    ) -> Flow {
        head.clone_into(&mut self.head);
        let is_row = |bracket: &Bracket| bracket.hosts_per_id() == 1;
        let mut visit_as_row = |term: &Term| match &term.bracket {
            Some(bracket) => visit(&Term::new(term.head, as_row(bracket, &mut self.tail))),
            None => visit(term),
        };
        descend(&mut self.head, bracket, &is_row, &mut visit_as_row)
    }

    pub fn names(&mut self, term: &Term, visit: &mut impl FnMut(&[u8]) -> Flow) -> Flow {
        let Some(bracket) = &term.bracket else {
            return visit(term.head);
        };
        term.head.clone_into(&mut self.head);
        descend(&mut self.head, bracket, &|_| false, &mut |name| {
            visit(name.head)
        })
    }

    /// Visits terms for which [`Term::is_regular`] holds.
    #[inline]
    pub fn regular(&mut self, term: &Term, visit: &mut impl FnMut(&Term) -> Flow) -> Flow {
        match &term.bracket {
            Some(bracket) if !term.is_regular() => self.regular_parts(term.head, bracket, visit),
            _ => visit(term),
        }
    }

    fn regular_parts(
        &mut self,
        head: &[u8],
        bracket: &Bracket,
        visit: &mut dyn FnMut(&Term) -> Flow,
    ) -> Flow {
        head.clone_into(&mut self.head);
        let mut mend = |term: &Term| match &term.bracket {
            Some(bracket) => make_regular(term.head, bracket, &mut self.tail, visit),
            None => visit(term),
        };
        descend(
            &mut self.head,
            bracket,
            &|bracket| bracket.has_regular_rest(),
            &mut mend,
        )
    }

    /// Visits the hosts at `positions`, which lie within the term.
    pub fn part(
        &mut self,
        term: &Term,
        positions: Range<u64>,
        visit: &mut dyn FnMut(&Term) -> Flow,
    ) -> Flow {
        match &term.bracket {
            _ if positions.is_empty() => Ok(()),
            None => visit(term),
            Some(bracket) => {
                term.head.clone_into(&mut self.head);
                part_of_bracket(&mut self.head, bracket, positions, visit)
            }
        }
    }
}

/// Visits regular terms for a `bracket` that has a step, or digits before it, but a regular rest:
/// `n[11,13,15]` for `n1[1-5/2]`. `spare` is storage.
fn make_regular(
    head: &[u8],
    bracket: &Bracket,
    spare: &mut Vec<u8>,
    visit: &mut dyn FnMut(&Term) -> Flow,
) -> Flow {
    let Some((head, prefix)) = split_prefix(head, bracket.runs.iter().copied()) else {
        // The ids are a part of a run of digits that is too long to be a number.
        head.clone_into(spare);
        return descend(spare, bracket, &|_| false, &mut |name| visit(name));
    };
    let whole = |run: Run| prefix.map_or(run, |prefix| run.behind(prefix));
    let plain = Bracket {
        step: 1,
        ..*bracket
    };
    let mut emit = |runs: &[Run]| visit(&Term::new(head, Bracket { runs, ..plain }));
    match bracket.step {
        1 => in_batches(bracket.runs.iter().copied().map(whole), &mut emit),
        _ => in_batches(bracket.ids().map(Run::single).map(whole), &mut emit),
    }
}

/// A `bracket` whose ids have one host each, with the rest of that host spelt into `tail`.
#[inline]
fn as_row<'a>(bracket: &Bracket<'a>, tail: &'a mut Vec<u8>) -> Bracket<'a> {
    tail.clear();
    let mut tails = bracket.tails;
    for id in bracket.tree.first_host(bracket.rest) {
        let text;
        (text, tails) = split_at_number(tails);
        tail.extend_from_slice(text);
        id::push(tail, id);
    }
    tail.extend_from_slice(tails);
    let step = bracket.step;
    Bracket {
        step,
        ..Bracket::only(bracket.runs, tail)
    }
}

/// Passes `runs` on in slices.
pub(super) fn in_batches(
    runs: impl Iterator<Item = Run>,
    emit: &mut impl FnMut(&[Run]) -> Flow,
) -> Flow {
    let (mut batch, mut length) = ([Run::default(); BATCH], 0);
    for run in runs {
        batch[length] = run;
        length += 1;
        if length == BATCH {
            emit(&batch)?;
            length = 0;
        }
    }
    match length {
        0 => Ok(()),
        _ => emit(&batch[..length]),
    }
}

/// Calls `visit` while `head` has `id` of `bracket` and the text after it at its end.
#[inline]
pub(super) fn with_id(
    head: &mut Vec<u8>,
    bracket: &Bracket,
    id: Id,
    visit: impl FnOnce(&mut Vec<u8>) -> Flow,
) -> Flow {
    let length = head.len();
    id::push(head, id);
    head.extend_from_slice(bracket.split_tails().0);
    visit(head)?;
    head.truncate(length);
    Ok(())
}

/// Moves the ids of brackets into the head, from the left, until a bracket `is_wanted` or none is
/// left.
fn descend(
    head: &mut Vec<u8>,
    bracket: &Bracket,
    is_wanted: &impl Fn(&Bracket) -> bool,
    visit: &mut impl FnMut(&Term) -> Flow,
) -> Flow {
    if is_wanted(bracket) {
        return visit(&Term::new(head, *bracket));
    }
    bracket.ids().try_for_each(|id| {
        with_id(head, bracket, id, |head| {
            match bracket.tree.is_leaf(bracket.rest) {
                true => (0..bracket.hosts_per_id()).try_for_each(|_| visit(&Term::name(head))),
                false => bracket
                    .next_brackets()
                    .try_for_each(|next| descend(head, &next, is_wanted, visit)),
            }
        })
    })
}

/// Ids that have all their hosts within `positions` stay a bracket. The ids at both ends may have
/// only some, and those are found in the brackets after them.
fn part_of_bracket(
    head: &mut Vec<u8>,
    bracket: &Bracket,
    mut positions: Range<u64>,
    visit: &mut dyn FnMut(&Term) -> Flow,
) -> Flow {
    let per_id = bracket.hosts_per_id();
    while !positions.is_empty() {
        let start = u128::from(positions.start);
        let wanted = u128::from(positions.end - positions.start);
        let (index, offset) = (start / per_id, start % per_id);
        if offset == 0 && wanted >= per_id {
            bracket.each_part(index..index + wanted / per_id, |runs| {
                visit(&Term::new(head, Bracket { runs, ..*bracket }))
            })?;
            positions.start += (wanted - wanted % per_id) as u64;
        } else {
            let length = wanted.min(per_id - offset) as u64;
            let within = offset as u64..offset as u64 + length;
            let (_, id) = bracket.locate(index);
            with_id(head, bracket, id, |head| {
                part_of_rest(head, bracket, within, visit)
            })?;
            positions.start += length;
        }
    }
    Ok(())
}

fn part_of_rest(
    head: &mut Vec<u8>,
    bracket: &Bracket,
    positions: Range<u64>,
    visit: &mut dyn FnMut(&Term) -> Flow,
) -> Flow {
    let branches = bracket.tree.branches(bracket.rest);
    if branches.is_empty() {
        return positions
            .into_iter()
            .try_for_each(|_| visit(&Term::name(head)));
    }
    let (_, tails) = bracket.split_tails();
    for (branch, within) in overlaps(branches, |branch| branch.position, positions) {
        part_of_bracket(
            head,
            &Bracket::of_branch(bracket.tree, branch, tails),
            within,
            visit,
        )?;
    }
    Ok(())
}

/// The `items` that hold some of `positions`, each with those positions counted from its start. An
/// item holds the positions from its own `start` up to that of the next.
pub(super) fn overlaps<T>(
    items: &[T],
    start: impl Fn(&T) -> u64,
    positions: Range<u64>,
) -> impl Iterator<Item = (&T, Range<u64>)> {
    let first = items.partition_point(|item| start(item) <= positions.start);
    (first.saturating_sub(1)..items.len()).map_while(move |index| {
        let from = start(&items[index]);
        let to = items.get(index + 1).map_or(u64::MAX, &start);
        let (low, high) = (positions.start.max(from), positions.end.min(to));
        (low < high).then(|| (&items[index], low - from..high - from))
    })
}
