//! A constraint as a tree, kept in two flat buffers that are reused from query to query.

use crate::base::diag::Fault;
use crate::base::text::Span;

/// A node takes about forty times the memory of a short term in the query, so the limit on the
/// length of a query is not enough to bound the tree.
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

struct StoredNode {
    form: Form,
    text: Span,
    source: Span,
    /// The first and the last child.
    children: Option<(NodeId, NodeId)>,
    next_sibling: Option<NodeId>,
}

#[derive(Default)]
pub(crate) struct Constraint {
    nodes: Vec<StoredNode>,
    texts: Vec<u8>,
    root: NodeId,
}

impl Constraint {
    /// The whole constraint, once one has been read.
    pub fn root(&self) -> ConstraintNode<'_> {
        self.node(self.root)
    }

    pub(super) fn node(&self, id: NodeId) -> ConstraintNode<'_> {
        ConstraintNode {
            tree: self,
            data: &self.nodes[id],
        }
    }

    pub(super) fn clear(&mut self) {
        self.nodes.clear();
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
        self.nodes.push(StoredNode {
            form,
            text,
            source,
            children: None,
            next_sibling: None,
        });
        self.nodes.len() - 1
    }

    /// Fails, with a fault at `offset`, if there are too many nodes.
    pub(super) fn check_size(&self, offset: usize) -> Result<(), Fault> {
        match self.nodes.len() > NODE_LIMIT {
            true => Err(Fault::at(
                offset,
                format!("too large: more than {NODE_LIMIT} operators and values"),
            )),
            false => Ok(()),
        }
    }

    /// Adds an `and`, `or` or `not` node whose only child is `child`.
    pub(super) fn wrap(&mut self, form: Form, child: NodeId) -> NodeId {
        let parent = self.add(form, 0..0, self.nodes[child].source.clone());
        self.append(parent, child);
        parent
    }

    pub(super) fn append(&mut self, parent: NodeId, child: NodeId) {
        self.link(parent, (child, child));
    }

    /// Moves the children of `donor` to the end of those of `parent`.
    pub(super) fn append_children(&mut self, parent: NodeId, donor: NodeId) {
        if let Some(chain) = self.nodes[donor].children.take() {
            self.link(parent, chain);
        }
    }

    fn link(&mut self, parent: NodeId, (mut first, last): (NodeId, NodeId)) {
        if let Some((old_first, old_last)) = self.nodes[parent].children {
            self.nodes[old_last].next_sibling = Some(first);
            first = old_first;
        }
        self.nodes[parent].children = Some((first, last));
    }
}

/// A part of a constraint.
#[derive(Clone, Copy)]
pub(crate) struct ConstraintNode<'a> {
    tree: &'a Constraint,
    data: &'a StoredNode,
}

impl<'a> ConstraintNode<'a> {
    pub fn form(self) -> Form {
        self.data.form
    }

    /// The operator of a term, or the text of a value.
    pub fn text(self) -> &'a [u8] {
        self.tree.stored(self.data.text.clone())
    }

    /// Where the node is in the query. For a value without quotes or escapes inside it, offsets
    /// into [`ConstraintNode::text`] can be added to the start of this.
    pub fn source(self) -> Span {
        self.data.source.clone()
    }

    pub fn children(self) -> impl Iterator<Item = ConstraintNode<'a>> {
        let node = move |id| self.tree.node(id);
        let first = self.data.children.map(|(first, _)| node(first));
        std::iter::successors(first, move |child| child.data.next_sibling.map(node))
    }

    pub(super) fn only_child(self) -> Option<ConstraintNode<'a>> {
        let (first, last) = self.data.children?;
        (first == last).then(|| self.tree.node(first))
    }
}
