//! Makes a set of hosts that come in any order.
//!
//! A large term becomes a node as it comes, so it costs by its runs. Names and short rows are
//! packed into integers. At the end, the union of all these is taken for each shape.

use super::convert::TermConverter;
use super::members::Set;
use super::packed::PackedHosts;
use super::union::Merger;
use crate::base::lanes::{self, are_equal, Class};
use crate::base::strings::{sort_lines, StringTable};
use crate::base::text::push_all;
use crate::hostlist::flow::{check_size, Flow};
use crate::hostlist::id::{self, Id};
use crate::hostlist::name::SplitName;
use crate::hostlist::sink::{Block, Sink};
use crate::hostlist::term::{Bracket, Term};
use crate::hostlist::tree::{Memo, Node};
use crate::hostlist::walk::Walker;

/// Packing costs by hosts, so a row is packed only if its runs have about this many or fewer.
const SHORT_RUN: u128 = 8;
/// What is not packed is merged for the first time when it takes this many bytes.
const FIRST_MERGING: usize = 512 << 10;
/// It is merged again at the latest when it has grown by this many.
const MOST_GROWTH: usize = 128 << 20;

const NOT_DIGITS: Class<2> = [0..=b'0' - 1, b'9' + 1..=b'~'];

/// What becomes of a host that comes twice.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Repeats {
    #[default]
    Dropped,
    /// The set then has it twice, which is for sorting only.
    Kept,
}

