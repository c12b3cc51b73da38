//! Finding fields by name.
//!
//! The names are known before any record is read, so each key that one of them could need has a
//! slot, and the pass over a record fills the slots.

use std::collections::BTreeMap;

use bstr::ByteSlice;

use super::datum::Datum;
use super::slots::{Place, Slots};
use crate::base::json::{Kind, Value};

pub(super) type FieldId = usize;
pub(super) type KeyId = usize;

/// The keys that stand in, in this order, for one that a record lacks.
const STAND_INS: [(&str, &[&str]); 3] = [
    ("hostname", &["nodename", "nodelist", "host"]),
    ("rank", &["ranks"]),
    ("properties", &["availablefeatures", "features"]),
];

const BUCKETS: usize = 256;

struct Field {
    name: Vec<u8>,
    /// The keys that give the field, best first.
    keys: Vec<KeyId>,
    /// The same for the part of the name before its first dot, and where the rest starts.
    outer_keys: Vec<KeyId>,
    inner_start: usize,
    /// What the user may have meant, if no record has the field.
    advice: Option<String>,
}

/// A wanted key that a record has.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub id: KeyId,
    /// It is in the very case that was asked for.
    pub is_exact: bool,
}

/// The fields that a filter needs.
pub(super) struct Fields {
    fields: Vec<Field>,
    field_ids: BTreeMap<Vec<u8>, FieldId>,
    keys: Vec<Vec<u8>>,
    key_ids: BTreeMap<Vec<u8>, KeyId>,
    buckets: Box<[Vec<KeyId>; BUCKETS]>,
}

/// A quick hash of the last two bytes of a key, which ignores case. It is the same if blanks come
/// before the key. Most keys of a record meet an empty bucket.
#[inline]
fn bucket(key: &[u8]) -> usize {
    let folded = |byte: u8| usize::from(byte.max(b' ') | 0x20);
    match *key {
        [.., before, last] => (27 * folded(before) + folded(last)) % BUCKETS,
        [only] => bucket(&[b' ', only]),
        [] => 0,
    }
}

impl Fields {
    pub fn new() -> Self {
        Fields {
            fields: Vec::new(),
            field_ids: BTreeMap::new(),
            keys: Vec::new(),
            key_ids: BTreeMap::new(),
            buckets: Box::new([const { Vec::new() }; BUCKETS]),
        }
    }

    pub fn want(&mut self, name: &[u8]) -> FieldId {
        if let Some(&id) = self.field_ids.get(name) {
            return id;
        }
        let dot = name.find_byte(b'.');
        let field = Field {
            name: name.to_vec(),
            keys: self.want_with_stand_ins(name),
            outer_keys: dot.map_or(Vec::new(), |dot| self.want_with_stand_ins(&name[..dot])),
            inner_start: dot.map_or(0, |dot| dot + 1),
            advice: None,
        };
        self.field_ids.insert(name.to_vec(), self.fields.len());
        self.fields.push(field);
        self.fields.len() - 1
    }

    fn want_with_stand_ins(&mut self, key: &[u8]) -> Vec<KeyId> {
        let entry = STAND_INS
            .iter()
            .find(|(lacked, _)| key.eq_ignore_ascii_case(lacked.as_bytes()));
        let stand_ins = entry.into_iter().flat_map(|(_, keys)| *keys);
        let keys = [key].into_iter().chain(stand_ins.map(|key| key.as_bytes()));
        keys.map(|key| self.want_key(key)).collect()
    }

    pub fn want_key(&mut self, key: &[u8]) -> KeyId {
        *self.key_ids.entry(key.to_vec()).or_insert_with(|| {
            self.buckets[bucket(key)].push(self.keys.len());
            self.keys.push(key.to_vec());
            self.keys.len() - 1
        })
    }

    pub fn key_count(&self) -> usize {
        self.keys.len()
    }

    /// False if no wanted key can be the last word of `text`.
    #[inline]
    pub fn may_want_end_of(&self, text: &[u8]) -> bool {
        !self.buckets[bucket(text)].is_empty()
    }

    /// The wanted keys that a record's `key` is, in some case.
    #[inline]
    pub fn hits<'a>(&'a self, key: &'a [u8]) -> impl Iterator<Item = Hit> + 'a {
        self.buckets[bucket(key)].iter().filter_map(move |&id| {
            let is_exact = self.keys[id] == key;
            (is_exact || self.keys[id].eq_ignore_ascii_case(key)).then_some(Hit { id, is_exact })
        })
    }

    pub fn ids(&self) -> std::ops::Range<FieldId> {
        0..self.fields.len()
    }

    pub fn name(&self, id: FieldId) -> &[u8] {
        &self.fields[id].name
    }

    /// Does nothing unless the field is already wanted.
    pub fn advise(&mut self, name: &[u8], advice: String) {
        if let Some(&id) = self.field_ids.get(name) {
            self.fields[id].advice = Some(advice);
        }
    }

    pub fn advice(&self, id: FieldId) -> Option<&str> {
        self.fields[id].advice.as_deref()
    }
}

/// A record whose keys have been noted.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub text: &'a [u8],
    pub slots: &'a Slots<'a>,
}

impl<'a> Record<'a> {
    #[inline]
    pub fn get(self, key: KeyId) -> Option<Datum<'a>> {
        Some(match self.slots.get(key)? {
            Place::Json(extent) => Datum::Json(extent.within(self.text)),
            Place::Text { start, end } => Datum::Text(&self.text[start..end]),
        })
    }

    /// Whether `accepts` holds for anything that the field's name finds. It is also lent `scratch`.
    #[inline]
    pub fn any(
        self,
        id: FieldId,
        scratch: &mut Vec<u8>,
        mut accepts: impl FnMut(Datum<'a>, &mut Vec<u8>) -> bool,
    ) -> bool {
        let field = &self.slots.fields.fields[id];
        let first_of = |keys: &[KeyId]| keys.iter().find_map(|&key| self.get(key));
        if let Some(datum) = first_of(&field.keys) {
            return accepts(datum, scratch);
        }
        let Some(Datum::Json(outer)) = first_of(&field.outer_keys) else {
            return false;
        };
        let name = &field.name[field.inner_start..];
        any_within(outer, name, scratch, &mut |found, scratch| {
            accepts(Datum::Json(found), scratch)
        })
    }
}

/// Whether `accepts` holds for anything that `name` finds in an object, or in an array of them.
pub(super) fn any_within<'a>(
    outer: Value<'a>,
    name: &[u8],
    scratch: &mut Vec<u8>,
    accepts: &mut dyn FnMut(Value<'a>, &mut Vec<u8>) -> bool,
) -> bool {
    outer.any_leaf(|object| {
        if object.kind != Kind::Object {
            return false;
        }
        if let Some(found) = member(object, name, scratch) {
            return accepts(found, scratch);
        }
        name.split_once_str(".").is_some_and(|(first, rest)| {
            member(object, first, scratch)
                .is_some_and(|inner| any_within(inner, rest, scratch, accepts))
        })
    })
}

/// The value of the first key that equals `name`, or else of the first that does but for case.
pub(super) fn member<'a>(
    object: Value<'a>,
    name: &[u8],
    scratch: &mut Vec<u8>,
) -> Option<Value<'a>> {
    let mut inexact = None;
    for (key, value) in object.members() {
        let key = key.text(scratch);
        if key == name {
            return Some(value);
        }
        if key.eq_ignore_ascii_case(name) {
            inexact.get_or_insert(value);
        }
    }
    inexact
}
