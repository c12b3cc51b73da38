//! The nodes of a document.

use std::sync::Arc;

use hashbrown::HashSet;

use crate::base::diag::Fault;

/// Where a node is written.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// The number that the caller gave the file, to tell the nodes of several files apart.
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Place {
    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.start..self.end, message)
    }
}

/// An alias shares the node that it stands for.
pub(crate) struct Node {
    pub place: Place,
    pub body: Body,
}

pub(crate) enum Body {
    Scalar {
        text: String,
        /// Whether it is written without quotes, `|` or `>`.
        is_plain: bool,
    },
    List(Vec<Arc<Node>>),
    /// Repeated keys are all kept.
    Mapping(Vec<Entry>),
}

pub(crate) struct Entry {
    pub key: String,
    /// Where the key is written.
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

    /// Whether this is nothing at all, `~` or `null`. In quotes those are text.
    pub fn is_null(&self) -> bool {
        matches!(&self.body, Body::Scalar { text, is_plain: true }
            if ["", "~", "null", "Null", "NULL"].contains(&text.as_str()))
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
    pub fn one_or_many<'n>(self: &'n Arc<Node>) -> &'n [Arc<Node>] {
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

/// The entries of a mapping, divided by whether an earlier one has the same key.
pub(crate) struct SplitEntries<'n> {
    pub firsts: Vec<&'n Entry>,
    pub repeats: Vec<&'n Entry>,
}

pub(crate) fn split_repeats<'n>(entries: impl IntoIterator<Item = &'n Entry>) -> SplitEntries<'n> {
    let mut seen = HashSet::new();
    let entries = entries.into_iter();
    let (firsts, repeats) = entries.partition(|entry| seen.insert(entry.key.as_str()));
    SplitEntries { firsts, repeats }
}

/// Identifies a node, through whichever path or alias it was reached.
pub(crate) fn address(node: &Arc<Node>) -> usize {
    Arc::as_ptr(node) as usize
}
