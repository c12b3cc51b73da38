//! Records with a `key = value` on each line, as PBS and HTCondor print them.

use memchr::memchr;

use super::pairs::{next_nonblank_line, take_record, PairFormat};
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::marks::find_pair;
use crate::base::output::Writer;
use crate::base::text::{is_line_end, is_white_space, line_end, next_line, trim_end, trim_start};
use crate::base::text::{Span, Text};
use crate::records::fields::ValuePlace;
use crate::records::schedulers::{TITLE_FIELD, TITLE_PREFIXES};
use crate::records::selector::{RecordOrigin, ScanStop, Selector};

/// Takes the whole records in `input`, and returns how many bytes it has used.
pub(crate) fn scan(
    input: &Text,
    may_grow: bool,
    selector: &mut Selector,
    out: &mut Writer,
) -> Result<usize, ScanStop> {
    let text = input.bytes;
    let mut start = next_nonblank_line(text, 0);
    while !trim_start(&text[start..]).is_empty() {
        let end = match next_record(text, start) {
            Some(end) => end,
            None if may_grow => return Ok(start),
            None => text.len(),
        };
        let origin = RecordOrigin {
            input,
            offset: start,
        };
        take_record::<AttributeLines>(&text[start..end], origin, selector, out)?;
        start = end;
    }
    Ok(if may_grow { start } else { text.len() })
}

/// Whether the line at `at` starts a record: it is not indented, and the line before is blank.
pub(crate) fn starts_record(text: &[u8], at: usize) -> bool {
    if text.get(at).map_or(true, |&byte| is_white_space(byte)) {
        return false;
    }
    let gap = &text[trim_end(&text[..at]).len()..at];
    let second_line = next_line(gap, line_end(gap, 0));
    line_end(gap, second_line) < gap.len()
}

/// The start of the first record after `at`.
pub(crate) fn next_record(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        let is_unindented = |before, byte| is_line_end(before) & (byte != b' ') & (byte != b'\t');
        at += 1 + find_pair(&text[at..], is_unindented)?;
        if starts_record(text, at) {
            return Some(at);
        }
    }
}

struct AttributeLines;

impl PairFormat for AttributeLines {
    #[inline]
    fn each_field(
        record: &[u8],
        _: impl Fn(&[u8]) -> bool,
        mut visit: impl FnMut(&[u8], ValuePlace),
    ) -> Result<(), Fault> {
        let mut lines = nonblank_lines(record).peekable();
        let mut is_first = true;
        while let Some(line) = lines.next() {
            let text = &record[line.clone()];
            let (key, value_start) = match find_equals(text) {
                Some(equals) => (text[..equals].trim_ascii(), equals + 1),
                None if is_first => (TITLE_FIELD.as_bytes(), title_prefix_length(text)),
                None => {
                    let hint = "a line that goes on with a value has to start with a tab";
                    let start = line.end - trim_start(text).len();
                    return Err(Fault::new(start..line.end, "expected key = value").hint(hint));
                }
            };
            let (start, mut end) = (line.start + value_start, line.end);
            while let Some(more) = lines.next_if(|more| record[more.start] == b'\t') {
                end = more.end;
            }
            visit(key, ValuePlace::Attribute { start, end });
            is_first = false;
        }
        Ok(())
    }

    fn print(record: &[u8], out: &mut Writer) -> Result<()> {
        nonblank_lines(record).try_for_each(|line| {
            out.write(&record[line])?;
            out.end_line()
        })
    }
}

/// The lines of `text` that are not blank.
#[inline]
fn nonblank_lines(text: &[u8]) -> impl Iterator<Item = Span> + '_ {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = next_nonblank_line(text, end);
        end = line_end(text, start);
        (!trim_end(&text[start..end]).is_empty()).then_some(start..end)
    })
}

/// The offset of the first `=` that follows a space.
#[inline]
fn find_equals(line: &[u8]) -> Option<usize> {
    let mut equals = 0;
    loop {
        equals += 1 + memchr(b'=', line.get(equals + 1..)?)?;
        if line[equals - 1] == b' ' {
            return Some(equals);
        }
    }
}

fn title_prefix_length(line: &[u8]) -> usize {
    let mut prefixes = TITLE_PREFIXES.iter();
    let prefix = prefixes.find(|prefix| line.starts_with(prefix.as_bytes()));
    prefix.map_or(0, |prefix| prefix.len())
}
