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
    let (mut count, mut at) = (0, 0);
    for run in runs {
        let Some(window) = text.get(at..).and_then(<[u8]>::first_chunk::<18>) else {
            break;
        };
        // An item that is no range is read twice, as its own end.
        let second = usize::from(window[DIGITS] == b'-') * (DIGITS + 1);
        let id_at = |offset| from_word(word_at(window, offset).unwrap_or(0), DIGITS);
        let ((first, is_first_id), (last, is_last_id)) = (id_at(0), id_at(second));
        if !(is_first_id & is_last_id) || window[second + DIGITS] != b',' || last < first {
            break;
        }
        (run.first, run.last) = (base + first, base + last);
        count += 1;
        at += second + DIGITS + 1;
    }
    (count, at)
}
