//! Terms, the form in which hosts travel from the parser through selection to a printer.
//!
//! A term is a text and, unless it is a plain name, a bracket of ids with whatever follows it:
//! `x1c[0-7]n[0-1]-ib0` has the *head* `x1c` and the bracket `0-7`. That has the *tails* `n#-ib0`,
//! in which `#` stands for each later bracket, and the *rest* `0-1`, a node with their ids. A term
//! with just one bracket is a *row*.
//!
//! Numbers outside brackets stay text, so a name is taken apart only where that is needed.

use std::ops::Range;

use super::flow::Flow;
use super::id::{self, Id, Run, DIGIT_LIMIT};
use super::name::{id_of, NUMBER};
use super::tree::{Branch, IdTree, Memo, Node, NO_TREE};
use crate::base::decimal;

#[derive(Clone, Copy)]
pub(crate) struct Term<'a> {
    pub head: &'a [u8],
    pub bracket: Option<Bracket<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Bracket<'a> {
    /// At least one. With a step, each run ends at an id that the step reaches.
    pub runs: &'a [Run],
    pub step: u64,
    /// The text after the bracket, with [`NUMBER`] for each later bracket.
    pub tails: &'a [u8],
    /// The later brackets, in `tree`.
    pub rest: Node,
    pub tree: &'a IdTree,
}

impl<'a> Term<'a> {
    #[inline]
    pub fn name(name: &'a [u8]) -> Self {
        Term {
            head: name,
            bracket: None,
        }
    }

    #[inline]
    pub fn new(head: &'a [u8], bracket: Bracket<'a>) -> Self {
        let bracket = Some(bracket);
        Term { head, bracket }
    }

    /// The number of hosts, or `u128::MAX` if there are more.
    #[inline]
    pub fn count(&self) -> u128 {
        self.bracket.as_ref().map_or(1, Bracket::count)
    }

    /// Whether each bracket is a whole number of the names, and has no step. Sets and folding work
    /// on the runs of such a term, and have to break any other up first.
    #[inline]
    pub fn is_regular(&self) -> bool {
        let ends_in_digit = self.head.last().is_some_and(u8::is_ascii_digit);
        self.bracket.as_ref().map_or(true, |bracket| {
            !ends_in_digit && bracket.step == 1 && bracket.has_regular_rest()
        })
    }

    /// The letters of its names, which all have the same.
    pub fn letters(&self) -> impl Iterator<Item = &'a u8> {
        let tails = self.bracket.map_or(&[][..], |bracket| bracket.tails);
        self.head
            .iter()
            .chain(tails)
            .filter(|byte| byte.is_ascii_alphabetic())
    }

    /// Where `name` first occurs among the hosts.
    pub fn position(&self, name: &[u8]) -> Option<u128> {
        let rest = name.strip_prefix(self.head)?;
        match &self.bracket {
            Some(bracket) => bracket.position(rest, &mut Memo::default()),
            None => rest.is_empty().then_some(0),
        }
    }
}

impl<'a> Bracket<'a> {
    /// The only bracket of a row.
    #[inline]
    pub fn only(runs: &'a [Run], tail: &'a [u8]) -> Self {
        Bracket {
            runs,
            step: 1,
            tails: tail,
            rest: Node::END,
            tree: &NO_TREE,
        }
    }

    #[inline]
    pub(super) fn of_branch(tree: &'a IdTree, branch: &Branch, tails: &'a [u8]) -> Self {
        Bracket {
            runs: tree.runs(branch),
            step: branch.step,
            tails,
            rest: branch.rest,
            tree,
        }
    }

    /// How many hosts each id has.
    #[inline]
    pub fn hosts_per_id(&self) -> u128 {
        self.tree.count(self.rest)
    }

    #[inline]
    pub fn count(&self) -> u128 {
        id::count(self.runs, self.step).saturating_mul(self.hosts_per_id())
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> + Clone + 'a {
        let step = self.step;
        self.runs.iter().flat_map(move |run| run.ids(step))
    }

    /// The text up to the next bracket, and the tails of that bracket.
    #[inline]
    pub fn split_tails(&self) -> (&'a [u8], &'a [u8]) {
        match self.tree.is_leaf(self.rest) {
            true => (self.tails, b""),
            false => split_at_number(self.tails),
        }
    }

