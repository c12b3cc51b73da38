//! The keys that a filter wants, and a quick way to tell them from the many that it does not.

use std::collections::BTreeMap;

use super::name::{likeness, Likeness};

/// The number of a wanted key, and of its slot.
pub(crate) type KeyId = usize;

const BUCKETS: usize = 1024;

/// A wanted key that a record has.
#[derive(Clone, Copy)]
pub(crate) struct Hit {
    pub id: KeyId,
    pub likeness: Likeness,
}

pub(crate) struct WantedKeys {
    keys: Vec<Vec<u8>>,
    ids: BTreeMap<Vec<u8>, KeyId>,
    /// For each value of [`bucket`], the number of its list in `lists`. The first list is for the
    /// keys of no interest, which are most.
    buckets: Box<[u16; BUCKETS]>,
    lists: Vec<Vec<KeyId>>,
}

/// A hash of the last two bytes of a key, which ignores case. A key of one byte has the same hash
/// with white space before it, so the start of the key need not be known.
#[inline]
fn bucket(key: &[u8]) -> usize {
    let letter = |byte: u8| usize::from(byte.max(b' ') % 32);
    match *key {
        [.., before, last] => 32 * letter(before) + letter(last),
        [only] => letter(only),
        [] => 0,
    }
}

/// The buckets of all the spellings of `key`: `job_id` may also end in `_d`, `d_` or `__`.
fn buckets_of_spellings(key: &[u8]) -> [usize; 4] {
    let mut ending = key.iter().rev().copied().filter(|&byte| byte != b'_');
    let (last, before) = (ending.next().unwrap_or(b' '), ending.next().unwrap_or(b' '));
    [[before, last], [b'_', last], [last, b'_'], [b'_', b'_']].map(|ending| bucket(&ending))
}

impl WantedKeys {
    pub fn new() -> Self {
        WantedKeys {
            keys: Vec::new(),
            ids: BTreeMap::new(),
            buckets: Box::new([0; BUCKETS]),
            lists: vec![Vec::new()],
        }
    }

    pub fn want(&mut self, key: &[u8]) -> KeyId {
        if let Some(&id) = self.ids.get(key) {
            return id;
        }
        let id = self.keys.len();
        self.keys.push(key.to_vec());
        self.ids.insert(key.to_vec(), id);
        for bucket in buckets_of_spellings(key) {
            let list = self.list_of(bucket);
            if list.last() != Some(&id) {
                list.push(id);
            }
        }
        id
    }

    /// Makes [`WantedKeys::may_end`] hold for `key`, which gets no slot.
    pub fn watch_for(&mut self, key: &[u8]) {
        self.list_of(bucket(key));
    }

    fn list_of(&mut self, bucket: usize) -> &mut Vec<KeyId> {
        if self.buckets[bucket] == 0 {
            self.buckets[bucket] = self.lists.len() as u16;
            self.lists.push(Vec::new());
        }
        &mut self.lists[usize::from(self.buckets[bucket])]
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    /// False if `text` cannot end with a key of interest.
    #[inline]
    pub fn may_end(&self, text: &[u8]) -> bool {
        self.buckets[bucket(text)] != 0
    }

    /// The wanted keys that a record's `key` answers to.
    #[inline]
    pub fn hits<'a>(&'a self, key: &'a [u8]) -> impl Iterator<Item = Hit> + 'a {
        let list = &self.lists[usize::from(self.buckets[bucket(key)])];
        list.iter().filter_map(move |&id| {
            let likeness = likeness(key, &self.keys[id])?;
            Some(Hit { id, likeness })
        })
    }
}
