//! Following a name with dots into objects, arrays and resource lists.

use bstr::ByteSlice;

use super::datum::Datum;
use super::name::{is_named, likeness, Likeness};
use super::resources::Resources;
use crate::base::json::{JsonKind, JsonValue};
use crate::records::schedulers::{RESOURCE_COUNTS, WRAPPED_IS_SET, WRAPPED_NUMBER};

/// Storage that searches reuse.
#[derive(Default)]
pub(crate) struct PathScratch {
    pub key: Vec<u8>,
    resources: Resources,
    amount: Vec<u8>,
}

/// How a search ends. Of several searches, the greatest outcome counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    NothingFound,
    NoneAccepted,
    Accepted,
}

impl From<bool> for Outcome {
    fn from(is_accepted: bool) -> Self {
        match is_accepted {
            true => Outcome::Accepted,
            false => Outcome::NoneAccepted,
        }
    }
}

/// The part of a name after its first dot.
pub(super) struct Path {
    name: Vec<u8>,
    /// How many bytes at the end of the name lie inside a resource list. That is 3 for
    /// `job.tres.gpu`, and 0 if the path leads through no such list.
    length_in_list: usize,
}

impl Path {
    /// `in_list` is the end of `name` that follows the name of a resource list.
    pub fn new(name: &[u8], in_list: Option<&[u8]>) -> Self {
        Path {
            name: name.to_vec(),
            length_in_list: in_list.map_or(0, <[u8]>::len),
        }
    }

    /// Whether `accepts` holds for anything that the path finds in `outer`.
    pub fn any(
        &self,
        outer: Datum,
        scratch: &mut PathScratch,
        accepts: &mut dyn FnMut(Datum) -> bool,
    ) -> bool {
        let mut search = PathSearch {
            length_in_list: self.length_in_list,
            scratch,
            accepts,
        };
        search.descend(outer, &self.name) == Outcome::Accepted
    }
}

struct PathSearch<'a> {
    length_in_list: usize,
    scratch: &'a mut PathScratch,
    accepts: &'a mut dyn FnMut(Datum) -> bool,
}

impl PathSearch<'_> {
    fn descend(&mut self, outer: Datum, name: &[u8]) -> Outcome {
        let mut outcome = Outcome::NothingFound;
        if let Datum::Json(value) = outer {
            value.any_leaf(|leaf| {
                outcome = outcome.max(self.search_leaf(leaf, name));
                outcome == Outcome::Accepted
            });
        }
        let may_be_resource = (1..=self.length_in_list).contains(&name.len());
        match outcome {
            Outcome::NothingFound if may_be_resource => self.search_list(outer, name),
            _ => outcome,
        }
    }

    fn search_leaf(&mut self, leaf: JsonValue, name: &[u8]) -> Outcome {
        let key = &mut self.scratch.key;
        let found = match (leaf.kind, is_named(name, WRAPPED_NUMBER)) {
            // So `time_limit.number` serves the versions of Slurm that wrap it and those that
            // don't.
            (JsonKind::Number, true) => Some(Datum::Json(leaf)),
            (JsonKind::Object, true) if wrapped_number(leaf, key).is_some() => {
                Some(Datum::WrappedNumber(leaf))
            }
            (JsonKind::Object, _) => member(leaf, name, key).map(Datum::Json),
            _ => return Outcome::NothingFound,
        };
        if let Some(found) = found {
            return (self.accepts)(found).into();
        }
        let inner = name
            .split_once_str(".")
            .and_then(|(first, rest)| Some((member(leaf, first, key)?, rest)));
        match inner {
            Some((inner, rest)) => self.descend(Datum::Json(inner), rest),
            None => Outcome::NothingFound,
        }
    }

    fn search_list(&mut self, list: Datum, name: &[u8]) -> Outcome {
        let PathScratch {
            resources, amount, ..
        } = self.scratch;
        if !resources.try_read(list) {
            return Outcome::NothingFound;
        }
        let is_common = || RESOURCE_COUNTS.iter().any(|it| is_named(name, it.resource));
        let found = match resources.amount(name, amount) {
            Some(amount) => Datum::Amount(amount),
            None if is_common() => Datum::Amount(b"0"),
            None => Datum::Unlisted,
        };
        (self.accepts)(found).into()
    }
}

/// Whether `accepts` holds for anything that `name` finds in an object, or in an array of them.
pub(crate) fn any_within<'a>(
    outer: JsonValue<'a>,
    name: &[u8],
    accepts: &mut dyn FnMut(JsonValue<'a>) -> bool,
) -> bool {
    let scratch = &mut Vec::new();
    outer.any_leaf(|object| match member(object, name, scratch) {
        Some(found) => accepts(found),
        None => name.split_once_str(".").is_some_and(|(first, rest)| {
            member(object, first, scratch).is_some_and(|inner| any_within(inner, rest, accepts))
        }),
    })
}

/// The value of the key that is most like `name`; the first, if several are equally like it. `key`
/// is scratch space.
pub(crate) fn member<'a>(
    object: JsonValue<'a>,
    name: &[u8],
    key: &mut Vec<u8>,
) -> Option<JsonValue<'a>> {
    let mut best: Option<(Likeness, JsonValue)> = None;
    for (written, value) in object.members() {
        match likeness(written.text(key), name) {
            Some(Likeness::Equal) => return Some(value),
            Some(found) if best.map_or(true, |(best, _)| found < best) => {
                best = Some((found, value));
            }
            _ => {}
        }
    }
    best.map(|(_, value)| value)
}

/// The number in `{"set":true,"infinite":false,"number":30}`, if `object` has that shape.
pub(super) fn wrapped_number<'a>(
    object: JsonValue<'a>,
    key: &mut Vec<u8>,
) -> Option<JsonValue<'a>> {
    member(object, WRAPPED_IS_SET.as_bytes(), key).filter(|it| it.kind == JsonKind::Boolean)?;
    member(object, WRAPPED_NUMBER.as_bytes(), key)
}
