//! Prints each host by name.

use super::flow::Flow;
use super::id::{self, Run};
use super::sink::{Block, Ending, Printer};
use super::term::{Bracket, Term};
use super::tree::BRANCH_RUNS;
use super::walk::Walker;
use crate::base::output::Writer;
use crate::base::sequence::{Sequence, SequenceWriter};
use crate::base::text::push_all;

/// A row of no more names than this is not worth preparing the [`SequenceWriter`] for.
const FEW_NAMES: u64 = 200;
/// The most bytes between two ids that [`stamp`] takes.
const LONGEST_JOINT: usize = 96;

#[derive(Default)]
pub(crate) struct Expander {
    rows: RowPrinter,
    walker: Walker,
    /// What follows each head of a block, for each of its hosts. Spare ones come after those.
    endings: Vec<Vec<u8>>,
}

/// Prints names and rows, with the texts that stand round and between the names.
#[derive(Default)]
struct RowPrinter {
    between: Vec<u8>,
    before: Vec<u8>,
    after: Vec<u8>,
    has_printed: bool,
    sequences: SequenceWriter,
    /// All that stands between two ids of a row: `-ib0\nr7n` for `r7n[1-4]-ib0`.
    joint: Vec<u8>,
}

impl Expander {
    /// Puts `delimiter` between hosts, and leaves the line open.
    pub fn joining(delimiter: &[u8]) -> Self {
        let mut expander = Expander::default();
        expander.rows.between = delimiter.to_vec();
        expander
    }

    /// Follows each host with `terminator`, so that it is complete as soon as it is printed.
    pub fn terminating(terminator: u8) -> Self {
        let mut expander = Expander::default();
        expander.surround(b"", b"", terminator);
        expander
    }

    /// From now on, prints each host between these texts and follows them with `terminator`.
    pub fn surround(&mut self, before: &[u8], after: &[u8], terminator: u8) {
        before.clone_into(&mut self.rows.before);
        after.clone_into(&mut self.rows.after);
        self.rows.after.push(terminator);
    }

    /// Forgets a list that was not finished.
    pub fn begin(&mut self) {
        self.rows.has_printed = false;
    }

    pub fn finish(&mut self) -> Ending {
        Ending::open_if(std::mem::take(&mut self.rows.has_printed) && self.rows.after.is_empty())
    }
}

impl Printer for Expander {
    fn print_term(&mut self, term: &Term, out: &mut Writer) -> Flow {
        self.walker.rows(term, &mut |row| {
            match &row.bracket {
                Some(bracket) => self.rows.print_row(row.head, bracket, out)?,
                None => {
                    self.rows.start_name(row.head, out);
                    out.push_all([&self.rows.after]);
                }
            }
            Ok(out.spill()?)
        })
    }

    fn print_block(&mut self, block: Block, out: &mut Writer) -> Flow {
        let after = &self.rows.after;
        if after.is_empty() || !self.rows.between.is_empty() || !self.rows.before.is_empty() {
            return block
                .terms()
                .try_for_each(|term| self.print_term(&term, out));
        }
        match block.bracket {
            None => block.push_to(out.buffer(), &[after]),
            Some(bracket) => {
                let count = bracket.count() as usize;
                self.endings
                    .resize(count.max(self.endings.len()), Vec::new());
                for (ending, id) in self.endings.iter_mut().zip(bracket.ids()) {
                    ending.clear();
                    id::push(ending, id);
                    push_all(ending, [bracket.tails, after]);
                }
                block.push_to(out.buffer(), &self.endings[..count]);
            }
        }
        Ok(out.spill()?)
    }
}

impl RowPrinter {
    /// Prints the `head` of a name, and what comes before it.
    #[inline(always)]
    fn start_name(&mut self, head: &[u8], out: &mut Writer) {
        let between: &[u8] = if self.has_printed { &self.between } else { b"" };
        out.push_all([between, &self.before, head]);
        self.has_printed = true;
    }

