//! A finished set.

use crate::base::strings::StringTable;
use crate::hostlist::flow::Flow;
use crate::hostlist::name::Shape;
use crate::hostlist::sink::Sink;
use crate::hostlist::term::{split_at_number, Group, Term};
use crate::hostlist::tree::{Node, Tree};

/// For each shape, a node with a level for every number. In each node the runs ascend and do not
/// overlap, and neighbours with the same rest are joined, so a walk gives the sort order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Set {
    pub(super) shapes: StringTable,
    /// By the number of the shape.
    pub(super) roots: Vec<Node>,
    /// The numbers of the shapes, in sort order.
    pub(super) order: Vec<(u64, u32)>,
    pub(super) tree: Tree,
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

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    #[inline]
    pub(super) fn root_of(&self, shape: &[u8]) -> Option<Node> {
        self.shapes.find(shape).map(|number| self.roots[number])
    }

    /// Whether it has the name that was taken apart into `shape`.
    #[inline]
    pub fn has(&self, shape: &Shape) -> bool {
        (self.tree.follow(self.root_of(&shape.text), &shape.ids)).is_some()
    }

    /// Each shape and its node, in sort order.
    pub fn shapes(&self) -> impl Iterator<Item = (&[u8], Node)> {
        let numbers = self.order.iter().map(|&(_, number)| number as usize);
        numbers.map(|number| (self.shapes.get(number), self.roots[number]))
    }

    /// Gives `sink` the hosts in sort order.
    pub fn replay(&self, sink: &mut dyn Sink) -> Flow {
        (self.shapes()).try_for_each(|(shape, root)| self.replay_shape(shape, root, sink))
    }

    pub fn replay_shape(&self, shape: &[u8], root: Node, sink: &mut dyn Sink) -> Flow {
        if self.tree.is_leaf(root) {
            return (0..self.tree.count(root)).try_for_each(|_| sink.term(&Term::name(shape)));
        }
        let (head, tails) = split_at_number(shape);
        (self.tree.branches(root).iter()).try_for_each(|branch| {
            sink.term(&Term::new(
                head,
                Group::of_branch(&self.tree, branch, tails),
            ))
        })
    }
}
