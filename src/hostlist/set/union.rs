//! The union of any number of nodes, in one sweep over their runs.

use std::ops::Range;

use super::bitmap::Bitmap;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{Id, Run};
use crate::hostlist::tree::{forget, IdTree, Memo, Node};

/// A union of nodes with fewer hosts than this is quicker to work out again than to remember.
const FEW_HOSTS: u128 = 256;
/// A union of this many nodes is unlikely to be asked for again.
const MANY_NODES: usize = 256;
/// This many arms are worth a bitmap.
const MANY_ARMS: usize = 256;

/// A run, and the node that it leads to.
pub(crate) type Arm = (Run, Node);

/// Joins nodes whose runs ascend. It keeps its storage from one union to the next.
#[derive(Default)]
pub(crate) struct Merger {
    /// A name that is in two of the nodes is in the result twice.
    pub adds_repeats: bool,
    spare_arms: Vec<Vec<Arm>>,
    spare_nodes: Vec<Vec<Node>>,
    /// The unions so far. They are valid for one tree, until that is cleared.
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
        if count >= FEW_HOSTS && nodes.len() < MANY_NODES {
            self.known.insert(nodes.clone(), union);
        }
        Ok(union)
    }

    /// The node that has all of `arms`, which may come in any order and overlap. There has to be
    /// one.
    pub fn join(&mut self, tree: &mut IdTree, mut arms: Vec<Arm>) -> Flow<Node> {
        if !self.adds_repeats && !are_apart(&arms) {
            join_equal_rests(&mut arms);
        }
        if !are_apart(&arms) {
            arms.sort_by_key(|(run, _)| run.first);
        }
        let start = tree.start();
        if are_apart(&arms) {
            for &(run, rest) in &arms {
                tree.push(start, run, 1, rest)?;
            }
        } else {
            self.sweep(tree, start, &arms)?;
        }
        arms.clear();
        self.spare_arms.push(arms);
        Ok(tree.finish(start).expect("there is an arm"))
    }

    /// Adds arms that overlap, and are sorted by their first ids, to the node begun at `start`.
    /// They are cut wherever one starts or ends, and each piece leads to the union of the rests
    /// there.
    fn sweep(&mut self, tree: &mut IdTree, start: usize, mut coming: &[Arm]) -> Flow {
        let mut active = self.arms();
        let mut rests = self.spare_nodes.pop().unwrap_or_default();
        let mut first = 0;
        while let Some((next, _)) = active.first().or(coming.first()) {
            first = next.first.max(first);
            let starting = coming.iter().take_while(|(run, _)| run.first == first);
            let count = starting.count();
            active.extend_from_slice(&coming[..count]);
            coming = &coming[count..];
            let before_next = coming.first().map_or(Id::MAX, |(run, _)| run.first - 1);
            let ends = active.iter().map(|(run, _)| run.last);
            let last = ends.fold(before_next, Id::min);
            rests.clear();
            rests.extend(active.iter().map(|&(_, rest)| rest));
            let rest = self.union(tree, &mut rests)?;
            tree.push(start, Run { first, last }, 1, rest)?;
            active.retain(|(run, _)| run.last > last);
            first = last + 1;
        }
        self.spare_arms.push(active);
        self.spare_nodes.push(rests);
        Ok(())
    }
}

/// Whether the arms ascend, and do not overlap.
fn are_apart(arms: &[Arm]) -> bool {
    arms.windows(2).all(|pair| pair[0].0.last < pair[1].0.first)
}

/// Joins the arms that overlap and have the same rest, so that the sweep has few at a time.
fn join_equal_rests(arms: &mut Vec<Arm>) {
    if try_join_by_bits(arms) {
        return;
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

/// Does that several times as fast as sorting, if the arms are many, short and close together, and
/// all have the same rest.
fn try_join_by_bits(arms: &mut Vec<Arm>) -> bool {
    let rest = arms[0].1;
    let is_short = |&(run, other): &Arm| other == rest && run.count(1) <= 1024;
    if arms.len() < MANY_ARMS || !arms.iter().all(is_short) {
        return false;
    }
    let low = arms.iter().fold(Id::MAX, |low, arm| low.min(arm.0.first));
    let high = arms.iter().fold(0, |high, arm| high.max(arm.0.last));
    if (high - low) / 64 > arms.len() as u64 {
        return false;
    }
    let mut ids = Bitmap::below(high - low + 1);
    let runs = arms.drain(..).map(|(run, _)| run);
    ids.insert(runs.map(|run| (run.first - low, run.last - low)));
    let run = |ids: Range<u64>| Run::new(low + ids.start, low + ids.end - 1);
    arms.extend(ids.all_ranges().map(|ids| (run(ids), rest)));
    true
}
