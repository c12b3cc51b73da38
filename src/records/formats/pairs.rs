//! What the two formats of keys and values, `Key=Value` and `key = value`, have in common.

use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::output::Writer;
use crate::base::text::{is_line_end, trim_start};
use crate::records::fields::{Record, ValuePlace};
use crate::records::selector::{PrintAs, RecordOrigin, ScanStop, Selector};

pub(super) trait PairFormat {
    /// Calls `visit` with each key of `record` and the place of its value. `may_matter` is a quick
    /// test on a text that ends with a key. If it is false, that key may be skipped.
    fn each_field(
        record: &[u8],
        may_matter: impl Fn(&[u8]) -> bool,
        visit: impl FnMut(&[u8], ValuePlace),
    ) -> Result<(), Fault>;

    /// Prints `record` as it is written, but for its last line end.
    fn print(record: &[u8], out: &mut Writer) -> Result<()>;
}

pub(super) fn take_record<F: PairFormat>(
    bytes: &[u8],
    origin: RecordOrigin,
    selector: &mut Selector,
    out: &mut Writer,
) -> Result<(), ScanStop> {
    let Selector { slots, summary, .. } = selector;
    let keys = slots.keys;
    slots.clear();
    let noted = F::each_field(
        bytes,
        |it| keys.may_end(it),
        |key, place| slots.note(key, place),
    );
    noted.map_err(|fault| fault.shifted(origin.offset))?;
    if !summary.has_records {
        F::each_field(bytes, |_| true, |key, _| summary.note_first_key(key))?;
    }
    let record = Record::without_cells(bytes);
    selector.select(record, origin, out, |form, out| match form {
        PrintAs::Written => F::print(bytes, out),
        PrintAs::Object(object) => {
            object.clear();
            // The record has been found valid.
            let _ = F::each_field(bytes, |_| true, |key, place| object.add(key, place));
            object.drop_repeats();
            object.print(record, out)
        }
    })
}

/// The start of the first non-blank line at or after `at`, or else of the last line.
#[inline]
pub(crate) fn next_nonblank_line(text: &[u8], at: usize) -> usize {
    let content = text.len() - trim_start(&text[at..]).len();
    let last_line_end = text[at..content].iter().rposition(|&it| is_line_end(it));
    last_line_end.map_or(at, |end| at + end + 1)
}

#[inline]
pub(crate) fn is_key_byte(byte: u8) -> bool {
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

/// Splits `text` into the key that it starts with and the rest. A key starts with a letter.
#[inline]
pub(crate) fn leading_key(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let length = text.iter().take_while(|&&byte| is_key_byte(byte)).count();
    text.first()?
        .is_ascii_alphabetic()
        .then(|| text.split_at(length))
}
