//! The fast path for entries of one length that differ only in the digits of one number, which
//! therefore stands in a column: `n0017-ib0`, `n0018-ib0`, `n0020-ib0`.

use crate::base::decimal::{digits_of_word, from_eight_digits, word_at, POWERS};
use crate::base::lanes::{self, four_numbers, LANES};
use crate::base::sequence::add_one;
use crate::base::text::Span;
use crate::hostlist::id::{self, Run};
use crate::hostlist::name::id_of;
use crate::hostlist::tree::BRANCH_RUNS;

/// Longer entries are left to the scanner. A name in the DNS has at most 253 bytes.
pub(super) const LONGEST_ENTRY: usize = 255;
/// This many entries are read before their ids are made into runs: one for each bit of a `u64`.
const BATCH: usize = 64;
const HUNDRED: u64 = 100;

/// Where the number is in each entry.
#[derive(Clone)]
pub(super) struct IdColumn {
    pub entry_length: usize,
    pub number: Span,
}

/// The last eight digits of an id as a value, for a batch of entries and the one before them.
type Values = [u32; 1 + BATCH];

/// Gathers the ids of one row, from one column after another.
pub(super) struct ColumnReader {
    /// The first `count` are in use.
    runs: Box<[Run; BRANCH_RUNS]>,
    count: usize,
    values: Values,
    /// A hundred entries as they are expected to be.
    expected: Vec<u8>,
}

impl Default for ColumnReader {
    fn default() -> Self {
        ColumnReader {
            runs: Box::new([Run::default(); BRANCH_RUNS]),
            count: 0,
            values: [0; 1 + BATCH],
            expected: Vec::new(),
        }
    }
}

impl ColumnReader {
    pub fn runs(&self) -> &[Run] {
        &self.runs[..self.count]
    }

    /// Whether it has to be cleared before it reads on.
    pub fn is_full(&self) -> bool {
        self.count + 1 + BATCH > BRANCH_RUNS
    }

    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Adds the id of the entry that starts `text`, and those of the entries like it that follow,
    /// until it is full. Returns the length of these entries.
    #[inline(always)]
    pub fn read(&mut self, text: &[u8], column: &IdColumn) -> usize {
        debug_assert!(!self.is_full());
        let first = id_of(&text[column.number.clone()]);
        match self.runs[..self.count].last_mut() {
            Some(run) if run.last + 1 == first => run.last = first,
            _ => {
                self.runs[self.count] = Run::single(first);
                self.count += 1;
            }
        }
        let length = column.entry_length;
        // Scattered ids of many digits differ in more than the last eight.
        if column.number.len() > 8 && !text[length..].starts_with(&text[..column.number.end - 8]) {
            return length;
        }
        // Each size of entry gets a loop of its own, which keeps the first entry in registers.
        let read_values = match length.div_ceil(LANES) {
            1 => read_values::<1>,
            2 => read_values::<2>,
            3 | 4 => read_values::<4>,
            _ => read_values::<{ LONGEST_ENTRY.div_ceil(LANES) }>,
        };
        let mut end = length;
        loop {
            let count = read_values(&text[end - length..], column, &mut self.values);
            if count > 0 {
                self.add_values(count);
            }
            end += count * length;
            if count < BATCH || self.is_full() {
                return end;
            }
            let entries = (end / length) as u64;
            if entries.min(self.runs[self.count - 1].count(1)) >= 2 * HUNDRED {
                end = self.skip_hundreds(text, end, column);
            }
        }
    }

    /// The first of the values is that of the last id so far. Adds the ids of `count` more.
    #[inline(always)]
    fn add_values(&mut self, count: usize) {
        let (values, runs) = (&self.values, &mut *self.runs);
        // Gaps come at random, so a branch for each value would often be mispredicted.
        let mut gaps = 0;
        for at in (0..BATCH).step_by(LANES).take_while(|&at| at < count) {
            let follows = |index: usize| {
                -i8::from(values[at + index].wrapping_add(1) == values[at + index + 1]) as u8
            };
            gaps |= u64::from(lanes::equal(&std::array::from_fn(follows), &[0; LANES])) << at;
        }
        gaps &= u64::MAX >> (BATCH - count);
        // A byte can count the runs, and as an index it needs no check.
        let mut last = (self.count - 1) as u8;
        let base = runs[usize::from(last)].last - u64::from(values[0]);
        while gaps != 0 {
            let index = gaps.trailing_zeros() as usize;
            runs[usize::from(last)].last = base + u64::from(values[index]);
            last += 1;
            runs[usize::from(last)].first = base + u64::from(values[index + 1]);
            gaps &= gaps - 1;
        }
        runs[usize::from(last)].last = base + u64::from(values[count]);
        self.count = usize::from(last) + 1;
    }

