//! Many single hosts of one shape, each packed into one integer, its *key*.
//!
//! Of each number, a key holds only the low bits in which two ids have differed so far. Keys sort
//! as the hosts do. They are kept in a vector, or as one bit each if they are close together.

use std::iter::Peekable;

use crate::hostlist::flow::Flow;
use crate::hostlist::id::{Id, Run};
use crate::hostlist::tree::{Node, Tree};

/// The vector is tidied when it has this many keys, and again whenever it has grown fourfold.
const FIRST_TIDYING: usize = 1024;

/// Where one number is in a key.
#[derive(Clone, Copy)]
struct Field {
    /// The bits that all ids have.
    base: Id,
    /// The bits that vary, which are the low ones.
    mask: u64,
    shift: u32,
}

impl Field {
    #[inline]
    fn id(self, key: u64) -> Id {
        self.base | ((key >> self.shift) & self.mask)
    }
}

#[derive(Default)]
pub(super) struct Packed {
    fields: Vec<Field>,
    key_bits: u32,
    keeps_repeats: bool,
    keys: Vec<u64>,
    next_tidying: usize,
    /// Takes the place of the vector, unless it is empty.
    bitmap: Vec<u64>,
    old_fields: Vec<Field>,
}

impl Packed {
    /// Empties it, for hosts with ids like these.
    pub fn reset(&mut self, ids: impl Iterator<Item = Id>, keeps_repeats: bool) {
        self.fields.clear();
        self.fields.extend(ids.map(|base| Field {
            base,
            mask: 0,
            shift: 0,
        }));
        (self.key_bits, self.keeps_repeats, self.next_tidying) = (0, keeps_repeats, FIRST_TIDYING);
        self.keys.clear();
        self.bitmap.clear();
    }

    /// Adds the host whose ids were given to [`Packed::reset`] just now.
    pub fn add_first(&mut self) {
        self.keys.push(0);
    }

    /// The bytes in use.
    #[inline]
    pub fn size(&self) -> usize {
        8 * (self.keys.len() + self.bitmap.len())
    }

    /// Adds a host. False if its key would not fit 64 bits.
    #[inline]
    pub fn add(&mut self, ids: &[Id]) -> bool {
        let key = self.key(ids).or_else(|| self.widen(ids));
        key.map(|key| self.insert(key)).is_some()
    }

    /// Adds the hosts that have `ids`, but for each id of `runs` at `index`. False, with none of
    /// them added, if a key would not fit 64 bits.
    #[inline]
    pub fn add_row(&mut self, ids: &mut [Id], index: usize, runs: &[Run]) -> bool {
        let base = self.fields[index].base;
        let varying = runs
            .iter()
            .fold(0, |bits, run| bits | (run.first ^ base) | (run.last ^ base));
        ids[index] = base ^ varying;
        let Some(key) = self.key(ids).or_else(|| self.widen(ids)) else {
            return false;
        };
        let Field { mask, shift, .. } = self.fields[index];
        let others = key & !(mask << shift);
        for run in runs {
            for id in run.first..run.last + 1 {
                self.insert(others | ((id & mask) << shift));
            }
        }
        true
    }

    /// `None` if an id differs from the others in a bit that has not varied yet.
    #[inline]
    fn key(&self, ids: &[Id]) -> Option<u64> {
        let (mut key, mut strays) = (0, 0);
        for (field, id) in self.fields.iter().zip(ids) {
            strays |= (id & !field.mask) ^ field.base;
            key |= (id & field.mask) << field.shift;
        }
        (strays == 0).then_some(key)
    }

    #[inline]
    fn insert(&mut self, key: u64) {
        if let Some(word) = self.bitmap.get_mut((key / 64) as usize) {
            *word |= 1 << (key % 64);
            return;
        }
        self.keys.push(key);
        if self.keys.len() >= self.next_tidying {
            self.tidy();
        }
    }

    /// Drops repeats, so that memory grows with the distinct hosts only.
    #[cold]
    fn tidy(&mut self) {
        let words = (1u128 << self.key_bits).div_ceil(64);
        if !self.keeps_repeats && words <= 8 * self.keys.len() as u128 {
            self.bitmap = vec![0; words as usize];
            std::mem::take(&mut self.keys)
                .into_iter()
                .for_each(|key| self.insert(key));
        } else if !self.keeps_repeats {
            self.sort();
        }
        self.next_tidying = FIRST_TIDYING.max(4 * self.keys.len());
    }

    fn sort(&mut self) {
        self.keys.sort_unstable();
        if !self.keeps_repeats {
            self.keys.dedup();
        }
    }

