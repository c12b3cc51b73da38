//! The fields that a filter needs, and the keys that may give each.

use std::collections::BTreeMap;

use bstr::ByteSlice;

use super::keys::{KeyId, WantedKeys};
use super::name::{after_resource_list, is_named, row_for, FieldTraits};
use super::path::Path;
use crate::records::schedulers::{self as known, ItemRule};

pub(crate) type FieldId = usize;

/// A key that may give a field. For the name `state` these are `state`, `jobstate` and `st`.
#[derive(Clone, Copy)]
pub(super) struct CandidateKey {
    pub key: KeyId,
    /// The key is passed over unless its value is a string that is not all digits.
    pub must_be_text: bool,
    /// Its values are the codes of job states.
    pub has_codes: bool,
}

/// A name with a dot, such as `cfgtres.mem`: the keys that may give `cfgtres`, and the path `mem`
/// inside that.
pub(super) struct Route {
    pub outer: Vec<CandidateKey>,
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
    pub traits: FieldTraits,
    /// The best comes first.
    pub(super) candidates: Vec<CandidateKey>,
    pub(super) fallback: Fallback,
    /// For a state, the key `state_flags`, which holds more of its items.
    pub(super) flags: Option<KeyId>,
}

impl Field {
    /// What the user may have meant, if no record has the field.
    pub fn advice(&self) -> Option<&'static str> {
        row_for(known::ADVICE, &self.name)
    }

    /// All the keys that the field may be read from, as lists of candidates. From each list, only
    /// the first key that a record has is read.
    pub fn key_choices(&self) -> Vec<Vec<KeyId>> {
        let routes = match &self.fallback {
            Fallback::None => &[],
            Fallback::Inside(route) => std::slice::from_ref(route),
            Fallback::FirstAmount(routes) => &routes[..],
        };
        let lists = [&self.candidates].into_iter();
        let lists = lists.chain(routes.iter().map(|route| &route.outer));
        let keys = |list: &Vec<CandidateKey>| list.iter().map(|candidate| candidate.key).collect();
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

    /// The id of the field called `name`, which is added if it is new.
    pub fn want(&mut self, name: &[u8]) -> FieldId {
        if let Some(&id) = self.ids.get(name) {
            return id;
        }
        let traits = FieldTraits::of(name);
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

    fn candidates(&mut self, name: &[u8]) -> Vec<CandidateKey> {
        let stand_ins = row_for(known::STAND_INS, name).unwrap_or_default();
        let keys = [name].into_iter();
        let keys = keys.chain(stand_ins.iter().map(|key| key.as_bytes()));
        let candidate = |(index, key)| CandidateKey {
            key: self.keys.want(key),
            must_be_text: index > 0 && is_named(key, known::HOSTS_OR_COUNT),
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
