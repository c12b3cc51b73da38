//! Reads a count in any spelling.

use super::count::Count;
use super::cursor::{CountError, WrittenNumber};
use super::dictionary;
use super::idset::Idset;
use super::progression::{CountRange, RangeOperator};
use super::written::WrittenRange;
use crate::base::diag::Fault;
use crate::base::json::{JsonKind, JsonValue};

impl<'a> Count<'a> {
    /// Reads a count, with any blanks round it. A JSON string is decoded in `scratch`.
    pub fn parse(text: &'a [u8], scratch: &'a mut Vec<u8>) -> Result<Self, Fault> {
        let start = text.len() - text.trim_ascii_start().len();
        let shift = |offset: usize| move |error: CountError| Fault::from(error).shifted(offset);
        let trimmed = text.trim_ascii();
        if !matches!(trimmed, [b'{' | b'"', ..]) {
            return parse_string(trimmed).map_err(shift(start));
        }
        let value = JsonValue::parse(&text[..start + trimmed.len()], dictionary::DEPTH_LIMIT)?;
        match value.kind {
            JsonKind::String => parse_string(value.text(scratch)).map_err(shift(start + 1)),
            _ => dictionary::parse(value, scratch).map(Count::Range),
        }
    }
}

fn parse_string(text: &[u8]) -> Result<Count<'_>, CountError> {
    if text.contains(&b',') {
        return Idset::parse_with(text, WrittenNumber::refuse_zero).map(Count::Idset);
    }
    let written = WrittenRange::parse(text)?;
    written.min.refuse_zero()?;
    written.check().map(Count::Range)
}

impl CountRange {
    /// The range that `text` spells, for a query such as `cpus:0-4`. Unlike a count it may start at
    /// 0, if its operator is `+`. A lone number gives `None`.
    pub fn parse_from_zero(text: &[u8]) -> Option<CountRange> {
        let written = WrittenRange::parse(text).ok()?;
        let is_number = written.max.as_ref().map(|max| &max.span) == Some(&written.min.span);
        let stays_at_zero = written.min.value == 0 && written.operator != RangeOperator::Add;
        written
            .check()
            .ok()
            .filter(|_| !is_number && !stays_at_zero)
    }
}
