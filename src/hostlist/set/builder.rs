//! Makes a set of hosts that come in any order.
//!
//! A large term becomes a node as it comes, so it costs by its runs. Names and short rows are packed
//! into integers. At the end, the union of all these is taken for each shape.

use super::members::Set;
use super::packed::PackedHosts;
use super::union::Merger;
use crate::base::lanes::{self, are_equal, Class};
use crate::base::strings::{sort_lines, StringTable};
use crate::hostlist::flow::{check_size, Flow};
use crate::hostlist::id::{self, Id};
use crate::hostlist::name::{SplitName, UNKNOWN};
use crate::hostlist::sink::{Block, Sink};
use crate::hostlist::term::{Bracket, Term};
use crate::hostlist::tree::{forget, Memo, Node};
use crate::hostlist::walk::Walker;

/// A row is packed if it has no more than this many hosts for each run, and eight runs more.
const SHORT_RUN: u128 = 8;
/// Words and nodes are merged when they have this many bytes, and again as they grow.
const FIRST_MERGING: usize = 512 << 10;

/// They never grow by more than this in between.
const LAST_MERGING: usize = 128 << 20;

const NOT_DIGITS: Class<2> = [0..=b'0' - 1, b'9' + 1..=b'~'];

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
    packed: PackedHosts,
    nodes: Vec<Node>,
}

#[derive(Default)]
pub(crate) struct SetBuilder {
    /// Its tree has the nodes so far. The rest is filled in at the end.
    set: Set,
    /// The names without a number, one a line, repeats and all. Sorting them is quicker than
    /// hashing them.
    words: Vec<u8>,
    shapes: StringTable,
    /// For each shape, the node with which it first came, and its index in `families`.
    firsts: Vec<(Node, Option<u32>)>,
    families: Vec<Family>,
    spare_families: Vec<Family>,
    /// The family that was used last.
    recent: usize,
    /// The bytes that the families have in use: as codes, and otherwise.
    packed_size: usize,
    family_size: usize,
    next_merging: usize,
    name: SplitName,
    walker: Walker,
    merger: Merger,
    /// For the nodes of the current term, those of the set.
    converted: Memo<Node, Node>,
    /// Storage for sorting.
    order: Vec<u64>,
}

impl SetBuilder {
    pub fn new(repeats: Repeats) -> Self {
        let mut builder = SetBuilder::default();
        builder.merger.adds_repeats = repeats == Repeats::Kept;
        builder
    }

    /// Starts a new set.
    pub fn clear(&mut self) {
        self.set.tree.clear();
        self.words.clear();
        self.shapes.clear();
        self.firsts.clear();
        self.spare_families.extend(self.families.drain(..).rev());
        (self.packed_size, self.family_size, self.next_merging) = (0, 0, 0);
        self.merger.forget();
    }

    /// The set of the hosts so far. More can be added afterwards.
    pub fn seal(&mut self) -> Flow<&Set> {
        let SetBuilder {
            set,
            words,
            shapes,
            firsts,
            order,
            ..
        } = self;
        for family in &mut self.families {
            family.nodes.extend(family.packed.build(&mut set.tree)?);
            firsts[family.shape] = (self.merger.union(&mut set.tree, &mut family.nodes)?, None);
        }
        self.spare_families.extend(self.families.drain(..).rev());
        (self.packed_size, self.family_size) = (0, 0);
        let words_end = words.len();
        (0..shapes.count()).for_each(|number| push_line(words, shapes.get(number)));
        set.shapes.clear();
        set.roots.clear();
        set.index.take();
        sort_lines(words, order, &mut set.shapes, |start, shape, times| {
            set.roots.push(
                match (start >= words_end).then(|| shapes.find(shape)).flatten() {
                    Some(shape) => firsts[shape].0,
                    None if self.merger.adds_repeats => set.tree.leaf(times as u128),
                    None => Node::END,
                },
            );
        });
        words.truncate(words_end);
        Ok(set)
    }

    pub fn into_set(mut self) -> Flow<Set> {
        self.seal()?;
        Ok(self.set)
    }

    /// Keeps only the union so far. Without this, hosts that come again and again would be held each
    /// time, unless they are packed.
    #[inline]
    fn merge_if_large(&mut self) -> Flow {
        check_size(self.unpacked_size() + self.packed_size + self.shapes.size())?;
        match self.unpacked_size() > FIRST_MERGING.max(self.next_merging) {
            true => self.merge(),
            false => Ok(()),
        }
    }

    #[inline]
    fn unpacked_size(&self) -> usize {
        self.words.len() + self.set.tree.size() + self.family_size
    }

    #[cold]
    fn merge(&mut self) -> Flow {
        let before = self.unpacked_size();
        self.seal()?;
        let set = std::mem::take(&mut self.set);
        self.clear();
        self.next_merging = usize::MAX;
        set.replay(self)?;
        let has_paid = self.unpacked_size() < before / 10 * 9;
        // Merging costs by the whole set, so the next has to wait in proportion to that.
        let size = self.unpacked_size().max(set.size());
        self.next_merging =
            (size * if has_paid { 4 } else { 32 }).min(self.unpacked_size() + LAST_MERGING);
        Ok(())
    }

    /// Adds the name that is the first `length` bytes of `text`.
    #[inline(always)]
    fn add_name(&mut self, text: &[u8], length: usize) -> Flow {
        self.name.read_start(text, length);
        if self.name.ids.is_empty() {
            push_line(&mut self.words, &text[..length]);
            return Ok(());
        }
        let family = self.family();
        if !self.pack(family, |packed, ids| packed.add(ids)) {
            let node = self
                .set
                .tree
                .chain(self.name.ids.iter().copied(), Node::END)?;
            self.add_node(family, node);
        }
        Ok(())
    }

