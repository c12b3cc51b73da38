//! Recognises the format of an input from its first lines. It reads no more lines than it needs,
//! since the input may be a slow pipe.

use memchr::memchr2;

use super::filter::RecordFilter;
use super::formats::rows::TableFormat;
use super::formats::{is_key_byte, leading_key, next_nonblank_line, InputFormat};
use super::schedulers::{NO_RECORDS_ENDS, NO_RECORDS_START};
use crate::base::error::Result;
use crate::base::input::{Reader, READ_SIZE};
use crate::base::output::Writer;
use crate::base::text::{is_white_space, trim_end, trim_start, Span};
use crate::table::{date_line, is_dashes, Separator};

/// Leaves `reader` at the first record.
pub(crate) fn detect(
    reader: &mut Reader,
    filter: &RecordFilter,
    out: &mut Writer,
) -> Result<InputFormat> {
    let mut input = Lookahead { reader, out };
    let first_line = loop {
        let Some(start) = input.drop_blank_lines()? else {
            return Ok(InputFormat::Empty);
        };
        // The line may be very long, so these two formats are told from its first word.
        input.find(start, |text| text.iter().position(|&it| !is_key_byte(it)))?;
        let text = &input.bytes()[start..];
        match (text[0], leading_key(text)) {
            (b'{' | b'[', _) => return Ok(InputFormat::Json),
            (_, Some((_, [b'=', ..]))) => return Ok(InputFormat::KeyValue),
            _ => {}
        }
        let end = input.line_end(start)?;
        let line = &input.bytes()[..end];
        if is_attribute(trim_start(line)) {
            return Ok(InputFormat::Attributes);
        }
        if !says_no_records(line) && date_line(line).is_none() {
            break 0..end;
        }
        input.reader.consume(end);
    };
    let second_line = input.line_after(first_line.end)?;
    let pending = input.reader.pending();
    let heading = &pending.bytes[first_line.clone()];
    let second = &pending.bytes[second_line.clone()];
    if second.starts_with(b" ") && is_attribute(trim_start(second)) {
        return Ok(InputFormat::Attributes);
    }
    let has_dashes = is_dashes(second, Separator::detect(heading).map(|it| it.byte));
    let table = TableFormat::new(heading, has_dashes.then_some(second), filter);
    let table = table.map_err(|fault| fault.within(pending))?;
    let top_lines = if has_dashes { second_line } else { first_line };
    input.reader.consume(top_lines.end);
    Ok(InputFormat::Table(table))
}

/// Whether `line` starts like `state = free`.
fn is_attribute(line: &[u8]) -> bool {
    matches!(
        leading_key(line),
        Some((_, [b' ', b'='] | [b' ', b'=', b' ', ..]))
    )
}

fn says_no_records(line: &[u8]) -> bool {
    let line = trim_start(trim_end(line));
    let ends_with = |end: &&str| line.ends_with(end.as_bytes());
    line.starts_with(NO_RECORDS_START.as_bytes()) && NO_RECORDS_ENDS.iter().any(ends_with)
}

/// Looks at the start of an input without consuming it.
struct Lookahead<'a, 'r, 'w> {
    reader: &'a mut Reader<'r>,
    out: &'a mut Writer<'w>,
}

impl Lookahead<'_, '_, '_> {
    fn bytes(&self) -> &[u8] {
        self.reader.pending().bytes
    }

    /// Reads on until `search` finds something at or after `at`. Returns the offset of that, or of
    /// the end of the input.
    fn find(&mut self, mut at: usize, search: impl Fn(&[u8]) -> Option<usize>) -> Result<usize> {
        loop {
            if let Some(found) = search(&self.bytes()[at..]) {
                return Ok(at + found);
            }
            at = self.bytes().len();
            if !self.reader.fill(self.out)? {
                return Ok(at);
            }
        }
    }

    fn line_end(&mut self, at: usize) -> Result<usize> {
        self.find(at, |text| memchr2(b'\n', b'\r', text))
    }

    /// Consumes the lines that are blank, and says where the content of the next one starts.
    fn drop_blank_lines(&mut self) -> Result<Option<usize>> {
        loop {
            let content = self.bytes().len() - trim_start(self.bytes()).len();
            let line_start = next_nonblank_line(self.bytes(), 0);
            if content < self.bytes().len() {
                self.reader.consume(line_start);
                return Ok(Some(content - line_start));
            }
            let is_endless = content - line_start > READ_SIZE;
            self.reader
                .consume(if is_endless { content } else { line_start });
            if !self.reader.fill(self.out)? {
                return Ok(None);
            }
        }
    }

    /// The first non-blank line after the line end at `end`; empty if there is none.
    fn line_after(&mut self, end: usize) -> Result<Span> {
        let content = self.find(end, |text| text.iter().position(|&it| !is_white_space(it)))?;
        match content < self.bytes().len() {
            true => Ok(next_nonblank_line(self.bytes(), end)..self.line_end(content)?),
            false => Ok(end..end),
        }
    }
}
