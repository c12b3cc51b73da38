//! Records in `Key=Value` text, as `scontrol show` prints it.

use super::free_text::FreeText;
use super::pairs::{is_key_byte, leading_key, next_nonblank_line, take_record, PairFormat};
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::marks::{all_positions, find_pair};
use crate::base::output::Writer;
use crate::base::text::{is_line_end, is_white_space, line_end, next_line, trim_start, Span, Text};
use crate::records::fields::ValuePlace;
use crate::records::print::print_lines;
use crate::records::schedulers::MANY_LINE_KEYS;
use crate::records::selector::{RecordOrigin, ScanStop, Selector};

/// Takes the whole records in `input`, and returns how many bytes it has used.
#[inline(never)]
pub(crate) fn scan(
    input: &Text,
    may_grow: bool,
    selector: &mut Selector,
    out: &mut Writer,
) -> Result<usize, ScanStop> {
    let (text, mut at) = (input.bytes, 0);
    loop {
        let start = next_nonblank_line(text, at);
        if trim_start(&text[start..]).is_empty() {
            return Ok(if may_grow { start } else { text.len() });
        }
        let end = record_end(text, start);
        if end.may_move && may_grow {
            return Ok(start);
        }
        let origin = RecordOrigin {
            input,
            offset: start,
        };
        take_record::<KeyValue>(&text[start..end.offset], origin, selector, out)?;
        at = end.offset;
    }
}

/// Whether a record surely starts with the line at `at`.
pub(crate) fn starts_record(text: &[u8], at: usize) -> bool {
    matches!(leading_key(&text[at..]), Some((_, [b'=', ..])))
}

/// Whether a record that goes on past the first line of `text` may end within it.
pub(crate) fn may_end_in(text: &[u8]) -> bool {
    !block_end(text, line_end(text, 0)).may_move
}

/// Where some lines end, as far as the text that we have shows.
#[derive(Debug, PartialEq)]
struct End {
    offset: usize,
    /// More text could add to the lines.
    may_move: bool,
}

impl End {
    fn so_far(offset: usize) -> End {
        let may_move = true;
        End { offset, may_move }
    }

    fn certain(offset: usize) -> End {
        let may_move = false;
        End { offset, may_move }
    }
}

/// The end of the record that starts at `start`.
#[inline]
fn record_end(text: &[u8], start: usize) -> End {
    let content = text.len() - trim_start(&text[start..]).len();
    let mut end = block_end(text, content);
    // The value of `Comment` may hold line breaks. It then goes on in lines that start with no key,
    // even after a blank line. If it ends in a line break, the indented rest of the record comes
    // after a blank line.
    let is_another_record = |at: usize| {
        let key = |at: usize| leading_key(&text[at..]).map(|(key, _)| key);
        starts_record(text, at) && (is_line_end(text[at - 1]) || key(at) == key(content))
    };
    let mut has_many_line_value = None;
    while !end.may_move {
        let next = text.len() - trim_start(&text[end.offset..]).len();
        if is_another_record(next)
            || !*has_many_line_value
                .get_or_insert_with(|| has_many_line_key(&text[start..end.offset]))
        {
            break;
        }
        if next == text.len() {
            return End::so_far(end.offset);
        }
        end = block_end(text, next);
    }
    end
}

fn has_many_line_key(record: &[u8]) -> bool {
    let mut has_key = false;
    let is_such = |key: &[u8]| MANY_LINE_KEYS.iter().any(|it| it.as_bytes() == key);
    let result = KeyValue::each_field(record, |_| true, |key, _| has_key |= is_such(key));
    result.is_ok() && has_key
}

/// The end of a block: the non-blank line that holds `at`, and the indented, non-blank lines that
/// directly follow it.
#[inline]
fn block_end(text: &[u8], mut at: usize) -> End {
    // Most line ends have a word before them and a space after them, and cannot end the block. A
    // vector search skips those, and stops at any other.
    let may_be_last = |before: u8, byte: u8| {
        // A signed comparison is quicker. It also stops at non-ASCII bytes, which is harmless.
        let is_control = |byte: u8| (byte as i8) < b' ' as i8;
        (is_control(before) & (byte != b' ')) | ((before == b' ') & is_control(byte))
    };
    loop {
        let suspect = find_pair(&text[at..], may_be_last).map_or(text.len(), |it| at + it);
        let content = text[..suspect].iter().rposition(|&it| !is_white_space(it));
        let mut end = line_end(text, content.map_or(at, |content| content.max(at)));
        loop {
            let start = next_line(text, end);
            let indent = text[start..]
                .iter()
                .take_while(|&&it| is_white_space(it) && !is_line_end(it));
            at = start + indent.count();
            match text.get(at) {
                None => return End::so_far(end),
                Some(&byte) if at == start || is_line_end(byte) => return End::certain(end),
                Some(_) if at > suspect => break,
                Some(_) => end = line_end(text, at),
            }
        }
    }
}

