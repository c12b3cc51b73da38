//! The numbers in names, and runs of them.

use crate::base::decimal::{digit_count, digits_in_word, push_padded, FOUR_DIGITS, POWERS};

/// The most digits in a number, so that each fits 64 bits. A longer run of digits is just text.
pub(crate) const DIGIT_LIMIT: usize = 19;

/// A number as it is written, so that 7 and 007 differ: its value plus the [`zero`] of its width.
///
/// `7` is 9, `07` is 27 and `007` is 207. Ids compare as names sort, shorter ones first, and ids of
/// different widths are never consecutive.
pub(crate) type Id = u64;

/// The least id of a `width` from 1 to [`DIGIT_LIMIT`]: that of `000` for 3.
#[inline]
pub(crate) fn zero(width: usize) -> Id {
    2 * POWERS[width - 1]
}

/// The greatest id of a `width`: that of `999` for 3.
#[inline]
pub(crate) fn nines(width: usize) -> Id {
    zero(width) + POWERS[width] - 1
}

#[inline]
pub(crate) fn width(id: Id) -> usize {
    match id < SHORT_IDS {
        true => usize::from(SHORT[id as usize][3]),
        false => digit_count(id / 2),
    }
}

/// Whether `id` has two or more digits and starts with 0.
#[inline]
pub(crate) fn is_padded(id: Id) -> bool {
    let width = width(id);
    width > 1 && id - zero(width) < POWERS[width - 1]
}

/// The ids of up to three digits are below this.
const SHORT_IDS: Id = 1200;
/// For each of them its digits, and in the last byte its width: `[b'0', b'7', 0, 2]` for `07`.
static SHORT: [[u8; 4]; SHORT_IDS as usize] = {
    let (mut table, mut id) = ([[0; 4]; SHORT_IDS as usize], 2);
    while id < table.len() {
        let width = 1 + (id >= 20) as usize + (id >= 200) as usize;
        let (value, mut place) = (id as u64 - 2 * POWERS[width - 1], 0);
        while place < width {
            table[id][place] = b'0' + (value / POWERS[width - 1 - place] % 10) as u8;
            place += 1;
        }
        table[id][3] = width as u8;
        id += 1;
    }
    table
};

/// Visits the digits of each id of `run`, with the first in the lowest byte. The ids have at most
/// eight digits, and the bytes after those may hold anything.
#[inline(always)]
pub(crate) fn each_spelling(run: Run, mut visit: impl FnMut(u64)) {
    if run.last < SHORT_IDS {
        for &digits in &SHORT[run.first as usize..=run.last as usize] {
            visit(u32::from_le_bytes(digits).into());
        }
        return;
    }
    let width = width(run.first);
    for value in run.first - zero(width)..run.last - zero(width) + 1 {
        visit(digits_in_word(value, width));
    }
}

/// Spells ids of one width, from 1 to 8. It is quickest if they are close together, since it keeps
/// the digits before the last four.
pub(crate) struct IdSpeller {
    width: usize,
    /// The `count` ids from `first` on have the same `high_digits`.
    first: Id,
    count: u64,
    high_digits: u64,
}

impl IdSpeller {
    pub fn new(width: usize) -> Self {
        IdSpeller {
            width,
            first: 0,
            count: 0,
            high_digits: 0,
        }
    }

    /// The digits of `id`, with the first in the lowest byte. `None` if it has another width.
    #[inline(always)]
    pub fn digits(&mut self, id: Id) -> Option<u64> {
        if id.wrapping_sub(self.first) >= self.count.min(10_000) {
            let value = id.wrapping_sub(zero(self.width));
            if value >= POWERS[self.width] {
                return None;
            }
            self.first = id - value % 10_000;
            self.count = POWERS[self.width.min(4)];
            self.high_digits = FOUR_DIGITS[(value / 10_000) as usize].into();
        }
        let low_digits = u64::from(FOUR_DIGITS[(id - self.first) as usize]);
        Some((self.high_digits | (low_digits << 32)) >> (64 - 8 * self.width))
    }
}

/// Appends the digits of `id`.
#[inline(always)]
pub(crate) fn push(text: &mut Vec<u8>, id: Id) {
    if id >= SHORT_IDS {
        return push_long(text, id);
    }
    let end = text.len() + width(id);
    text.extend_from_slice(&SHORT[id as usize]);
    text.truncate(end);
}

fn push_long(text: &mut Vec<u8>, id: Id) {
    let width = width(id);
    push_padded(text, id - zero(width), width);
}

/// Consecutive ids, both ends included. They are all of one width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Run {
    pub first: Id,
    pub last: Id,
}

impl Run {
    #[inline]
    pub fn new(first: Id, last: Id) -> Run {
        Run { first, last }
    }

    #[inline]
    pub fn single(id: Id) -> Run {
        Run::new(id, id)
    }

    #[inline]
    pub fn of_values(first: u64, last: u64, width: usize) -> Run {
        Run::new(zero(width) + first, zero(width) + last)
    }

    /// How many ids it has, if it goes by `step`.
    #[inline]
    pub fn count(self, step: u64) -> u64 {
        match step {
            1 => self.last - self.first + 1,
            _ => (self.last - self.first) / step + 1,
        }
    }

    pub fn ids(self, step: u64) -> impl Iterator<Item = Id> + Clone {
        (0..self.count(step)).map(move |index| self.first + index * step)
    }

    /// The run with the digits of `prefix` before each id: `1` and `00-99` give `100-199`.
    /// Together they must have no more than [`DIGIT_LIMIT`] digits.
    pub fn behind(self, prefix: Id) -> Run {
        let (high, low) = (width(prefix), width(self.first));
        let start = zero(high + low) + (prefix - zero(high)) * POWERS[low];
        Run::new(
            start + (self.first - zero(low)),
            start + (self.last - zero(low)),
        )
    }
}

/// How many ids `runs` have, if they go by `step`.
#[inline]
pub(crate) fn count(runs: &[Run], step: u64) -> u128 {
    match step {
        1 => {
            let lengths = runs.iter().map(|run| u128::from(run.last - run.first));
            lengths.sum::<u128>() + runs.len() as u128
        }
        _ => runs.iter().map(|run| u128::from(run.count(step))).sum(),
    }
}
