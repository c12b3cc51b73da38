//! Many byte strings, each known by its number, with no allocation for each.

use std::hash::BuildHasher;
use std::hint::black_box;
use std::ops::Range;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::lanes::{self, LANES};
use super::marks::all_positions;
use super::text::push_start;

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
        self.0
            .find(widen(half), is_match)
            .map(|&(_, number)| number)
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

/// Byte strings end to end, each with a newline. Their user keeps the total below 4 GiB.
#[derive(Clone, Debug, Default)]
pub(crate) struct Strings {
    bytes: Vec<u8>,
    ends: Vec<u32>,
}

impl Strings {
    /// These strings, with their newlines.
    #[inline]
    pub fn lines(&self, numbers: Range<usize>) -> &[u8] {
        &self.bytes[self.start(numbers.start)..self.start(numbers.end)]
    }

    #[inline]
    fn start(&self, number: usize) -> usize {
        number
            .checked_sub(1)
            .map_or(0, |before| self.ends[before] as usize)
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[u8] {
        &self.bytes[self.start(number)..self.ends[number] as usize - 1]
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// The bytes in use.
    #[inline]
    pub fn size(&self) -> usize {
        self.bytes.len() + size_of_val(&self.ends[..])
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }

    #[inline]
    pub fn push(&mut self, text: &[u8]) {
        self.bytes.extend_from_slice(text);
        self.bytes.push(b'\n');
        self.ends.push(self.bytes.len() as u32);
    }
}

/// Appends the distinct `lines` to `sorted`, in the order of their bytes, and visits each: where it
/// starts, its text, and how often it is there. The lines are ASCII without NUL, and each ends
/// with a newline. `keys` is only storage.
pub(crate) fn sort_lines(
    lines: &[u8],
    keys: &mut Vec<u64>,
    sorted: &mut Strings,
    mut visit: impl FnMut(usize, &[u8], usize),
) {
    let start_bits = (usize::BITS - lines.len().leading_zeros()).next_multiple_of(8);
    let start_of = |key: u64| (key & ((1 << start_bits) - 1)) as usize;
    let mut next = 0;
    keys.clear();
    all_positions(lines, b'\n', |end| {
        keys.push(std::mem::replace(&mut next, end + 1) as u64);
        true
    });
    sort_from(lines, 0, start_bits, keys);
    let (mut done, mut fetched) = (0, 0);
    for equals in keys.chunk_by(|left, right| left == right) {
        if done >= fetched {
            // The lines lie all over memory. In a short loop of their own, the waits for them
            // overlap.
            fetched = keys.len().min(done + 256);
            black_box(
                keys[done..fetched]
                    .iter()
                    .fold(0, |sum, &key| sum ^ lines[start_of(key)]),
            );
        }
        let rest = &lines[start_of(equals[0])..];
        let line = &rest[..lanes::length_before(rest, b'\n')];
        push_start(&mut sorted.bytes, rest, line.len() + 1);
        sorted.ends.push(sorted.bytes.len() as u32);
        visit(start_of(equals[0]), line, equals.len());
        done += equals.len();
    }
}

/// Sorts lines that are equal up to `offset`. Each key has the start of a line in its low bits, and
/// gets the next bytes above that: comparing integers is several times as fast as fetching two
/// lines for each comparison. Equal lines end up with equal keys.
fn sort_from(lines: &[u8], offset: usize, start_bits: u32, keys: &mut [u64]) {
    let (starts, step) = ((1 << start_bits) - 1, 8 - start_bits as usize / 8);
    for key in keys.iter_mut() {
        let rest = &lines[(*key & starts) as usize + offset..];
        let mut bytes = [b'\n'; LANES];
        match rest.first_chunk() {
            Some(block) => bytes = *block,
            None => bytes[..rest.len()].copy_from_slice(rest),
        }
        let length = lanes::equal(&bytes, &[b'\n'; LANES]).trailing_zeros() as usize;
        let text =
            (u128::from_be_bytes(bytes) >> 64) as u64 & !(u64::MAX >> (8 * length.min(step)));
        *key = text | (*key & starts);
    }
    keys.sort_unstable();
    for ties in keys.chunk_by_mut(|left, right| left ^ right <= starts) {
        match (ties[0] >> start_bits) as u8 {
            _ if ties.len() == 1 => {}
            0 => ties.fill(ties[0]),
            _ => sort_from(lines, offset + step, start_bits, ties),
        }
    }
}

/// Finds the number of a string among some distinct [`Strings`].
#[derive(Clone, Debug, Default)]
pub(crate) struct StringIndex {
    numbers: HashIndex,
    hasher: DefaultHashBuilder,
}

impl StringIndex {
    pub fn of(strings: &Strings) -> Self {
        let mut index = StringIndex::default();
        for number in 0..strings.count() {
            let hash = index.hasher.hash_one(strings.get(number));
            index.numbers.find_or_add(hash, |_| false, number as u32);
        }
        index
    }

    #[inline]
    pub fn find(&self, strings: &Strings, text: &[u8]) -> Option<usize> {
        let is_text = |number| strings.get(number as usize) == text;
        let found = self.numbers.find(self.hasher.hash_one(text), is_text);
        found.map(|number| number as usize)
    }
}

/// Distinct strings, numbered in order of first appearance.
#[derive(Clone, Debug, Default)]
pub(crate) struct StringTable {
    strings: Strings,
    index: StringIndex,
}

impl StringTable {
    #[inline]
    pub fn get(&self, number: usize) -> &[u8] {
        self.strings.get(number)
    }

    pub fn count(&self) -> usize {
        self.strings.count()
    }

    /// The bytes in use.
    #[inline]
    pub fn size(&self) -> usize {
        self.strings.size() + self.index.numbers.size()
    }

    pub fn clear(&mut self) {
        self.strings.clear();
        self.index.numbers.clear();
    }

    #[inline]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        self.index.find(&self.strings, text)
    }

    /// The number of `text`, which is added if it is new.
    #[inline]
    pub fn intern(&mut self, text: &[u8]) -> usize {
        let (hash, next) = (self.index.hasher.hash_one(text), self.count() as u32);
        let is_text = |number| self.strings.get(number as usize) == text;
        let number = self.index.numbers.find_or_add(hash, is_text, next);
        if number == next {
            self.strings.push(text);
        }
        number as usize
    }
}
