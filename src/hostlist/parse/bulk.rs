//! The fast path of the scanner: many plain names with the same gap between them.
//!
//! An *entry* is an ordinary name and the gap after it, be that a line end, a comma or
//! ` slots=4` and a line end. Entries that differ in one number make a row, and are checked
//! against its first with one wide comparison each. All others are passed on as they stand.

use super::like_rows::{LikeRows, SHORT_ROW};
use crate::base::decimal::{digits_of_word, from_eight_digits, word_at, POWERS};
use crate::base::lanes::{self, LANES};
use crate::base::sequence::add_one;
use crate::base::text::Span;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{self, Id, Run, DIGIT_LIMIT};
use crate::hostlist::name::{id_of, last_number, trailing_digits, ORDINARY};
use crate::hostlist::sink::{Block, Sink};
use crate::hostlist::term::{Group, Term};

/// Longer entries are left to the scanner. A name in the DNS has at most 253 bytes.
const LONGEST_ENTRY: usize = 16 * LANES;
/// A row is passed on when it has this many runs. A byte can count them.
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
        let length = lanes::count_leading(rest, ORDINARY);
        let has_gap = match self.gap {
            [byte] => rest.get(length) == Some(byte),
            gap => rest[length..].starts_with(gap),
        };
        let fits = length > 0 && length + self.gap.len() <= LONGEST_ENTRY;
        let is_entry = has_gap && fits && (!self.need_letters || rest[0].is_ascii_alphabetic());
        is_entry.then_some(start..start + length)
    }

    /// If `left` and `right` differ in one number at most, where that number is in each. For equal
    /// names it is the last number.
    #[inline(always)]
    fn varying_number(&self, left: &Span, right: &Span) -> Option<[Span; 2]> {
        let (a, b) = (&self.text[left.start..], &self.text[right.start..]);
        let same = lanes::common_prefix(a, b, left.len().min(right.len()));
        if same == left.len() && same == right.len() {
            return last_number(&a[..same]).map(|number| [number.clone(), number]);
        }
        if !(a[same].is_ascii_digit() | b[same].is_ascii_digit()) {
            return None;
        }
        let (a_end, b_end) = (same + digits_at(a, same), same + digits_at(b, same));
        let tail = left.len() - a_end;
        if tail != right.len() - b_end
            || lanes::common_prefix(&a[a_end..], &b[b_end..], tail) < tail
        {
            return None;
        }
        let start = same - trailing_digits(&a[..same]);
        let is_number = |end: usize| (1..=DIGIT_LIMIT).contains(&(end - start));
        (is_number(a_end) && is_number(b_end)).then_some([start..a_end, start..b_end])
    }

    /// Gives `sink` the `count` entries in `span`.
    #[inline]
    fn emit_names(&self, span: Span, count: usize, sink: &mut dyn Sink) -> Flow {
        let (text, gap) = (&self.text[span], self.gap);
        match count {
            0 => Ok(()),
            1 => sink.term(&Term::name(&text[..text.len() - gap.len()])),
            _ => sink.block(Block::of_names(text, gap, count)),
        }
    }
}

/// The length of the run of digits at `offset`, found without a branch for each.
#[inline(always)]
fn digits_at(text: &[u8], offset: usize) -> usize {
    lanes::count_leading(&text[offset..], lanes::DIGITS)
}

#[derive(Default)]
pub(super) struct BulkScanner {
    /// The runs of the current row.
    runs: Vec<Run>,
    /// Those that one call of [`read_like_first`] has found.
    found: Option<Box<[Run; BATCH]>>,
    /// A hundred entries as they are expected to be.
    expected: Vec<u8>,
    pub like_rows: LikeRows,
}

impl BulkScanner {
    /// Gives `sink` the entries from `at` on, and returns where they end.
    pub fn scan(&mut self, entries: Entries, mut at: usize, sink: &mut dyn Sink) -> Flow<usize> {
        while let Some(mut name) = entries.name_at(at) {
            let mut count = 0;
            at = loop {
                let end = name.end + entries.gap.len();
                let next = entries
                    .name_at(end)
                    .filter(|_| count + 1 < Block::MOST_TERMS);
                let Some(next) = next else {
                    entries.emit_names(at..end, count + 1, sink)?;
                    break end;
                };
                if let Some(numbers) = entries.varying_number(&name, &next) {
                    entries.emit_names(at..name.start, count, sink)?;
                    break self.scan_row(entries, [name, next], numbers, sink)?;
                }
                (name, count) = (next, count + 1);
            };
        }
        Ok(at)
    }

