//! Fast counting: writes runs of numbers, each between the same two texts. An *entry* is one number
//! with those texts, such as `n042,`.
//!
//! When many numbers come close together, the hundred entries from `n4200,` to `n4299,` are written
//! once into a block, and runs are copied out of that. To go on to `n4300,` only one column of the
//! block has to change.

use super::decimal::{digit_count, push_padded, POWERS};
use super::error::Result;
use super::output::Writer;
use super::text::push_window;

const HUNDRED: u64 = 100;
/// A run of up to this many bytes is copied at this fixed size and then cut back, which is quicker
/// than a copy of variable length.
const SHORT_RUN: usize = 96;
/// Longer entries get no block.
const LONGEST_ENTRY: usize = 1024;

/// The numbers from `first` by `step` that are not above `last`, padded to `width` digits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sequence {
    pub first: u64,
    pub last: u64,
    pub step: u64,
    pub width: usize,
}

/// The entries of a hundred numbers from `first`, a multiple of 100, and [`SHORT_RUN`] bytes of
/// padding.
#[derive(Default)]
struct HundredEntries {
    bytes: Vec<u8>,
    first: u64,
    /// The width that it was made for; 0 if it holds nothing.
    width: usize,
    digits: usize,
    entry_length: usize,
}

impl HundredEntries {
    #[inline(always)]
    fn holds(&self, value: u64, width: usize) -> bool {
        value.wrapping_sub(self.first) < HUNDRED && width == self.width
    }

    /// Appends the entries from `first`, which it holds, up to `last` or to its end. Returns the
    /// last number appended.
    #[inline(always)]
    fn copy(&self, first: u64, last: u64, out: &mut Vec<u8>) -> u64 {
        let last = self.first + (last - self.first).min(HUNDRED - 1);
        let start = (first - self.first) as usize * self.entry_length;
        let length = (last - first + 1) as usize * self.entry_length;
        push_run(out, &self.bytes[start..], length);
        last
    }
}

/// Appends the first `length` bytes of `entries`, which has at least [`SHORT_RUN`].
#[inline(always)]
fn push_run(out: &mut Vec<u8>, entries: &[u8], length: usize) {
    match entries.first_chunk::<SHORT_RUN>() {
        Some(window) if length <= SHORT_RUN => push_window(out, window, length),
        _ => out.extend_from_slice(&entries[..length]),
    }
}

/// Writes sequences. It keeps its storage, so make one and use it for all of them.
#[derive(Default)]
pub(crate) struct SequenceWriter {
    before: Vec<u8>,
    after: Vec<u8>,
    block: HundredEntries,
    /// The last number that was written without the block.
    previous: u64,
    /// How many such numbers in a row were close to the one before. At 100, a block is made.
    streak: u64,
}

impl SequenceWriter {
    /// Sets the texts round each number. Each is given in parts, which are joined.
    pub fn surround(&mut self, before: &[&[u8]], after: &[&[u8]]) {
        for (text, parts) in [(&mut self.before, before), (&mut self.after, after)] {
            let parts = parts.iter().filter(|part| !part.is_empty());
            let rest = parts
                .clone()
                .try_fold(&text[..], |rest, part| rest.strip_prefix(*part));
            if rest != Some(b"") {
                text.clear();
                parts.for_each(|part| text.extend_from_slice(part));
                (self.block.width, self.streak) = (0, 0);
            }
        }
    }

    /// Appends `runs` for as long as they lie in the hundred that was written last, and returns how
    /// many do. A run is the first and the last of some consecutive numbers. This is much quicker
    /// than [`SequenceWriter::write`] for each.
    #[inline(never)]
    pub fn push_near_runs(
        &self,
        runs: impl Iterator<Item = (u64, u64)>,
        width: usize,
        out: &mut Vec<u8>,
    ) -> usize {
        let HundredEntries {
            first: start,
            entry_length,
            ..
        } = self.block;
        if width != self.block.width {
            return 0;
        }
        let entries = &self.block.bytes[..];
        let mut count = 0;
        for (first, last) in runs {
            let (from, to) = (first.wrapping_sub(start), last.wrapping_sub(start));
            if from >= HUNDRED || to >= HUNDRED {
                break;
            }
            let length = (to + 1 - from) as usize * entry_length;
            push_run(out, &entries[from as usize * entry_length..], length);
            count += 1;
        }
        count
    }

