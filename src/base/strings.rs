//! Distinct byte strings, numbered in order of first appearance, with no allocation for each.

use std::hash::BuildHasher;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

/// Clearing a hash table takes time for all its room, so it keeps no more than this when cleared.
pub(crate) const KEPT_ROOM: usize = 256;

/// A hash table of numbers that stand for values held elsewhere. It keeps half of each hash, so
/// that it can grow without looking at the values.
#[derive(Clone, Debug, Default)]
pub(crate) struct HashIndex(HashTable<(u32, u32)>);

impl HashIndex {
    pub const fn new() -> Self {
        HashIndex(HashTable::new())
    }

    #[inline]
    pub fn find(&self, hash: u64, is_wanted: impl Fn(u32) -> bool) -> Option<u32> {
        let half = hash as u32;
        let is_match = |&(held, number): &(u32, u32)| held == half && is_wanted(number);
        (self.0.find(widen(half), is_match)).map(|&(_, number)| number)
    }

    /// Like [`HashIndex::find`], but if there is none, `new` is added.
    #[inline]
    pub fn find_or_add(&mut self, hash: u64, is_wanted: impl Fn(u32) -> bool, new: u32) -> u32 {
        let half = hash as u32;
        let is_match = |&(held, number): &(u32, u32)| held == half && is_wanted(number);
        match self.0.entry(widen(half), is_match, |slot| widen(slot.0)) {
            Entry::Occupied(entry) => entry.get().1,
            Entry::Vacant(entry) => entry.insert((half, new)).get().1,
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
        self.0.shrink_to(KEPT_ROOM, |slot| widen(slot.0));
    }

    /// The bytes in use.
    pub fn size(&self) -> usize {
        self.0.capacity() * 9
    }
}

/// hashbrown takes the slot from the low bits of a hash, and a tag from the high ones.
#[inline]
fn widen(half: u32) -> u64 {
    u64::from(half).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The strings lie end to end. Its user keeps their total below 4 GiB.
#[derive(Clone, Debug, Default)]
pub(crate) struct StringTable {
    bytes: Vec<u8>,
    ends: Vec<u32>,
    index: HashIndex,
    hasher: DefaultHashBuilder,
}

impl StringTable {
    #[inline]
    pub fn get(&self, number: usize) -> &[u8] {
        string(&self.bytes, &self.ends, number)
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// The bytes in use.
    pub fn size(&self) -> usize {
        self.bytes.len() + size_of_val(&self.ends[..]) + self.index.size()
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
        self.index.clear();
    }

    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        let is_text = |number| self.get(number as usize) == text;
        let found = self.index.find(self.hasher.hash_one(text), is_text);
        found.map(|number| number as usize)
    }

    /// The number of `text`, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, text: &[u8]) -> usize {
        let (hash, next) = (self.hasher.hash_one(text), self.ends.len() as u32);
        let is_text = |number| string(&self.bytes, &self.ends, number as usize) == text;
        let number = self.index.find_or_add(hash, is_text, next);
        if number == next {
            self.bytes.extend_from_slice(text);
            self.ends.push(self.bytes.len() as u32);
        }
        number as usize
    }

    /// Fills `order` with the numbers of all strings, sorted by their bytes, each beside a key that
    /// was used on the way. No string may hold a NUL.
    pub fn sort_into(&self, order: &mut Vec<(u64, u32)>) {
        order.clear();
        order.extend((0..self.count() as u32).map(|number| (0, number)));
        self.sort_from(0, order);
    }

    /// Sorts strings that are equal up to `offset`, eight bytes at a time. Comparing integers is
    /// several times as fast as fetching two strings for each comparison.
    fn sort_from(&self, offset: usize, order: &mut [(u64, u32)]) {
        for (key, number) in order.iter_mut() {
            let rest = self.get(*number as usize).get(offset..).unwrap_or_default();
            let bytes = (0..8).map(|at| rest.get(at).map_or(0, |&byte| u64::from(byte)));
            *key = bytes.fold(0, |key, byte| (key << 8) | byte);
        }
        order.sort_unstable_by_key(|&(key, _)| key);
        for ties in order.chunk_by_mut(|a, b| a.0 == b.0) {
            if ties.len() > 1 {
                self.sort_from(offset + 8, ties);
            }
        }
    }
}

#[inline]
fn string<'a>(bytes: &'a [u8], ends: &[u32], number: usize) -> &'a [u8] {
    let start = number.checked_sub(1).map_or(0, |before| ends[before]);
    &bytes[start as usize..ends[number] as usize]
}
