//! Finds contradictions: two values, in one conjunction, for an attribute that takes only one.

use super::split::surrounds_multi;
use super::tree::{is_spelling, Combiner, Comparison, Document, Extent, Kind, Node, Tree};
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::wording::quote;

/// The attributes that a job has one of, in normal form.
const SINGULAR: [&[u8]; 10] = [
    b"count",
    b"directory",
    b"executable",
    b"jobname",
    b"jobtype",
    b"project",
    b"queue",
    b"stderr",
    b"stdin",
    b"stdout",
];

/// For each singular attribute, up to two different lists of values that it has been given. Two
/// are enough, since any further list differs from one of them.
type Given<'a> = [[Option<&'a [Node]>; 2]; SINGULAR.len()];

/// Reports, once and in source order, each relation that contradicts an earlier one: in any of
/// the document's pieces if it `is_split`, or else in the document as it stands.
pub(crate) fn each_contradiction(
    document: &Document,
    is_split: bool,
    report: impl FnMut(Fault) -> Result<()>,
) -> Result<()> {
    let text = &document.text[..];
    let mut checker = Checker { text, report };
    match document.root() {
        Some(root) => checker.check(root, is_split, &mut Given::default()),
        None => Ok(()),
    }
}

struct Checker<'a, R> {
    text: &'a [u8],
    report: R,
}

impl<'a, R: FnMut(Fault) -> Result<()>> Checker<'a, R> {
    fn check(&mut self, tree: Tree<'a>, is_split: bool, given: &mut Given<'a>) -> Result<()> {
        match tree.kind {
            Kind::Relation(relation) if relation.comparison == Comparison::Equal => {
                self.check_relation(relation.attribute, tree.descendants, given)
            }
            Kind::Request(Combiner::All) => {
                let is_split = is_split && surrounds_multi(tree);
                tree.children().try_for_each(|clause| {
                    let is_split = is_split && clause.is_request(Combiner::Multi);
                    self.check(clause, is_split, given)
                })
            }
            Kind::Request(Combiner::Multi) if is_split => self.check_pieces(tree, given),
            Kind::Request(_) => (tree.children())
                .try_for_each(|clause| self.check(clause, false, &mut Given::default())),
            _ => Ok(()),
        }
    }

    /// Each piece meets what comes before the `+`, and what comes after it meets every piece.
    /// Building the pieces instead would take quadratic time.
    fn check_pieces(&mut self, multi: Tree<'a>, given: &mut Given<'a>) -> Result<()> {
        let before = *given;
        for clause in multi.children() {
            let mut in_piece = before;
            self.check(clause, true, &mut in_piece)?;
            for (attribute, lists) in in_piece.iter().enumerate() {
                let old = before[attribute].iter().flatten().count();
                for values in lists.iter().flatten().skip(old) {
                    self.add(&mut given[attribute], values);
                }
            }
        }
        Ok(())
    }

    fn check_relation(
        &mut self,
        attribute: Extent,
        values: &'a [Node],
        given: &mut Given<'a>,
    ) -> Result<()> {
        let name = attribute.of(self.text);
        let index = SINGULAR.iter().position(|normal| is_spelling(name, normal));
        let Some(other) = index.and_then(|index| self.add(&mut given[index], values)) else {
            return Ok(());
        };
        let other = match (other, other.first().and_then(|node| node.string())) {
            ([_], Some(string)) => format!("the value {}", quote(string.of(self.text))),
            _ => "another value".to_owned(),
        };
        let message = format!("contradiction: {} already has {other}", quote(name));
        let fault = Fault::new(attribute.range(), message);
        (self.report)(fault.hint("keep one of the two, or offer a choice with (|(...)(...))"))
    }

    /// Notes `values`, and returns an earlier list that differs from them.
    fn add(&self, lists: &mut [Option<&'a [Node]>; 2], values: &'a [Node]) -> Option<&'a [Node]> {
        let first = *lists[0].get_or_insert(values);
        if std::ptr::eq(first, values) || self.are_same(first, values) {
            return lists[1];
        }
        lists[1].get_or_insert(values);
        Some(first)
    }

    fn are_same(&self, left: &[Node], right: &[Node]) -> bool {
        let shape = |node: &Node| {
            let string = node.string().map(|string| string.of(self.text));
            (node.descendants(), string)
        };
        left.iter().map(shape).eq(right.iter().map(shape))
    }
}
