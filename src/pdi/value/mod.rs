//! Values: numbers, strings, lists and mappings, held flat so that storage can be reused.

mod read;

use super::number;
use crate::base::extent::Extent;
use crate::base::wording::{did_you_mean, quote};
use crate::base::{decimal, json};

/// How many bytes are compared or copied as one block.
pub(super) const WINDOW: usize = 16;

/// The start of `bytes`, with zeros after it if it is short.
pub(super) fn window(bytes: &[u8]) -> [u8; WINDOW] {
    let (mut window, length) = ([0; WINDOW], bytes.len().min(WINDOW));
    window[..length].copy_from_slice(&bytes[..length]);
    window
}

/// A value within some [`Store`].
#[derive(Clone, Copy)]
pub(super) struct StoredValue {
    pub kind: StoredKind,
    /// A scalar as it was written. An array of `char` takes this, even if it looks like a number.
    pub text: Extent,
    /// Its key, if it is in a mapping.
    pub key: Extent,
}

#[derive(Clone, Copy)]
pub(super) enum StoredKind {
    Null,
    Integer(i64),
    /// An integer that has not been converted from its text yet. It has at most 18 digits, and no
    /// sign or leading zero.
    Digits,
    Float(f64),
    /// A number that 64 bits cannot hold. It is an error only if it is used as a number.
    OutOfRange,
    String,
    List(Extent),
    Mapping(Extent),
}

impl StoredValue {
    #[inline]
    pub fn new(kind: StoredKind, text: Extent) -> StoredValue {
        let key = Extent::default();
        StoredValue { kind, text, key }
    }
}

/// Holds the text and the parts of some values.
///
/// To build a list or mapping, [`Store::open`] it, [`Store::add`] each part, and close it.
#[derive(Default)]
pub(super) struct Store {
    text: Vec<u8>,
    /// The parts of each closed list or mapping lie side by side.
    nodes: Vec<StoredValue>,
    /// For binary search: in each mapping's range of `nodes`, its members' indices sorted by key.
    by_key: Vec<u32>,
    /// The parts so far of the lists and mappings that are still open.
    pending: Vec<StoredValue>,
    /// Scratch for finding repeated keys.
    order: Vec<usize>,
}

impl Store {
    #[inline]
    pub fn clear(&mut self) {
        self.text.clear();
        self.nodes.clear();
        self.by_key.clear();
        self.pending.clear();
    }

    #[inline]
    pub fn value_ref<'s>(&'s self, node: &'s StoredValue) -> ValueRef<'s> {
        ValueRef { store: self, node }
    }

    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    #[inline]
    pub fn keep(&mut self, text: &[u8]) -> Extent {
        self.text.extend_from_slice(text);
        Extent::new(self.text.len() - text.len()..self.text.len())
    }

    pub fn open(&self) -> usize {
        self.pending.len()
    }

    pub fn add(&mut self, key: Extent, part: StoredValue) {
        self.pending.push(StoredValue { key, ..part });
    }

    pub fn close_list(&mut self, opened: usize) -> StoredValue {
        let start = self.nodes.len();
        self.nodes.extend(self.pending.drain(opened..));
        let items = Extent::new(start..self.nodes.len());
        StoredValue::new(StoredKind::List(items), Extent::default())
    }

    /// Of repeated keys, the first is kept.
    pub fn close_mapping(&mut self, opened: usize) -> StoredValue {
        let key = |index: usize| self.pending[index].key.of(&self.text);
        self.order.clear();
        self.order.extend(opened..self.pending.len());
        self.order.sort_unstable_by_key(|&at| (key(at), at));
        self.order.dedup_by_key(|&mut at| key(at));
        self.order.sort_unstable();
        let start = self.nodes.len();
        self.nodes
            .extend(self.order.iter().map(|&at| self.pending[at]));
        self.pending.truncate(opened);
        let members = Extent::new(start..self.nodes.len());
        self.by_key.resize(start, 0);
        self.by_key.extend(start as u32..self.nodes.len() as u32);
        self.by_key[start..].sort_unstable_by_key(|&at| self.nodes[at as usize].key.of(&self.text));
        StoredValue::new(StoredKind::Mapping(members), Extent::default())
    }

    /// Copies a value from another store.
    pub fn copy(&mut self, source: ValueRef) -> StoredValue {
        let opened = self.open();
        let (parts, close): (_, fn(&mut Store, usize) -> StoredValue) = match source.value() {
            Value::List(items) => (items, Store::close_list),
            Value::Mapping(members) => (members, Store::close_mapping),
            _ => return StoredValue::new(source.node.kind, self.keep(source.written())),
        };
        for part in parts.iter() {
            let (key, part) = (self.keep(part.key()), self.copy(part));
            self.add(key, part);
        }
        close(self, opened)
    }
}

/// A stored value together with its store, which is needed to read it.
#[derive(Clone, Copy)]
pub(crate) struct ValueRef<'s> {
    store: &'s Store,
    node: &'s StoredValue,
}

