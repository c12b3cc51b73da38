//! Nested runs: the ids at one number of some names, each with the ids at the numbers after it.
//!
//! `r[1-4]n[1-8],r5n[1-2]` is a node with two branches: `1-4` leads to the node `1-8`, and `5` to
//! the node `1-2`. A tree holds each distinct node once, so nodes compare by their numbers, and an
//! expression of many brackets takes no more room than its text. Texts are held elsewhere.

use std::hash::Hash;
use std::ops::Range;

use hashbrown::HashMap;

use super::flow::{check_size, Flow};
use super::id::{self, Id, Run};
use crate::base::strings::{HashIndex, KEPT_ROOM};

/// The most runs in a branch, so that a position within one is soon found.
pub(super) const BRANCH_RUNS: usize = 256;

/// A node of a tree. A *leaf* has no branches, and stands for the end of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node(u32);

impl Node {
    /// The leaf of a name that occurs once. Every tree has it.
    pub const END: Node = Node(u32::MAX);
}

#[derive(Clone, Debug)]
struct NodeData {
    /// Its hosts, or `u128::MAX` if there are more. For a leaf, how often the name occurs.
    count: u128,
    branches: Range<u32>,
    /// A branch here or below has a step.
    has_steps: bool,
}

/// Runs of ids that all lead to the same node.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    runs: Range<u32>,
    pub step: u64,
    pub rest: Node,
    /// How many hosts the branches before it have, or `u64::MAX` if they have more.
    pub position: u64,
}

/// Branches end to end, and their runs likewise.
#[derive(Clone, Debug, Default)]
struct Branches {
    list: Vec<Branch>,
    runs: Vec<Run>,
}

impl Branches {
    const EMPTY: Branches = Branches {
        list: Vec::new(),
        runs: Vec::new(),
    };

    #[inline]
    fn runs_of(&self, branch: &Branch) -> &[Run] {
        slice(&self.runs, &branch.runs)
    }

    /// What tells a node from others.
    #[inline]
    fn contents<'a>(&'a self, list: &'a [Branch]) -> impl Iterator<Item = (Node, u64, &'a [Run])> {
        list.iter()
            .map(|branch| (branch.rest, branch.step, self.runs_of(branch)))
    }

    fn size(&self) -> usize {
        size_of_val(&self.list[..]) + size_of_val(&self.runs[..])
    }

    fn truncate(&mut self, length: usize) {
        self.list.truncate(length);
        self.runs
            .truncate(self.list.last().map_or(0, |last| last.runs.end as usize));
    }
}

#[inline]
pub(super) fn slice<'a, T>(items: &'a [T], range: &Range<u32>) -> &'a [T] {
    &items[range.start as usize..range.end as usize]
}

/// Appends `items`, and returns where they are.
#[inline]
pub(super) fn append<T: Copy>(held: &mut Vec<T>, items: &[T]) -> Range<u32> {
    let start = held.len() as u32;
    held.extend_from_slice(items);
    start..held.len() as u32
}

#[derive(Clone, Debug, Default)]
pub(crate) struct IdTree {
    nodes: Vec<NodeData>,
    branches: Branches,
    /// The branches of the nodes that are being built, the innermost last.
    open: Branches,
    index: HashIndex,
}

/// The tree of a term that has one bracket or none.
pub(super) static NO_TREE: IdTree = IdTree {
    nodes: Vec::new(),
    branches: Branches::EMPTY,
    open: Branches::EMPTY,
    index: HashIndex::new(),
};

impl IdTree {
    #[inline]
    fn data(&self, node: Node) -> Option<&NodeData> {
        self.nodes.get(node.0 as usize)
    }

    /// The hosts of `node`, or `u128::MAX` if there are more.
    #[inline]
    pub fn count(&self, node: Node) -> u128 {
        self.data(node).map_or(1, |data| data.count)
    }

    #[inline]
    pub fn has_steps(&self, node: Node) -> bool {
        self.data(node).is_some_and(|data| data.has_steps)
    }

    #[inline]
    pub fn is_leaf(&self, node: Node) -> bool {
        self.branches(node).is_empty()
    }

    #[inline]
    pub(super) fn branches(&self, node: Node) -> &[Branch] {
        self.data(node)
            .map_or(&[], |data| slice(&self.branches.list, &data.branches))
    }

    #[inline]
    pub(super) fn runs(&self, branch: &Branch) -> &[Run] {
        self.branches.runs_of(branch)
    }

    /// The runs of all the branches of `node`.
    pub fn all_runs(&self, node: Node) -> &[Run] {
        let branches = self.branches(node);
        let ends = branches.first().zip(branches.last());
        let runs = ends.map_or(0..0, |(first, last)| first.runs.start..last.runs.end);
        slice(&self.branches.runs, &runs)
    }

