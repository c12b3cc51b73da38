//! Records in JSON: objects, alone or in arrays, laid out in any way.

use super::resource_set::ResourceSet;
use crate::base::diag::Fault;
use crate::base::json::{self, JsonKind, JsonScanner, JsonValue};
use crate::base::output::Writer;
use crate::base::text::{Span, Text};
use crate::base::wording::quote;
use crate::query::JSON_DEPTH_LIMIT;
use crate::records::fields::{any_within, member, Record, ValuePlace};
use crate::records::print::print_compact;
use crate::records::schedulers::TITLE_FIELD;
use crate::records::selector::{RecordOrigin, ScanStop, Selector};

/// What may come next, between two records.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Expecting {
    /// No array is open.
    TopLevel,
    FirstElement,
    Element,
    Comma,
}

/// Takes the whole records in `input`, and returns how many bytes it has used.
#[inline(never)]
pub(crate) fn scan(
    input: &Text,
    next: &mut Expecting,
    selector: &mut Selector,
    out: &mut Writer,
) -> Result<usize, ScanStop> {
    use Expecting::*;
    let mut scan = JsonRecords {
        input,
        selector,
        out,
    };
    let mut at = 0;
    while let Some(&byte) = input.bytes.get(at) {
        *next = match (*next, byte) {
            (TopLevel | FirstElement | Element, b'{') => {
                let is_element = *next != TopLevel;
                at = match scan.take_object(scan.scanner_at(at, is_element.into())) {
                    Err(ScanStop::BadJson(error)) if error.is_unfinished() => return Ok(at),
                    end => end?,
                };
                *next = if is_element { Comma } else { TopLevel };
                continue;
            }
            (same, _) if json::is_space(byte) => same,
            (TopLevel, b'[') => FirstElement,
            (FirstElement | Comma, b']') => TopLevel,
            (Comma, b',') => Element,
            (Comma, _) => return Err(Fault::at(at, "invalid JSON: expected ',' or ']'").into()),
            _ => return Err(not_a_record(at..at + 1)),
        };
        at += 1;
    }
    Ok(at)
}

fn not_a_record(span: Span) -> ScanStop {
    Fault::new(span, "expected a record, which in JSON is an object").into()
}

struct JsonRecords<'a, 'f, 'w> {
    input: &'a Text<'a>,
    selector: &'a mut Selector<'f>,
    out: &'a mut Writer<'w>,
}

