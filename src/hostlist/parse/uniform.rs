//! The fast path for long groups: items that have no step, end with a comma, and whose ids all have
//! one width of at most 8.
//!
//! Such items are checked when the group is parsed, and stay text until they are passed on, since
//! fresh memory for them would cost more than reading them again. Neither loop has a branch on
//! whether an item is a range, which in a ragged list would often be mispredicted.

use crate::base::decimal::{digits_of_word, from_eight_digits, word_at};
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{self, Run};
use crate::hostlist::tree::BRANCH_RUNS;

/// The digits of both ends of the item that starts `text`, its length, and whether it is uniform.
/// An item that is no range is read twice, as its own end.
#[inline(always)]
fn item(text: &[u8], width: usize) -> Option<([u64; 2], usize, bool)> {
    let (window, width) = (text.first_chunk::<18>()?, width.clamp(1, 8));
    let second = if window[width] == b'-' { width + 1 } else { 0 };
    let (first, is_first_id) = digits_of_word(word_at(window, 0)?, width);
    let (last, is_last_id) = digits_of_word(word_at(window, second)?, width);
    let is_valid = is_first_id & is_last_id && window[second + width] == b',';
    Some(([first, last], second + width + 1, is_valid))
}

/// The length of the uniform items that start `text`.
#[inline(never)]
pub(super) fn length(text: &[u8], width: usize) -> usize {
    let mut rest = text;
    while let Some(([first, last], length, true)) = item(rest, width) {
        // The first digit is in the lowest byte.
        if first.swap_bytes() > last.swap_bytes() {
            break;
        }
        rest = &rest[length..];
    }
    text.len() - rest.len()
}

/// Passes on the first `length` bytes of `text`, which [`length`] has accepted, as slices of runs.
#[inline(never)]
pub(super) fn each_batch(
    text: &[u8],
    length: usize,
    width: usize,
    emit: &mut dyn FnMut(&[Run]) -> Flow,
) -> Flow {
    let (mut rest, zero, mut batch) = (text, id::zero(width), [Run::default(); BRANCH_RUNS]);
    let after = text.len() - length;
    while rest.len() > after {
        let mut count = 0;
        while let (Some(run), Some((ends, length, _))) = (
            batch.get_mut(count),
            item(rest, width).filter(|_| rest.len() > after),
        ) {
            [run.first, run.last] = ends.map(|digits| zero + from_eight_digits(digits));
            (rest, count) = (&rest[length..], count + 1);
        }
        emit(&batch[..count])?;
    }
    Ok(())
}