    #[inline(never)]
    pub fn write(&mut self, sequence: Sequence, out: &mut Writer) -> Result<()> {
        let Sequence { last, step, .. } = sequence;
        let width = sequence.width.max(1);
        let mut next = Some(sequence.first);
        while let Some(first) = next.filter(|&first| first <= last) {
            let written = match step == 1 && self.block.holds(first, width) {
                true => self.block.copy(first, last, out.buffer()),
                false => self.write_some(
                    Sequence {
                        first,
                        width,
                        ..sequence
                    },
                    out.buffer(),
                ),
            };
            out.spill()?;
            next = written.checked_add(step);
        }
        Ok(())
    }

    /// Writes the first number or more, and returns the last that it wrote.
    fn write_some(&mut self, sequence: Sequence, out: &mut Vec<u8>) -> u64 {
        let Sequence {
            first, last, width, ..
        } = sequence;
        let digits = digit_count(first).max(width);
        if sequence.step == 1 && self.try_prepare_block(first, width, digits) {
            return self.block.copy(first, last, out);
        }
        let is_close = first.wrapping_sub(self.previous) < HUNDRED;
        self.streak = if is_close { self.streak + 1 } else { 0 };
        self.previous = first;
        push_entry(out, &self.before, first, digits, &self.after);
        first
    }

    /// Makes the block hold `value`, if that only takes a step to the next hundred, or if enough
    /// close numbers have come for a new block to pay.
    #[inline]
    fn try_prepare_block(&mut self, value: u64, width: usize, digits: usize) -> bool {
        let block = &mut self.block;
        let is_next = block.holds(value.wrapping_sub(HUNDRED), width) && value >= HUNDRED;
        let entry_length = self.before.len() + digits + self.after.len();
        // The numbers of one block have to be of one length, and below 2^64.
        if digits < 3 || value >= POWERS[19] || entry_length > LONGEST_ENTRY {
            return false;
        }
        if is_next && digits == block.digits {
            let entries = &mut block.bytes[..HUNDRED as usize * entry_length];
            add_one(entries, block.entry_length, self.before.len() + digits - 3);
            block.first += HUNDRED;
            return true;
        }
        if self.streak < HUNDRED {
            return false;
        }
        self.streak = 0;
        block.first = value - value % HUNDRED;
        (block.width, block.digits, block.entry_length) = (width, digits, entry_length);
        block.bytes.clear();
        for value in block.first..block.first + HUNDRED {
            push_entry(&mut block.bytes, &self.before, value, digits, &self.after);
        }
        block.bytes.extend_from_slice(&[0; SHORT_RUN]);
        true
    }
}

#[inline(always)]
fn push_entry(out: &mut Vec<u8>, before: &[u8], value: u64, digits: usize, after: &[u8]) {
    out.extend_from_slice(before);
    push_padded(out, value, digits);
    match after {
        [byte] => out.push(*byte),
        _ => out.extend_from_slice(after),
    }
}

/// Adds one to the digit at `column` of each of the hundred entries of `block`, carrying to the
/// left.
pub(crate) fn add_one(block: &mut [u8], entry_length: usize, column: usize) {
    for column in (0..=column).rev() {
        let carries = block[column] == b'9';
        let digit = if carries { b'0' } else { block[column] + 1 };
        // Four at a time, since the loop itself costs more than a store.
        for entries in block.chunks_exact_mut(4 * entry_length) {
            (0..4).for_each(|index| entries[index * entry_length + column] = digit);
        }
        if !carries {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fast_counting_equals_formatting_each_number() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut writer = SequenceWriter::default();
        for _ in 0..200 {
            let near = POWERS.get(rng.usize(..=20)).copied().unwrap_or(u64::MAX);
            let mut first = near.saturating_sub(rng.u64(..700));
            let mut width = rng.usize(..20);
            let (before, after) = ("9".repeat(rng.usize(..3)), ",".repeat(rng.usize(..3)));
            writer.surround(&[before.as_bytes()], &[b"", after.as_bytes()]);

            let (mut out, mut plain) = (Writer::memory(), String::new());
            for _ in 0..40 {
                let last = first.saturating_add(rng.u64(..300) >> rng.u32(..8));
                let step = rng.u64(..24).saturating_sub(20).max(1);
                let sequence = Sequence {
                    first,
                    last,
                    step,
                    width,
                };
                writer.write(sequence, &mut out).unwrap();
                let values = (first..=last).step_by(step as usize);
                plain.extend(values.map(|value| format!("{before}{value:0width$}{after}")));
                first = last.saturating_add_signed(rng.i64(-150..250) >> rng.u32(..8));
                width += usize::from(rng.u8(..40) == 0);
            }
            assert_eq!(*out.buffer(), plain.as_bytes());
        }
    }
}
