//! Records in `Key=Value` text, as `scontrol show` prints it.

use memchr::memchr_iter;

use super::slots::Place;
use super::{Halt, Sieve};
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::output::Writer;
use crate::base::text::{find_pair, is_line_end, line_end, next_line, Span};
use crate::query::{is_blank, trim_start};

/// Takes the records in `text`, and says where one starts that more text might add to.
pub(super) fn scan(
    text: &[u8],
    may_grow: bool,
    sieve: &mut Sieve,
    out: &mut Writer,
) -> Result<usize, Halt> {
    let mut start = 0;
    while start < text.len() {
        let mut end = line_end(text, start);
        let is_record = !trim_start(&text[start..end]).is_empty();
        let mut is_open = end == text.len();
        if is_record {
            (end, is_open) = record_end(text, end);
        }
        if is_open && may_grow {
            break;
        }
        if is_record {
            take_record(text, start..end, sieve, out)?;
        }
        start = next_line(text, end);
    }
    Ok(start)
}

/// Whether a record that goes on past the first line of `text` may end within it.
pub(super) fn may_end_in(text: &[u8]) -> bool {
    // Only a line that is not indented, or a blank one, can end it. The tests are loose, and have
    // no branch, so that they fit vector instructions.
    let is_suspect = |before, byte| {
        let is_unindented = is_line_end(before) & (byte != b' ') & (byte != b'\t');
        let may_be_blank = (before <= b' ') & is_line_end(byte);
        is_unindented | may_be_blank
    };
    find_pair(text, is_suspect).is_some() && !record_end(text, line_end(text, 0)).1
}

/// Where the record ends that has a line ending at `end`, and whether more text could move that.
#[inline]
fn record_end(text: &[u8], mut end: usize) -> (usize, bool) {
    loop {
        let start = next_line(text, end);
        match text.get(start) {
            None => return (end, true),
            Some(&first) if !is_blank(first) => return (end, false),
            Some(_) => {}
        }
        let next_end = line_end(text, start);
        if trim_start(&text[start..next_end]).is_empty() {
            return (end, next_end == text.len());
        }
        end = next_end;
    }
}

fn take_record(text: &[u8], span: Span, sieve: &mut Sieve, out: &mut Writer) -> Result<(), Halt> {
    let record = &text[span.clone()];
    sieve.slots.clear();
    let (fields, samples) = (sieve.slots.fields, !sieve.tally.has_records);
    let is_wanted = |text: &[u8]| samples || fields.may_want_end_of(text);
    let noted = each_field(record, is_wanted, |key, Span { start, end }| {
        sieve.slots.note(key, Place::Text { start, end });
        if samples {
            sieve.tally.sample(key);
        }
    });
    noted.map_err(|fault| fault.shifted(span.start))?;
    sieve.sift(record, out, |out| print(record, out))
}

/// Calls `visit` with each key, and the place of all that lies between its `=` and the next key.
/// It may leave out a key unless `is_wanted` holds for the text that ends with it.
#[inline]
fn each_field(
    record: &[u8],
    is_wanted: impl Fn(&[u8]) -> bool,
    mut visit: impl FnMut(&[u8], Span),
) -> Result<(), Fault> {
    let start = record.len() - trim_start(record).len();
    let end = start
        + record[start..]
            .iter()
            .take_while(|&&byte| is_key_byte(byte))
            .count();
    if !record[start].is_ascii_alphabetic() || record.get(end) != Some(&b'=') {
        let hint = "records are JSON, or text as scontrol show prints it; remove any heading";
        return Err(Fault::new(start..end, "expected Key=Value").hint(hint));
    }
    let wants_capitals = record[start].is_ascii_uppercase();
    let mut open_key = Some(start..end);
    for sign in memchr_iter(b'=', &record[end + 1..]).map(|at| end + 1 + at) {
        let is_wanted = is_wanted(&record[..sign]);
        if !is_wanted && open_key.is_none() {
            continue;
        }
        // The walk back stops at an earlier `=` at the latest.
        let before = record[..sign]
            .iter()
            .rposition(|&byte| !is_key_byte(byte))
            .unwrap_or(0);
        let first = record[before + 1];
        let starts_key =
            first.is_ascii_uppercase() || (!wants_capitals && first.is_ascii_lowercase());
        if starts_key && is_blank(record[before]) {
            let next_key = is_wanted.then_some(before + 1..sign);
            if let Some(key) = std::mem::replace(&mut open_key, next_key) {
                visit(&record[key.clone()], key.end + 1..before);
            }
        }
    }
    if let Some(key) = open_key {
        visit(&record[key.clone()], key.end + 1..record.len());
    }
    Ok(())
}

#[inline]
fn is_key_byte(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0u8;
        while byte.is_ascii() {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'/' | b'.' | b'-');
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// Prints the lines as they are, with LF between them.
fn print(mut record: &[u8], out: &mut Writer) -> Result<()> {
    while let Some(end) = memchr::memchr(b'\r', record) {
        out.write(&record[..end])?;
        out.end_line()?;
        record = &record[next_line(record, end)..];
    }
    out.write(record)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_look_misses_no_end_of_a_record() {
        let mut rng = fastrand::Rng::with_seed(4);
        for _ in 0..20_000 {
            let byte = |_| b"a  \t\n\n\r\x0c"[rng.usize(..8)];
            let text: Vec<u8> = (0..7).map(byte).collect();
            let (_, is_open) = record_end(&text, line_end(&text, 0));
            assert_eq!(may_end_in(&text), !is_open, "{text:?}");
        }
    }
}
