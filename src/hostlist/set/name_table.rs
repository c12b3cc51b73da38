//! A set of single names that can grow, and says at once whether a name is new.
//!
//! A name is held as a bit of its *hundred*: the name with the last two digits of its longest
//! number set to 0. So `n0017-ib0` is bit 17 of `n0000-ib0`, and the table of a whole cluster fits
//! a cache.

use crate::base::decimal;
use crate::base::strings::StringTable;
use crate::base::text::Span;
use crate::hostlist::flow::Flow;

#[derive(Default)]
pub(crate) struct NameTable {
    hundreds: StringTable,
    /// For each hundred, a bit for each of its names that is in the set.
    members: Vec<u128>,
    /// The hundred that is being looked up.
    hundred: Vec<u8>,
}

impl NameTable {
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// The bytes in use.
    pub fn size(&self) -> usize {
        self.hundreds.size() + size_of_val(&self.members[..])
    }

    pub fn clear(&mut self) {
        self.hundreds.clear();
        self.members.clear();
    }

    pub fn contains(&mut self, name: &[u8]) -> bool {
        let bit = self.take_apart(name);
        let number = self.hundreds.find(&self.hundred);
        number.is_some_and(|number| self.members[number] & bit != 0)
    }

    /// Adds `name`. False if it was there already.
    pub fn insert(&mut self, name: &[u8]) -> bool {
        let bit = self.take_apart(name);
        let number = self.hundreds.intern(&self.hundred);
        self.members.resize(self.hundreds.count(), 0);
        let is_new = self.members[number] & bit == 0;
        self.members[number] |= bit;
        is_new
    }

    /// Visits the names, in no particular order.
    pub fn each_name(&self, mut visit: impl FnMut(&[u8]) -> Flow) -> Flow {
        let mut name = Vec::new();
        for (number, mut members) in self.members.iter().copied().enumerate() {
            self.hundreds.get(number).clone_into(&mut name);
            let place = low_digits(&name);
            while members != 0 {
                let value = members.trailing_zeros() as u8;
                let digits = [b'0' + value / 10, b'0' + value % 10];
                name[place.clone()].copy_from_slice(&digits[2 - place.len()..]);
                visit(&name)?;
                members &= members - 1;
            }
        }
        Ok(())
    }

    /// Spells the hundred of `name`, and returns the bit for it.
    #[inline]
    fn take_apart(&mut self, name: &[u8]) -> u128 {
        let place = low_digits(name);
        name.clone_into(&mut self.hundred);
        self.hundred[place.clone()]
            .iter_mut()
            .for_each(|digit| *digit = b'0');
        1 << decimal::leading(&name[place], 0).0
    }
}

/// Where the last two digits of the longest number of `name` are, or as many as it has.
#[inline]
fn low_digits(name: &[u8]) -> Span {
    let (mut digits, mut longest, mut end) = (0, 0, 0);
    for (at, byte) in name.iter().enumerate() {
        digits = if byte.is_ascii_digit() { digits + 1 } else { 0 };
        if digits >= longest {
            (longest, end) = (digits, at + 1);
        }
    }
    end - longest.min(2)..end
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn a_table_of_names_holds_what_a_plain_set_does() {
        let mut rng = fastrand::Rng::with_seed(6);
        let (mut table, mut plain) = (NameTable::default(), BTreeSet::new());
        for _ in 0..20_000 {
            let length = rng.usize(1..7);
            let name: Vec<u8> = (0..length).map(|_| b"n-019"[rng.usize(..5)]).collect();
            assert_eq!(table.contains(&name), plain.contains(&name));
            assert_eq!(table.insert(&name), plain.insert(name));
        }
        let visited = table.each_name(|name| {
            assert!(plain.remove(name));
            Ok(())
        });
        assert!(visited.is_ok() && plain.is_empty());
    }
}
