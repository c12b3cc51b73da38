//! Divides a multi-request into its pieces, each with the clauses that stand round it.

use super::tree::{trees, Combiner, Kind, Node, Tree};
use crate::base::error::Result;

/// One job of a multi-request, as far as the caller of [`each_piece`] has kept it.
pub(crate) struct Piece<'a> {
    pub kept: &'a [Node],
    is_conjunction: bool,
}

impl<'a> Piece<'a> {
    /// The piece as a specification, if its clauses were kept whole.
    pub fn tree(&self) -> Tree<'a> {
        match trees(self.kept).next() {
            Some(only) if !self.is_conjunction => only,
            _ => Tree {
                kind: Kind::Request(Combiner::All),
                descendants: self.kept,
            },
        }
    }
}

/// The `+` clause of an `&` request that has exactly one. The other clauses go to each of its pieces.
pub(super) fn sole_multi(tree: Tree) -> Option<Tree> {
    let mut multis = (tree.children()).filter(|clause| clause.is_request(Combiner::Multi));
    let first = multis.next().filter(|_| tree.is_request(Combiner::All))?;
    multis.next().is_none().then_some(first)
}

/// Calls `visit` for each piece of `root`, in order.
///
/// `keep` appends what is wanted of a clause. It sees each clause once, so a caller that wants
/// little does not pay for the shared clauses again with every piece.
pub(crate) fn each_piece(
    root: Tree,
    keep: impl Fn(Tree, &mut Vec<Node>),
    visit: impl FnMut(Piece) -> Result<()>,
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

impl<K: Fn(Tree, &mut Vec<Node>), V: FnMut(Piece) -> Result<()>> Splitter<K, V> {
    /// `after` is what follows `tree` in each of its pieces, if it is within an `&` request.
    fn split(&mut self, tree: Tree, after: Option<&[Node]>) -> Result<()> {
        let before = self.kept.len();
        if tree.is_request(Combiner::Multi) {
            (tree.children()).try_for_each(|clause| self.split(clause, after))?;
        } else if sole_multi(tree).is_some() {
            self.split_within(tree, after.unwrap_or_default())?;
        } else {
            self.finish_piece(tree, after)?;
        }
        self.kept.truncate(before);
        Ok(())
    }

    fn split_within(&mut self, conjunction: Tree, outer_after: &[Node]) -> Result<()> {
        let (mut multi, mut after) = (None, Vec::new());
        for clause in conjunction.children() {
            match multi {
                None if clause.is_request(Combiner::Multi) => multi = Some(clause),
                None => (self.keep)(clause, &mut self.kept),
                Some(_) => (self.keep)(clause, &mut after),
            }
        }
        after.extend_from_slice(outer_after);
        multi.map_or(Ok(()), |multi| self.split(multi, Some(&after)))
    }

    fn finish_piece(&mut self, tree: Tree, after: Option<&[Node]>) -> Result<()> {
        if after.is_some() && tree.is_request(Combiner::All) {
            (tree.children()).for_each(|clause| (self.keep)(clause, &mut self.kept));
        } else {
            (self.keep)(tree, &mut self.kept);
        }
        self.kept.extend_from_slice(after.unwrap_or_default());
        (self.visit)(Piece {
            kept: &self.kept,
            is_conjunction: after.is_some(),
        })
    }
}
