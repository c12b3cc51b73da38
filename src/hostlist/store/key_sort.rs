//! Sorts byte strings as integers, eight bytes at a time.

use super::table::Strings;
use crate::base::decimal::word_at;

/// Keys, and after [`Keys::sort`] their order. A key counts as if zeros followed it.
#[derive(Default)]
pub(super) struct Keys {
    pub strings: Strings,
    /// Eight bytes of a key, and its index.
    order: Vec<(u64, usize)>,
}

impl Keys {
    pub fn sort(&mut self) {
        self.order.clear();
        (self.order).extend((0..self.strings.count()).map(|index| (0, index)));
        sort_from(&mut self.order, &self.strings, 0);
    }

    /// Copies the keys to `sorted`, in order. Done in one go, their cache misses overlap.
    pub fn copy_in_order(&self, sorted: &mut Strings) {
        sorted.clear();
        for &(_, index) in &self.order {
            sorted.push(self.strings.get(index));
        }
    }

    /// The index of the key that has this `rank`.
    pub fn index(&self, rank: usize) -> usize {
        self.order[rank].1
    }

    /// How many keys from `rank` on are equal.
    pub fn ties(&self, rank: usize) -> usize {
        let key = |&(_, index): &(u64, usize)| self.strings.get(index);
        let (first, later) = (&self.order[rank], &self.order[rank + 1..]);
        // Equal keys were last compared at the same offset, which spares most of the look-ups.
        let equal = later
            .iter()
            .take_while(|next| next.0 == first.0 && key(next) == key(first));
        1 + equal.count()
    }
}

/// Sorts keys whose first `offset` bytes are equal.
fn sort_from(order: &mut [(u64, usize)], strings: &Strings, offset: usize) {
    let mut goes_on = false;
    for (word, index) in order.iter_mut() {
        let rest = strings.get(*index).get(offset..).unwrap_or_default();
        goes_on |= rest.len() > 8;
        let bytewise = || {
            rest.iter()
                .rfold(0, |word, &byte| (word << 8) | u64::from(byte))
        };
        *word = word_at(rest, 0).unwrap_or_else(bytewise).swap_bytes();
    }
    order.sort_unstable_by_key(|&(word, _)| word);
    if goes_on {
        let ties = order.chunk_by_mut(|left, right| left.0 == right.0);
        (ties.filter(|ties| ties.len() > 1)).for_each(|ties| sort_from(ties, strings, offset + 8));
    }
}
