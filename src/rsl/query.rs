//! Picks out the values of one attribute.

use super::tree::{is_spelling, normal_form, Comparison, Document, Kind, Node, Tree};

pub(crate) struct Query {
    /// In normal form.
    attribute: Vec<u8>,
    /// Whether a sequence is replaced by the strings in it.
    is_flat: bool,
}

impl Query {
    pub fn new(attribute: &[u8], is_flat: bool) -> Self {
        Query {
            attribute: normal_form(attribute).collect(),
            is_flat,
        }
    }

    /// Appends the values of each `=` relation for the attribute in `tree`, and tells whether
    /// there is such a relation.
    pub fn select(&self, document: &Document, tree: Tree, values: &mut Vec<Node>) -> bool {
        let Kind::Relation(relation) = tree.kind else {
            let select = |found, clause| found | self.select(document, clause, values);
            return tree.children().fold(false, select);
        };
        let is_wanted = relation.comparison == Comparison::Equal
            && is_spelling(relation.attribute.of(&document.text), &self.attribute);
        if is_wanted {
            let nodes = tree.descendants.iter();
            values.extend(nodes.filter(|node| !self.is_flat || node.string().is_some()));
        }
        is_wanted
    }
}
