//! The fast path for long groups: items whose ids all have the same number of digits.
//!
//! Such a text is a grid of ids, each followed by a comma or a dash. It is read with no branch on
//! which of the two comes, since in a ragged list that would often be mispredicted.

use super::run::Run;
use crate::base::decimal::{from_word, word_at};

/// A group with no more items than this is not worth the preparation.
pub(super) const FEW_ITEMS: usize = 16;
const BATCH: usize = 128;

/// Calls `visit` with the valid items from `at` on whose ids have so many `digits` and that end
/// with a comma, as runs with `base` added. Returns the end of those that `visit` accepted.
#[inline]
pub(super) fn each_uniform_batch(
    text: &[u8],
    mut at: usize,
    digits: usize,
    base: u64,
    mut visit: impl FnMut(&[Run]) -> bool,
) -> usize {
    let starts_well =
        |word| from_word(word, digits).1 && matches!(text.get(at + digits), Some(b',' | b'-'));
    if !(1..=8).contains(&digits) || !word_at(text, at).is_some_and(starts_well) {
        return at;
    }
    let mut runs = [Run::default(); BATCH];
    loop {
        let (count, length) = read_batch(&text[at..], digits, base, &mut runs);
        if count == 0 || !visit(&runs[..count]) {
            return at;
        }
        at += length;
    }
}

/// Fills `runs` as far as it can. Returns their number, and the length of their text.
#[inline(never)]
fn read_batch(text: &[u8], digits: usize, base: u64, runs: &mut [Run; BATCH]) -> (usize, usize) {
    let (mut count, mut at, mut first, mut is_in_range) = (0, 0, 0, false);
    while let (Some(run), Some(window)) = (runs.get_mut(count), text.get(at..at + 9)) {
        let (value, is_id) = from_word(word_at(window, 0).unwrap_or(0), digits);
        let (last, mark) = (base.wrapping_add(value), window[digits]);
        first = if is_in_range { first } else { last };
        let dashes = u32::from(mark.wrapping_sub(b',')) + u32::from(is_in_range);
        // A dash is the byte after a comma, and a range has only one.
        if !is_id | (dashes > 1) | (last < first) {
            break;
        }
        *run = Run { first, last };
        is_in_range = mark == b'-';
        count += usize::from(!is_in_range);
        at += digits + 1;
    }
    (count, at - usize::from(is_in_range) * (digits + 1))
}
