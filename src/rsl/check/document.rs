//! The specification that is being checked, and its relations with their attributes looked up.

use super::attributes::{Attribute, AttributeIndex, Service};
use crate::base::diag::Fault;
use crate::base::wording::quote;
use crate::rsl::tree::{Node, NodeKind, Relation, RelationOperator, Subtree};

#[derive(Clone, Copy)]
pub(super) struct CheckedDocument<'a> {
    /// The text of the document, which the extents in its nodes refer to.
    pub text: &'a [u8],
    pub service: Option<Service>,
    pub attributes: &'a AttributeIndex,
}

/// A relation as the checks see it.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub relation: Relation,
    /// The attribute as it is written.
    pub spelling: &'a [u8],
    /// `None` if no service knows it.
    pub attribute: Option<&'a Attribute>,
    pub values: &'a [Node],
}

impl<'a> CheckedDocument<'a> {
    /// `None` if `tree` is no relation.
    pub fn setting(self, tree: Subtree<'a>) -> Option<Setting<'a>> {
        let NodeKind::Relation(relation) = tree.kind else {
            return None;
        };
        let spelling = relation.attribute.of(self.text);
        Some(Setting {
            relation,
            spelling,
            attribute: self.attributes.find(spelling),
            values: tree.descendants,
        })
    }

    /// Visits every relation in `tree`, at any depth.
    pub fn each_setting(self, tree: Subtree<'a>, visit: &mut impl FnMut(Setting<'a>)) {
        match self.setting(tree) {
            Some(setting) => visit(setting),
            None => tree
                .children()
                .for_each(|clause| self.each_setting(clause, visit)),
        }
    }

    pub fn are_same(self, left: &[Node], right: &[Node]) -> bool {
        let shape = |node: &Node| {
            let string = node.string().map(|string| string.of(self.text));
            (node.descendants(), string)
        };
        left.iter().map(shape).eq(right.iter().map(shape))
    }

    /// The text of `values`, if they are one string.
    pub fn only_string(self, values: &[Node]) -> Option<&'a [u8]> {
        match values {
            [only] => Some(only.string()?.of(self.text)),
            _ => None,
        }
    }
}

impl<'a> Setting<'a> {
    /// The attribute in normal form; empty if no service knows it.
    pub fn name(self) -> &'static str {
        self.attribute.map_or("", |attribute| attribute.name)
    }

    pub fn is_equality(self) -> bool {
        self.relation.operator == RelationOperator::Equal
    }

    /// The values, unless the service may see other ones. See [`Relation::is_certain`].
    pub fn certain_values(self) -> Option<&'a [Node]> {
        self.relation.is_certain.then_some(self.values)
    }

    /// Where the attribute starts in the source.
    pub fn offset(self) -> usize {
        self.relation.attribute.range().start
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.relation.attribute.range(), message)
    }

    /// A fault whose message starts with the attribute.
    pub fn complaint(self, rest: &str) -> Fault {
        self.fault(format!("{} {rest}", quote(self.spelling)))
    }
}
