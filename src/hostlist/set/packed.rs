//! Many single hosts of one shape, each packed into one integer, its *code*.
//!
//! Of each number, a code holds only the low bits in which two ids have differed so far: `r1n1` to
//! `r3n7` need three bits for the rack and four for the node. Codes sort as the hosts do. They are
//! kept in a vector, and move to a bitmap if they are close together.

use std::ops::Range;

use super::bitmap::Bitmap;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{Id, Run};
use crate::hostlist::name::split_at_bracket;
use crate::hostlist::tree::{IdTree, Memo, Node};

/// The vector is tidied when it has this many codes, and again whenever it has grown fourfold.
const FIRST_TIDYING: usize = 1024;
/// There is a bitmap only while it takes at most this many bits for each host.
const BITS_PER_HOST: u64 = 256;

/// Where one number is in a code.
#[derive(Clone, Copy, Default)]
struct BitField {
    /// The bits that all ids have.
    base: Id,
    /// The bits that vary, which are the low ones.
    mask: u64,
    shift: u32,
}

impl BitField {
    #[inline]
    fn id(self, code: u64) -> Id {
        self.base | ((code >> self.shift) & self.mask)
    }
}

#[derive(Default)]
pub(super) struct PackedHosts {
    fields: Vec<BitField>,
    /// Storage for the fields as they were before they were widened.
    old_fields: Vec<BitField>,
    code_bits: u32,
    keeps_repeats: bool,
    /// Even if there is a bitmap, new codes are gathered here first. Their bits lie all over
    /// memory, and if they are set in one tight loop, the CPU fetches several at a time.
    codes: Vec<u64>,
    next_tidying: usize,
    bitmap: Bitmap,
}

impl PackedHosts {
    /// Empties it, for hosts with ids like these. If `is_member`, that host is added.
    pub fn reset(&mut self, ids: impl Iterator<Item = Id>, is_member: bool, keeps_repeats: bool) {
        self.fields.clear();
        self.fields.extend(ids.map(|base| BitField {
            base,
            ..BitField::default()
        }));
        self.code_bits = 0;
        self.keeps_repeats = keeps_repeats;
        self.next_tidying = FIRST_TIDYING;
        self.codes.clear();
        self.codes.extend(is_member.then_some(0));
        self.bitmap = Bitmap::default();
    }

    /// The bytes in use.
    #[inline]
    pub fn size(&self) -> usize {
        8 * (self.codes.len() + self.bitmap.words.len())
    }

    /// Adds a host, unless its code would not fit 64 bits.
    #[inline]
    pub fn try_add(&mut self, ids: &[Id]) -> bool {
        let code = self.code(ids).or_else(|| self.widen(ids));
        code.map(|code| self.push(code)).is_some()
    }

    /// Adds all hosts of a row, unless a code would not fit 64 bits. `runs` are those of its
    /// bracket, whose place among the `ids` is overwritten if it succeeds.
    #[inline]
    pub fn try_add_row(&mut self, ids: &mut [Id], runs: &[Run]) -> bool {
        let index = split_at_bracket(ids).0.len();
        let (unknown, base) = (ids[index], self.fields[index].base);
        // If there is room for an id that differs from the others in all these bits, the runs fit.
        let varying = |bits, run: &Run| bits | (run.first ^ base) | (run.last ^ base);
        ids[index] = base ^ runs.iter().fold(0, varying);
        let Some(code) = self.code(ids).or_else(|| self.widen(ids)) else {
            ids[index] = unknown;
            return false;
        };
        let BitField { mask, shift, .. } = self.fields[index];
        let other_numbers = code & !(mask << shift);
        let code_of = |id: Id| other_numbers | ((id & mask) << shift);
        if shift == 0 && self.bitmap.has_room() {
            let ends = |run: &Run| (code_of(run.first), code_of(run.last));
            self.bitmap.insert(runs.iter().map(ends));
        } else {
            let ids = runs.iter().flat_map(|run| run.ids(1));
            ids.for_each(|id| self.push(code_of(id)));
        }
        true
    }

    /// `None` if an id differs from the others in a bit that has not varied yet.
    #[inline]
    fn code(&self, ids: &[Id]) -> Option<u64> {
        let (mut code, mut strays) = (0, 0);
        for (field, id) in self.fields.iter().zip(ids) {
            strays |= (id & !field.mask) ^ field.base;
            code |= (id & field.mask) << field.shift;
        }
        (strays == 0).then_some(code)
    }

    #[inline]
    fn push(&mut self, code: u64) {
        self.codes.push(code);
        if self.codes.len() >= self.next_tidying {
            self.tidy();
        }
    }

    fn is_dense(&self, hosts: usize) -> bool {
        !self.keeps_repeats && 1 << self.code_bits <= BITS_PER_HOST * hosts as u64
    }

    /// Drops repeats, so that memory grows with the distinct hosts only.
    #[inline(never)]
    fn tidy(&mut self) {
        let count = self.codes.len();
        if !self.bitmap.has_room() && count >= FIRST_TIDYING && self.is_dense(count) {
            self.bitmap = Bitmap::below(1 << self.code_bits);
        }
        if self.bitmap.has_room() {
            let codes = self.codes.drain(..);
            self.bitmap.insert(codes.map(|code| (code, code)));
            self.codes.shrink_to(FIRST_TIDYING);
        } else if !self.keeps_repeats {
            self.codes.sort_unstable();
            self.codes.dedup();
        }
        self.next_tidying = FIRST_TIDYING.max(4 * self.codes.len());
    }

