//! The fast path of the scanner: many plain names with the same gap between them.
//!
//! An *entry* is an ordinary name and the gap after it, be that a line end, a comma or
//! ` slots=4` and a line end. Entries that differ in one number make a row, and are checked
//! against its first with one wide comparison each. All others are passed on as they stand.

use crate::base::decimal::{digits_of_word, from_eight_digits, word_at, POWERS};
use crate::base::lanes::{self, LANES};
use crate::base::sequence::add_one;
use crate::base::text::Span;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{self, Id, Run, DIGIT_LIMIT};
use crate::hostlist::name::{id_of, is_ordinary, last_number, trailing_digits};
use crate::hostlist::sink::{NameBlock, Sink};
use crate::hostlist::term::{Group, Term};

/// Longer entries are left to the scanner. A name in the DNS has at most 253 bytes.
const LONGEST_ENTRY: usize = 16 * LANES;
/// The most names in a block, and the most runs in a row.
const BATCH: usize = 256;
const HUNDRED: u64 = 100;

/// A text that goes on with entries.
#[derive(Clone, Copy)]
pub(super) struct Entries<'a> {
    pub text: &'a [u8],
    pub gap: &'a [u8],
    /// A name that starts otherwise may deserve a warning, so it is left to the scanner.
    pub need_letters: bool,
}

impl Entries<'_> {
    /// The name of the entry at `start`, if there is one.
    #[inline(always)]
    fn name_at(&self, start: usize) -> Option<Span> {
        let rest = &self.text[start..];
        let length = lanes::count_leading(rest, is_ordinary);
        let has_gap = match self.gap {
            [byte] => rest.get(length) == Some(byte),
            gap => rest[length..].starts_with(gap),
        };
        let fits = length > 0 && length + self.gap.len() <= LONGEST_ENTRY;
        let is_entry = has_gap && fits && (!self.need_letters || rest[0].is_ascii_alphabetic());
        is_entry.then_some(start..start + length)
    }

    /// If `left` and `right` differ in one number at most, where that number is in `left`. For
    /// equal names it is the last number.
    #[inline(always)]
    fn varying_number(&self, left: &Span, right: &Span) -> Option<Span> {
        let (a, b) = (&self.text[left.start..], &self.text[right.start..]);
        let same = lanes::common_prefix(a, b, left.len().min(right.len()));
        let is_equal = same == left.len() && same == right.len();
        if !(a[same].is_ascii_digit() | b[same].is_ascii_digit() | is_equal) {
            return None;
        }
        let (a_end, b_end) = (same + digits_at(a, same), same + digits_at(b, same));
        let tail = left.len() - a_end;
        if tail != right.len() - b_end
            || lanes::common_prefix(&a[a_end..], &b[b_end..], tail) < tail
        {
            return None;
        }
        let number = match is_equal {
            true => last_number(&a[..same])?,
            false => same - trailing_digits(&a[..same])..a_end,
        };
        let widths = [number.len(), number.len() + b_end - a_end];
        (widths.iter().all(|width| (1..=DIGIT_LIMIT).contains(width))).then_some(number)
    }

    /// Gives `sink` the `count` entries in `span`.
    #[inline]
    fn emit_names(&self, span: Span, count: usize, sink: &mut dyn Sink) -> Flow {
        let (text, gap) = (&self.text[span], self.gap);
        match count {
            0 => Ok(()),
            1 => sink.term(&Term::name(&text[..text.len() - gap.len()])),
            _ => sink.names(NameBlock { text, gap, count }),
        }
    }
}

/// The length of the run of digits at `offset`, found without a branch for each.
#[inline(always)]
fn digits_at(text: &[u8], offset: usize) -> usize {
    lanes::count_leading(&text[offset..], |byte| byte.is_ascii_digit())
}

#[derive(Default)]
pub(super) struct BulkScanner {
    /// The runs of the current row.
    runs: Vec<Run>,
    /// A hundred entries as they are expected to be.
    expected: Vec<u8>,
}

impl BulkScanner {
    /// Gives `sink` the entries from `at` on, and returns where they end.
    pub fn scan(&mut self, entries: Entries, mut at: usize, sink: &mut dyn Sink) -> Flow<usize> {
        while let Some(mut name) = entries.name_at(at) {
            let mut count = 0;
            at = loop {
                let end = name.end + entries.gap.len();
                let next = entries.name_at(end).filter(|_| count < BATCH);
                let Some(next) = next else {
                    entries.emit_names(at..end, count + 1, sink)?;
                    break end;
                };
                if let Some(number) = entries.varying_number(&name, &next) {
                    entries.emit_names(at..name.start, count, sink)?;
                    break self.scan_row(entries, name, number, sink)?;
                }
                (name, count) = (next, count + 1);
            };
        }
        Ok(at)
    }

    /// Gives `sink` the entry of `name` and those after it that differ from it only in `number`.
    /// Returns where they end.
    #[inline]
    fn scan_row(
        &mut self,
        entries: Entries,
        name: Span,
        number: Span,
        sink: &mut dyn Sink,
    ) -> Flow<usize> {
        let Entries { text, gap, .. } = entries;
        let (head, tail) = (
            &text[name.start..][..number.start],
            &text[name.start + number.end..name.end],
        );
        let ending = tail.len() + gap.len();
        self.runs.resize(BATCH + 1, Run::default());
        let (mut at, mut width, mut count) = (name.start, number.len(), 0);
        loop {
            let layout = Layout {
                length: head.len() + width + ending,
                number: head.len()..head.len() + width,
            };
            (at, count) = self.read_one_width(text, at, &layout, count);
            // Does the row go on, with a number of another width or after a full batch?
            let has_head =
                lanes::common_prefix(&text[at..], &text[name.start..], head.len()) == head.len();
            width = if has_head {
                digits_at(text, at + head.len())
            } else {
                0
            };
            let goes_on = (1..=DIGIT_LIMIT).contains(&width)
                && head.len() + width + ending <= LONGEST_ENTRY
                && text[at + head.len() + width..]
                    .starts_with(&text[name.end - tail.len()..][..ending]);
            if !goes_on || count >= BATCH {
                sink.term(&Term::new(head, Group::only(&self.runs[..count], tail)))?;
                count = 0;
            }
            if !goes_on {
                return Ok(at);
            }
        }
    }

