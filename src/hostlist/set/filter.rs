//! Keeps the hosts of a term that are in a set, or those that are not, in their order.

use super::members::Set;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{Id, Run};
use crate::hostlist::name::{split_at_bracket, SplitName};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::{Bracket, Term};
use crate::hostlist::tree::{forget, IdTree, Memo, Node, BRANCH_RUNS};
use crate::hostlist::walk::Walker;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    Members,
    Others,
}

/// The storage for filtering. Make one, and use it for all terms and any set.
#[derive(Default)]
pub(crate) struct Filter {
    walker: Walker,
    name: SplitName,
    /// Runs of the first bracket that are kept, and have the same rest.
    runs: Vec<Run>,
    tree: IdTree,
    sifted: Memo<(Node, Option<Node>), Option<Node>>,
}

impl Filter {
    #[inline]
    pub fn apply(&mut self, term: &Term, set: &Set, keep: Keep, next: &mut dyn Sink) -> Flow {
        self.walker.regular(term, &mut |term| {
            let Some(bracket) = &term.bracket else {
                self.name.read_name(term.head);
                return match set.has(&self.name) == (keep == Keep::Members) {
                    true => next.term(term),
                    false => Ok(()),
                };
            };
            self.name.read_term(term.head, bracket.tails);
            let (members, ids) =
                follow_known_ids(set, set.root_of(&self.name.shape), &self.name.ids);
            match (members, keep) {
                (None, Keep::Members) => return Ok(()),
                (None, Keep::Others) => return next.term(term),
                _ => {}
            }
            self.tree.clear();
            forget(&mut self.sifted);
            let mut sieve = TermSieve {
                set,
                keep,
                tree: &mut self.tree,
                sifted: &mut self.sifted,
            };
            sieve.pass_on(term.head, bracket, members, ids, &mut self.runs, next)
        })
    }
}

/// Follows `ids` from `node` up to the next bracket. Returns the node for that bracket, and the ids
/// of the numbers after it.
#[inline]
fn follow_known_ids<'a>(set: &Set, node: Option<Node>, ids: &'a [Id]) -> (Option<Node>, &'a [Id]) {
    let (known, later) = split_at_bracket(ids);
    (set.tree.follow(node, known), later.unwrap_or_default())
}

/// The work on one term. In each method, `members` is the node of the set for the same number, and
/// `ids` are those of the term's later numbers.
struct TermSieve<'a> {
    set: &'a Set,
    keep: Keep,
    /// What is left of the later brackets.
    tree: &'a mut IdTree,
    /// For a node of the term and one of the set, the node of the hosts that are kept.
    sifted: &'a mut Memo<(Node, Option<Node>), Option<Node>>,
}

impl TermSieve<'_> {
    /// Gives `next` what is left of the first bracket, as a term for each stretch with one rest.
    fn pass_on(
        &mut self,
        head: &[u8],
        bracket: &Bracket,
        members: Option<Node>,
        ids: &[Id],
        runs: &mut Vec<Run>,
        next: &mut dyn Sink,
    ) -> Flow {
        let mut emit = |runs: &mut Vec<Run>, rest, tree: &IdTree| -> Flow {
            if !runs.is_empty() {
                next.term(&Term::new(
                    head,
                    Bracket {
                        runs,
                        rest,
                        tree,
                        ..*bracket
                    },
                ))?;
                runs.clear();
            }
            Ok(())
        };
        runs.clear();
        let mut current = Node::END;
        self.sift(bracket, members, ids, &mut |tree, run, rest| {
            if rest != current || runs.len() == BRANCH_RUNS {
                emit(runs, std::mem::replace(&mut current, rest), tree)?;
            }
            runs.push(run);
            Ok(())
        })?;
        emit(runs, current, self.tree)
    }

    /// Visits the runs of `bracket` of which some hosts are kept, each with the node of those.
    #[inline]
    fn sift(
        &mut self,
        bracket: &Bracket,
        members: Option<Node>,
        ids: &[Id],
        visit: &mut impl FnMut(&mut IdTree, Run, Node) -> Flow,
    ) -> Flow {
        let set = self.set;
        // Pieces outside the set and inside it take turns, and each kind mostly leads to one node.
        let mut recent = [None; 2];
        for &run in bracket.runs {
            for (piece, inner) in set.tree.cut(members, run) {
                let recent = &mut recent[usize::from(inner.is_some())];
                let kept = match *recent {
                    Some((node, kept)) if node == inner => kept,
                    _ => self.sift_rest(bracket, inner, ids)?,
                };
                *recent = Some((inner, kept));
                if let Some(rest) = kept {
                    visit(self.tree, piece, rest)?;
                }
            }
        }
        Ok(())
    }

    /// What is kept of the hosts that follow an id of `bracket`.
    #[inline]
    fn sift_rest(
        &mut self,
        bracket: &Bracket,
        members: Option<Node>,
        ids: &[Id],
    ) -> Flow<Option<Node>> {
        let (members, ids) = follow_known_ids(self.set, members, ids);
        if bracket.tree.is_leaf(bracket.rest) {
            let is_kept = members.is_some() == (self.keep == Keep::Members);
            return Ok(is_kept.then(|| self.tree.leaf(bracket.hosts_per_id())));
        }
        match (members, self.keep) {
            (None, Keep::Members) => Ok(None),
            _ => self.sift_next_brackets(bracket, members, ids),
        }
    }

    fn sift_next_brackets(
        &mut self,
        bracket: &Bracket,
        members: Option<Node>,
        ids: &[Id],
    ) -> Flow<Option<Node>> {
        if let Some(&known) = self.sifted.get(&(bracket.rest, members)) {
            return Ok(known);
        }
        let start = self.tree.start();
        for next in bracket.next_brackets() {
            self.sift(&next, members, ids, &mut |tree, run, rest| {
                tree.push(start, run, 1, rest)
            })?;
        }
        let kept = self.tree.finish(start);
        self.sifted.insert((bracket.rest, members), kept);
        Ok(kept)
    }
}
