//! The keys that a filter wants. A record has many others, and most of those are ruled out by a
//! look at their last two bytes.

use std::collections::BTreeMap;

use super::name::{likeness, simplified, Likeness};

/// The number of a wanted key, and of its slot.
pub(crate) type KeyId = usize;

/// The bits of two bytes that [`end_hash`] keeps. They are the same for a letter in either case.
const HASH_BITS: u16 = 0x1f1f;

/// A wanted key that a record has.
#[derive(Clone, Copy)]
pub(crate) struct KeyMatch {
    pub id: KeyId,
    pub likeness: Likeness,
}

pub(crate) struct WantedKeys {
    keys: Vec<Vec<u8>>,
    ids: BTreeMap<Vec<u8>, KeyId>,
    /// For each value of [`end_hash`], an index into `buckets`. Most keys of a record lead to index
    /// 0, the empty bucket.
    bucket_index: Box<[u16; HASH_BITS as usize + 1]>,
    buckets: Vec<Bucket>,
}

/// The wanted and the watched keys that may end in the same two bytes.
#[derive(Default)]
struct Bucket {
    wanted: Vec<KeyId>,
    endings: Vec<KeyEnding>,
}

/// Up to eight bytes from the end of a key, as a word that is compared with a text in one step.
struct KeyEnding {
    word: u64,
    mask: u64,
}

impl KeyEnding {
    fn new(key: &[u8]) -> Self {
        // The last byte of the key is the highest of the word. Masking out 0x20 ignores case.
        let add = |ending: KeyEnding, byte: u8| KeyEnding {
            word: ending.word >> 8 | u64::from(byte & !0x20) << 56,
            mask: ending.mask >> 8 | u64::from(!0x20u8) << 56,
        };
        simplified(key)
            .into_iter()
            .fold(KeyEnding { word: 0, mask: 0 }, add)
    }
}

impl Bucket {
    /// Whether a text with these last eight bytes may end in one of the keys.
    #[inline]
    fn may_end(&self, last_eight: &[u8; 8]) -> bool {
        let word = u64::from_le_bytes(*last_eight);
        // Underscores do not count in a key, so a text with one cannot be ruled out. The xor turns
        // each `_` into 0, and subtracting 1 then sets its top bit.
        let others = word ^ u64::from_le_bytes([b'_'; 8]);
        let underscores = others.wrapping_sub(u64::from_le_bytes([1; 8])) & !others;
        underscores & u64::from_le_bytes([0x80; 8]) != 0
            || self.endings.iter().any(|it| word & it.mask == it.word)
    }
}

/// A hash of the last two bytes of a key.
#[inline]
fn end_hash(key: &[u8]) -> usize {
    let ending = match *key {
        [.., before, last] => [before, last],
        [only] => [b' ', only],
        [] => [b' ', b' '],
    };
    usize::from(u16::from_le_bytes(ending) & HASH_BITS)
}

/// Each [`end_hash`] that a spelling of `key` can have. `job_id` may also end in `_d`, `d_` or
/// `__`, and a key of one letter may have any white space before it.
fn hashes_of_spellings(key: &[u8]) -> impl Iterator<Item = usize> {
    let key = simplified(key);
    let last = key.last().copied().unwrap_or(b' ');
    let before = match key[..] {
        [.., before, _] => vec![before, b'_'],
        _ => b"_ \t\n\x0b\x0c\r".to_vec(),
    };
    let endings = before.into_iter().map(move |before| [before, last]);
    endings
        .chain([[last, b'_'], [b'_', b'_']])
        .map(|ending| end_hash(&ending))
}

impl WantedKeys {
    pub fn new() -> Self {
        WantedKeys {
            keys: Vec::new(),
            ids: BTreeMap::new(),
            bucket_index: Box::new([0; HASH_BITS as usize + 1]),
            buckets: vec![Bucket::default()],
        }
    }

    pub fn want(&mut self, key: &[u8]) -> KeyId {
        if let Some(&id) = self.ids.get(key) {
            return id;
        }
        let id = self.keys.len();
        self.keys.push(key.to_vec());
        self.ids.insert(key.to_vec(), id);
        for hash in hashes_of_spellings(key) {
            let bucket = self.bucket_for(hash);
            if bucket.wanted.last() != Some(&id) {
                bucket.wanted.push(id);
                bucket.endings.push(KeyEnding::new(key));
            }
        }
        id
    }

    /// Makes [`WantedKeys::may_end`] true for `key`, without giving it a slot.
    pub fn watch_for(&mut self, key: &[u8]) {
        let bucket = self.bucket_for(end_hash(key));
        bucket.endings.push(KeyEnding::new(key));
    }

    fn bucket_for(&mut self, hash: usize) -> &mut Bucket {
        if self.bucket_index[hash] == 0 {
            self.bucket_index[hash] = self.buckets.len() as u16;
            self.buckets.push(Bucket::default());
        }
        &mut self.buckets[usize::from(self.bucket_index[hash])]
    }

    pub fn count(&self) -> usize {
        self.keys.len()
    }

    /// A quick test: if it is false, `text` does not end in a wanted or watched key. The caller
    /// need not know where the last key of `text` starts.
    #[inline(always)]
    pub fn may_end(&self, text: &[u8]) -> bool {
        let Some(last_eight) = text.last_chunk::<8>() else {
            return true;
        };
        let bucket = usize::from(self.bucket_index[end_hash(last_eight)]);
        bucket != 0 && self.buckets[bucket].may_end(last_eight)
    }

    /// The wanted keys that are equal to `key`, but for case and underscores.
    #[inline]
    pub fn matches_for<'a>(&'a self, key: &'a [u8]) -> impl Iterator<Item = KeyMatch> + 'a {
        let list = &self.buckets[usize::from(self.bucket_index[end_hash(key)])].wanted;
        list.iter().filter_map(move |&id| {
            let likeness = likeness(key, &self.keys[id])?;
            Some(KeyMatch { id, likeness })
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
            assert_eq!(keys.matches_for(&key).count(), 1);
            let blank = [b" \t\n"[rng.usize(..3)]];
            assert!(keys.may_end(&[b"Other=12", &blank[..], &key].concat()));
        }
    }
}