impl<'a> JsonRecords<'a, '_, '_> {
    #[inline]
    fn scanner_at(&self, offset: usize, depth: u16) -> JsonScanner<'a> {
        JsonScanner::new(self.input.bytes, JSON_DEPTH_LIMIT).starting_at(offset, depth)
    }

    /// Takes the object at which `scanner` stands, and gives its end.
    #[inline]
    fn take_object(&mut self, mut scanner: JsonScanner) -> Result<usize, ScanStop> {
        let Some(name) = &self.selector.filter.each else {
            return self.take_record(scanner);
        };
        let (object, mut result) = (scanner.value()?, None);
        any_within(object, name, &mut |records| {
            result.insert(self.take_each(records, name)).is_err()
        });
        result.unwrap_or_else(|| Err(nothing_for_each(object, name).into()))?;
        Ok(scanner.offset())
    }

    /// Takes the `records` that `--each` has found under `name`.
    #[inline(never)]
    fn take_each(&mut self, records: JsonValue, name: &[u8]) -> Result<(), ScanStop> {
        match records.kind {
            JsonKind::Array => self.take_elements(records),
            JsonKind::Object => self.take_members(records),
            kind => {
                let (name, kind) = (quote(name), kind.name());
                let message = format!("--each needs an array or an object, but {name} is {kind}");
                Err(Fault::new(records.span(), message).into())
            }
        }
    }

    fn take_elements(&mut self, array: JsonValue) -> Result<(), ScanStop> {
        let mut scanner = self.scanner_at(array.offset, 0);
        scanner.open_array()?;
        while scanner.has_element()? {
            if scanner.peek() != Some(b'{') {
                return Err(not_a_record(scanner.value()?.span()));
            }
            let end = self.take_record(scanner.clone())?;
            scanner = scanner.starting_at(end, 1);
        }
        Ok(())
    }

    /// Takes records as PBS prints them, `{"n1":{...},"n2":{...}}`. Each gets its key as a member
    /// `name`, unless it has one.
    fn take_members(&mut self, object: JsonValue) -> Result<(), ScanStop> {
        let mut named = Vec::new();
        for (key, record) in object.members() {
            if record.kind != JsonKind::Object {
                return Err(not_a_record(record.span()));
            }
            let scratch = &mut self.selector.scratch.paths.key;
            if member(record, TITLE_FIELD.as_bytes(), scratch).is_some() {
                self.take_record(self.scanner_at(record.offset, 0))?;
                continue;
            }
            named.clear();
            named.push(b'{');
            json::push_string(&mut named, TITLE_FIELD.as_bytes());
            named.push(b':');
            named.extend_from_slice(key.raw);
            named.extend(record.members().next().map(|_| b','));
            named.extend_from_slice(&record.raw[1..]);
            self.take_built_record(&named, key.offset)?;
        }
        Ok(())
    }

    /// Takes one record, and returns its end. A Flux resource set gives a record for each rank.
    #[inline(always)]
    fn take_record(&mut self, scanner: JsonScanner) -> Result<usize, ScanStop> {
        let (text, start) = (self.input.bytes, scanner.offset());
        let Selector {
            filter,
            slots,
            scratch,
            ..
        } = self.selector;
        let end = slots.note_object(scanner, text)?;
        if let Some(ValuePlace::Json(execution)) = slots.get(filter.execution) {
            let execution = execution.within(text);
            if let Some(r_lite) = member(execution, b"R_lite", &mut scratch.paths.key) {
                let set = ResourceSet::parse(execution, r_lite, &mut scratch.hosts)?;
                set.each_rank(|record| self.take_built_record(record, start))?;
                return Ok(end);
            }
        }
        self.select(text, start..end, start).map(|()| end)
    }

    /// Takes a `record` that is not in the input, but that we have built. Messages about it point
    /// to `offset`.
    #[inline(never)]
    fn take_built_record(&mut self, record: &[u8], offset: usize) -> Result<(), ScanStop> {
        let scanner = JsonScanner::new(record, JSON_DEPTH_LIMIT);
        let end = self.selector.slots.note_object(scanner, record)?;
        self.select(record, 0..end, offset)
    }

    #[inline(always)]
    fn select(&mut self, text: &[u8], object: Span, offset: usize) -> Result<(), ScanStop> {
        let object = &text[object];
        if !self.selector.summary.has_records {
            self.note_first_record(JsonValue::parse(object, JSON_DEPTH_LIMIT)?);
        }
        let (record, input) = (Record::without_cells(text), self.input);
        self.selector.select(
            record,
            RecordOrigin { input, offset },
            self.out,
            |_, out| print_compact(object, out),
        )
    }

    /// Takes note of the very first record, for the hint about missing fields.
    #[cold]
    fn note_first_record(&mut self, record: JsonValue) {
        let (summary, scratch) = (&mut self.selector.summary, &mut Vec::new());
        for (key, value) in record.members() {
            let key = key.text(scratch);
            summary.note_first_key(key);
            if holds_objects(value) && self.selector.filter.each.is_none() {
                summary.note_inner_records(key, value.kind == JsonKind::Array);
            }
        }
    }
}

/// Whether `value` is an array or an object that is made of objects, and not empty.
fn holds_objects(value: JsonValue) -> bool {
    let parts = value.elements().chain(value.members().map(|(_, it)| it));
    let mut parts = parts.peekable();
    parts.peek().is_some() && parts.all(|part| part.kind == JsonKind::Object)
}

fn nothing_for_each(object: JsonValue, name: &[u8]) -> Fault {
    let members = object.members();
    let lists = members.filter(|&(_, it)| it.kind == JsonKind::Array || holds_objects(it));
    let names = Vec::from_iter(
        lists
            .take(8)
            .map(|(key, _)| quote(key.text(&mut Vec::new()))),
    );
    let message = format!("this object has no {} for --each", quote(name));
    let fault = Fault::at(object.offset, message);
    match names.is_empty() {
        true => fault,
        false => fault.hint(format!("records could be in {}", names.join(", "))),
    }
}
