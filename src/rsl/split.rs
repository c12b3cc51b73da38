//! Divides a multi-request into *pieces*, one for each job. The clauses round the `+` go into every
//! piece: `&(a=1)(+(b=2)(b=3))` gives `&(a=1)(b=2)` and `&(a=1)(b=3)`.

use super::tree::{subtrees, Node, NodeKind, RequestOperator, Subtree};
use crate::base::error::Result;

/// One job of a multi-request: what the `keep` function of [`each_piece`] has kept of its clauses.
pub(crate) struct RequestPiece<'a> {
    pub kept: &'a [Node],
    is_conjunction: bool,
}

impl<'a> RequestPiece<'a> {
    /// The piece as a specification, if its clauses were kept whole.
    pub fn tree(&self) -> Subtree<'a> {
        match subtrees(self.kept).next() {
            Some(only) if !self.is_conjunction => only,
            _ => Subtree {
                kind: NodeKind::Request(RequestOperator::All),
                descendants: self.kept,
            },
        }
    }
}

/// The `+` clause of an `&` request that has exactly one. The other clauses go to each of its
/// pieces.
pub(super) fn sole_multi(tree: Subtree) -> Option<Subtree> {
    let mut multis = tree
        .children()
        .filter(|clause| clause.is_request(RequestOperator::Multi));
    let first = multis
        .next()
        .filter(|_| tree.is_request(RequestOperator::All))?;
    multis.next().is_none().then_some(first)
}

/// Calls `visit` for each piece of `root`, in order.
///
/// `keep` appends the nodes that the caller wants from a clause. It is called once for each clause,
/// so `--get` does not read the shared clauses again for every piece.
pub(crate) fn each_piece(
    root: Subtree,
    keep: impl Fn(Subtree, &mut Vec<Node>),
    visit: impl FnMut(RequestPiece) -> Result<()>,
) -> Result<()> {
    let kept = Vec::new();
    Splitter { keep, visit, kept }.split(root, None)
}

struct Splitter<K, V> {
    keep: K,
    visit: V,
    /// What comes before the current place in each of its pieces.
    kept: Vec<Node>,
}

impl<K: Fn(Subtree, &mut Vec<Node>), V: FnMut(RequestPiece) -> Result<()>> Splitter<K, V> {
    /// `after` is what follows `tree` in each of its pieces, if it is within an `&` request.
    fn split(&mut self, tree: Subtree, after: Option<&[Node]>) -> Result<()> {
        let before = self.kept.len();
        if tree.is_request(RequestOperator::Multi) {
            tree.children()
                .try_for_each(|clause| self.split(clause, after))?;
        } else if sole_multi(tree).is_some() {
            self.split_within(tree, after.unwrap_or_default())?;
        } else {
            self.finish_piece(tree, after)?;
        }
        self.kept.truncate(before);
        Ok(())
    }

    fn split_within(&mut self, conjunction: Subtree, outer_after: &[Node]) -> Result<()> {
        let (mut multi, mut after) = (None, Vec::new());
        for clause in conjunction.children() {
            match multi {
                None if clause.is_request(RequestOperator::Multi) => multi = Some(clause),
                None => (self.keep)(clause, &mut self.kept),
                Some(_) => (self.keep)(clause, &mut after),
            }
        }
        after.extend_from_slice(outer_after);
        multi.map_or(Ok(()), |multi| self.split(multi, Some(&after)))
    }

    fn finish_piece(&mut self, tree: Subtree, after: Option<&[Node]>) -> Result<()> {
        if after.is_some() && tree.is_request(RequestOperator::All) {
            tree.children()
                .for_each(|clause| (self.keep)(clause, &mut self.kept));
        } else {
            (self.keep)(tree, &mut self.kept);
        }
        self.kept.extend_from_slice(after.unwrap_or_default());
        (self.visit)(RequestPiece {
            kept: &self.kept,
            is_conjunction: after.is_some(),
        })
    }
}
