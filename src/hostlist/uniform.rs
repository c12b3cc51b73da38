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
        let (count, length) = READERS[digits - 1](&text[at..], base, &mut runs);
        if count == 0 || !visit(&runs[..count]) {
            return at;
        }
        at += length;
    }
}

type Reader = fn(&[u8], u64, &mut [Run; BATCH]) -> (usize, usize);

/// A loop for each number of digits, in which every offset and shift is a constant.
const READERS: [Reader; 8] = [
    read::<1>, read::<2>, read::<3>, read::<4>, read::<5>, read::<6>, read::<7>, read::<8>,
];

/// Fills `runs` as far as it can. Returns their number, and the length of their text.
fn read<const DIGITS: usize>(text: &[u8], base: u64, runs: &mut [Run; BATCH]) -> (usize, usize) {
    let (mut count, mut first, mut is_in_range, mut rest) = (0, 0, false, text);
    while let (Some(run), Some(window)) = (runs.get_mut(count), rest.first_chunk::<9>()) {
        let (value, is_id) = from_word(word_at(window, 0).unwrap_or(0), DIGITS);
        // A dash is the byte after a comma, and a range has only one.
        let (last, dash) = (base.wrapping_add(value), window[DIGITS].wrapping_sub(b','));
        first = if is_in_range { first } else { last };
        if !is_id || u32::from(dash) + u32::from(is_in_range) > 1 || last < first {
            break;
        }
        *run = Run { first, last };
        is_in_range = dash == 1;
        count += usize::from(!is_in_range);
        rest = &rest[DIGITS + 1..];
    }
    (
        count,
        text.len() - rest.len() - usize::from(is_in_range) * (DIGITS + 1),
    )
}
