//! A constraint, prepared for testing records.

use super::alternatives::ItemsSeen;
use super::field_test::{FieldTest, Subject};
use super::remark::Warned;
use super::scratch::Scratch;
use super::state_cache::StateKey;
use crate::range::{Idset, Run};
use crate::records::fields::{Field, FieldId, Lookup, Record, Slots};
use crate::records::hosts::WantedHosts;

pub(crate) enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    Term(Term),
}

pub(crate) struct Term {
    pub(super) field: FieldId,
    pub(super) test: Test,
    /// Its place among the matcher's slips, if it looks like one.
    pub(super) slip: Option<usize>,
    /// A number of its own, if it tests a state and its answers may be remembered.
    pub(super) cache_number: Option<usize>,
}

pub(super) enum Test {
    /// The operator `properties`.
    Property(Vec<u8>),
    /// The operator `hostlist`.
    Hosts(WantedHosts),
    /// The operator `ranks`, as runs that ascend and do not overlap.
    Ranks(Vec<Run>),
    Field(Box<FieldTest>),
}

/// A record whose keys have been noted, and what is needed to test it.
pub(crate) struct Trial<'a> {
    pub record: Record<'a>,
    pub slots: &'a Slots<'a>,
    pub fields: &'a [Field],
    pub warned: &'a Warned,
}

impl Condition {
    /// Terms are tested from the left, and only until the answer is known.
    #[inline(always)]
    pub fn holds(&self, trial: &Trial, scratch: &mut Scratch) -> bool {
        match self {
            Condition::Term(term) => term.passes(trial, scratch),
            _ => self.group_holds(trial, scratch),
        }
    }

    #[inline(never)]
    fn group_holds(&self, trial: &Trial, scratch: &mut Scratch) -> bool {
        // A plain loop, since a closure would be one more call for each part.
        let (parts, deciding_answer) = match self {
            Condition::All(parts) => (parts, false),
            Condition::Any(parts) => (parts, true),
            Condition::Not(part) => return !part.holds(trial, scratch),
            Condition::Term(term) => return term.passes(trial, scratch),
        };
        for part in parts {
            if part.holds(trial, scratch) == deciding_answer {
                return deciding_answer;
            }
        }
        !deciding_answer
    }
}

impl Term {
    #[inline(always)]
    fn passes(&self, trial: &Trial, scratch: &mut Scratch) -> bool {
        let key = self.state_key(trial);
        match key.and_then(|key| scratch.states.get(key)) {
            Some(passes) => passes,
            None => self.test(trial, key, scratch),
        }
    }

    /// The key to the answer, if that depends on nothing but one short state.
    #[inline(always)]
    fn state_key(&self, trial: &Trial) -> Option<StateKey> {
        let number = self.cache_number?;
        let (state, variant) = trial.fields[self.field].whole_state(trial.record, trial.slots)?;
        StateKey::new(number, variant, state)
    }

    #[inline(never)]
    fn test(&self, trial: &Trial, key: Option<StateKey>, scratch: &mut Scratch) -> bool {
        let field = &trial.fields[self.field];
        let subject = Subject {
            field,
            lookup: Lookup::new(field, trial.record, trial.slots),
            risk: trial.record.risk,
            warned: trial.warned,
        };
        let mut seen = ItemsSeen::default();
        let Scratch {
            paths,
            items,
            hosts,
            ..
        } = scratch;
        let lookup = &subject.lookup;
        let passes = match &self.test {
            Test::Field(test) => test.passes(&subject, &mut seen, scratch),
            Test::Property(name) => {
                lookup.any_item(field.traits.item_rule, (paths, items), |item| item == name)
            }
            Test::Hosts(wanted) => lookup.any(paths, |datum| {
                datum.any_whole(&mut items.text, |list| wanted.are_in(list, hosts))
            }),
            Test::Ranks(wanted) => lookup.any(paths, |datum| {
                datum.any_whole(&mut items.text, |ids| has_id_among(ids, wanted))
            }),
        };
        if let Some(slip) = self.slip {
            let history = &mut scratch.histories[slip];
            history.has_passed |= passes;
            history.met_size_or_duration |= seen.has_size_or_duration;
        }
        if let Some(key) = key.filter(|_| scratch.remarks.is_empty()) {
            scratch.states.insert(key, passes);
        }
        passes
    }
}

fn has_id_among(idset: &[u8], ascending: &[Run]) -> bool {
    let overlaps = |run: Run| {
        let index = ascending.partition_point(|other| other.last < run.first);
        (ascending.get(index)).is_some_and(|other| other.first <= run.last)
    };
    Idset::parse(idset).is_ok_and(|ids| ids.runs().any(overlaps))
}
