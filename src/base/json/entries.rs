//! Files with one entry a line, where an entry that is a JSON object may take several.

use memchr::memrchr2;

use super::end_finder::EndFinder;
use super::error::JsonError;
use super::scan::JsonScanner;
use crate::base::error::Result;
use crate::base::input::Reader;
use crate::base::output::Writer;
use crate::base::text::{is_blank, line_end, Text};

/// Calls `handle` for each entry that is not blank. An invalid object is passed on up to the end of
/// the line that has the error.
pub(crate) fn each_entry(
    reader: &mut Reader,
    out: &mut Writer,
    depth_limit: u16,
    mut handle: impl FnMut(Text, &mut Writer) -> Result<()>,
) -> Result<()> {
    let mut is_in_broken_object = false;
    loop {
        let mut length = fill_line(reader, out, 0)?;
        let pending = reader.pending().bytes;
        let Some(&first) = pending.first() else {
            return Ok(());
        };
        let content = pending[..length].trim_ascii_start();
        // What is left of a broken object would only give one more message for each line.
        is_in_broken_object &= content.is_empty() || is_blank(first) || b"]}".contains(&first);
        if !content.is_empty() && !is_in_broken_object {
            let mut shown = length;
            if content.starts_with(b"{") {
                let scanned = fill_object(reader, out, depth_limit)?;
                let stop = scanned.unwrap_or_else(|error| error.offset);
                shown = fill_line(reader, out, stop)?;
                is_in_broken_object = scanned.is_err() && stop > length;
                length = match is_in_broken_object {
                    true => end_before_next_entry(reader.pending().bytes, stop).unwrap_or(shown),
                    false => shown,
                };
            }
            let mut entry = reader.pending();
            entry.bytes = &entry.bytes[..shown];
            handle(entry, out)?;
        }
        reader.consume(reader.pending().bytes.len().min(length + 1));
    }
}

/// Reads until the line that holds the pending byte `from` is whole, and gives its end.
fn fill_line(reader: &mut Reader, out: &mut Writer, mut from: usize) -> Result<usize> {
    loop {
        let pending = reader.pending().bytes;
        from = line_end(pending, from);
        if from < pending.len() || !reader.fill(out)? {
            return Ok(from);
        }
    }
}

/// Reads until the pending object ends or has an error. The inner result is its end, or that error.
fn fill_object(
    reader: &mut Reader,
    out: &mut Writer,
    depth_limit: u16,
) -> Result<Result<usize, JsonError>> {
    let mut end_finder = EndFinder::default();
    let mut may_grow = true;
    loop {
        match JsonScanner::new(reader.pending().bytes, depth_limit).value() {
            Ok(object) => return Ok(Ok(object.span().end)),
            Err(error) if error.is_unfinished() && may_grow => {}
            Err(error) => return Ok(Err(error)),
        }
        loop {
            may_grow = reader.fill(out)?;
            if !may_grow || end_finder.is_worth_scanning(reader.pending().bytes) {
                break;
            }
        }
    }
}

/// The line end just before an error in the first column. Such a line is most likely the next
/// entry, after a forgotten `}`.
fn end_before_next_entry(text: &[u8], error_offset: usize) -> Option<usize> {
    memrchr2(b'\n', b'\r', &text[..error_offset]).filter(|&end| end + 1 == error_offset)
}
