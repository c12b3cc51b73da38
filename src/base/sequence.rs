//! Fast counting: writes a run of numbers, each between the same two texts.

use super::decimal::{digit_count, push_padded, POWERS};
use super::error::Result;
use super::output::Writer;

/// How many numbers share all but their last two digits.
const HUNDRED: u64 = 100;
/// Texts up to this long are copied with one store.
const SHORT: usize = 32;

/// The numbers from `first` by `step` that are not above `last`, padded to `width` digits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sequence {
    pub first: u64,
    pub last: u64,
    pub step: u64,
    pub width: usize,
}

/// A text that is appended very often.
#[derive(Default)]
struct Affix {
    bytes: Vec<u8>,
    short: [u8; SHORT],
}

impl Affix {
    fn set(&mut self, parts: &[&[u8]]) {
        self.bytes.clear();
        for part in parts {
            self.bytes.extend_from_slice(part);
        }
        let length = self.bytes.len().min(SHORT);
        self.short[..length].copy_from_slice(&self.bytes[..length]);
    }

    #[inline]
    fn push_to(&self, out: &mut Vec<u8>) {
        if self.bytes.len() > SHORT {
            return out.extend_from_slice(&self.bytes);
        }
        let end = out.len() + self.bytes.len();
        out.extend_from_slice(&self.short);
        out.truncate(end);
    }
}

/// Writes sequences. It keeps its storage, so make one and use it for all of them.
#[derive(Default)]
pub(crate) struct SequenceWriter {
    before: Affix,
    after: Affix,
    /// A hundred entries, stamped once and then altered in their higher digits.
    block: Vec<u8>,
}

impl SequenceWriter {
    /// Sets the texts round each number. Each is given in parts, which are joined.
    pub fn surround(&mut self, before: &[&[u8]], after: &[&[u8]]) {
        self.before.set(before);
        self.after.set(after);
    }

    #[inline]
    pub fn write(&mut self, sequence: Sequence, out: &mut Writer) -> Result<()> {
        let Sequence { last, step, .. } = sequence;
        let mut next = Some(sequence.first);
        while let Some(first) = next.filter(|&first| first <= last) {
            let length = match POWERS.get(sequence.width) {
                Some(&power) if first < power && sequence.width > 0 => sequence.width,
                _ => digit_count(first).max(sequence.width),
            };
            let longest = POWERS.get(length).map_or(u64::MAX, |power| power - 1);
            let end = last.min(longest);
            next = match step == 1 && end - first >= 3 * HUNDRED && self.is_short() {
                true => self.write_in_blocks(first, end, length, out)?,
                false => self.write_singly(first, end, step, length, out)?,
            };
        }
        Ok(())
    }

    /// Whether a block of these entries is small enough to keep.
    fn is_short(&self) -> bool {
        self.before.bytes.len() + self.after.bytes.len() <= 1024
    }

    #[inline]
    fn push_entry(&self, out: &mut Vec<u8>, value: u64, length: usize) {
        self.before.push_to(out);
        push_padded(out, value, length);
        self.after.push_to(out);
    }

    /// Writes numbers of one length, and returns the next one, if there is one below 2^64.
    #[inline]
    fn write_singly(
        &self,
        first: u64,
        last: u64,
        step: u64,
        length: usize,
        out: &mut Writer,
    ) -> Result<Option<u64>> {
        let mut next = Some(first);
        while let Some(value) = next.filter(|&value| value <= last) {
            self.push_entry(out.buffer(), value, length);
            out.spill()?;
            next = value.checked_add(step);
        }
        Ok(next)
    }

    /// Like `write_singly` with a step of 1, for at least three hundred numbers.
    fn write_in_blocks(
        &mut self,
        first: u64,
        last: u64,
        length: usize,
        out: &mut Writer,
    ) -> Result<Option<u64>> {
        let hundreds = first / HUNDRED + 1..last / HUNDRED;
        let start = hundreds.start * HUNDRED;
        self.write_singly(first, start - 1, 1, length, out)?;

        let mut block = std::mem::take(&mut self.block);
        block.clear();
        for value in start..start + HUNDRED {
            self.push_entry(&mut block, value, length);
        }
        let entry = block.len() / HUNDRED as usize;
        let hundreds_digit = self.before.bytes.len() + length - 3;
        for _ in hundreds.clone() {
            out.push(&block);
            out.spill()?;
            add_one(&mut block, entry, hundreds_digit);
        }
        self.block = block;
        self.write_singly(hundreds.end * HUNDRED, last, 1, length, out)
    }
}

/// Adds one to the digit at `column` of each entry of `block`, carrying to the left.
pub(crate) fn add_one(block: &mut [u8], entry_length: usize, column: usize) {
    for column in (0..=column).rev() {
        let carries = block[column] == b'9';
        let digit = if carries { b'0' } else { block[column] + 1 };
        for entry in block.chunks_exact_mut(entry_length) {
            entry[column] = digit;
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
        for _ in 0..400 {
            let near = POWERS.get(rng.usize(..=20)).copied().unwrap_or(u64::MAX);
            let first = near.saturating_sub(rng.u64(..700));
            let last = first.saturating_add(rng.u64(..1500));
            let step = if rng.bool() { 1 } else { rng.u64(1..200) };
            let width = rng.usize(..20);
            let (before, after) = ("9".repeat(rng.usize(..40)), ",".repeat(rng.usize(..40)));

            let mut out = Writer::draft();
            writer.surround(&[before.as_bytes()], &[after.as_bytes()]);
            let sequence = Sequence {
                first,
                last,
                step,
                width,
            };
            writer.write(sequence, &mut out).unwrap();
            let values = (first..=last).step_by(step as usize);
            let plain = values.map(|value| format!("{before}{value:0width$}{after}"));
            assert_eq!(*out.buffer(), plain.collect::<String>().as_bytes());
        }
    }
}
