//! Makes a term into a node of a set.
//!
//! A term has some numbers as text, and the ids of its brackets may come in any order. The node has
//! a level for every number, and its runs ascend.

use super::union::Merger;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::Id;
use crate::hostlist::name::split_at_bracket;
use crate::hostlist::term::Bracket;
use crate::hostlist::tree::{forget, IdTree, Memo, Node};

pub(super) struct TermConverter<'a> {
    /// That of the set.
    pub tree: &'a mut IdTree,
    pub merger: &'a mut Merger,
    /// For the nodes of the term, those of the set.
    pub converted: &'a mut Memo<Node, Node>,
}

impl TermConverter<'_> {
    /// The node for a regular term that has these `ids`, and this first `bracket`.
    pub fn convert(&mut self, ids: &[Id], bracket: &Bracket) -> Flow<Node> {
        forget(self.converted);
        let (known, later) = split_at_bracket(ids);
        let node = self.convert_brackets(std::iter::once(*bracket), later.unwrap_or_default())?;
        self.tree.chain(known.iter().copied(), node)
    }

    /// The node for some brackets of one number. `ids` are those of the numbers after it.
    fn convert_brackets<'a>(
        &mut self,
        brackets: impl Iterator<Item = Bracket<'a>>,
        ids: &[Id],
    ) -> Flow<Node> {
        let mut arms = self.merger.arms();
        for bracket in brackets {
            let rest = self.convert_rest(&bracket, ids)?;
            arms.extend(bracket.runs.iter().map(|&run| (run, rest)));
        }
        self.merger.join(self.tree, arms)
    }

    /// The node for what follows each id of `bracket`.
    fn convert_rest(&mut self, bracket: &Bracket, ids: &[Id]) -> Flow<Node> {
        let (known, later) = split_at_bracket(ids);
        let node = match (later, self.converted.get(&bracket.rest)) {
            (None, _) if self.merger.adds_repeats => self.tree.leaf(bracket.hosts_per_id()),
            (None, _) => Node::END,
            (Some(_), Some(&node)) => node,
            (Some(later), None) => {
                let node = self.convert_brackets(bracket.next_brackets(), later)?;
                *self.converted.entry(bracket.rest).or_insert(node)
            }
        };
        self.tree.chain(known.iter().copied(), node)
    }
}