    /// Adds the entry at `at` to the `count` runs so far, and then entries with the same layout.
    /// Returns where they end, and the new number of runs.
    #[inline]
    fn read_one_width(
        &mut self,
        text: &[u8],
        at: usize,
        layout: &Layout,
        count: usize,
    ) -> (usize, usize) {
        let first = Run::single(id_of(&text[at..][layout.number.clone()]));
        let mut count = match self.runs[..count].last_mut() {
            Some(run) if run.last + 1 == first.last => {
                run.last += 1;
                count
            }
            _ => {
                self.runs[count] = first;
                count + 1
            }
        };
        let Some(runs) = self.runs.first_chunk_mut() else {
            return (at + layout.length, count);
        };
        // Each size of entry gets a loop of its own, which keeps the first entry in registers.
        let read = match layout.length.div_ceil(LANES) {
            1 => read_like_first::<1>,
            2 => read_like_first::<2>,
            3 => read_like_first::<3>,
            4 => read_like_first::<4>,
            _ => read_like_first::<{ LONGEST_ENTRY / LANES }>,
        };
        let mut end = at + read(&text[at..], layout, runs, &mut count);
        let run = &mut runs[count - 1];
        if end - at >= 2 * HUNDRED as usize * layout.length && run.count(1) >= 2 * HUNDRED {
            end = skip_hundreds(text, end, layout, run, &mut self.expected);
        }
        (end, count)
    }
}

/// Where the parts of an entry are.
struct Layout {
    length: usize,
    number: Span,
}

/// `text` starts with an entry whose id ends the `count` runs so far. Adds the entries after it
/// that differ from it only in the last eight digits of the number, but no more than fit into
/// `runs`. Returns the length of them all.
fn read_like_first<const BLOCKS: usize>(
    text: &[u8],
    layout: &Layout,
    runs: &mut [Run; BATCH + 1],
    count: &mut usize,
) -> usize {
    let digits = layout.number.len().min(8);
    let (offset, length) = (layout.number.end - digits, layout.length);
    let window = BLOCKS * LANES + 8;
    let Some(first) = text.get(..window) else {
        return length;
    };
    let blocks = |bytes: &[u8]| -> [[u8; LANES]; BLOCKS] {
        std::array::from_fn(|index| *bytes[index * LANES..].first_chunk().expect("a window"))
    };
    let value = |bytes: &[u8]| {
        let word = word_at(bytes, offset.min(BLOCKS * LANES)).unwrap_or(0);
        let (digits, are_digits) = digits_of_word(word, digits);
        (from_eight_digits(digits), are_digits)
    };
    // The bytes that may differ: the digits, and whatever lies beyond the entry.
    let free: [u16; BLOCKS] = std::array::from_fn(|index| {
        let from =
            |start: usize| (0xffff_u32 << start.saturating_sub(index * LANES).min(LANES)) as u16;
        (from(offset) & !from(offset + digits)) | from(length)
    });
    let pattern = blocks(first);
    let (mut last_run, mut run) = (*count - 1, runs[*count - 1]);
    let base: Id = run.last - value(first).0;
    let mut at = length;
    // Stopping now and then lets the caller look for whole hundreds.
    let text = &text[..text.len().min(BATCH * length + window)];
    while let Some(entry) = text.get(at..at + window).filter(|_| last_run < BATCH) {
        let (seen, (value, are_digits)) = (blocks(entry), value(entry));
        let same =
            (0..BLOCKS).map(|index| lanes::equal(&seen[index], &pattern[index]) | free[index]);
        if same.fold(u16::MAX, |all, same| all & same) != u16::MAX || !are_digits {
            break;
        }
        // Gaps come at random, so a branch here would often be mispredicted.
        let id = base + value;
        let is_gap = id != run.last + 1;
        last_run += usize::from(is_gap);
        run.first = if is_gap { id } else { run.first };
        run.last = id;
        runs[last_run] = run;
        at += length;
    }
    *count = last_run + 1;
    at
}

/// The entries before `at` count up to the end of `run`, for at least two hundred. Skips those
/// after it that go on counting, a hundred at a time, and returns where they end.
fn skip_hundreds(
    text: &[u8],
    at: usize,
    layout: &Layout,
    run: &mut Run,
    expected: &mut Vec<u8>,
) -> usize {
    let width = layout.number.len();
    let (value, block) = (run.last - id::zero(width), HUNDRED as usize * layout.length);
    // Go back to the end of a whole hundred, such as n1200 to n1299.
    let beyond = (value + 1) % HUNDRED;
    let start = at - beyond as usize * layout.length;
    expected.clear();
    expected.extend_from_slice(&text[start - block..start]);
    // The number must not carry into the text before it.
    let room = (POWERS[width] - 1 - (value - beyond)) / HUNDRED;
    let blocks = text[start..].chunks_exact(block).zip(0..room);
    let equal = blocks.take_while(|(seen, _)| {
        add_one(expected, layout.length, layout.number.end - 3);
        *seen == &expected[..]
    });
    match equal.count() {
        0 => at,
        hundreds => {
            run.last += hundreds as u64 * HUNDRED - beyond;
            start + hundreds * block
        }
    }
}