    /// The ids of the first host of `node`.
    pub fn first_host(&self, mut node: Node) -> impl Iterator<Item = Id> + '_ {
        std::iter::from_fn(move || {
            let branch = self.branches(node).first()?;
            node = branch.rest;
            Some(self.runs(branch)[0].first)
        })
    }

    /// The bytes in use.
    #[inline]
    pub fn size(&self) -> usize {
        size_of_val(&self.nodes[..]) + self.branches.size() + self.open.size() + self.index.size()
    }

    #[inline]
    pub fn clear(&mut self) {
        self.open.truncate(0);
        if !self.nodes.is_empty() {
            self.nodes.clear();
            self.branches.truncate(0);
            self.index.clear();
        }
    }

    /// Starts a node. Give the result to [`IdTree::push`] and [`IdTree::finish`]. Other nodes can
    /// be built in between, if each is finished before this one goes on.
    #[inline]
    pub fn start(&self) -> usize {
        self.open.list.len()
    }

    /// Adds a run to the node begun at `start`. It joins the run before it if it can.
    #[inline]
    pub fn push(&mut self, start: usize, run: Run, step: u64, rest: Node) -> Flow {
        let Branches { list, runs } = &mut self.open;
        let last = list[start..]
            .last_mut()
            .filter(|last| last.rest == rest && last.step == step);
        match (last, runs.last_mut()) {
            (Some(_), Some(before)) if step == 1 && before.last + 1 == run.first => {
                before.last = run.last;
                return Ok(());
            }
            (Some(branch), _) if branch.runs.len() < BRANCH_RUNS => {
                branch.runs.end += 1;
                runs.push(run);
                return Ok(());
            }
            _ => {}
        }
        list.push(Branch {
            runs: runs.len() as u32..runs.len() as u32 + 1,
            step,
            rest,
            position: 0,
        });
        runs.push(run);
        check_size(self.size())
    }

    /// Ends the node begun at `start`. `None` if nothing was added to it.
    pub fn finish(&mut self, start: usize) -> Option<Node> {
        let first = self.branches.list.len();
        for branch in &self.open.list[start..] {
            let runs = append(&mut self.branches.runs, self.open.runs_of(branch));
            self.branches.list.push(Branch { runs, ..*branch });
        }
        self.open.truncate(start);
        self.intern(first, 0)
    }

    /// The node in which each of `runs` leads to `rest`, if there is a run.
    #[inline]
    pub fn node(&mut self, runs: impl Iterator<Item = Run>, rest: Node) -> Flow<Option<Node>> {
        let Branches { list, runs: held } = &mut self.branches;
        let (first, start) = (list.len(), held.len());
        for run in runs {
            match held[start..].last_mut() {
                Some(before) if before.last + 1 == run.first => before.last = run.last,
                _ => held.push(run),
            }
        }
        for at in (start..held.len()).step_by(BRANCH_RUNS) {
            let runs = at as u32..held.len().min(at + BRANCH_RUNS) as u32;
            list.push(Branch {
                runs,
                step: 1,
                rest,
                position: 0,
            });
        }
        check_size(self.size()).map(|()| self.intern(first, 0))
    }

    /// Makes the branches from `first` on into a node, or drops them if there is one like it. If
    /// there are none, the node is the leaf of a name that occurs that many `times`; `None` for 0.
    fn intern(&mut self, first: usize, times: u128) -> Option<Node> {
        let (held, next) = (&self.branches, self.nodes.len() as u32);
        let new = &held.list[first..];
        if new.is_empty() && times == 0 {
            return None;
        }
        let is_same = |number: u32| {
            let old = &self.nodes[number as usize];
            let old_contents = held.contents(slice(&held.list, &old.branches));
            old_contents.eq(held.contents(new)) && (times == 0 || old.count == times)
        };
        let hash = hash(times as u64, held.contents(new));
        let number = self.index.find_or_add(hash, is_same, next);
        match number == next {
            true => self.add_node(first, times),
            false => self.branches.truncate(first),
        }
        Some(Node(number))
    }

    /// Counts the hosts of the branches from `first` on, and makes them the next node.
    fn add_node(&mut self, first: usize, times: u128) {
        let (mut count, mut has_steps) = (times, false);
        for index in first..self.branches.list.len() {
            self.branches.list[index].position = u64::try_from(count).unwrap_or(u64::MAX);
            let branch = &self.branches.list[index];
            let hosts =
                id::count(self.runs(branch), branch.step).saturating_mul(self.count(branch.rest));
            count = count.saturating_add(hosts);
            has_steps |= branch.step > 1 || self.has_steps(branch.rest);
        }
        let branches = first as u32..self.branches.list.len() as u32;
        self.nodes.push(NodeData {
            count,
            branches,
            has_steps,
        });
    }

    /// The node that has just these `ids`, one for each number, and then `rest`.
    pub fn chain(&mut self, ids: impl DoubleEndedIterator<Item = Id>, rest: Node) -> Flow<Node> {
        ids.rev().try_fold(rest, |rest, id| {
            let node = self.node([Run::single(id)].into_iter(), rest)?;
            Ok(node.expect("it has an id"))
        })
    }

    /// The leaf of a name that occurs that many `times`, which is at least once.
    #[inline]
    pub fn leaf(&mut self, times: u128) -> Node {
        let leaf = (times > 1).then(|| self.intern(self.branches.list.len(), times));
        leaf.flatten().unwrap_or(Node::END)
    }

    /// Copies a `node` of `other` into this tree.
    pub fn copy(
        &mut self,
        other: &IdTree,
        node: Node,
        copies: &mut Memo<Node, Node>,
    ) -> Flow<Node> {
        if other.is_leaf(node) {
            return Ok(self.leaf(other.count(node)));
        }
        if let Some(&copy) = copies.get(&node) {
            return Ok(copy);
        }
        let start = self.start();
        for branch in other.branches(node) {
            let rest = self.copy(other, branch.rest, copies)?;
            for &run in other.runs(branch) {
                self.push(start, run, branch.step, rest)?;
            }
        }
        let copy = self.finish(start).expect("the original has a branch");
        copies.insert(node, copy);
        Ok(copy)
    }

    /// Cuts `run` where it enters and leaves the runs of `node`, which have to ascend. Each piece
    /// comes with the node that it leads to, or with `None` if it lies outside. So a node with the
    /// run `3-4` cuts `1-9` into `1-2`, `3-4` and `5-9`.
    #[inline]
    pub fn cut(
        &self,
        node: Option<Node>,
        run: Run,
    ) -> impl Iterator<Item = (Run, Option<Node>)> + '_ {
        let is_before = |member: &Run| member.last < run.first;
        let all = node.map_or(&[][..], |node| self.branches(node));
        let passed = all.partition_point(|branch| self.runs(branch).last().is_some_and(is_before));
        let mut branches = &all[passed..];
        let mut members = branches.first().map_or(&[][..], |first| self.runs(first));
        members = &members[members.partition_point(is_before)..];
        let mut first = run.first;
        std::iter::from_fn(move || {
            let (last, rest) = match members.split_first() {
                _ if first > run.last => return None,
                None => (run.last, None),
                Some((member, _)) if member.first > first => (member.first - 1, None),
                Some((member, later)) => {
                    let rest = branches[0].rest;
                    members = later;
                    if members.is_empty() {
                        branches = &branches[1..];
                        members = branches.first().map_or(&[], |next| self.runs(next));
                    }
                    (member.last, Some(rest))
                }
            };
            let last = last.min(run.last);
            let first = std::mem::replace(&mut first, last + 1);
            Some((Run { first, last }, rest))
        })
    }

    /// The node that `ids` lead to from `node`, one after the other. Runs have to ascend.
    #[inline]
    pub fn follow(&self, node: Option<Node>, ids: &[Id]) -> Option<Node> {
        ids.iter().try_fold(node?, |node, &id| {
            self.cut(Some(node), Run::single(id)).next()?.1
        })
    }
}

