//! The fast path for long groups: items whose ids all have the same number of digits.
//!
//! Such a text is a grid of ids, each followed by a comma or a dash. It is read with no branch on
//! which of the two comes, since in a ragged list that would often be mispredicted.

use super::run::Run;
use crate::base::decimal::{digits_of_word, from_eight_digits, word_at};

/// A group with no more items than this is not worth the preparation.
pub(super) const FEW_ITEMS: usize = 16;
const BATCH: usize = 128;

type Runs = [Run; BATCH];

/// The loops for one number of digits, in which every offset and shift is a constant. They take
/// the valid items that end with a comma, and give the length of their text last.
struct Loops {
    count: fn(&[u8]) -> (u64, usize),
    read: fn(&[u8], u64, &mut Runs) -> (usize, usize),
}

const fn loops<const DIGITS: usize>() -> Loops {
    Loops {
        count: count::<DIGITS>,
        read: read::<DIGITS>,
    }
}

const LOOPS: [Loops; 8] = [
    loops::<1>(),
    loops::<2>(),
    loops::<3>(),
    loops::<4>(),
    loops::<5>(),
    loops::<6>(),
    loops::<7>(),
    loops::<8>(),
];

/// The loops for `text`, if it seems to start with an id of so many `digits`.
#[inline]
fn loops_for(text: &[u8], digits: usize) -> Option<&'static Loops> {
    let loops = LOOPS.get(digits.checked_sub(1)?)?;
    let (_, is_id) = digits_of_word(word_at(text, 0)?, digits);
    (is_id && matches!(text.get(digits), Some(b',' | b'-'))).then_some(loops)
}

/// The number of hosts in the first items of `text` whose ids have so many `digits`, and the length
/// of those items.
#[inline]
pub(super) fn count_uniform(text: &[u8], digits: usize) -> (u64, usize) {
    loops_for(text, digits).map_or((0, 0), |loops| (loops.count)(text))
}

/// Calls `visit` with the first items of `text` whose ids have so many `digits`, as runs with
/// `base` added. Returns the length of those that `visit` accepted.
#[inline]
pub(super) fn each_uniform_batch(
    text: &[u8],
    digits: usize,
    base: u64,
    mut visit: impl FnMut(&[Run]) -> bool,
) -> usize {
    let Some(loops) = loops_for(text, digits) else {
        return 0;
    };
    let (mut runs, mut at) = ([Run::default(); BATCH], 0);
    loop {
        let (count, length) = (loops.read)(&text[at..], base, &mut runs);
        if count == 0 || !visit(&runs[..count]) {
            return at;
        }
        at += length;
    }
}

/// The digits of both ends of the item at `at`, and where the next item starts.
#[inline(always)]
fn item_at<const DIGITS: usize>(text: &[u8], at: usize) -> Option<(u64, u64, usize)> {
    let window: &[u8; 18] = text.get(at..)?.first_chunk()?;
    // An item that is no range is read twice, as its own end.
    let second = usize::from(window[DIGITS] == b'-') * (DIGITS + 1);
    let (first, is_first_id) = digits_of_word(word_at(window, 0)?, DIGITS);
    let (last, is_last_id) = digits_of_word(word_at(window, second)?, DIGITS);
    let is_valid = is_first_id & is_last_id && window[second + DIGITS] == b',';
    is_valid.then_some((first, last, at + second + DIGITS + 1))
}

/// A unit has too few items for the sum to overflow.
fn count<const DIGITS: usize>(text: &[u8]) -> (u64, usize) {
    const NINES: u64 = u64::from_le_bytes([9; 8]);
    let (mut hosts, mut at) = (0, 0);
    while let Some((first, last, next)) = item_at::<DIGITS>(text, at) {
        // With nines added, digit by digit, the difference borrows nothing and is converted once.
        let raised = from_eight_digits(last + NINES - first);
        let Some(difference) = raised.checked_sub(from_eight_digits(NINES)) else {
            break;
        };
        (hosts, at) = (hosts + difference + 1, next);
    }
    (hosts, at)
}

/// Fills `runs` as far as it can from a group that has been checked, and returns their number.
fn read<const DIGITS: usize>(text: &[u8], base: u64, runs: &mut Runs) -> (usize, usize) {
    let (mut count, mut at) = (0, 0);
    while let (Some(run), Some((first, last, next))) =
        (runs.get_mut(count), item_at::<DIGITS>(text, at))
    {
        run.first = base + from_eight_digits(first);
        run.last = base + from_eight_digits(last);
        (count, at) = (count + 1, next);
    }
    (count, at)
}