    /// The two hundred entries before `end` count up to the last id so far. Skips those after them
    /// that go on counting, a hundred at a time, and returns where they end.
    #[inline(never)]
    fn skip_hundreds(&mut self, text: &[u8], end: usize, column: &IdColumn) -> usize {
        let run = &mut self.runs[self.count - 1];
        let (width, length) = (column.number.len(), column.entry_length);
        let value = run.last - id::zero(width);
        let hundred_length = HUNDRED as usize * length;
        // Go back to the end of a whole hundred, such as n1200 to n1299.
        let beyond = (value + 1) % HUNDRED;
        let start = end - beyond as usize * length;
        text[start - hundred_length..start].clone_into(&mut self.expected);
        // The number must not carry into the text before it.
        let most_hundreds = (POWERS[width] - 1 - (value - beyond)) / HUNDRED;
        let hundreds = text[start..].chunks_exact(hundred_length);
        let as_expected = hundreds.take(most_hundreds as usize).take_while(|hundred| {
            add_one(&mut self.expected, length, column.number.end - 3);
            *hundred == self.expected
        });
        match as_expected.count() {
            0 => end,
            count => {
                run.last += count as u64 * HUNDRED - beyond;
                start + count * hundred_length
            }
        }
    }
}

/// Reads the value of the entry that starts `text`, and then those of the entries that differ from
/// it only in the last eight digits of the number. Returns how many those are, at most a batch.
///
/// `VECTORS` of sixteen bytes cover an entry. The last few entries of `text` are not read.
fn read_values<const VECTORS: usize>(text: &[u8], column: &IdColumn, values: &mut Values) -> usize {
    // The limits change nothing, but let the compiler drop the checks on each offset.
    let length = column.entry_length.min(VECTORS * LANES);
    let digits = column.number.len().clamp(1, 8);
    let offset = (column.number.end - digits).min(VECTORS * LANES);
    let window = 4 * VECTORS * LANES + 8;
    let Some(first) = text.get(..window) else {
        return 0;
    };
    let vector = |entry: &[u8], index: usize| *entry[index * LANES..].first_chunk().unwrap();
    let word = |entry: &[u8]| word_at(entry, offset).unwrap_or(0);
    // The first entry, with a bit for each byte that may differ: the digits, and all beyond it.
    let pattern: [([u8; LANES], u16); VECTORS] = std::array::from_fn(|index| {
        let from = |start: usize| lanes::bits_from(index * LANES, start);
        let may_differ = (from(offset) & !from(offset + digits)) | from(length);
        (vector(first, index), may_differ)
    });
    let are_like_first = |entries: &[&[u8]]| {
        let vectors = pattern.iter().enumerate();
        let same = vectors.fold(u16::MAX, |same, (index, (bytes, may_differ))| {
            let equal = |entry: &&[u8]| lanes::equal(&vector(entry, index), bytes);
            same & (entries.iter().map(equal).fold(u16::MAX, |a, b| a & b) | may_differ)
        });
        same == u16::MAX
    };
    values[0] = from_eight_digits(digits_of_word(word(first), digits).0) as u32;
    let mut rest = &text[length..];
    for count in (0..BATCH).step_by(4) {
        let Some(four) = rest.get(..window) else {
            return count;
        };
        let entries = [0, 1, 2, 3].map(|index| &four[index * length..]);
        let (numbers, are_digits) = four_numbers(entries.map(word), digits);
        values[1 + count..][..4].copy_from_slice(&numbers);
        if !(are_digits && are_like_first(&entries)) {
            let fits =
                |entry: &&&[u8]| are_like_first(&[entry]) && digits_of_word(word(entry), digits).1;
            return count + entries.iter().take_while(fits).count();
        }
        rest = &rest[4 * length..];
    }
    BATCH
}
