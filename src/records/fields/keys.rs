//! The keys that a filter wants, and a quick way to tell them from the many that it does not.

use std::collections::BTreeMap;

use super::name::{likeness, simplified, Likeness};

/// The number of a wanted key, and of its slot.
pub(crate) type KeyId = usize;

/// The bits of two bytes that [`bucket`] keeps. They are the same for a letter in either case.
const BUCKET_BITS: u16 = 0x1f1f;

/// A wanted key that a record has.
#[derive(Clone, Copy)]
pub(crate) struct Hit {
    pub id: KeyId,
    pub likeness: Likeness,
}

pub(crate) struct WantedKeys {
    keys: Vec<Vec<u8>>,
    ids: BTreeMap<Vec<u8>, KeyId>,
    /// For each value of [`bucket`], the place of its group. The first group is empty, and most
    /// keys of a record lead to it.
    buckets: Box<[u16; BUCKET_BITS as usize + 1]>,
    groups: Vec<Group>,
}

/// The keys of interest that end in the same two bytes.
#[derive(Default)]
struct Group {
    wanted: Vec<KeyId>,
    endings: Vec<Ending>,
}

/// The last bytes of a key, up to eight, to be compared with a text at one go.
struct Ending {
    word: u64,
    mask: u64,
}

impl Ending {
    fn new(key: &[u8]) -> Self {
        // The last byte is the highest, and its bit for lower case does not count.
        let add = |ending: Ending, byte: u8| Ending {
            word: ending.word >> 8 | u64::from(byte & !0x20) << 56,
            mask: ending.mask >> 8 | u64::from(!0x20u8) << 56,
        };
        (simplified(key).into_iter()).fold(Ending { word: 0, mask: 0 }, add)
    }
}

impl Group {
    #[inline]
    fn may_end(&self, last_eight: &[u8; 8]) -> bool {
        let word = u64::from_le_bytes(*last_eight);
        // Subtracting 1 from each byte sets the top bit of one that was 0, here that of a `_`.
        let others = word ^ u64::from_le_bytes([b'_'; 8]);
        let underscores = others.wrapping_sub(u64::from_le_bytes([1; 8])) & !others;
        underscores & u64::from_le_bytes([0x80; 8]) != 0
            || self.endings.iter().any(|it| word & it.mask == it.word)
    }
}

/// A hash of the last two bytes of a key.
#[inline]
fn bucket(key: &[u8]) -> usize {
    let ending = match *key {
        [.., before, last] => [before, last],
        [only] => [b' ', only],
        [] => [b' ', b' '],
    };
    usize::from(u16::from_le_bytes(ending) & BUCKET_BITS)
}

/// The buckets of all the spellings of `key`. `job_id` may also end in `_d`, `d_` or `__`, and a
/// key of one letter may have any white space before it.
fn buckets_of_spellings(key: &[u8]) -> impl Iterator<Item = usize> {
    let key = simplified(key);
    let last = key.last().copied().unwrap_or(b' ');
    let before = match key[..] {
        [.., before, _] => vec![before, b'_'],
        _ => b"_ \t\n\x0b\x0c\r".to_vec(),
    };
    let endings = before.into_iter().map(move |before| [before, last]);
    (endings.chain([[last, b'_'], [b'_', b'_']])).map(|ending| bucket(&ending))
}

impl WantedKeys {
    pub fn new() -> Self {
        WantedKeys {
            keys: Vec::new(),
            ids: BTreeMap::new(),
            buckets: Box::new([0; BUCKET_BITS as usize + 1]),
            groups: vec![Group::default()],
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
            let group = self.group_of(bucket);
            if group.wanted.last() != Some(&id) {
                group.wanted.push(id);
                group.endings.push(Ending::new(key));
            }
        }
        id
    }

    /// Makes [`WantedKeys::may_end`] hold for `key`, which gets no slot.
    pub fn watch_for(&mut self, key: &[u8]) {
        self.group_of(bucket(key)).endings.push(Ending::new(key));
    }

    fn group_of(&mut self, bucket: usize) -> &mut Group {
        if self.buckets[bucket] == 0 {
            self.buckets[bucket] = self.groups.len() as u16;
            self.groups.push(Group::default());
        }
        &mut self.groups[usize::from(self.buckets[bucket])]
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    /// False if `text` cannot end with a key of interest. It need not be known where that starts.
    #[inline(always)]
    pub fn may_end(&self, text: &[u8]) -> bool {
        let Some(last_eight) = text.last_chunk::<8>() else {
            return true;
        };
        let group = usize::from(self.buckets[bucket(last_eight)]);
        group != 0 && self.groups[group].may_end(last_eight)
    }

    /// The wanted keys that a record's `key` answers to.
    #[inline]
    pub fn hits<'a>(&'a self, key: &'a [u8]) -> impl Iterator<Item = Hit> + 'a {
        let list = &self.groups[usize::from(self.buckets[bucket(key)])].wanted;
        list.iter().filter_map(move |&id| {
            let likeness = likeness(key, &self.keys[id])?;
            Some(Hit { id, likeness })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_tests_lose_no_key_that_is_like_a_wanted_one() {
        let mut rng = fastrand::Rng::with_seed(6);
        for _ in 0..5000 {
            let letters: Vec<u8> = (0..rng.usize(1..11))
                .map(|_| b"abs1."[rng.usize(..5)])
                .collect();
            let mut spell = || -> Vec<u8> {
                let spelling = |&it: &u8| match rng.u8(..8) {
                    0 => vec![it, b'_'],
                    1 => vec![b'_', it],
                    2 => vec![it.to_ascii_uppercase()],
                    _ => vec![it],
                };
                letters.iter().flat_map(spelling).collect()
            };
            let (name, key) = (spell(), spell());
            let mut keys = WantedKeys::new();
            keys.want(&name);
            assert_eq!(keys.hits(&key).count(), 1);
            let blank = [b" \t\n"[rng.usize(..3)]];
            assert!(keys.may_end(&[b"Other=12", &blank[..], &key].concat()));
        }
    }
}
