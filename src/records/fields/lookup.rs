//! What one record has for one field.

use super::datum::Datum;
use super::field::{CandidateKey, Fallback, Field, Route};
use super::items::{any_item, any_state_item, ItemScratch};
use super::path::PathScratch;
use super::record::{Record, ValuePlace};
use super::slots::Slots;
use crate::base::json::JsonKind;
use crate::records::schedulers::ItemRule;

/// A field, and a record whose keys have been noted in the slots.
pub(crate) struct FieldLookup<'a> {
    field: &'a Field,
    record: Record<'a>,
    slots: &'a Slots<'a>,
    /// The value of the best candidate key that the record has. Most fields are found this way, and
    /// need no fallback.
    pub direct: Option<Datum<'a>>,
    /// That key holds the codes of job states.
    has_codes: bool,
}

impl<'a> FieldLookup<'a> {
    #[inline(always)]
    pub fn new(field: &'a Field, record: Record<'a>, slots: &'a Slots<'a>) -> Self {
        let found = first_of(&field.candidates, record, slots);
        FieldLookup {
            field,
            record,
            slots,
            direct: found.map(|(place, _)| record.datum(place)),
            has_codes: found.is_some_and(|(_, candidate)| candidate.has_codes),
        }
    }

    /// Whether `accepts` holds for any value that the field's name finds.
    #[inline]
    pub fn any(&self, scratch: &mut PathScratch, mut accepts: impl FnMut(Datum) -> bool) -> bool {
        match self.direct {
            Some(datum) => accepts(datum),
            None => self.any_by_fallback(scratch, &mut accepts),
        }
    }

    /// Whether `accepts` holds for any item that `rule` gives for those values.
    #[inline]
    pub fn any_item(
        &self,
        rule: ItemRule,
        paths: &mut PathScratch,
        items: &mut ItemScratch,
        mut accepts: impl FnMut(&[u8]) -> bool,
    ) -> bool {
        self.any(paths, |datum| match rule {
            ItemRule::State => {
                let parts = [datum, self.flags().unwrap_or(Datum::Null)];
                any_state_item(parts, self.has_codes, items, &mut accepts)
            }
            _ => any_item(datum, rule, items, &mut accepts),
        })
    }

    /// The rest of a state, where the record has it under a key of its own.
    fn flags(&self) -> Option<Datum<'a>> {
        Some(self.record.datum(self.slots.get(self.field.flags?)?))
    }

    fn any_by_fallback(
        &self,
        scratch: &mut PathScratch,
        accepts: &mut dyn FnMut(Datum) -> bool,
    ) -> bool {
        let routes = match &self.field.fallback {
            Fallback::None => return false,
            Fallback::Inside(route) => return self.follow(route, scratch, accepts),
            Fallback::FirstAmount(routes) => routes,
        };
        let (mut has_list, mut verdict) = (false, None);
        let mut take_if_above_zero = |amount: Datum| {
            has_list = true;
            let is_zero = matches!(amount.written(), b"" | b"0" | b"null");
            verdict = (!is_zero).then(|| accepts(amount));
            !is_zero
        };
        for route in routes {
            if self.follow(route, scratch, &mut take_if_above_zero) {
                break;
            }
        }
        verdict.unwrap_or_else(|| has_list && accepts(Datum::Amount(b"0")))
    }

    #[inline]
    fn follow(
        &self,
        route: &Route,
        scratch: &mut PathScratch,
        accepts: &mut dyn FnMut(Datum) -> bool,
    ) -> bool {
        let outer = first_of(&route.outer, self.record, self.slots);
        outer.is_some_and(|(place, _)| route.path.any(self.record.datum(place), scratch, accepts))
    }
}

impl Field {
    /// The undecoded bytes of a record's state, for use as a cache key; `None` if the state is
    /// spread over two keys. The number tells apart the ways in which the same bytes can be read:
    /// by format, and with or without job codes.
    #[inline(always)]
    pub fn undecoded_state<'a>(&self, record: Record<'a>, slots: &Slots) -> Option<(&'a [u8], u8)> {
        if self.flags.is_some_and(|key| slots.get(key).is_some()) {
            return None;
        }
        for candidate in &self.candidates {
            if let Some(place) = slots.get(candidate.key) {
                let (bytes, variant) = record.undecoded(place)?;
                return Some((bytes, 2 * variant + u8::from(candidate.has_codes)));
            }
        }
        None
    }
}

#[inline(always)]
fn first_of(
    candidates: &[CandidateKey],
    record: Record,
    slots: &Slots,
) -> Option<(ValuePlace, CandidateKey)> {
    for &candidate in candidates {
        if let Some(place) = slots.get(candidate.key) {
            if !candidate.must_be_text || is_text(record.datum(place)) {
                return Some((place, candidate));
            }
        }
    }
    None
}

/// Whether `datum` is a string, and not one that holds a whole number.
fn is_text(datum: Datum) -> bool {
    let text = match datum {
        Datum::Text(text, _) => text,
        Datum::Json(value) if value.kind == JsonKind::String => &value.raw[1..value.raw.len() - 1],
        _ => return false,
    };
    text.is_empty() || !text.iter().all(u8::is_ascii_digit)
}
