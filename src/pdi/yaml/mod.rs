//! The first document of a YAML text, as nodes that know their place.

mod compose;
mod guard;
mod path;

use std::collections::HashSet;
use std::sync::Arc;

pub(super) use self::compose::parse;
pub(super) use self::path::PathFinder;
use super::finding::{Code, Finding, Place};
use crate::base::wording::quote;

/// An alias shares the node that it stands for.
pub(super) struct Node {
    pub place: Place,
    pub body: Body,
}

pub(super) enum Body {
    Scalar {
        text: String,
        is_plain: bool,
    },
    List(Vec<Arc<Node>>),
    /// Repeated keys are all kept.
    Mapping(Vec<Entry>),
}

pub(super) struct Entry {
    pub key: String,
    /// That of the key.
    pub place: Place,
    pub value: Arc<Node>,
}

impl Node {
    pub fn scalar(&self) -> Option<&str> {
        match &self.body {
            Body::Scalar { text, .. } => Some(text),
            _ => None,
        }
    }

    /// Whether this is a scalar without text, which is what a key without a value has.
    pub fn is_empty(&self) -> bool {
        self.scalar() == Some("")
    }

    /// The entries of a mapping; none for anything else.
    pub fn entries(&self) -> &[Entry] {
        match &self.body {
            Body::Mapping(entries) => entries,
            _ => &[],
        }
    }

    /// The first entry of a mapping with this key.
    pub fn get(&self, key: &str) -> Option<&Entry> {
        self.entries().iter().find(|entry| entry.key == key)
    }

    /// The items of a list, or else the node itself.
    pub fn one_or_many(self: &Arc<Node>) -> &[Arc<Node>] {
        match &self.body {
            Body::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// What sort of node this is, for a message.
    pub fn describe(&self) -> &'static str {
        match self.body {
            Body::Scalar { .. } => "a scalar",
            Body::List(_) => "a list",
            Body::Mapping(_) => "a mapping",
        }
    }
}

impl Entry {
    /// The finding for an entry whose key an earlier one has.
    pub fn repeated(&self) -> Finding {
        let problem = (self.place).problem(format!("the key {} is repeated", quote(&self.key)));
        let hint = "only the first counts; merge them or remove one";
        problem.hint(hint).warning(Code::DuplicateKey)
    }

    /// The finding for an entry that holds `found` where it should hold `wanted`.
    pub fn misshapen(&self, found: &Node, wanted: &str) -> Finding {
        let (key, found) = (quote(&self.key), found.describe());
        let problem = (self.place).problem(format!("{key} holds {found} in place of {wanted}"));
        problem.error(Code::BadShape)
    }
}

/// The entries whose key has not been seen before, and the others.
pub(super) fn split_repeats<'n>(
    entries: impl IntoIterator<Item = &'n Entry>,
) -> (Vec<&'n Entry>, Vec<&'n Entry>) {
    let mut seen = HashSet::new();
    let entries = entries.into_iter();
    entries.partition(|entry| seen.insert(entry.key.as_str()))
}

/// Tells nodes apart, however the paths to them are spelt.
pub(super) fn address(node: &Arc<Node>) -> usize {
    Arc::as_ptr(node) as usize
}