    #[inline]
    fn print_row(&mut self, head: &[u8], bracket: &Bracket, out: &mut Writer) -> Flow {
        if self.try_print_short_row(head, bracket, out) {
            return Ok(());
        }
        if self.has_printed || self.between.is_empty() {
            return self.print_sequences(head, bracket, out);
        }
        // The very first name has no delimiter before it.
        self.start_name(head, out);
        id::push(out.buffer(), bracket.runs[0].first);
        out.push_all([bracket.tails, &self.after]);
        bracket.each_part(1..bracket.count(), |runs| {
            self.print_sequences(head, &Bracket { runs, ..*bracket }, out)
        })
    }

    /// Prints a row of few names, unless those are long.
    #[inline]
    fn try_print_short_row(&mut self, head: &[u8], bracket: &Bracket, out: &mut Writer) -> bool {
        let opening_length = self.between.len() + self.before.len() + head.len();
        let length = bracket.tails.len() + self.after.len() + opening_length;
        let stamp = match length {
            _ if bracket.step > 1 => return false,
            0..=16 => stamp::<16>,
            17..=48 => stamp::<48>,
            49..=LONGEST_JOINT => stamp::<LONGEST_JOINT>,
            _ => return false,
        };
        self.joint.clear();
        push_all(
            &mut self.joint,
            [
                bracket.tails,
                &self.after,
                &self.between,
                &self.before,
                head,
            ],
        );
        self.joint.extend_from_slice(&[0; LONGEST_JOINT]);
        let add = |count: u64, run: &Run| {
            Some(count + run.count(1)).filter(|&sum| sum <= FEW_NAMES && run.last <= id::nines(8))
        };
        let Some(count) = bracket.runs.iter().try_fold(0, add) else {
            return false;
        };
        self.start_name(head, out);
        let text = out.buffer();
        stamp(bracket.runs, count as usize, &self.joint, length, text);
        // The last joint has begun one name too many.
        text.truncate(text.len() - opening_length);
        true
    }

    /// Prints a row with the delimiter before each of its names.
    #[inline(never)]
    fn print_sequences(&mut self, head: &[u8], bracket: &Bracket, out: &mut Writer) -> Flow {
        self.has_printed = true;
        let opening = [&self.between[..], &self.before, head];
        self.sequences
            .surround(&opening, &[bracket.tails, &self.after]);
        let (mut runs, step) = (bracket.runs, bracket.step);
        while let Some((run, later)) = runs.split_first() {
            let width = id::width(run.first);
            let zero = id::zero(width);
            // An id of another width gets a value that no number of this width has.
            let value = move |id: u64| id.wrapping_sub(zero);
            let (first, last) = (value(run.first), value(run.last));
            self.sequences.write(
                Sequence {
                    first,
                    last,
                    step,
                    width,
                },
                out,
            )?;
            runs = later;
            if step == 1 {
                let some = &runs[..runs.len().min(BRANCH_RUNS)];
                let values = some
                    .iter()
                    .map(move |run| (value(run.first), value(run.last)));
                runs = &runs[self.sequences.push_near_runs(values, width, out.buffer())..];
            }
        }
        Ok(())
    }
}

/// Appends each of the `count` ids of `runs`, and after it the first `length` bytes of `joint`.
/// An id has at most eight digits, and `length` is at most `SIZE`.
///
/// A copy of fixed size is a store or two, while one of any size is a call. So each id and each
/// joint is stored with some padding, which the next overwrites.
fn stamp<const SIZE: usize>(
    runs: &[Run],
    count: usize,
    joint: &[u8],
    length: usize,
    text: &mut Vec<u8>,
) {
    let start = text.len();
    text.resize(start + count * (8 + length) + SIZE, 0);
    let mut room = &mut text[start..];
    let joint: [u8; SIZE] = *joint.first_chunk().expect("the joint is padded");
    for run in runs {
        let width = id::width(run.first).min(8);
        let name_length = width + length.min(SIZE);
        id::each_spelling(
            *run,
            #[inline(always)]
            |digits| {
                let place = &mut room[..8 + SIZE];
                place[..8].copy_from_slice(&digits.to_le_bytes());
                place[width..][..SIZE].copy_from_slice(&joint);
                room = &mut std::mem::take(&mut room)[name_length..];
            },
        );
    }
    let unused = room.len();
    text.truncate(text.len() - unused);
}
