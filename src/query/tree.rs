//! A constraint as a tree, kept in two flat buffers that are reused from query to query.

use crate::base::diag::Fault;
use crate::base::text::Span;

/// A node takes about forty times as much memory as a short term takes in the query, so the limit
/// on the length of a query would not keep the tree small enough.
const NODE_LIMIT: usize = 8_000_000;

/// A node's place in its [`Constraint`].
pub(super) type NodeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// `{}`, which always holds.
    Always,
    And,
    Or,
    Not,
    /// Any other operator. Its children are its values.
    Term,
    Value,
}

impl Form {
    pub(super) fn of_operator(name: &[u8]) -> Form {
        match name {
            b"and" => Form::And,
            b"or" => Form::Or,
            b"not" => Form::Not,
            _ => Form::Term,
        }
    }
}

struct Entry {
    form: Form,
    text: Span,
    source: Span,
    /// The first and the last child.
    children: Option<(NodeId, NodeId)>,
    next_sibling: Option<NodeId>,
}

#[derive(Default)]
pub(crate) struct Constraint {
    entries: Vec<Entry>,
    texts: Vec<u8>,
    root: NodeId,
}

impl Constraint {
    /// The whole constraint, once one has been read.
    pub fn root(&self) -> Node<'_> {
        self.node(self.root)
    }

    pub(super) fn node(&self, id: NodeId) -> Node<'_> {
        Node {
            tree: self,
            entry: &self.entries[id],
        }
    }

    pub(super) fn clear(&mut self) {
        self.entries.clear();
        self.texts.clear();
    }

    pub(super) fn set_root(&mut self, root: NodeId) {
        self.root = root;
    }

    /// Stores a text, for nodes to refer to.
    pub(super) fn store(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Span {
        let start = self.texts.len();
        write(&mut self.texts);
        start..self.texts.len()
    }

    pub(super) fn stored(&self, text: Span) -> &[u8] {
        &self.texts[text]
    }

    /// Adds a node with a stored `text`, which was written at `source` in the query.
    pub(super) fn add(&mut self, form: Form, text: Span, source: Span) -> NodeId {
        self.entries.push(Entry {
            form,
            text,
            source,
            children: None,
            next_sibling: None,
        });
        self.entries.len() - 1
    }

    /// Refuses a constraint that has grown too large by the time it gets to `offset`.
    pub(super) fn check_size(&self, offset: usize) -> Result<(), Fault> {
        match self.entries.len() > NODE_LIMIT {
            true => Err(Fault::at(
                offset,
                format!("too large: more than {NODE_LIMIT} operators and values"),
            )),
            false => Ok(()),
        }
    }

    /// Adds a connective over `child`.
    pub(super) fn wrap(&mut self, form: Form, child: NodeId) -> NodeId {
        let parent = self.add(form, 0..0, self.entries[child].source.clone());
        self.append(parent, child);
        parent
    }

    pub(super) fn append(&mut self, parent: NodeId, child: NodeId) {
        self.link(parent, (child, child));
    }

    /// Moves the children of `donor` to the end of those of `parent`.
    pub(super) fn append_children(&mut self, parent: NodeId, donor: NodeId) {
        if let Some(chain) = self.entries[donor].children.take() {
            self.link(parent, chain);
        }
    }

    fn link(&mut self, parent: NodeId, (mut first, last): (NodeId, NodeId)) {
        if let Some((old_first, old_last)) = self.entries[parent].children {
            self.entries[old_last].next_sibling = Some(first);
            first = old_first;
        }
        self.entries[parent].children = Some((first, last));
    }
}

/// A part of a constraint.
#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    tree: &'a Constraint,
    entry: &'a Entry,
}

impl<'a> Node<'a> {
    pub fn form(self) -> Form {
        self.entry.form
    }

    /// The operator of a term, or the text of a value.
    pub fn text(self) -> &'a [u8] {
        self.tree.stored(self.entry.text.clone())
    }

    /// Where the node was written. A value that has no quotes or escapes inside is exactly there.
    pub fn source(self) -> Span {
        self.entry.source.clone()
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let node = move |id| self.tree.node(id);
        let first = self.entry.children.map(|(first, _)| node(first));
        std::iter::successors(first, move |child| child.entry.next_sibling.map(node))
    }

    pub(super) fn only_child(self) -> Option<Node<'a>> {
        let (first, last) = self.entry.children?;
        (first == last).then(|| self.tree.node(first))
    }
}
