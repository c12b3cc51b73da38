//! Records in JSON: objects, alone or in arrays, laid out in any way.

use super::fields::{any_within, member};
use super::resource_set::ResourceSet;
use super::slots::Place;
use super::{Halt, Sieve};
use crate::base::diag::Fault;
use crate::base::json::{self, Kind, Scanner, Value};
use crate::base::output::Writer;
use crate::base::text::Span;
use crate::base::wording::quote;
use crate::query::JSON_DEPTH_LIMIT;

/// What may come next, between two records.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expecting {
    /// No array is open.
    Value,
    FirstElement,
    Element,
    Comma,
}

/// Takes the whole records in `text`, and says where an unfinished one starts.
pub(super) fn scan(
    text: &[u8],
    next: &mut Expecting,
    sieve: &mut Sieve,
    out: &mut Writer,
) -> Result<usize, Halt> {
    use Expecting::*;
    let mut at = 0;
    while let Some(&byte) = text.get(at) {
        *next = match (*next, byte) {
            (Value | FirstElement | Element, b'{') => {
                let is_element = *next != Value;
                let scanner =
                    Scanner::new(text, JSON_DEPTH_LIMIT).starting_at(at, is_element.into());
                at = match take_object(scanner, text, sieve, out) {
                    Err(Halt::Flaw(flaw)) if flaw.is_unfinished() => return Ok(at),
                    end => end?,
                };
                *next = if is_element { Comma } else { Value };
                continue;
            }
            (same, _) if json::is_space(byte) => same,
            (Value, b'[') => FirstElement,
            (FirstElement | Comma, b']') => Value,
            (Comma, b',') => Element,
            (Comma, _) => return Err(Fault::at(at, "invalid JSON: expected ',' or ']'").into()),
            _ => return Err(not_a_record(at..at + 1)),
        };
        at += 1;
    }
    Ok(at)
}

fn not_a_record(span: Span) -> Halt {
    Fault::new(span, "expected a record, which in JSON is an object").into()
}

/// Takes the object at which `scanner` stands in `text`, and gives its end.
#[inline]
fn take_object(
    mut scanner: Scanner,
    text: &[u8],
    sieve: &mut Sieve,
    out: &mut Writer,
) -> Result<usize, Halt> {
    let Some(name) = &sieve.filter.each else {
        return take_record(scanner, text, sieve, out);
    };
    take_each(scanner.value()?, name, text, sieve, out)?;
    Ok(scanner.offset())
}

/// Takes the records in the array that `name` finds in `object`.
fn take_each(
    object: Value,
    name: &[u8],
    text: &[u8],
    sieve: &mut Sieve,
    out: &mut Writer,
) -> Result<(), Halt> {
    let mut scratch = std::mem::take(&mut sieve.scratch.key);
    let mut result = None;
    any_within(object, name, &mut scratch, &mut |array, _| {
        result
            .insert(take_array(array, name, text, sieve, out))
            .is_err()
    });
    sieve.scratch.key = scratch;
    result.unwrap_or_else(|| {
        let arrays = object
            .members()
            .filter(|(_, value)| value.kind == Kind::Array);
        let names: Vec<String> = arrays
            .take(8)
            .map(|(key, _)| quote(key.text(&mut Vec::new())))
            .collect();
        let message = format!("this object has no {} for --each", quote(name));
        let fault = Fault::at(object.offset, message);
        Err(Halt::Fault(match names.is_empty() {
            true => fault,
            false => fault.hint(format!("its arrays are {}", names.join(", "))),
        }))
    })
}

fn take_array(
    array: Value,
    name: &[u8],
    text: &[u8],
    sieve: &mut Sieve,
    out: &mut Writer,
) -> Result<(), Halt> {
    if array.kind != Kind::Array {
        let (name, found) = (quote(name), array.kind.name());
        let message = format!("--each needs an array, but {name} is {found}");
        return Err(Fault::new(array.span(), message).into());
    }
    let mut scanner = Scanner::new(text, JSON_DEPTH_LIMIT).starting_at(array.offset, 0);
    scanner.open_array()?;
    while scanner.has_element()? {
        if scanner.peek() != Some(b'{') {
            return Err(not_a_record(scanner.value()?.span()));
        }
        let end = take_record(scanner.clone(), text, sieve, out)?;
        scanner = scanner.starting_at(end, 1);
    }
    Ok(())
}

/// Takes one record, or if it is an R, the record of each of its ranks. Gives its end.
#[inline]
fn take_record(
    scanner: Scanner,
    text: &[u8],
    sieve: &mut Sieve,
    out: &mut Writer,
) -> Result<usize, Halt> {
    let start = scanner.offset();
    let end = sieve.slots.note_object(scanner, text)?;
    if let Some(Place::Json(execution)) = sieve.slots.get(sieve.filter.execution) {
        let execution = execution.within(text);
        if let Some(r_lite) = member(execution, b"R_lite", &mut sieve.scratch.key) {
            return take_ranks(execution, r_lite, sieve, out).map(|()| end);
        }
    }
    sift(text, start..end, sieve, out).map(|()| end)
}

fn take_ranks(
    execution: Value,
    r_lite: Value,
    sieve: &mut Sieve,
    out: &mut Writer,
) -> Result<(), Halt> {
    ResourceSet::parse(execution, r_lite, &mut sieve.scratch.hosts)?.each_rank(|record| {
        let scanner = Scanner::new(record, JSON_DEPTH_LIMIT);
        let end = sieve.slots.note_object(scanner, record)?;
        sift(record, 0..end, sieve, out)
    })
}

#[inline]
fn sift(text: &[u8], span: Span, sieve: &mut Sieve, out: &mut Writer) -> Result<(), Halt> {
    let object = &text[span];
    if !sieve.tally.has_records {
        sample(Value::parse(object, JSON_DEPTH_LIMIT)?, sieve);
    }
    sieve.sift(text, out, |out| {
        json::compact_parts(object).try_for_each(|part| out.write(part))
    })
}

/// Takes note of the very first record, for the hint about missing fields.
#[cold]
fn sample(record: Value, sieve: &mut Sieve) {
    for (key, value) in record.members() {
        let key = key.text(&mut sieve.scratch.key);
        sieve.tally.sample(key);
        let is_object = |element: Value| element.kind == Kind::Object;
        let has_objects =
            value.kind == Kind::Array && value.elements().next().is_some_and(is_object);
        if has_objects && sieve.filter.each.is_none() {
            sieve.tally.sample_inner_records(key);
        }
    }
}