struct KeyValue;

impl PairFormat for KeyValue {
    /// `may_matter` must also be true for the keys that start free text.
    #[inline(never)]
    fn each_field(
        record: &[u8],
        may_matter: impl Fn(&[u8]) -> bool,
        mut visit: impl FnMut(&[u8], ValuePlace),
    ) -> Result<(), Fault> {
        let first = first_key(record)?;
        let wants_capitals = record[first.start].is_ascii_uppercase();
        let mut free_text = FreeText::new(record, &record[first.clone()]);
        let mut no_key_before = free_text.end_after(first.clone()).unwrap_or(first.end + 1);
        let mut visit = |key: Span, end| {
            let start = key.end + 1;
            visit(&record[key], ValuePlace::KeyValue { start, end });
        };
        // The latest key that matters. Its value ends where the next key starts.
        let mut open_key = Some(first);
        all_positions(record, b'=', |equals| {
            let matters = may_matter(&record[..equals]);
            if (!matters && open_key.is_none()) || equals < no_key_before {
                return true;
            }
            if let Some(key) = key_before(record, equals, wants_capitals) {
                if let Some(open_key) = open_key.take() {
                    visit(open_key, key.start - 1);
                }
                if matters {
                    no_key_before = free_text.end_after(key.clone()).unwrap_or(0);
                    open_key = Some(key);
                }
            }
            true
        });
        if let Some(open_key) = open_key {
            visit(open_key, record.len());
        }
        Ok(())
    }

    fn print(record: &[u8], out: &mut Writer) -> Result<()> {
        print_lines(record, out)
    }
}

#[inline]
fn first_key(record: &[u8]) -> Result<Span, Fault> {
    let start = record.len() - trim_start(record).len();
    match leading_key(&record[start..]) {
        Some((key, [b'=', ..])) => Ok(start..start + key.len()),
        word => {
            let length = word.map_or(1, |(word, _)| word.len());
            let hint = "indent a line that goes on with a record; \
                        if this is a table, remove the lines above its heading";
            Err(Fault::new(start..start + length, "expected Key=Value").hint(hint))
        }
    }
}

/// The key that ends at the `=` at offset `equals`, if a key does. This is not for the first key of
/// a record.
#[inline]
fn key_before(record: &[u8], equals: usize, wants_capitals: bool) -> Option<Span> {
    let before = record[..equals].iter().rposition(|&it| !is_key_byte(it))?;
    let first = record[before + 1];
    let is_letter = first.is_ascii_uppercase() || (!wants_capitals && first.is_ascii_lowercase());
    (is_letter && is_white_space(record[before])).then_some(before + 1..equals)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain_block_end(text: &[u8]) -> End {
        let mut end = line_end(text, 0);
        loop {
            let start = next_line(text, end);
            let next_end = line_end(text, start);
            if trim_start(&text[start..next_end]).is_empty() {
                let may_move = next_end == text.len();
                return End {
                    offset: end,
                    may_move,
                };
            }
            if !is_white_space(text[start]) {
                return End::certain(end);
            }
            end = next_end;
        }
    }

    #[test]
    fn skipping_lines_finds_the_end_that_reading_each_does() {
        let mut rng = fastrand::Rng::with_seed(4);
        let parts = [
            "a", "\n  a", "\r\n a", " ", "\t", "\n", "\r", "\x0c", "\x01",
        ];
        for _ in 0..20_000 {
            let mut text = String::from("a");
            for _ in 0..rng.usize(..80) {
                let choices = if rng.u8(..) < 40 { parts.len() } else { 2 };
                text += parts[rng.usize(..choices)];
            }
            let text = text.as_bytes();
            assert_eq!(block_end(text, 0), plain_block_end(text), "{text:?}");
        }
    }
}
