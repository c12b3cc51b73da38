//! Writes substituted trees: as RSL on one line or indented, as JSON, or as bare strings.

use super::byte_set::ByteSet;
use super::tree::{subtrees, Document, Node, NodeKind, Relation, Subtree, WINDOW};
use crate::base::extent::Extent;
use crate::base::json;

/// What an attribute may be made of to be printed without quotes.
const BARE: ByteSet = ByteSet::NONE
    .with(b"abcdefghijklmnopqrstuvwxyz")
    .with(b"ABCDEFGHIJKLMNOPQRSTUVWXYZ")
    .with(b"0123456789_");

/// Appends parts of one document to a buffer.
pub(crate) struct Printer<'a> {
    text: &'a [u8],
    may_hold_quotes: bool,
    out: &'a mut Vec<u8>,
}

impl<'a> Printer<'a> {
    pub fn new(document: &'a Document, out: &'a mut Vec<u8>) -> Self {
        Printer {
            text: &document.text,
            may_hold_quotes: document.may_hold_quotes,
            out,
        }
    }

    /// A specification as RSL, with no white space but that between values.
    pub fn compact(&mut self, tree: Subtree) {
        match tree.kind {
            NodeKind::Relation(relation) => self.relation(relation, tree.descendants),
            NodeKind::Request(operator) => {
                self.out.push(operator as u8);
                for clause in tree.children() {
                    self.out.push(b'(');
                    match clause.kind {
                        NodeKind::Relation(relation) => self.relation(relation, clause.descendants),
                        _ => self.compact(clause),
                    }
                    self.out.push(b')');
                }
            }
            _ => self.value(tree),
        }
    }

    #[inline(always)]
    fn relation(&mut self, relation: Relation, values: &[Node]) {
        self.attribute(relation.attribute);
        match relation.operator.symbol() {
            [only] => self.out.push(*only),
            symbol => self.push(symbol),
        }
        self.values(values);
    }

    /// A specification as indented RSL.
    pub fn pretty(&mut self, tree: Subtree) {
        self.indented(tree, 0);
    }

    fn indented(&mut self, tree: Subtree, depth: usize) {
        match tree.kind {
            NodeKind::Relation(relation) => self.indented_relation(relation, tree, depth),
            NodeKind::Request(operator) => {
                self.out.push(operator as u8);
                for clause in tree.children() {
                    self.indented_clause(clause, depth + 1);
                }
            }
            _ => {}
        }
    }

    fn indented_relation(&mut self, relation: Relation, tree: Subtree, depth: usize) {
        self.attribute(relation.attribute);
        self.out.push(b' ');
        self.push(relation.operator.symbol());
        let has_line_per_value = takes_several_lines(tree);
        for value in tree.children() {
            match has_line_per_value {
                true => self.new_line(depth + 1),
                false => self.out.push(b' '),
            }
            self.value(value);
        }
    }

    fn indented_clause(&mut self, clause: Subtree, depth: usize) {
        self.new_line(depth);
        self.out.push(b'(');
        self.indented(clause, depth);
        if takes_several_lines(clause) {
            self.new_line(depth);
        }
        self.out.push(b')');
    }

    fn new_line(&mut self, depth: usize) {
        self.out.push(b'\n');
        self.out.resize(self.out.len() + 2 * depth, b' ');
    }

    #[inline(always)]
    fn attribute(&mut self, name: Extent) {
        let spelling = name.of(self.text);
        match !spelling.is_empty() && BARE.has_all(spelling) {
            true => name.push::<WINDOW>(self.text, self.out),
            false => self.quoted(name),
        }
    }

    #[inline(always)]
    fn values(&mut self, values: &[Node]) {
        for (index, value) in subtrees(values).enumerate() {
            if index > 0 {
                self.out.push(b' ');
            }
            self.value(value);
        }
    }

    #[inline(always)]
    fn value(&mut self, value: Subtree) {
        match value.kind.string() {
            Some(string) => self.quoted(string),
            None => self.sequence(value.descendants),
        }
    }

    fn sequence(&mut self, values: &[Node]) {
        self.out.push(b'(');
        self.values(values);
        self.out.push(b')');
    }

    #[inline(always)]
    fn quoted(&mut self, string: Extent) {
        self.out.push(b'"');
        match self.may_hold_quotes {
            true => self.with_quotes_doubled(string.of(self.text)),
            false => string.push::<WINDOW>(self.text, self.out),
        }
        self.out.push(b'"');
    }

    fn with_quotes_doubled(&mut self, string: &[u8]) {
        for part in string.split_inclusive(|&byte| byte == b'"') {
            self.push(part);
            self.out.extend(part.last().filter(|&&byte| byte == b'"'));
        }
    }

    /// A specification or a value as compact JSON.
    pub fn json(&mut self, tree: Subtree) {
        match tree.kind {
            NodeKind::Request(operator) => {
                self.push(br#"{"op":""#);
                self.out.push(operator as u8);
                self.push(br#"","requests":"#);
            }
            NodeKind::Relation(relation) => {
                self.push(br#"{"attribute":"#);
                json::push_string(self.out, relation.attribute.of(self.text));
                self.push(br#","op":""#);
                self.push(relation.operator.symbol());
                self.push(br#"","values":"#);
            }
            NodeKind::String(string) | NodeKind::Incomplete(string) => {
                return json::push_string(self.out, string.of(self.text))
            }
            _ => return self.json_array(tree.descendants),
        }
        self.json_array(tree.descendants);
        self.out.push(b'}');
    }

    pub fn json_array(&mut self, items: &[Node]) {
        self.out.push(b'[');
        for (index, item) in subtrees(items).enumerate() {
            if index > 0 {
                self.out.push(b',');
            }
            self.json(item);
        }
        self.out.push(b']');
    }

    /// Prints each value, followed by `terminator`. The strings of a sequence have tabs between
    /// them.
    pub fn each_value(&mut self, values: &[Node], terminator: u8) {
        for value in subtrees(values) {
            match value.kind.string() {
                Some(string) => self.push(string.of(self.text)),
                None => self.tab_separated(value.descendants),
            }
            self.out.push(terminator);
        }
    }

    /// All the strings of `values`, with tabs between them.
    pub fn tab_separated(&mut self, values: &[Node]) {
        let strings = values.iter().filter_map(|node| node.string());
        for (index, string) in strings.enumerate() {
            if index > 0 {
                self.out.push(b'\t');
            }
            self.push(string.of(self.text));
        }
    }

    #[inline]
    fn push(&mut self, bytes: &[u8]) {
        self.out.extend_from_slice(bytes);
    }
}

/// In indented RSL every request does, and so does a relation with several values of which one is
/// a sequence.
fn takes_several_lines(clause: Subtree) -> bool {
    matches!(clause.kind, NodeKind::Request(_))
        || (clause.children().nth(1).is_some() && clause.children().any(Subtree::is_sequence))
}
