//! The fast path: names that look like the one before them.
//!
//! An *entry* is a plain name with everything up to the next name, be that a line end, a comma or
//! ` slots=4`. Once the scanner has accepted one, any text that differs from it only in the digits
//! of the id is known to be good, and takes one wide comparison and a few multiplications.
//! Where the ids simply count up, a hundred entries are compared at once.

use crate::base::decimal::{from_eight_digits, word_at, POWERS};
use crate::base::sequence::add_one;
use crate::base::text::Span;
use crate::hostlist::run::{Family, Flow, Run, Sink, PLACE};
use crate::hostlist::stems::Stem;

/// Longer entries are left to the scanner.
const LONGEST_ENTRY: usize = 2048;
/// After a miss, so many names at most are passed over before the next try.
const LONGEST_PAUSE: u32 = 32;
const HUNDRED: u64 = 100;
/// The shift of a field of one digit.
const ONE_DIGIT: u32 = 56;

/// What sixteen bytes of an entry may be: each from its `least` up to so much more.
#[derive(Clone, Copy)]
struct Chunk {
    least: [u8; 16],
    leeway: [u8; 16],
}

/// Up to eight neighbouring digits of the id.
#[derive(Clone, Copy)]
struct Field {
    offset: usize,
    /// How far the eight bytes at `offset` are moved up to leave only the digits.
    shift: u32,
    /// What one step of the field adds to the id.
    unit: u64,
}

/// What the entries of one family look like.
#[derive(Default)]
struct Pattern {
    family: Vec<u8>,
    length: usize,
    /// The entry ends with a line feed, so it may follow any other that does.
    is_line: bool,
    chunks: Vec<Chunk>,
    /// From right to left.
    fields: Vec<Field>,
}

#[derive(Default)]
pub(super) struct Alike {
    pattern: Pattern,
    /// The pattern before it. Shuffled numbers that are not padded go to and fro between two.
    other: Pattern,
    runs: Vec<Run>,
    block: Vec<u8>,
    pause: u32,
    names_to_pass: u32,
}

impl Pattern {
    fn prepare(&mut self, entry: &[u8], family: Family) {
        family.clone_into(&mut self.family);
        (self.length, self.is_line) = (entry.len(), entry.ends_with(b"\n"));
        self.chunks.clear();
        self.chunks.extend(entry.chunks(16).map(|part| {
            let (mut least, mut leeway) = ([0; 16], [u8::MAX; 16]);
            least[..part.len()].copy_from_slice(part);
            leeway[..part.len()].fill(0);
            Chunk { least, leeway }
        }));
        self.fields.clear();
        let places = (0..family.len()).filter(|&offset| family[offset] == PLACE);
        for (offset, unit) in places.rev().zip(POWERS) {
            let chunk = &mut self.chunks[offset / 16];
            (chunk.least[offset % 16], chunk.leeway[offset % 16]) = (b'0', 9);
            match self.fields.last_mut() {
                Some(field) if field.offset == offset + 1 && field.shift > 0 => {
                    (field.offset, field.shift) = (offset, field.shift - 8);
                }
                _ => self.fields.push(Field {
                    offset,
                    shift: ONE_DIGIT,
                    unit,
                }),
            }
        }
    }
}

impl Alike {
    /// Gives `sink` the entries that follow `entry` and are like it, and returns where they end.
    /// `family` and `id` are those of the entry's name.
    #[inline]
    pub fn scan(
        &mut self,
        text: &[u8],
        entry: Span,
        family: Family,
        id: u64,
        sink: &mut dyn Sink,
    ) -> Flow<usize> {
        // Short texts, and lists that mix families, would pay for preparation and gain nothing.
        if text.len() - entry.end < 4 * entry.len() + 32 || entry.len() > LONGEST_ENTRY {
            return Ok(entry.end);
        }
        if self.names_to_pass > 0 {
            self.names_to_pass -= 1;
            return Ok(entry.end);
        }
        if self.pattern.family != family {
            std::mem::swap(&mut self.pattern, &mut self.other);
        }
        self.pattern.prepare(&text[entry.clone()], family);
        let mut end = self.scan_prepared(text, entry.end, id, sink)?;
        while self.pattern.is_line && self.other.is_line {
            std::mem::swap(&mut self.pattern, &mut self.other);
            let start = end;
            end = self.scan_prepared(text, start, 0, sink)?;
            if end == start {
                std::mem::swap(&mut self.pattern, &mut self.other);
                break;
            }
        }
        self.pause = match end == entry.end {
            true => (2 * self.pause + 1).min(LONGEST_PAUSE),
            false => 0,
        };
        self.names_to_pass = self.pause / 2;
        Ok(end)
    }

