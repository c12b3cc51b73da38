//! Byte strings, numbered in order of first appearance, with no allocation for each.

use crate::base::decimal::word_at;

const FIRST_SLOTS: usize = 16;

/// Byte strings end to end.
#[derive(Default)]
pub(super) struct Strings {
    /// Whatever is appended here becomes the next string at [`Strings::close`].
    pub bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Strings {
    pub fn close(&mut self) {
        self.ends.push(self.bytes.len());
    }

    pub fn push(&mut self, string: &[u8]) {
        self.bytes.extend_from_slice(string);
        self.close();
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u8] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.bytes[start..self.ends[index]]
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    pub fn size(&self) -> usize {
        self.bytes.len() + size_of_val(&self.ends[..])
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    hash: u32,
    /// The string's index plus one; 0 in an empty slot.
    number: u32,
}

/// A hash table with linear probing, at most half full.
#[derive(Default)]
pub(crate) struct Table {
    strings: Strings,
    slots: Vec<Slot>,
}

impl Table {
    #[inline]
    pub fn get(&self, index: usize) -> &[u8] {
        self.strings.get(index)
    }

    pub fn count(&self) -> usize {
        self.strings.count()
    }

    /// The bytes in use.
    pub fn size(&self) -> usize {
        self.strings.size() + size_of_val(&self.slots[..])
    }

    pub fn clear(&mut self) {
        self.strings.clear();
        self.slots.clear();
    }

    #[inline]
    pub fn find(&self, key: &[u8]) -> Option<usize> {
        self.slots.first()?;
        self.probe(key, hash(key)).ok()
    }

    /// The index of `key`, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, key: &[u8]) -> usize {
        if 2 * self.count() >= self.slots.len() {
            self.grow();
        }
        let hash = hash(key);
        self.probe(key, hash).unwrap_or_else(|empty| {
            self.strings.push(key);
            let number = self.count() as u32;
            self.slots[empty] = Slot { hash, number };
            self.count() - 1
        })
    }

    /// The index of `key`, or else the empty slot where it belongs.
    #[inline]
    fn probe(&self, key: &[u8], hash: u32) -> Result<usize, usize> {
        let mut at = hash as usize;
        loop {
            at &= self.slots.len() - 1;
            let slot = self.slots[at];
            match (slot.number as usize).checked_sub(1) {
                None => return Err(at),
                Some(index) if slot.hash == hash && self.get(index) == key => return Ok(index),
                Some(_) => at += 1,
            }
        }
    }

    fn grow(&mut self) {
        if self.slots.is_empty() {
            return self.slots.resize(FIRST_SLOTS, Slot::default());
        }
        let larger = vec![Slot::default(); 2 * self.slots.len()];
        let mask = larger.len() - 1;
        for slot in std::mem::replace(&mut self.slots, larger) {
            let mut at = slot.hash as usize & mask;
            while slot.number != 0 && self.slots[at].number != 0 {
                at = (at + 1) & mask;
            }
            if slot.number != 0 {
                self.slots[at] = slot;
            }
        }
    }
}

#[inline]
fn hash(key: &[u8]) -> u32 {
    let mix = |state: u64, word: u64| {
        let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    };
    // The last word overlaps the one before it; a short key is gathered byte by byte.
    let last = key.len().checked_sub(8).and_then(|at| word_at(key, at));
    let last = last.unwrap_or_else(|| key.iter().fold(0, |word, &b| (word << 8) | u64::from(b)));
    let words = (0..key.len() / 8).filter_map(|index| word_at(key, 8 * index));
    let state = mix(words.fold(key.len() as u64, mix), last);
    mix(state, 0) as u32
}