/// The results of a walk so far. Many branches can lead to one node, and a walk that worked it out
/// anew for each would cost as much as the product of all the brackets.
pub(super) type Memo<K, V> = HashMap<K, V>;

/// Empties `memo` for the next walk.
#[inline]
pub(super) fn forget<K: Hash + Eq, V>(memo: &mut Memo<K, V>) {
    if !memo.is_empty() {
        memo.clear();
        memo.shrink_to(KEPT_ROOM);
    }
}

#[inline]
fn hash<'a>(seed: u64, contents: impl Iterator<Item = (Node, u64, &'a [Run])>) -> u64 {
    contents.fold(mix(0, seed), |state, (rest, step, runs)| {
        let start = mix(state, u64::from(rest.0) ^ (step << 32));
        let word = |run: &Run| run.first ^ run.last.rotate_left(32);
        let sum = |runs: &[Run]| runs.iter().map(word).fold(0, u64::wrapping_add);
        // Each mixing waits for the one before, so in a full branch eight runs are mixed as one.
        match runs.len() {
            BRANCH_RUNS => runs.chunks_exact(8).map(sum).fold(start, mix),
            _ => runs.iter().map(word).fold(start, mix),
        }
    })
}

#[inline]
fn mix(state: u64, word: u64) -> u64 {
    let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}
