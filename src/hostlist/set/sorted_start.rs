//! The hosts of a list for as long as each sorts after the one before. None of them can be a
//! repeat, so they need no lookup, which makes `-u` several times faster on sorted files.

use super::builder::SetBuilder;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::Run;
use crate::hostlist::name::{split_at_bracket, SortKey, SplitName};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::Term;
use crate::hostlist::tree::Node;

#[derive(Default)]
pub(super) struct SortedStart {
    pub hosts: SetBuilder,
    /// The last host so far. At first its shape is empty, so that any host sorts after it.
    last: SortKey,
    name: SplitName,
}

impl SortedStart {
    pub fn clear(&mut self) {
        self.hosts.clear();
        self.last.0.clear();
    }

    /// Adds a regular `term`, if it is a name or a row that goes on in the sort order.
    pub fn try_add(&mut self, term: &Term) -> Flow<bool> {
        let ascend = |pair: &[Run]| pair[0].last < pair[1].first;
        let runs = match &term.bracket {
            None => {
                self.name.read_name(term.head);
                &[]
            }
            Some(row) if row.rest == Node::END && row.runs.windows(2).all(ascend) => {
                self.name.read_term(term.head, row.tails);
                row.runs
            }
            Some(_) => return Ok(false),
        };
        let SplitName { shape, ids, .. } = &mut self.name;
        let bracket_index = split_at_bracket(ids).0.len();
        if let Some(run) = runs.first() {
            ids[bracket_index] = run.first;
        }
        if (&*shape, &*ids) <= (&self.last.0, &self.last.1) {
            return Ok(false);
        }
        if let Some(run) = runs.last() {
            ids[bracket_index] = run.last;
        }
        self.last.0.clone_from(shape);
        self.last.1.clone_from(ids);
        self.hosts.term(term).map(|()| true)
    }
}