    /// Makes room in the keys for `ids`, if there is any, and returns their key.
    #[cold]
    fn widen(&mut self, ids: &[Id]) -> Option<u64> {
        let bits =
            |(field, id): (&Field, &Id)| 64 - ((field.base ^ id) | field.mask).leading_zeros();
        self.key_bits =
            Some(self.fields.iter().zip(ids).map(bits).sum()).filter(|&bits| bits < 64)?;
        self.old_fields.clone_from(&self.fields);
        let mut shift = self.key_bits;
        for (field, id) in self.fields.iter_mut().zip(ids) {
            let width = bits((field, id));
            shift -= width;
            let mask = (1 << width) - 1;
            *field = Field {
                base: field.base & !mask,
                mask,
                shift,
            };
        }
        let (bitmap, old_fields) = (
            std::mem::take(&mut self.bitmap),
            std::mem::take(&mut self.old_fields),
        );
        let repack = |fields: &[Field], key: u64| {
            let parts = old_fields
                .iter()
                .zip(fields)
                .map(|(old, new)| (old.id(key) & new.mask) << new.shift);
            parts.fold(0, |key, part| key | part)
        };
        (self.keys.iter_mut()).for_each(|key| *key = repack(&self.fields, *key));
        set_bits(&bitmap).for_each(|key| self.insert(repack(&self.fields, key)));
        self.old_fields = old_fields;
        self.key(ids)
    }

    /// The node of the hosts, if there are any.
    pub fn build(&mut self, tree: &mut Tree) -> Flow<Option<Node>> {
        self.sort();
        let varying = self.fields.iter().rposition(|field| field.mask != 0);
        let (fields, fixed) = self.fields.split_at(varying.map_or(0, |last| last + 1));
        let mut builder = NodeBuilder {
            tree,
            fixed,
            end: None,
        };
        match (self.bitmap.is_empty(), self.keys.first()) {
            (true, None) => Ok(None),
            (true, _) => builder
                .node(fields, &mut self.keys.iter().copied().peekable())
                .map(Some),
            (false, _) => builder
                .node(fields, &mut set_bits(&self.bitmap).peekable())
                .map(Some),
        }
    }
}

/// The numbers of the bits that are set, in ascending order.
fn set_bits(bitmap: &[u64]) -> impl Iterator<Item = u64> + '_ {
    let (mut index, mut word) = (0, bitmap.first().copied().unwrap_or(0));
    std::iter::from_fn(move || {
        while word == 0 {
            index += 1;
            word = *bitmap.get(index)?;
        }
        let bit = word.trailing_zeros();
        word &= word - 1;
        Some(64 * index as u64 + u64::from(bit))
    })
}

/// Makes nodes of ascending keys.
struct NodeBuilder<'a> {
    tree: &'a mut Tree,
    /// The last numbers, which are the same in all hosts.
    fixed: &'a [Field],
    /// Their node, for a name that occurs once.
    end: Option<Node>,
}

impl NodeBuilder<'_> {
    /// The node of the next keys, as far as they differ only in `fields`. There has to be a key.
    fn node(
        &mut self,
        fields: &[Field],
        keys: &mut Peekable<impl Iterator<Item = u64>>,
    ) -> Flow<Node> {
        let Some((field, later)) = fields.split_first() else {
            return self.end(keys);
        };
        let varying = (field.mask << field.shift) | ((1 << field.shift) - 1);
        let outer = keys.peek().map_or(0, |key| key & !varying);
        let start = self.tree.start();
        while let Some(&key) = keys.peek().filter(|&key| key & !varying == outer) {
            let rest = match later {
                [] => self.end(keys)?,
                _ => self.node(later, keys)?,
            };
            self.tree.push(start, Run::single(field.id(key)), 1, rest)?;
        }
        Ok(self.tree.finish(start).expect("there is a key"))
    }

    /// Takes the next key and its repeats, and returns the node of the fixed numbers.
    #[inline]
    fn end(&mut self, keys: &mut Peekable<impl Iterator<Item = u64>>) -> Flow<Node> {
        let (key, mut count) = (keys.next(), 1);
        while keys.next_if(|&next| Some(next) == key).is_some() {
            count += 1;
        }
        if let (Some(end), 1) = (self.end, count) {
            return Ok(end);
        }
        let mut node = self.tree.leaf(count);
        for field in self.fixed.iter().rev() {
            node = self.tree.chain(&[field.base], node)?;
        }
        self.end = self.end.or((count == 1).then_some(node));
        Ok(node)
    }
}