    /// Scans entries of the current pattern. The id before them only says where a hundred ends.
    fn scan_prepared(
        &mut self,
        text: &[u8],
        mut at: usize,
        mut last_id: u64,
        sink: &mut dyn Sink,
    ) -> Flow<usize> {
        let length = self.pattern.length;
        loop {
            // If the ids count up, this many end with a whole hundred.
            let wanted = (2 * HUNDRED - (last_id + 1) % HUNDRED) as usize;
            let (entries, runs) = self.read(&text[at..], length, wanted);
            at += entries * length;
            let Some(last) = runs.checked_sub(1) else {
                return Ok(at);
            };
            if self.runs[last].count() >= HUNDRED {
                let more = self.count_hundreds(text, at, self.runs[last].last);
                self.runs[last].last += more;
                at += more as usize * length;
            }
            last_id = self.runs[last].last;
            sink.runs(&self.pattern.family, &self.runs[..runs])?;
            if entries < wanted {
                return Ok(at);
            }
        }
    }

    /// Reads at most `wanted` entries into `self.runs`; returns the numbers of entries and runs.
    fn read(&mut self, text: &[u8], length: usize, wanted: usize) -> (usize, usize) {
        self.runs.resize(256, Run::default());
        let Some(runs) = self.runs.first_chunk_mut() else {
            return (0, 0);
        };
        let last_window = 16 * self.pattern.chunks.len() + 8;
        let text = &text[..text.len().min((wanted - 1) * length + last_window)];
        // The usual sizes are spelt out, so that each gets a loop with its pattern in registers.
        match (&self.pattern.chunks[..], &self.pattern.fields[..]) {
            (&[a], &[f]) => read_entries(text, length, [a], [f], runs),
            (&[a, b], &[f]) => read_entries(text, length, [a, b], [f], runs),
            (&[a, b, c], &[f]) => read_entries(text, length, [a, b, c], [f], runs),
            (&[a], fields) => read_entries(text, length, [a], fields, runs),
            (chunks, fields) => read_entries(text, length, chunks, fields, runs),
        }
    }

    /// How many entries from `at` on, in whole hundreds, go on counting from the hundred before.
    fn count_hundreds(&mut self, text: &[u8], at: usize, last_id: u64) -> u64 {
        let (stem, length) = (Stem::of(&self.pattern.family), self.pattern.length);
        if stem.digits < 3 || (last_id + 1) % HUNDRED != 0 {
            return 0;
        }
        let block_length = HUNDRED as usize * length;
        self.block.clear();
        self.block.extend_from_slice(&text[at - block_length..at]);
        // The last number must not carry into the text before it.
        let room = (POWERS[stem.digits] - 1 - last_id % POWERS[stem.digits]) / HUNDRED;
        let blocks = text[at..].chunks_exact(block_length).zip(0..room);
        let equal = blocks.take_while(|(block, _)| {
            add_one(&mut self.block, length, stem.head.len() + stem.digits - 3);
            **block == self.block
        });
        equal.count() as u64 * HUNDRED
    }
}

/// Kept out of its caller, whose variables would otherwise crowd this loop's out of the registers.
#[inline(never)]
fn read_entries(
    text: &[u8],
    length: usize,
    chunks: impl AsRef<[Chunk]>,
    fields: impl AsRef<[Field]>,
    runs: &mut [Run; 256],
) -> (usize, usize) {
    let (chunks, fields) = (chunks.as_ref(), fields.as_ref());
    let (mut at, mut count, mut first, mut expected) = (0, 0, 0, u64::MAX);
    while let Some(id) = text
        .get(at..)
        .and_then(|rest| read_entry(rest, chunks, fields))
    {
        // Gaps come at random, so a branch here would often be mispredicted.
        let is_gap = id != expected;
        count += usize::from(is_gap);
        first = if is_gap { id } else { first };
        runs[(count - 1) % 256] = Run { first, last: id };
        expected = id + 1;
        at += length;
    }
    (at / length, count)
}

/// The id of the entry that starts `text`, if it fits the pattern and is not too near the end.
#[inline(always)]
fn read_entry(text: &[u8], chunks: &[Chunk], fields: &[Field]) -> Option<u64> {
    const LOW_HALVES: u64 = 0x0f0f_0f0f_0f0f_0f0f;
    let window = text.get(..16 * chunks.len() + 8)?;
    // Written byte by byte so that the compiler can use vector instructions.
    let mut excess = [0u8; 16];
    for (chunk, bytes) in chunks.iter().zip(window.chunks_exact(16)) {
        for (index, excess) in excess.iter_mut().enumerate() {
            let above = bytes[index].wrapping_sub(chunk.least[index]);
            *excess |= above.saturating_sub(chunk.leeway[index]);
        }
    }
    if excess != [0; 16] {
        return None;
    }
    let value = |field: &Field| {
        let word = word_at(window, field.offset.min(window.len() - 8))?;
        Some(match field.shift {
            ONE_DIGIT if fields.len() > 1 => word & 0x0f,
            shift => from_eight_digits((word << shift) & LOW_HALVES),
        })
    };
    let (last, earlier) = fields.split_first()?;
    (earlier.iter()).try_fold(value(last)?, |id, field| {
        Some(id + value(field)? * field.unit)
    })
}