/// Where the hosts of a shape are. A million names may each have a shape of their own, and so a
/// shape gets a family only when it comes again.
#[derive(Clone, Copy)]
enum ShapeHosts {
    Node(Node),
    /// An index into `SetBuilder::families`.
    Family(u32),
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
    /// The *words*, which are the names without a number: one a line, repeats and all. Sorting them
    /// is quicker than hashing them.
    words: Vec<u8>,
    /// Those that have a number.
    shapes: StringTable,
    /// By the number of the shape.
    hosts_of_shape: Vec<ShapeHosts>,
    families: Vec<Family>,
    spare_families: Vec<Family>,
    /// The family that was used last.
    recent: usize,
    /// The bytes that the families have in use, for packed hosts and for nodes.
    packed_size: usize,
    nodes_size: usize,
    /// The unpacked size at which the next merging is due.
    next_merging: usize,
    name: SplitName,
    walker: Walker,
    merger: Merger,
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
        self.hosts_of_shape.clear();
        self.drop_families();
        self.next_merging = 0;
        self.merger.forget();
    }

    /// The set of the hosts so far. More can be added afterwards.
    pub fn seal(&mut self) -> Flow<&Set> {
        let tree = &mut self.set.tree;
        for family in &mut self.families {
            family.nodes.extend(family.packed.build(tree)?);
            let union = self.merger.union(tree, &mut family.nodes)?;
            self.hosts_of_shape[family.shape] = ShapeHosts::Node(union);
        }
        self.drop_families();
        self.sort_shapes();
        Ok(&self.set)
    }

    fn drop_families(&mut self) {
        self.spare_families.extend(self.families.drain(..).rev());
        self.packed_size = 0;
        self.nodes_size = 0;
    }

    /// Gives the set its shapes and their nodes. A word is a shape too, so all are sorted together.
    fn sort_shapes(&mut self) {
        let (set, words_length) = (&mut self.set, self.words.len());
        for number in 0..self.shapes.count() {
            push_all(&mut self.words, [self.shapes.get(number), b"\n"]);
        }
        set.shapes.clear();
        set.roots.clear();
        set.index.take();
        let add_root = |start: usize, shape: &[u8], times: usize| {
            let number = (start >= words_length).then(|| self.shapes.find(shape));
            let root = match number.flatten().map(|number| self.hosts_of_shape[number]) {
                Some(ShapeHosts::Node(node)) => node,
                Some(ShapeHosts::Family(_)) => unreachable!("the families have become nodes"),
                None if self.merger.adds_repeats => set.tree.leaf(times as u128),
                None => Node::END,
            };
            set.roots.push(root);
        };
        sort_lines(&self.words, &mut self.order, &mut set.shapes, add_root);
        self.words.truncate(words_length);
    }

    pub fn into_set(mut self) -> Flow<Set> {
        self.seal()?;
        Ok(self.set)
    }

    /// Keeps only the union so far. Without this, hosts that come again and again would be held
    /// each time, unless they are packed.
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
        self.words.len() + self.set.tree.size() + self.nodes_size
    }

    #[cold]
    fn merge(&mut self) -> Flow {
        let before = self.unpacked_size();
        self.seal()?;
        let set = std::mem::take(&mut self.set);
        self.clear();
        self.next_merging = usize::MAX;
        set.replay(self)?;
        // Merging costs by the whole set, so the next has to wait in proportion to that. It waits
        // much longer if this one has found few repeats.
        let after = self.unpacked_size();
        let growth = if after < before / 10 * 9 { 4 } else { 32 };
        self.next_merging = (growth * after.max(set.size())).min(after + MOST_GROWTH);
        Ok(())
    }

    /// Adds the name that is the first `length` bytes of `text`.
    #[inline(always)]
    fn add_name(&mut self, text: &[u8], length: usize) -> Flow {
        self.name.read_start(text, length);
        if self.name.ids.is_empty() {
            push_all(&mut self.words, [&text[..length], b"\n"]);
            return Ok(());
        }
        let family = self.family();
        if !self.try_pack(family, |packed, ids| packed.try_add(ids)) {
            let ids = self.name.ids.iter().copied();
            let node = self.set.tree.chain(ids, Node::END)?;
            self.add_node(family, node);
        }
        Ok(())
    }

    fn add_bracket(&mut self, head: &[u8], bracket: &Bracket) -> Flow {
        self.name.read_term(head, bracket.tails);
        let (family, runs) = (self.family(), bracket.runs);
        let is_short_row =
            bracket.rest == Node::END && id::count(runs, 1) <= SHORT_RUN * (runs.len() as u128 + 8);
        if is_short_row && self.try_pack(family, |packed, ids| packed.try_add_row(ids, runs)) {
            return Ok(());
        }
        let mut converter = TermConverter {
            tree: &mut self.set.tree,
            merger: &mut self.merger,
            converted: &mut self.converted,
        };
        let node = converter.convert(&self.name.ids, bracket)?;
        self.add_node(family, node);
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
        self.recent = match *self.hosts_of_shape.get(shape)? {
            ShapeHosts::Family(index) => index as usize,
            ShapeHosts::Node(first) => self.start_family(shape, first),
        };
        Some(self.recent)
    }

    fn start_family(&mut self, shape: usize, first: Node) -> usize {
        let mut family = self.spare_families.pop().unwrap_or_default();
        family.shape = shape;
        // One host is packed with those to come, which spares a union with them all.
        let is_one_host = self.set.tree.count(first) == 1;
        let (ids, keeps_repeats) = (self.set.tree.first_host(first), self.merger.adds_repeats);
        family.packed.reset(ids, is_one_host, keeps_repeats);
        family.nodes.clear();
        family.nodes.extend((!is_one_host).then_some(first));
        self.hosts_of_shape[shape] = ShapeHosts::Family(self.families.len() as u32);
        self.packed_size += family.packed.size() + size_of::<Family>();
        self.families.push(family);
        self.families.len() - 1
    }

    /// Lets `add` pack hosts into a family. False if there is none, or if they do not fit.
    #[inline(always)]
    fn try_pack(
        &mut self,
        family: Option<usize>,
        add: impl FnOnce(&mut PackedHosts, &mut [Id]) -> bool,
    ) -> bool {
        let Some(index) = family else { return false };
        let packed = &mut self.families[index].packed;
        self.packed_size -= packed.size();
        let fits = add(packed, &mut self.name.ids);
        self.packed_size += packed.size();
        fits
    }

    fn add_node(&mut self, family: Option<usize>, node: Node) {
        self.nodes_size += size_of::<Node>();
        match family {
            Some(index) => self.families[index].nodes.push(node),
            None => self.hosts_of_shape.push(ShapeHosts::Node(node)),
        }
    }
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
