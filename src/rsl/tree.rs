//! A parsed specification. It is held in flat arrays, which are reused for the next one.

use std::ops::Range;

use crate::base::diag::Fault;
use crate::base::extent::Extent;

/// A string of up to this many bytes is copied as one block.
pub(super) const WINDOW: usize = 32;

/// The operator of a compound request.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum RequestOperator {
    All = b'&',
    Any = b'|',
    Multi = b'+',
}

/// The operator of a relation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RelationOperator {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl RelationOperator {
    /// The operator that `bytes` start with.
    #[inline]
    pub fn starting(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [b'=', ..] => Some(RelationOperator::Equal),
            [b'!', b'=', ..] => Some(RelationOperator::NotEqual),
            [b'<', b'=', ..] => Some(RelationOperator::AtMost),
            [b'>', b'=', ..] => Some(RelationOperator::AtLeast),
            [b'<', ..] => Some(RelationOperator::Less),
            [b'>', ..] => Some(RelationOperator::Greater),
            _ => None,
        }
    }

    #[inline]
    pub fn symbol(self) -> &'static [u8] {
        match self {
            RelationOperator::Equal => b"=",
            RelationOperator::NotEqual => b"!=",
            RelationOperator::Less => b"<",
            RelationOperator::AtMost => b"<=",
            RelationOperator::Greater => b">",
            RelationOperator::AtLeast => b">=",
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Relation {
    pub attribute: Extent,
    pub operator: RelationOperator,
    /// This is `rsl_substitution=`. Each of its values is then a sequence of a name and a value.
    pub is_definition: bool,
    /// False if a service may see other values than we do: one depends on an undefined variable,
    /// or two literals touch.
    pub is_certain: bool,
}

#[derive(Clone, Copy)]
pub(super) enum NodeKind {
    /// Its children are its clauses.
    Request(RequestOperator),
    /// Its children are its values.
    Relation(Relation),
    Sequence,
    String(Extent),
    /// A string in which a variable had neither a value nor a default.
    Incomplete(Extent),
    /// A value such as `$(DIR)/file`, as an extent of [`Document::parts`]. Substitution turns each
    /// template into a string.
    Template(Extent),
}

impl NodeKind {
    /// The text of a string, complete or not.
    #[inline]
    pub fn string(self) -> Option<Extent> {
        match self {
            NodeKind::String(string) | NodeKind::Incomplete(string) => Some(string),
            _ => None,
        }
    }
}

/// One entry of a list of trees, in which each node comes just before its descendants.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(super) kind: NodeKind,
    descendants: u32,
}

impl Node {
    #[inline]
    pub(super) fn new(kind: NodeKind, descendants: usize) -> Self {
        Node {
            kind,
            descendants: descendants as u32,
        }
    }

    #[inline]
    pub(super) fn descendants(self) -> usize {
        self.descendants as usize
    }

    #[inline]
    pub(super) fn set_descendants(&mut self, count: usize) {
        self.descendants = count as u32;
    }

    #[inline]
    pub(super) fn string(self) -> Option<Extent> {
        self.kind.string()
    }
}

/// One part of a template.
#[derive(Clone, Copy)]
pub(super) enum TemplatePart {
    Literal(Extent),
    Reference {
        /// The offset of its `$`.
        at: u32,
        name: Extent,
        /// How many of the parts after this one make up its default.
        default_length: u32,
    },
}

/// A node together with all that it holds.
#[derive(Clone, Copy)]
pub(crate) struct Subtree<'a> {
    pub(super) kind: NodeKind,
    pub(super) descendants: &'a [Node],
}

impl<'a> Subtree<'a> {
    #[inline]
    pub(super) fn children(self) -> impl Iterator<Item = Subtree<'a>> {
        subtrees(self.descendants)
    }

    pub(super) fn is_request(self, wanted: RequestOperator) -> bool {
        matches!(self.kind, NodeKind::Request(operator) if operator == wanted)
    }

    pub(super) fn is_sequence(self) -> bool {
        matches!(self.kind, NodeKind::Sequence)
    }

    pub fn copy_to(self, nodes: &mut Vec<Node>) {
        nodes.push(Node::new(self.kind, self.descendants.len()));
        nodes.extend_from_slice(self.descendants);
    }
}

