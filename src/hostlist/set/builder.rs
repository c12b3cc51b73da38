//! Makes a set of hosts that come in any order.
//!
//! A large term becomes a node as it comes, so it costs by its runs. Names and short rows are packed
//! into integers. At the end, the union of all these is taken for each shape.

use super::members::Set;
use super::packed::Packed;
use super::union::Merger;
use crate::hostlist::flow::{check_size, Flow};
use crate::hostlist::id::{self, Id};
use crate::hostlist::name::{Shape, NUMBER, UNKNOWN};
use crate::hostlist::sink::{NameBlock, Sink};
use crate::hostlist::term::{Group, Term};
use crate::hostlist::tree::{forget, Memo, Node};
use crate::hostlist::walk::Walker;

/// A row is packed host by host if it has no more than two for each run, and so many more.
const SHORT_ROW: u128 = 64;
/// Nodes are merged when they have this many bytes, and again whenever they have grown fourfold.
const FIRST_MERGING: usize = 4 << 20;

/// What becomes of a host that comes twice.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Repeats {
    #[default]
    Dropped,
    /// The set then has it twice, which is for sorting only.
    Kept,
}

/// The hosts of a shape that has come more than once.
#[derive(Default)]
struct Family {
    shape: usize,
    packed: Packed,
    nodes: Vec<Node>,
}

#[derive(Default)]
pub(crate) struct SetBuilder {
    walker: Walker,
    parts: Parts,
}

#[derive(Default)]
struct Parts {
    /// Until the end, the root of a shape has only the hosts with which that shape first came.
    set: Set,
    /// For each shape, its index in `families`. Most shapes of a list of words never get one.
    family_of: Vec<Option<u32>>,
    families: Vec<Family>,
    spare_families: Vec<Family>,
    /// The family that was used last.
    recent: usize,
    shape: Shape,
    merger: Merger,
    converted: Memo<Node, Node>,
    /// The bytes that the families have in use: as keys, and as numbers of nodes.
    packed_size: usize,
    listed_size: usize,
    merged_size: usize,
}

impl SetBuilder {
    pub fn new(repeats: Repeats) -> Self {
        let mut builder = SetBuilder::default();
        builder.parts.merger.adds_repeats = repeats == Repeats::Kept;
        builder
    }

    /// Starts a new set.
    pub fn clear(&mut self) {
        let Parts { set, .. } = &mut self.parts;
        set.shapes.clear();
        set.roots.clear();
        set.tree.clear();
        self.parts.merger.forget();
        self.parts.family_of.clear();
        self.parts.drop_families();
    }

    /// The set of the hosts so far. More can be added afterwards.
    pub fn seal(&mut self) -> Flow<&Set> {
        let Parts {
            set,
            merger,
            families,
            family_of,
            ..
        } = &mut self.parts;
        for family in families {
            family.nodes.extend(family.packed.build(&mut set.tree)?);
            set.roots[family.shape] = merger.union(&mut set.tree, &mut family.nodes)?;
            family_of[family.shape] = None;
        }
        set.shapes.sort_into(&mut set.order);
        self.parts.drop_families();
        Ok(&self.parts.set)
    }

    pub fn into_set(mut self) -> Flow<Set> {
        self.seal()?;
        Ok(self.parts.set)
    }

    /// Takes the union so far, and drops the nodes that went into it. Without this, a long list of
    /// ranges that overlap would be held whole.
    #[cold]
    fn merge_nodes(&mut self) -> Flow {
        self.seal()?;
        let Parts { set, converted, .. } = &mut self.parts;
        let old = std::mem::take(&mut set.tree);
        forget(converted);
        for root in &mut set.roots {
            *root = set.tree.copy(&old, *root, converted)?;
        }
        self.parts.merger.forget();
        self.parts.merged_size = self.parts.set.size();
        Ok(())
    }
}

impl Sink for SetBuilder {
    #[inline]
    fn term(&mut self, term: &Term) -> Flow {
        let Some(group) = &term.group else {
            return self.parts.add_name(term.head);
        };
        let parts = &self.parts;
        if parts.set.tree.size() + parts.listed_size > FIRST_MERGING.max(4 * parts.merged_size) {
            self.merge_nodes()?;
        }
        self.walker.regular(
            &Term::new(term.head, *group),
            &mut |term| match &term.group {
                Some(group) => self.parts.add_group(term.head, group),
                None => self.parts.add_name(term.head),
            },
        )
    }

    fn names(&mut self, block: NameBlock) -> Flow {
        block.iter().try_for_each(|name| self.parts.add_name(name))
    }
}

impl Parts {
    fn drop_families(&mut self) {
        self.spare_families.extend(self.families.drain(..).rev());
        (self.packed_size, self.listed_size) = (0, 0);
    }

