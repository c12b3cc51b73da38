//! The grammar of one item of a bracket: `7`, `1-4` or `4-16/4`.

use super::errors::BracketError;
use crate::base::decimal::{self, digit_count, POWERS};
use crate::base::sequence::Sequence;
use crate::hostlist::id::{Run, DIGIT_LIMIT};

/// The item at `start`, and its end. Its `last` is a value that it reaches.
#[inline(always)]
pub(super) fn parse_item(
    text: &[u8],
    start: usize,
    strict: bool,
) -> Result<(Sequence, usize), BracketError> {
    let (first, mut end) = parse_number(text, start)?;
    let mut item = Sequence {
        first,
        last: first,
        step: 1,
        width: end - start,
    };
    if text.get(end) != Some(&b'-') {
        return Ok((item, end));
    }
    let dash = end;
    (item.last, end) = parse_number(text, dash + 1)?;
    if item.last < first {
        return Err(BracketError::Downward(start, dash, end));
    }
    if text.get(end) == Some(&b'/') {
        let slash = end;
        if strict {
            return Err(BracketError::StrictStep(slash));
        }
        (item.step, end) = parse_number(text, slash + 1)?;
        let beyond = (item.last - first).checked_rem(item.step);
        item.last -= beyond.ok_or(BracketError::ZeroStep(slash + 1, end))?;
    }
    Ok((item, end))
}

/// The number at `start`, and its end.
#[inline(always)]
fn parse_number(text: &[u8], start: usize) -> Result<(u64, usize), BracketError> {
    match decimal::leading(text, start) {
        (_, 0) => Err(BracketError::Expected(start, "a number")),
        (value, length @ 1..=DIGIT_LIMIT) => Ok((value, start + length)),
        _ => Err(BracketError::LongId(start)),
    }
}

/// Adds a run for each width that the ids of `item` have: `8-9` and `10-11` for `8-11`. Returns the
/// greatest of those widths.
#[inline(always)]
pub(super) fn push_runs(item: Sequence, runs: &mut Vec<Run>) -> usize {
    let (mut first, mut width) = (item.first, item.width);
    while item.last >= POWERS[width] {
        let mut last = POWERS[width] - 1;
        if item.step > 1 {
            last -= (last - first) % item.step;
        }
        runs.push(Run::of_values(first, last, width));
        first = last + item.step;
        width = match item.step {
            1 => width + 1,
            _ => digit_count(first),
        };
    }
    runs.push(Run::of_values(first, item.last, width));
    width
}