/// The trees that stand side by side in `nodes`.
#[inline]
pub(super) fn subtrees(mut nodes: &[Node]) -> impl Iterator<Item = Subtree<'_>> {
    std::iter::from_fn(move || {
        let (root, rest) = nodes.split_first()?;
        let descendants;
        (descendants, nodes) = rest.split_at(root.descendants());
        Some(Subtree {
            kind: root.kind,
            descendants,
        })
    })
}

/// The bytes by which attribute names are compared: in lower case, without underscores.
#[inline]
pub(super) fn normal_form(attribute: &[u8]) -> impl Iterator<Item = u8> + '_ {
    attribute.iter().copied().filter_map(normal_byte)
}

#[inline]
fn normal_byte(byte: u8) -> Option<u8> {
    (byte != b'_').then(|| byte.to_ascii_lowercase())
}

/// Whether `attribute` is a spelling of the name `normal`.
#[inline]
pub(super) fn is_spelling(attribute: &[u8], normal: &[u8]) -> bool {
    attribute.len() >= normal.len() && normal_form(attribute).eq(normal.iter().copied())
}

/// Whether an `=` relation for `attribute` defines variables.
#[inline]
pub(super) fn is_substitution(attribute: &[u8]) -> bool {
    attribute == b"rsl_substitution" || is_spelling(attribute, b"rslsubstitution")
}

/// One specification.
#[derive(Default)]
pub(crate) struct Document {
    /// A copy of the source, and after it the strings that substitution builds. Literals are
    /// unescaped where they stand, so the extent of one also gives its place in the source.
    pub(super) text: Vec<u8>,
    pub(super) nodes: Vec<Node>,
    pub(super) parts: Vec<TemplatePart>,
    /// False if no string holds a `"`, so that none needs to be searched when it is printed.
    pub(super) may_hold_quotes: bool,
    /// The first thing in the source that is valid, but probably not what its writer meant.
    pub warning: Option<Fault>,
}

impl Document {
    /// The whole specification, unless there is none.
    #[inline]
    pub fn root(&self) -> Option<Subtree<'_>> {
        subtrees(&self.nodes).next()
    }

    /// Removes the definitions, and the requests that are left with no clause.
    pub fn remove_definitions(&mut self) {
        let length = self.nodes.len();
        let kept = move_without_definitions(&mut self.nodes, 0..length, 0);
        self.nodes.truncate(kept);
    }

    /// Respells every attribute in its normal form.
    pub fn normalize_attributes(&mut self) {
        for node in &mut self.nodes {
            let NodeKind::Relation(Relation { attribute, .. }) = &mut node.kind else {
                continue;
            };
            let Range { start, end } = attribute.range();
            let mut kept = start;
            for at in start..end {
                if let Some(byte) = normal_byte(self.text[at]) {
                    self.text[kept] = byte;
                    kept += 1;
                }
            }
            *attribute = Extent::new(start..kept);
        }
    }
}

/// Copies the nodes of `clauses`, less the definitions, down to the index `to`. Returns the index
/// after the last node copied.
fn move_without_definitions(nodes: &mut [Node], clauses: Range<usize>, mut to: usize) -> usize {
    let mut from = clauses.start;
    while from < clauses.end {
        let node = nodes[from];
        let end = from + 1 + node.descendants();
        match node.kind {
            NodeKind::Relation(relation) if relation.is_definition => {}
            NodeKind::Request(_) => {
                let kept_end = move_without_definitions(nodes, from + 1..end, to + 1);
                if kept_end > to + 1 {
                    nodes[to] = Node::new(node.kind, kept_end - to - 1);
                    to = kept_end;
                }
            }
            _ => {
                nodes.copy_within(from..end, to);
                to += end - from;
            }
        }
        from = end;
    }
    to
}
