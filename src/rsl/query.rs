//! Picks out the values of one attribute.

use super::tree::{is_spelling, normal_form, Document, Node, NodeKind, RelationOperator, Subtree};

pub(crate) struct AttributeQuery {
    /// In normal form.
    attribute: Vec<u8>,
    /// Whether a sequence is replaced by the strings in it.
    is_flat: bool,
}

impl AttributeQuery {
    pub fn new(attribute: &[u8], is_flat: bool) -> Self {
        AttributeQuery {
            attribute: normal_form(attribute).collect(),
            is_flat,
        }
    }

    /// Appends the values of each `=` relation for the attribute in `tree`. Fails if there is no
    /// such relation.
    pub fn try_select(&self, document: &Document, tree: Subtree, values: &mut Vec<Node>) -> bool {
        let NodeKind::Relation(relation) = tree.kind else {
            let select = |found, clause| found | self.try_select(document, clause, values);
            return tree.children().fold(false, select);
        };
        let is_wanted = relation.operator == RelationOperator::Equal
            && is_spelling(relation.attribute.of(&document.text), &self.attribute);
        if is_wanted {
            let nodes = tree.descendants.iter();
            values.extend(nodes.filter(|node| !self.is_flat || node.string().is_some()));
        }
        is_wanted
    }
}
