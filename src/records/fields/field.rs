//! The fields that a filter needs, and the keys that may give each.

use std::collections::BTreeMap;

use bstr::ByteSlice;

use super::keys::{KeyId, WantedKeys};
use super::name::{after_resource_list, is_named, row_for, Traits};
use super::path::Path;
use crate::records::schedulers::{self as known, ItemRule};

pub(crate) type FieldId = usize;

/// A key that gives a field if the record has it, and none that is better.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub key: KeyId,
    /// It does not count unless it is a string with more than digits.
    pub must_be_text: bool,
    /// Its values are the codes of job states.
    pub has_codes: bool,
}

/// A name with a dot, which may lead into the value of the part before the dot.
pub(super) struct Route {
    pub outer: Vec<Candidate>,
    pub path: Path,
}

/// Where to look if no key gives the field.
pub(super) enum Fallback {
    None,
    Inside(Route),
    /// The first of these resources that is above 0.
    FirstAmount(Vec<Route>),
}

pub(crate) struct Field {
    pub name: Vec<u8>,
    pub traits: Traits,
    /// The best comes first.
    pub(super) candidates: Vec<Candidate>,
    pub(super) fallback: Fallback,
    /// The key that holds more items for a state.
    pub(super) flags: Option<KeyId>,
}

impl Field {
    /// What the user may have meant, if no record has the field.
    pub fn advice(&self) -> Option<&'static str> {
        row_for(known::ADVICE, &self.name)
    }

    /// Each of these lists has the keys for one part of the field, of which a record's first counts.
    pub fn key_choices(&self) -> Vec<Vec<KeyId>> {
        let routes = match &self.fallback {
            Fallback::None => &[],
            Fallback::Inside(route) => std::slice::from_ref(route),
            Fallback::FirstAmount(routes) => &routes[..],
        };
        let lists = [&self.candidates].into_iter();
        let lists = lists.chain(routes.iter().map(|route| &route.outer));
        let keys = |list: &Vec<Candidate>| list.iter().map(|candidate| candidate.key).collect();
        lists.map(keys).collect()
    }
}

pub(crate) struct Fields {
    /// A [`FieldId`] is a place in this list.
    pub all: Vec<Field>,
    pub keys: WantedKeys,
    ids: BTreeMap<Vec<u8>, FieldId>,
}

impl Fields {
    pub fn new() -> Self {
        Fields {
            all: Vec::new(),
            keys: WantedKeys::new(),
            ids: BTreeMap::new(),
        }
    }

    pub fn want(&mut self, name: &[u8]) -> FieldId {
        if let Some(&id) = self.ids.get(name) {
            return id;
        }
        let traits = Traits::of(name);
        let has_flags = traits.item_rule == ItemRule::State && !name.contains(&b'.');
        let field = Field {
            name: name.to_vec(),
            traits,
            candidates: self.candidates(name),
            fallback: self.fallback(name),
            flags: has_flags.then(|| self.keys.want(known::STATE_FLAGS.as_bytes())),
        };
        self.ids.insert(name.to_vec(), self.all.len());
        self.all.push(field);
        self.all.len() - 1
    }

    fn candidates(&mut self, name: &[u8]) -> Vec<Candidate> {
        let stand_ins = row_for(known::STAND_INS, name).unwrap_or_default();
        let keys = [name].into_iter();
        let keys = keys.chain(stand_ins.iter().map(|key| key.as_bytes()));
        let candidate = |(rank, key)| Candidate {
            key: self.keys.want(key),
            must_be_text: rank > 0 && is_named(key, known::HOSTS_OR_COUNT),
            has_codes: is_named(key, known::CODED_STATE),
        };
        keys.enumerate().map(candidate).collect()
    }

    fn fallback(&mut self, name: &[u8]) -> Fallback {
        let mut counts = known::RESOURCE_COUNTS.iter();
        let Some(count) = counts.find(|count| is_named(name, count.name)) else {
            return self.route(name).map_or(Fallback::None, Fallback::Inside);
        };
        let route = |list| self.route(format!("{list}.{}", count.resource).as_bytes());
        Fallback::FirstAmount(count.lists.iter().filter_map(route).collect())
    }

    fn route(&mut self, name: &[u8]) -> Option<Route> {
        let (outer, inner) = name.split_once_str(".")?;
        Some(Route {
            outer: self.candidates(outer),
            path: Path::new(inner, after_resource_list(name)),
        })
    }
}
