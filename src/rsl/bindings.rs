//! The variables in force: a stack, in which a later binding hides an earlier one.

use std::collections::HashMap;
use std::hash::BuildHasher;

use crate::base::extent::Extent;

/// The first few bindings are searched one by one, which is quicker than hashing.
const UNINDEXED: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub name: Extent,
    pub value: Extent,
    /// False if the value depends on an undefined variable.
    pub is_complete: bool,
}

/// A binding in the hash index.
struct IndexEntry {
    hash: u64,
    /// The last binding before this one whose name has the same hash.
    earlier: Option<usize>,
}

/// Names and values are extents of a text that the caller holds.
#[derive(Default)]
pub(super) struct Bindings {
    stack: Vec<Binding>,
    /// One for each binding after the first [`UNINDEXED`].
    index_entries: Vec<IndexEntry>,
    /// The last indexed binding for each hash of a name.
    latest: HashMap<u64, usize>,
}

impl Bindings {
    #[inline]
    pub fn count(&self) -> usize {
        self.stack.len()
    }

    #[inline]
    pub fn bind(&mut self, binding: Binding, text: &[u8]) {
        if self.stack.len() >= UNINDEXED {
            let hash = self.latest.hasher().hash_one(binding.name.of(text));
            let earlier = self.latest.insert(hash, self.stack.len());
            self.index_entries.push(IndexEntry { hash, earlier });
        }
        self.stack.push(binding);
    }

    /// Ends all but the first `count` bindings.
    #[inline]
    pub fn truncate(&mut self, count: usize) {
        self.stack.truncate(count);
        while self.index_entries.len() > count.saturating_sub(UNINDEXED) {
            let Some(entry) = self.index_entries.pop() else {
                break;
            };
            match entry.earlier {
                Some(earlier) => self.latest.insert(entry.hash, earlier),
                None => self.latest.remove(&entry.hash),
            };
        }
    }

    #[inline]
    pub fn find(&self, name: &[u8], text: &[u8]) -> Option<Binding> {
        let is_wanted = |binding: &&Binding| binding.name.of(text) == name;
        let unindexed = &self.stack[..self.stack.len().min(UNINDEXED)];
        let indexed = match self.index_entries.is_empty() {
            true => None,
            false => self.candidates(name).find(is_wanted),
        };
        indexed
            .or_else(|| unindexed.iter().rev().find(is_wanted))
            .copied()
    }

    /// The indexed bindings whose names have the hash of `name`, the latest first.
    fn candidates(&self, name: &[u8]) -> impl Iterator<Item = &Binding> {
        let latest = self.latest.get(&self.latest.hasher().hash_one(name));
        let earlier = |&index: &usize| self.index_entries[index - UNINDEXED].earlier;
        std::iter::successors(latest.copied(), earlier).map(|index| &self.stack[index])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_index_finds_what_a_search_of_the_whole_stack_does() {
        let mut rng = fastrand::Rng::with_seed(5);
        let text = b"abcdeabcdeedcba";
        let (mut bindings, mut plain) = (Bindings::default(), Vec::new());
        for step in 0..20_000 {
            let start = rng.usize(..text.len() - 2);
            let name = Extent::new(start..start + rng.usize(..3));
            let expected = plain
                .iter()
                .rev()
                .find(|(other, _)| *other == name.of(text));
            let found = bindings
                .find(name.of(text), text)
                .map(|binding| binding.value.range().end);
            assert_eq!(found, expected.map(|&(_, step)| step));
            let (value, is_complete) = (Extent::new(0..step), true);
            bindings.bind(
                Binding {
                    name,
                    value,
                    is_complete,
                },
                text,
            );
            plain.push((name.of(text), step));
            if rng.u8(..16) == 0 {
                plain.truncate(rng.usize(..plain.len()));
                bindings.truncate(plain.len());
            }
        }
    }
}