    /// Gives `sink` the entries of two `names` that differ only in these `numbers`, and those after
    /// them that do too. Returns where they end.
    #[inline(always)]
    fn scan_row(
        &mut self,
        entries: Entries,
        names: [Span; 2],
        numbers: [Span; 2],
        sink: &mut dyn Sink,
    ) -> Flow<usize> {
        let (text, first) = (entries.text, &entries.text[names[0].start..]);
        let (head, tail) = (
            &first[..numbers[0].start],
            &first[numbers[0].end..names[0].len()],
        );
        let ending = tail.len() + entries.gap.len();
        self.runs.clear();
        self.push(id_of(&first[numbers[0].clone()]));
        self.push(id_of(&text[names[1].start..][numbers[1].clone()]));
        let mut at = names[1].end + entries.gap.len();
        while lanes::common_prefix(&text[at..], first, head.len()) == head.len() {
            let number = head.len()..head.len() + digits_at(text, at + head.len());
            let (entry, length) = (&text[at..], number.end + ending);
            if !(1..=DIGIT_LIMIT).contains(&number.len())
                || length > LONGEST_ENTRY
                || lanes::common_prefix(&entry[number.end..], &first[numbers[0].end..], ending)
                    < ending
            {
                break;
            }
            if self.runs.len() >= BATCH {
                sink.term(&Term::new(head, Group::only(&self.runs, tail)))?;
                self.runs.clear();
            }
            at += self.read_one_width(entry, &Layout { length, number });
        }
        let row = Term::new(head, Group::only(&self.runs, tail));
        sink.term(&row)?;
        let (source, line) = (names[0].start..at, names[1].start - names[0].start);
        // Each of its entries has the head, and they must all be in these runs and of one length.
        match source.len() <= SHORT_ROW * line
            && row.count() * line as u128 == source.len() as u128
            && self
                .runs
                .iter()
                .all(|run| id::width(run.first) == numbers[0].len())
        {
            true => self.like_rows.scan(text, source, line, &row, sink),
            false => Ok(at),
        }
    }

    #[inline(always)]
    fn push(&mut self, id: Id) {
        match self.runs.last_mut() {
            Some(run) if run.last + 1 == id => run.last = id,
            _ => self.runs.push(Run::single(id)),
        }
    }

    /// Adds the entry that starts `text` to the row, and then those with the same layout. Returns
    /// the length of them all.
    fn read_one_width(&mut self, text: &[u8], layout: &Layout) -> usize {
        self.push(id_of(&text[layout.number.clone()]));
        // Each size of entry gets a loop of its own, which keeps the first entry in registers.
        let read = match layout.length.div_ceil(LANES) {
            1 => read_like_first::<1>,
            2 => read_like_first::<2>,
            3 => read_like_first::<3>,
            4 => read_like_first::<4>,
            _ => read_like_first::<{ LONGEST_ENTRY / LANES }>,
        };
        let (last, found) = (
            self.runs.len() - 1,
            self.found
                .get_or_insert_with(|| Box::new([Run::default(); BATCH])),
        );
        found[0] = self.runs[last];
        let (length, count) = read(text, layout, found);
        self.runs.truncate(last);
        self.runs.extend_from_slice(&found[..count]);
        match self.runs.last_mut() {
            Some(run)
                if run.count(1) >= 2 * HUNDRED
                    && length >= 2 * HUNDRED as usize * layout.length =>
            {
                skip_hundreds(text, length, layout, run, &mut self.expected)
            }
            _ => length,
        }
    }
}

/// Where the parts of an entry are.
struct Layout {
    length: usize,
    number: Span,
}

/// `text` starts with an entry whose id ends the first of `runs`. Goes on with the entries that
/// differ from it only in the last eight digits of the number, for at most a batch. Returns the
/// length of them all, and the number of runs.
fn read_like_first<const BLOCKS: usize>(
    text: &[u8],
    layout: &Layout,
    runs: &mut [Run; BATCH],
) -> (usize, usize) {
    let (length, digits) = (layout.length, layout.number.len().clamp(1, 8));
    let (offset, window) = (
        (layout.number.end - digits).min(BLOCKS * LANES),
        BLOCKS * LANES + 8,
    );
    let mut rest = &text[..text.len().min((BATCH - 1) * length + window)];
    let Some(first) = rest.get(..window) else {
        return (length, 1);
    };
    let block =
        |entry: &[u8], index: usize| *entry[index * LANES..].first_chunk().unwrap_or(&[0; LANES]);
    let word = |entry: &[u8]| digits_of_word(word_at(entry, offset).unwrap_or(0), digits);
    // The first entry, and the bytes that may differ: the digits, and whatever lies beyond it.
    let mut pattern = [([0; LANES], 0); BLOCKS];
    for (index, part) in pattern.iter_mut().enumerate() {
        let from =
            |start: usize| (0xffff_u32 << start.saturating_sub(index * LANES).min(LANES)) as u16;
        *part = (
            block(first, index),
            (from(offset) & !from(offset + digits)) | from(length),
        );
    }
    let (mut run, mut last) = (runs[0], 0u8);
    let (base, mut read) = (run.last - from_eight_digits(word(first).0), 0);
    loop {
        (rest, read) = (&rest[length.min(window)..], read + length);
        let Some(entry) = rest.get(..window) else {
            break;
        };
        let same = |(index, (bytes, free)): (usize, &(_, u16))| {
            lanes::equal(&block(entry, index), bytes) | free
        };
        let (digits, are_digits) = word(entry);
        if !are_digits
            || pattern
                .iter()
                .enumerate()
                .map(same)
                .fold(u16::MAX, |all, same| all & same)
                != u16::MAX
        {
            break;
        }
        // Gaps come at random, so a branch here would often be mispredicted.
        let id = base + from_eight_digits(digits);
        let is_gap = id != run.last + 1;
        last += u8::from(is_gap);
        run = Run {
            first: if is_gap { id } else { run.first },
            last: id,
        };
        runs[usize::from(last)] = run;
    }
    (read, usize::from(last) + 1)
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
