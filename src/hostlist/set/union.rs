//! The union of any number of nodes, in one sweep over their runs.

use std::ops::Range;

use super::bitmap::Bitmap;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{Id, Run};
use crate::hostlist::tree::{forget, IdTree, Memo, Node};

/// A union of nodes with fewer hosts than this is quicker to work out again than to remember.
const FEW_HOSTS: u128 = 256;

/// A run, and the node that it leads to.
pub(crate) type Arm = (Run, Node);

/// Joins nodes whose runs ascend. It keeps its storage from one union to the next.
#[derive(Default)]
pub(crate) struct Merger {
    /// A name that is in two of the nodes is in the result twice.
    pub adds_repeats: bool,
    spare_arms: Vec<Vec<Arm>>,
    spare_nodes: Vec<Vec<Node>>,
    /// Valid for one tree, until that is cleared.
    known: Memo<Vec<Node>, Node>,
}

impl Merger {
    /// To be called when the tree has been cleared.
    pub fn forget(&mut self) {
        forget(&mut self.known);
    }

    /// An empty vector, to be filled and given to [`Merger::join`].
    pub fn arms(&mut self) -> Vec<Arm> {
        self.spare_arms.pop().unwrap_or_default()
    }

    /// The union of one or more `nodes` that have the same number of levels.
    pub fn union(&mut self, tree: &mut IdTree, nodes: &mut Vec<Node>) -> Flow<Node> {
        nodes.sort_unstable();
        if !self.adds_repeats {
            nodes.dedup();
        }
        if let [only] = nodes[..] {
            return Ok(only);
        }
        let counts = nodes.iter().map(|&node| tree.count(node));
        let count = counts.fold(0, u128::saturating_add);
        if tree.is_leaf(nodes[0]) {
            return Ok(tree.leaf(count));
        }
        if let Some(&known) = self.known.get(nodes) {
            return Ok(known);
        }
        let mut arms = self.arms();
        for branch in nodes.iter().flat_map(|&node| tree.branches(node)) {
            arms.extend(tree.runs(branch).iter().map(|&run| (run, branch.rest)));
        }
        let union = self.join(tree, arms)?;
        if count >= FEW_HOSTS && nodes.len() < FEW_HOSTS as usize {
            self.known.insert(nodes.clone(), union);
        }
        Ok(union)
    }

    /// The node that has all of `arms`, which may come in any order and overlap. There has to be one.
    pub fn join(&mut self, tree: &mut IdTree, mut arms: Vec<Arm>) -> Flow<Node> {
        if !self.adds_repeats && !are_apart(&arms) {
            join_equal_rests(&mut arms);
        }
        if !are_apart(&arms) {
            arms.sort_by_key(|(run, _)| run.first);
        }
        let start = tree.start();
        if are_apart(&arms) {
            arms.drain(..)
                .try_for_each(|(run, rest)| tree.push(start, run, 1, rest))?;
        }
        let (mut active, mut rests) = (self.arms(), self.spare_nodes.pop().unwrap_or_default());
        let (mut coming, mut first) = (&arms[..], 0);
        while let Some(next) = active.first().or(coming.first()) {
            // `first` to `last` is the longest run in which no arm starts or ends.
            first = next.0.first.max(first);
            let starting = coming
                .iter()
                .take_while(|(run, _)| run.first == first)
                .count();
            active.extend_from_slice(&coming[..starting]);
            coming = &coming[starting..];
            let limit = coming.first().map_or(Id::MAX, |(run, _)| run.first - 1);
            let last = active
                .iter()
                .fold(limit, |last, (run, _)| last.min(run.last));
            rests.clear();
            rests.extend(active.iter().map(|&(_, rest)| rest));
            let rest = self.union(tree, &mut rests)?;
            tree.push(start, Run { first, last }, 1, rest)?;
            active.retain(|(run, _)| run.last > last);
            first = last + 1;
        }
        arms.clear();
        self.spare_arms.extend([active, arms]);
        self.spare_nodes.push(rests);
        Ok(tree.finish(start).expect("there is an arm"))
    }
}

/// Whether the arms ascend, and do not overlap.
fn are_apart(arms: &[Arm]) -> bool {
    arms.windows(2).all(|pair| pair[0].0.last < pair[1].0.first)
}

/// Joins the arms that overlap and have the same rest, so that the sweep has few at a time.
fn join_equal_rests(arms: &mut Vec<Arm>) {
    // Many arms that are close together are sorted by their bits, several times as fast.
    let ends = arms.iter().fold((Id::MAX, 0), |(low, high), (run, _)| {
        (low.min(run.first), high.max(run.last))
    });
    let (low, length, rest) = (ends.0, ends.1 - ends.0 + 1, arms[0].1);
    let is_short = |&(run, other): &Arm| other == rest && run.count(1) <= 1024;
    if arms.len() >= FEW_HOSTS as usize
        && length / 64 <= arms.len() as u64
        && arms.iter().all(is_short)
    {
        let mut ids = Bitmap::below(length);
        ids.insert(
            arms.drain(..)
                .map(|(run, _)| (run.first - low, run.last - low)),
        );
        let run = |ids: Range<u64>| Run {
            first: low + ids.start,
            last: low + ids.end - 1,
        };
        return arms.extend(ids.all_ranges().map(|ids| (run(ids), rest)));
    }
    arms.sort_by_key(|&(run, rest)| (rest, run.first));
    arms.dedup_by(|(run, rest), (kept, kept_rest)| {
        let joins = rest == kept_rest && run.first <= kept.last + 1;
        if joins {
            kept.last = kept.last.max(run.last);
        }
        joins
    });
}
