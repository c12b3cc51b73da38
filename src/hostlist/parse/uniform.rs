//! The fast path for long brackets: items that have no step, end with a comma, and whose ids all
//! have one width of at most 8.
//!
//! Such items are checked when the bracket is parsed, and stay text until they are passed on, since
//! fresh memory for them would cost more than reading them again. There is no branch on whether
//! an item is a range, since in a ragged list it would often be mispredicted.

use crate::base::decimal::word_at;
use crate::base::lanes::four_numbers;
use crate::base::text::Span;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{self, Run};
use crate::hostlist::tree::BRANCH_RUNS;

/// The room for two of the longest items, each with two ids and two marks.
const WINDOW: usize = 2 * 18;

/// Reads two items from the start of `text`. Returns the first and last value of each, their
/// length, and whether they are uniform.
#[inline(always)]
fn two_items(text: &[u8], width: usize) -> Option<([u32; 4], usize, bool)> {
    let (text, width) = (text.first_chunk::<WINDOW>()?, width.clamp(1, 8));
    // A comma and a dash differ in the lowest bit. An item that is no range is its own last id.
    // The marks are read at fixed places, so that the second item need not wait for the first.
    let is_dash = |id: usize| usize::from(text[id * (width + 1) + width] & 1);
    let (first_dash, dash_after) = (is_dash(0), [is_dash(1), is_dash(2)]);
    let second_dash = (dash_after[0] & !first_dash) | (dash_after[1] & first_dash);
    let ids =
        [0, first_dash, first_dash + 1, first_dash + 1 + second_dash].map(|id| id * (width + 1));
    let (values, are_digits) = four_numbers(ids.map(|at| word_at(text, at).unwrap_or(0)), width);
    let [a, b, c, d] = ids.map(|at| text[at + width]);
    let are_marks = (a & !1 == b',') & (b == b',') & (c & !1 == b',') & (d == b',');
    let ascend = (values[0] <= values[1]) & (values[2] <= values[3]);
    Some((values, ids[3] + width + 1, are_digits & are_marks & ascend))
}

/// The length of the uniform items that start `text`. They are an even number.
#[inline(never)]
pub(super) fn length(text: &[u8], width: usize) -> usize {
    let mut rest = text;
    while let Some((_, length, true)) = two_items(rest, width) {
        rest = &rest[length..];
    }
    text.len() - rest.len()
}

/// Passes on the `items` of `text`, which [`length`] has accepted, as slices of runs.
#[inline(never)]
pub(super) fn each_batch(
    text: &[u8],
    items: Span,
    width: usize,
    emit: &mut dyn FnMut(&[Run]) -> Flow,
) -> Flow {
    let mut batch = [Run::default(); BRANCH_RUNS];
    let (mut rest, zero) = (&text[items.start..], id::zero(width));
    let length_after = text.len() - items.end;
    while rest.len() > length_after {
        let mut count = 0;
        for pair in batch.chunks_exact_mut(2) {
            let Some((values, length, _)) =
                two_items(rest, width).filter(|_| rest.len() > length_after)
            else {
                break;
            };
            [pair[0].first, pair[0].last, pair[1].first, pair[1].last] =
                values.map(|value| zero + u64::from(value));
            rest = &rest[length..];
            count += 2;
        }
        emit(&batch[..count])?;
    }
    Ok(())
}