    /// What follows each id: the brackets of the next number, one after the other.
    #[inline]
    pub fn next_brackets(&self) -> impl Iterator<Item = Bracket<'a>> {
        let (tree, (_, tails)) = (self.tree, self.split_tails());
        tree.branches(self.rest)
            .iter()
            .map(move |branch| Bracket::of_branch(tree, branch, tails))
    }

    /// Whether no digit or bracket follows directly, and the later brackets are regular.
    #[inline]
    pub fn has_regular_rest(&self) -> bool {
        let is_numeric = |byte: u8| byte.is_ascii_digit() || byte == NUMBER;
        let touches = |pair: &[u8]| pair.contains(&NUMBER) && pair.iter().all(|&b| is_numeric(b));
        !self.tails.first().is_some_and(|&byte| is_numeric(byte))
            && (self.rest == Node::END
                || !(self.tree.has_steps(self.rest) || self.tails.windows(2).any(touches)))
    }

    /// Visits the ids with these `indices`: a part of a run, some whole runs, and a part again.
    pub fn each_part(&self, indices: Range<u128>, mut visit: impl FnMut(&[Run]) -> Flow) -> Flow {
        if indices.is_empty() {
            return Ok(());
        }
        let ((start, first), (end, last)) =
            (self.locate(indices.start), self.locate(indices.end - 1));
        let [opening, between @ .., closing] = &self.runs[start..=end] else {
            return visit(&[Run { first, last }]);
        };
        visit(&[Run { first, ..*opening }])?;
        if !between.is_empty() {
            visit(between)?;
        }
        visit(&[Run { last, ..*closing }])
    }

    /// Which run has the id with this `index`, and that id.
    pub(super) fn locate(&self, mut index: u128) -> (usize, Id) {
        for (number, run) in self.runs.iter().enumerate() {
            match index.checked_sub(run.count(self.step).into()) {
                Some(later) => index = later,
                None => return (number, run.first + index as u64 * self.step),
            }
        }
        unreachable!("an index lies within its group")
    }

    fn index_of(&self, id: Id) -> Option<u128> {
        let has_id =
            |run: &Run| (run.first..=run.last).contains(&id) && (id - run.first) % self.step == 0;
        let number = self.runs.iter().position(has_id)?;
        let within = (id - self.runs[number].first) / self.step;
        Some(id::count(&self.runs[..number], self.step) + u128::from(within))
    }

    /// Where `text` first occurs among the hosts from this bracket on. Brackets that touch, as in
    /// `[1-11][1-11]`, can share out the digits of `111` in two ways, so each width is tried.
    fn position(&self, text: &[u8], memo: &mut Memo<(Node, usize), Option<u128>>) -> Option<u128> {
        let (tail, _) = self.split_tails();
        let widths = 1..=decimal::run_length(text).min(DIGIT_LIMIT);
        let positions = widths.filter_map(|width| {
            let after = text[width..].strip_prefix(tail)?;
            let index = self.index_of(id_of(&text[..width]))?;
            let within = self.position_in_rest(after, memo)?;
            Some(
                index
                    .saturating_mul(self.hosts_per_id())
                    .saturating_add(within),
            )
        });
        positions.min()
    }

    fn position_in_rest(
        &self,
        text: &[u8],
        memo: &mut Memo<(Node, usize), Option<u128>>,
    ) -> Option<u128> {
        if self.tree.is_leaf(self.rest) {
            return text.is_empty().then_some(0);
        }
        if let Some(&known) = memo.get(&(self.rest, text.len())) {
            return known;
        }
        let mut branches = self
            .tree
            .branches(self.rest)
            .iter()
            .zip(self.next_brackets());
        let found = branches.find_map(|(branch, bracket)| {
            let within = bracket.position(text, memo)?;
            Some(within.saturating_add(branch.position.into()))
        });
        memo.insert((self.rest, text.len()), found);
        found
    }
}

/// The text before the first [`NUMBER`], and the text after it.
#[inline]
pub(super) fn split_at_number(text: &[u8]) -> (&[u8], &[u8]) {
    match text.iter().position(|&byte| byte == NUMBER) {
        Some(at) => (&text[..at], &text[at + 1..]),
        None => (text, b""),
    }
}