impl<'s> ValueRef<'s> {
    #[inline]
    pub fn value(self) -> Value<'s> {
        let parts = |extent: Extent| Children {
            store: self.store,
            extent,
        };
        match self.node.kind {
            StoredKind::Null => Value::Null,
            StoredKind::Integer(integer) => Value::Integer(integer),
            StoredKind::Digits => decimal::parse(self.written())
                .map_or(Value::OutOfRange, |integer| Value::Integer(integer as i64)),
            StoredKind::Float(float) => Value::Float(float),
            StoredKind::OutOfRange => Value::OutOfRange,
            StoredKind::String => Value::String(self.written()),
            StoredKind::List(extent) => Value::List(parts(extent)),
            StoredKind::Mapping(extent) => Value::Mapping(parts(extent)),
        }
    }

    #[inline]
    pub fn written(self) -> &'s [u8] {
        self.node.text.of(&self.store.text)
    }

    /// Appends a string or an unconverted integer as it was written. Fails for any other value.
    #[inline(always)]
    pub fn try_push_as_written(self, out: &mut Vec<u8>) -> bool {
        if !matches!(self.node.kind, StoredKind::String | StoredKind::Digits) {
            return false;
        }
        self.node.text.push::<WINDOW>(&self.store.text, out);
        true
    }

    pub(super) fn node(self) -> StoredValue {
        *self.node
    }

    pub fn key(self) -> &'s [u8] {
        self.node.key.of(&self.store.text)
    }

    /// `None` for null, which stands for no value.
    #[inline]
    pub fn present(self) -> Option<Self> {
        (!matches!(self.node.kind, StoredKind::Null)).then_some(self)
    }
}

/// The items of a list, or the members of a mapping.
#[derive(Clone, Copy)]
pub(crate) struct Children<'s> {
    store: &'s Store,
    extent: Extent,
}

impl<'s> Children<'s> {
    pub fn iter(self) -> impl ExactSizeIterator<Item = ValueRef<'s>> {
        let nodes = self.extent.of(&self.store.nodes).iter();
        nodes.map(move |node| self.store.value_ref(node))
    }

    fn get(self, index: usize) -> Option<ValueRef<'s>> {
        let node = self.extent.of(&self.store.nodes).get(index)?;
        Some(self.store.value_ref(node))
    }
}

/// A value to compute with.
#[derive(Clone, Copy)]
pub(crate) enum Value<'s> {
    Null,
    Integer(i64),
    Float(f64),
    OutOfRange,
    String(&'s [u8]),
    List(Children<'s>),
    Mapping(Children<'s>),
}

impl<'s> Value<'s> {
    /// An item of a list, or a byte of a string.
    pub fn element(self, index: i64) -> Option<Value<'s>> {
        let index = usize::try_from(index).ok()?;
        match self {
            Value::List(items) => items.get(index).map(ValueRef::value),
            Value::String(text) => text.get(index).map(|&byte| Value::Integer(byte.into())),
            _ => None,
        }
    }

    pub fn member(self, name: &[u8]) -> Option<Value<'s>> {
        let Value::Mapping(members) = self else {
            return None;
        };
        let Children { store, extent } = members;
        let member = |&at: &u32| store.value_ref(&store.nodes[at as usize]);
        let sorted = extent.of(&store.by_key);
        let found = sorted.binary_search_by_key(&name, |at| member(at).key());
        Some(member(&sorted[found.ok()?]).value())
    }

    /// A hint that names the member nearest to `name`, if one is near.
    pub fn suggest_member(self, name: &[u8]) -> Option<String> {
        let Value::Mapping(members) = self else {
            return None;
        };
        let keys = members.iter().map(|key| std::str::from_utf8(key.key()));
        did_you_mean(name, keys.flatten())
    }

    /// The value in a few words, for a message.
    pub fn describe(self) -> String {
        match self {
            Value::Null => "null".to_owned(),
            Value::Integer(integer) => format!("the integer {integer}"),
            Value::Float(float) => format!("the float {float:?}"),
            Value::OutOfRange => "a number that does not fit 64 bits".to_owned(),
            Value::String(text) => format!("the string {}", quote(text)),
            Value::List(items) => format!("a list of {}", items.iter().len()),
            Value::Mapping(_) => "a mapping".to_owned(),
        }
    }

    /// Appends the value as JSON, or gives the part of it that cannot be.
    pub fn push_json(self, out: &mut Vec<u8>) -> Result<(), Value<'s>> {
        match self {
            Value::Null => out.extend_from_slice(b"null"),
            Value::Integer(integer) => decimal::push(out, integer),
            Value::Float(float) => number::push_json(out, float),
            Value::OutOfRange => return Err(self),
            Value::String(text) => json::push_string(out, text),
            Value::List(items) => {
                json::push_array(out, items.iter(), |out, item| item.value().push_json(out))?
            }
            Value::Mapping(members) => {
                let members = members.iter().map(|member| (member.key(), member.value()));
                json::push_object(out, members, |out, _, value| value.push_json(out))?;
            }
        }
        Ok(())
    }
}