    #[inline]
    fn add_name(&mut self, name: &[u8]) -> Flow {
        self.shape.read([name]);
        let family = self.family()?;
        if self.pack(family, |packed, ids| packed.add(ids))? {
            return Ok(());
        }
        let node = self.set.tree.chain(&self.shape.ids, Node::END)?;
        self.add_node(family, node)
    }

    fn add_group(&mut self, head: &[u8], group: &Group) -> Flow {
        self.shape.read([head, &[NUMBER], group.tails]);
        let family = self.family()?;
        let index = self
            .shape
            .ids
            .iter()
            .position(|&id| id == UNKNOWN)
            .unwrap_or(0);
        let is_short = id::count(group.runs, 1) <= 2 * group.runs.len() as u128 + SHORT_ROW;
        let add_row = |packed: &mut Packed, ids: &mut [Id]| packed.add_row(ids, index, group.runs);
        if group.rest == Node::END && is_short && self.pack(family, add_row)? {
            return Ok(());
        }
        let ids = std::mem::take(&mut self.shape.ids);
        forget(&mut self.converted);
        let node = self.convert_groups(std::iter::once(*group), &ids[index + 1..])?;
        let node = self.set.tree.chain(&ids[..index], node)?;
        self.shape.ids = ids;
        self.add_node(family, node)
    }

    /// The family of the shape that has just been read, unless that shape is new.
    #[inline]
    fn family(&mut self) -> Flow<Option<usize>> {
        let is_recent = |family: &Family| self.set.shapes.get(family.shape) == self.shape.text;
        if self.families.get(self.recent).is_some_and(is_recent) {
            return Ok(Some(self.recent));
        }
        let shape = self.set.shapes.intern(&self.shape.text);
        self.recent = match self.family_of.get(shape) {
            None => return Ok(None),
            Some(Some(family)) => *family as usize,
            Some(None) => self.start_family(shape)?,
        };
        Ok(Some(self.recent))
    }

    fn start_family(&mut self, shape: usize) -> Flow<usize> {
        let mut family = self.spare_families.pop().unwrap_or_default();
        let (root, tree) = (self.set.roots[shape], &self.set.tree);
        family.shape = shape;
        family.nodes.clear();
        family
            .packed
            .reset(tree.first_host(root), self.merger.adds_repeats);
        // One host is packed with those to come, which spares a union with them all.
        match tree.count(root) {
            1 => family.packed.add_first(),
            _ => family.nodes.push(root),
        }
        self.family_of[shape] = Some(self.families.len() as u32);
        self.families.push(family);
        self.listed_size += size_of::<Family>();
        self.check_size().map(|()| self.families.len() - 1)
    }

    /// Lets `add` pack hosts into a family. False if there is none, or if they do not fit.
    #[inline]
    fn pack(
        &mut self,
        family: Option<usize>,
        add: impl FnOnce(&mut Packed, &mut [Id]) -> bool,
    ) -> Flow<bool> {
        let Some(Family { packed, .. }) = family.map(|index| &mut self.families[index]) else {
            return Ok(false);
        };
        let before = packed.size();
        let fits = add(packed, &mut self.shape.ids);
        self.packed_size = self.packed_size + packed.size() - before;
        check_size(self.packed_size).map(|()| fits)
    }

    fn add_node(&mut self, family: Option<usize>, node: Node) -> Flow {
        if let Some(index) = family {
            self.families[index].nodes.push(node);
            self.listed_size += size_of::<Node>();
        } else {
            self.set.roots.push(node);
            self.family_of.push(None);
        }
        self.check_size()
    }

    #[inline]
    fn check_size(&self) -> Flow {
        check_size(self.set.size() + self.packed_size + self.listed_size)
    }

    /// The node of a set for some groups of one number. `ids` are those of the numbers after it.
    fn convert_groups<'a>(
        &mut self,
        groups: impl Iterator<Item = Group<'a>>,
        ids: &[Id],
    ) -> Flow<Node> {
        let mut arms = self.merger.arms();
        for group in groups {
            let rest = self.convert_rest(&group, ids)?;
            arms.extend(group.runs.iter().map(|&run| (run, rest)));
        }
        self.merger.join(&mut self.set.tree, arms)
    }

    /// The node of a set for what follows each id of `group`.
    fn convert_rest(&mut self, group: &Group, ids: &[Id]) -> Flow<Node> {
        let Some(next) = ids.iter().position(|&id| id == UNKNOWN) else {
            let count = if self.merger.adds_repeats {
                group.hosts_per_id()
            } else {
                1
            };
            let leaf = self.set.tree.leaf(count);
            return self.set.tree.chain(ids, leaf);
        };
        if let Some(&node) = self.converted.get(&group.rest) {
            return Ok(node);
        }
        let node = self.convert_groups(group.next_groups(), &ids[next + 1..])?;
        let node = self.set.tree.chain(&ids[..next], node)?;
        self.converted.insert(group.rest, node);
        Ok(node)
    }
}