    fn add_bracket(&mut self, head: &[u8], bracket: &Bracket) -> Flow {
        let index = self.name.read_term(head, bracket.tails);
        let family = self.family();
        let is_short = id::count(bracket.runs, 1) <= SHORT_RUN * (bracket.runs.len() as u128 + 8);
        let add_row =
            |packed: &mut PackedHosts, ids: &mut [Id]| packed.add_row(ids, index, bracket.runs);
        if !(bracket.rest == Node::END && is_short && self.pack(family, add_row)) {
            let ids = std::mem::take(&mut self.name.ids);
            forget(&mut self.converted);
            let node = self.convert_brackets(std::iter::once(*bracket), &ids[index + 1..])?;
            let node = self.set.tree.chain(ids[..index].iter().copied(), node)?;
            self.name.ids = ids;
            self.add_node(family, node);
        }
        Ok(())
    }

    /// The family of the shape that has just been read, unless that shape is new.
    #[inline(always)]
    fn family(&mut self) -> Option<usize> {
        match self.families.get(self.recent) {
            Some(family) if are_equal(self.shapes.get(family.shape), &self.name.shape) => {
                Some(self.recent)
            }
            _ => self.find_family(),
        }
    }

    #[inline(never)]
    fn find_family(&mut self) -> Option<usize> {
        let shape = self.shapes.intern(&self.name.shape);
        self.recent = match *self.firsts.get(shape)? {
            (_, Some(family)) => family as usize,
            (first, None) => self.start_family(shape, first),
        };
        Some(self.recent)
    }

    fn start_family(&mut self, shape: usize, first: Node) -> usize {
        let (mut family, tree) = (
            self.spare_families.pop().unwrap_or_default(),
            &self.set.tree,
        );
        // One host is packed with those to come, which spares a union with them all.
        let is_one_host = tree.count(first) == 1;
        family.shape = shape;
        family.packed.reset(
            tree.first_host(first),
            is_one_host,
            self.merger.adds_repeats,
        );
        family.nodes.clear();
        family.nodes.extend((!is_one_host).then_some(first));
        self.firsts[shape].1 = Some(self.families.len() as u32);
        self.packed_size += family.packed.size() + size_of::<Family>();
        self.families.push(family);
        self.families.len() - 1
    }

    /// Lets `add` pack hosts into a family. False if there is none, or if they do not fit.
    #[inline]
    fn pack(
        &mut self,
        family: Option<usize>,
        add: impl FnOnce(&mut PackedHosts, &mut [Id]) -> bool,
    ) -> bool {
        family.is_some_and(|index| {
            let packed = &mut self.families[index].packed;
            self.packed_size -= packed.size();
            let fits = add(packed, &mut self.name.ids);
            self.packed_size += packed.size();
            fits
        })
    }

    fn add_node(&mut self, family: Option<usize>, node: Node) {
        self.family_size += size_of::<Node>();
        match family {
            Some(index) => self.families[index].nodes.push(node),
            None => self.firsts.push((node, None)),
        }
    }

    /// The node of a set for some brackets of one number. `ids` are those of the numbers after it.
    fn convert_brackets<'a>(
        &mut self,
        brackets: impl Iterator<Item = Bracket<'a>>,
        ids: &[Id],
    ) -> Flow<Node> {
        let mut arms = self.merger.arms();
        for bracket in brackets {
            let rest = self.convert_rest(&bracket, ids)?;
            arms.extend(bracket.runs.iter().map(|&run| (run, rest)));
        }
        self.merger.join(&mut self.set.tree, arms)
    }

    /// The node of a set for what follows each id of `bracket`.
    fn convert_rest(&mut self, bracket: &Bracket, ids: &[Id]) -> Flow<Node> {
        let known = ids.iter().take_while(|&&id| id != UNKNOWN).count();
        let node = match (ids.get(known + 1..), self.converted.get(&bracket.rest)) {
            (None, _) if self.merger.adds_repeats => self.set.tree.leaf(bracket.hosts_per_id()),
            (None, _) => Node::END,
            (Some(_), Some(&node)) => node,
            (Some(later), None) => {
                let node = self.convert_brackets(bracket.next_brackets(), later)?;
                *self.converted.entry(bracket.rest).or_insert(node)
            }
        };
        self.set.tree.chain(ids[..known].iter().copied(), node)
    }
}

fn push_line(lines: &mut Vec<u8>, text: &[u8]) {
    lines.extend_from_slice(text);
    lines.push(b'\n');
}

impl Sink for SetBuilder {
    fn term(&mut self, term: &Term) -> Flow {
        let mut walker = std::mem::take(&mut self.walker);
        walker.regular(term, &mut |term| {
            match &term.bracket {
                Some(bracket) => self.add_bracket(term.head, bracket)?,
                None => self.add_name(term.head, term.head.len())?,
            }
            self.merge_if_large()
        })?;
        self.walker = walker;
        Ok(())
    }

    fn block(&mut self, block: Block) -> Flow {
        match block.bracket {
            Some(_) => block.terms().try_for_each(|term| self.term(&term))?,
            None if lanes::count_leading(block.text, NOT_DIGITS) == block.text.len() => {
                block.push_to(&mut self.words, &[b"\n"])
            }
            None => block
                .starts()
                .try_for_each(|(text, length)| self.add_name(text, length))?,
        }
        self.merge_if_large()
    }
}
