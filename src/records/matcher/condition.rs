//! A constraint, prepared for testing records.

use super::alternatives::ItemsSeen;
use super::field_test::{FieldTest, TestedField};
use super::remark::GivenWarnings;
use super::scratch::MatchScratch;
use super::state_cache::StateKey;
use crate::range::{Idset, SteppedRun};
use crate::records::fields::{Field, FieldId, FieldLookup, Record, Slots};
use crate::records::hosts::WantedHosts;

pub(crate) enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Term(PreparedTerm),
}

/// A term of the query, such as `state:idle`.
pub(crate) struct PreparedTerm {
    pub(super) field: FieldId,
    pub(super) test: Test,
    /// An index into the matcher's list of likely mistakes, if the term looks like one.
    pub(super) mistake: Option<usize>,
    /// Identifies the term in the state cache, if it tests a state and may be cached.
    pub(super) cache_number: Option<usize>,
}

pub(super) enum Test {
    /// The operator `properties`.
    Property(Vec<u8>),
    /// The operator `hostlist`.
    Hosts(WantedHosts),
    /// The operator `ranks`, as runs that ascend and do not overlap.
    Ranks(Vec<SteppedRun>),
    Field(Box<FieldTest>),
}

/// A record whose keys have been noted, and what is needed to test it.
pub(crate) struct TestInput<'a> {
    pub record: Record<'a>,
    pub slots: &'a Slots<'a>,
    pub fields: &'a [Field],
    pub warned: &'a GivenWarnings,
}

impl Condition {
    /// Terms are tested from the left, and only until the answer is known.
    #[inline(always)]
    pub fn holds(&self, input: &TestInput, scratch: &mut MatchScratch) -> bool {
        match self {
            Condition::Term(term) => term.passes(input, scratch),
            _ => self.compound_holds(input, scratch),
        }
    }

    #[inline(never)]
    fn compound_holds(&self, input: &TestInput, scratch: &mut MatchScratch) -> bool {
        // A plain loop, since a closure would be one more call for each part.
        let (parts, deciding_answer) = match self {
            Condition::All(parts) => (parts, false),
            Condition::Any(parts) => (parts, true),
            Condition::Not(part) => return !part.holds(input, scratch),
            Condition::Term(term) => return term.passes(input, scratch),
        };
        for part in parts {
            if part.holds(input, scratch) == deciding_answer {
                return deciding_answer;
            }
        }
        !deciding_answer
    }
}

impl PreparedTerm {
    #[inline(always)]
    fn passes(&self, input: &TestInput, scratch: &mut MatchScratch) -> bool {
        // `test` makes the key again, since passing it on would force it out of the registers.
        let known = (self.state_key(input)).and_then(|key| scratch.states.get(key));
        known.unwrap_or_else(|| self.test(input, scratch))
    }

    /// The key to the state cache, if the answer depends only on one short state.
    #[inline(always)]
    fn state_key(&self, input: &TestInput) -> Option<StateKey> {
        let number = self.cache_number?;
        let (state, variant) =
            input.fields[self.field].undecoded_state(input.record, input.slots)?;
        StateKey::new(number, variant, state)
    }

    #[inline(never)]
    fn test(&self, input: &TestInput, scratch: &mut MatchScratch) -> bool {
        let field = &input.fields[self.field];
        let tested = TestedField {
            field,
            lookup: FieldLookup::new(field, input.record, input.slots),
            risk: input.record.risk,
            warned: input.warned,
        };
        let mut seen = ItemsSeen::default();
        let MatchScratch {
            paths,
            items,
            hosts,
            ..
        } = scratch;
        let lookup = &tested.lookup;
        let passes = match &self.test {
            Test::Field(test) => test.passes(&tested, &mut seen, scratch),
            Test::Property(name) => {
                lookup.any_item(field.traits.item_rule, paths, items, |item| item == name)
            }
            Test::Hosts(wanted) => lookup.any(paths, |datum| {
                datum.any_whole(&mut items.text, |list| wanted.are_in(list, hosts))
            }),
            Test::Ranks(wanted) => lookup.any(paths, |datum| {
                datum.any_whole(&mut items.text, |ids| has_id_among(ids, wanted))
            }),
        };
        if let Some(mistake) = self.mistake {
            let history = &mut scratch.histories[mistake];
            history.has_passed |= passes;
            history.met_size_or_duration |= seen.has_size_or_duration;
        }
        if let Some(key) = self.state_key(input).filter(|_| scratch.remarks.is_empty()) {
            scratch.states.insert(key, passes);
        }
        passes
    }
}

fn has_id_among(idset: &[u8], ascending: &[SteppedRun]) -> bool {
    let overlaps = |run: SteppedRun| {
        let index = ascending.partition_point(|other| other.last < run.first);
        ascending
            .get(index)
            .is_some_and(|other| other.first <= run.last)
    };
    Idset::parse(idset).is_ok_and(|ids| ids.runs().any(overlaps))
}
