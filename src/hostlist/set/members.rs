//! A finished set.

use std::sync::OnceLock;

use crate::base::strings::{StringIndex, Strings};
use crate::hostlist::flow::Flow;
use crate::hostlist::name::SplitName;
use crate::hostlist::sink::{Block, Sink};
use crate::hostlist::term::{split_at_number, Bracket, Term};
use crate::hostlist::tree::{IdTree, Node};

/// For each shape, a node with a level for every number. In each node the runs ascend and do not
/// overlap, and neighbours with the same rest are joined, so a walk gives the sort order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Set {
    /// In sort order.
    pub(super) shapes: Strings,
    pub(super) roots: Vec<Node>,
    pub(super) tree: IdTree,
    /// It is made for the first lookup, since sorting needs none.
    pub(super) index: OnceLock<StringIndex>,
}

impl Set {
    /// The number of hosts, or `u128::MAX` if there are more.
    pub fn count(&self) -> u128 {
        let counts = self.roots.iter().map(|&root| self.tree.count(root));
        counts.fold(0, u128::saturating_add)
    }

    pub fn is_empty(&self) -> bool {
        self.roots.is_empty()
    }

    /// The bytes in use.
    pub fn size(&self) -> usize {
        self.shapes.size() + self.tree.size() + size_of_val(&self.roots[..])
    }

    pub fn tree(&self) -> &IdTree {
        &self.tree
    }

    #[inline]
    pub(super) fn root_of(&self, shape: &[u8]) -> Option<Node> {
        let number = match self.roots.len() {
            0..=4 => (0..self.roots.len()).find(|&number| self.shapes.get(number) == shape),
            _ => self
                .index
                .get_or_init(|| StringIndex::of(&self.shapes))
                .find(&self.shapes, shape),
        };
        number.map(|number| self.roots[number])
    }

    #[inline]
    pub fn has(&self, name: &SplitName) -> bool {
        let root = self.root_of(&name.shape);
        self.tree.follow(root, &name.ids).is_some()
    }

    /// Each shape and its node, in sort order.
    pub fn shapes(&self) -> impl Iterator<Item = (&[u8], Node)> {
        self.roots
            .iter()
            .enumerate()
            .map(|(number, &root)| (self.shapes.get(number), root))
    }

    /// Gives `sink` the hosts in sort order.
    pub fn replay(&self, sink: &mut dyn Sink) -> Flow {
        let mut number = 0;
        while let Some(&root) = self.roots.get(number) {
            // A shape without a number is a name, and those lie side by side as a block has them.
            let roots = self.roots[number..].iter().take(Block::MOST_TERMS);
            let count = roots.take_while(|&&root| root == Node::END).count();
            let text = self.shapes.lines(number..number + count);
            match count {
                0 => self.replay_shape(self.shapes.get(number), root, sink)?,
                _ => sink.block(Block::of_names(text, b"\n", count))?,
            }
            number += count.max(1);
        }
        Ok(())
    }

    pub fn replay_shape(&self, shape: &[u8], root: Node, sink: &mut dyn Sink) -> Flow {
        if self.tree.is_leaf(root) {
            return (0..self.tree.count(root)).try_for_each(|_| sink.term(&Term::name(shape)));
        }
        let (head, tails) = split_at_number(shape);
        let bracket = |branch| Bracket::of_branch(&self.tree, branch, tails);
        self.tree
            .branches(root)
            .iter()
            .try_for_each(|branch| sink.term(&Term::new(head, bracket(branch))))
    }
}