    /// Makes room in the codes for `ids`, if there is any, and returns their code.
    #[cold]
    fn widen(&mut self, ids: &[Id]) -> Option<u64> {
        let width =
            |(field, id): (&BitField, &Id)| 64 - ((field.base ^ id) | field.mask).leading_zeros();
        let mut shift = self.fields.iter().zip(ids).map(width).sum();
        if shift >= 64 {
            return None;
        }
        self.code_bits = shift;
        self.old_fields.clone_from(&self.fields);
        for (field, id) in self.fields.iter_mut().zip(ids) {
            let width = width((field, id));
            shift -= width;
            field.shift = shift;
            field.mask = (1 << width) - 1;
            field.base &= !field.mask;
        }
        self.repack();
        self.code(ids)
    }

    /// Changes the codes from the old fields to the new.
    fn repack(&mut self) {
        let old = std::mem::take(&mut self.bitmap);
        if self.is_dense(old.count()) {
            self.bitmap = Bitmap::below(1 << self.code_bits);
        }
        let new_code = |code: u64| {
            let fields = self.old_fields.iter().zip(&self.fields);
            let parts = fields.map(|(old, new)| (old.id(code) & new.mask) << new.shift);
            parts.sum::<u64>()
        };
        for code in &mut self.codes {
            *code = new_code(*code);
        }
        // As a rule an early number has grown. Then the low six bits of each code stay as they are,
        // and each word of the bitmap can move whole.
        let stays = |bit: u32| new_code(1 << bit) == new_code(0) | (1 << bit);
        if self.bitmap.has_room() && new_code(0) % 64 == 0 && (0..6).all(stays) {
            for (index, &word) in (0..).zip(&old.words).filter(|(_, &word)| word != 0) {
                self.bitmap.words[(new_code(64 * index) / 64) as usize] = word;
            }
        } else {
            self.codes.extend(old.all_ranges().flatten().map(new_code));
        }
    }

    /// The node of the hosts, if there are any.
    pub fn build(&mut self, tree: &mut IdTree) -> Flow<Option<Node>> {
        self.tidy();
        self.codes.sort_unstable();
        let varying = self.fields.iter().rposition(|field| field.mask != 0);
        let (fields, fixed) = self.fields.split_at(varying.map_or(0, |last| last + 1));
        let end = tree.chain(fixed.iter().map(|field| field.base), Node::END)?;
        let mut builder = NodeBuilder {
            tree,
            fixed,
            end,
            known: Memo::default(),
        };
        match self.bitmap.has_room() {
            true => builder.of_bits(fields, &self.bitmap, 0),
            false => builder.of_codes(fields, &self.codes),
        }
    }
}

/// Makes a node with a level for each field.
struct NodeBuilder<'a> {
    tree: &'a mut IdTree,
    /// The last numbers, which are the same in all hosts, and their node.
    fixed: &'a [BitField],
    end: Node,
    /// The nodes for up to 64 codes, by their number of levels and their bits. Most chassis of a
    /// cluster have the same nodes in them.
    known: Memo<(usize, u64), Option<Node>>,
}

impl NodeBuilder<'_> {
    /// `codes` ascend, and differ only in `fields`.
    fn of_codes(&mut self, fields: &[BitField], codes: &[u64]) -> Flow<Option<Node>> {
        let Some((field, later)) = fields.split_first() else {
            let leaf = (!codes.is_empty()).then(|| self.tree.leaf(codes.len() as u128));
            let ids = self.fixed.iter().map(|field| field.base);
            return leaf.map(|leaf| self.tree.chain(ids, leaf)).transpose();
        };
        if later.is_empty() && codes.windows(2).all(|pair| pair[0] != pair[1]) {
            let runs = codes.iter().map(|&code| Run::single(field.id(code)));
            return self.tree.node(runs, self.end);
        }
        let start = self.tree.start();
        for codes in codes.chunk_by(|left, right| (left ^ right) >> field.shift == 0) {
            let rest = self.of_codes(later, codes)?.unwrap_or(self.end);
            let run = Run::single(field.id(codes[0]));
            self.tree.push(start, run, 1, rest)?;
        }
        Ok(self.tree.finish(start))
    }

    /// The node of the codes from `first` on that differ from it only in `fields`.
    fn of_bits(&mut self, fields: &[BitField], bitmap: &Bitmap, first: u64) -> Flow<Option<Node>> {
        let Some((field, later)) = fields.split_first() else {
            return Ok(Some(self.end));
        };
        let length = (field.mask + 1) << field.shift;
        if bitmap.ranges(first..first + length).next().is_none() {
            return Ok(None);
        }
        let bits = (length <= 64).then(|| (fields.len(), bitmap.bits(first, length)));
        if let Some(&known) = bits.and_then(|bits| self.known.get(&bits)) {
            return Ok(known);
        }
        let node = if later.is_empty() {
            let run = |codes: Range<u64>| Run::new(field.id(codes.start), field.id(codes.end - 1));
            let runs = bitmap.ranges(first..first + length).map(run);
            self.tree.node(runs, self.end)?
        } else {
            let start = self.tree.start();
            for code in (first..first + length).step_by(1 << field.shift) {
                if let Some(rest) = self.of_bits(later, bitmap, code)? {
                    let run = Run::single(field.id(code));
                    self.tree.push(start, run, 1, rest)?;
                }
            }
            self.tree.finish(start)
        };
        self.known.extend(bits.map(|bits| (bits, node)));
        Ok(node)
    }
}
