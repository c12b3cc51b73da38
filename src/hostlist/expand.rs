//! Prints each host by name.

use super::flow::Flow;
use super::id::{self, Id, Run};
use super::sink::{Block, Ending, Printer};
use super::term::{Group, Term};
use super::tree::BRANCH_RUNS;
use super::walk::Walker;
use crate::base::output::Writer;
use crate::base::sequence::{Sequence, SequenceWriter};

/// A row of no more names than this is not worth preparing the [`SequenceWriter`] for.
const FEW_NAMES: u64 = 200;

#[derive(Default)]
pub(crate) struct Expander {
    frame: Frame,
    walker: Walker,
}

/// What stands round and between the names.
#[derive(Default)]
struct Frame {
    between: Vec<u8>,
    before: Vec<u8>,
    after: Vec<u8>,
    has_printed: bool,
    sequences: SequenceWriter,
}

impl Expander {
    /// Puts `delimiter` between hosts, and leaves the line open.
    pub fn joining(delimiter: &[u8]) -> Self {
        let mut expander = Expander::default();
        expander.frame.between = delimiter.to_vec();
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
        before.clone_into(&mut self.frame.before);
        after.clone_into(&mut self.frame.after);
        self.frame.after.push(terminator);
    }

    /// Forgets a list that was not finished.
    pub fn begin(&mut self) {
        self.frame.has_printed = false;
    }

    pub fn finish(&mut self) -> Ending {
        Ending::open_if(std::mem::take(&mut self.frame.has_printed) && self.frame.after.is_empty())
    }
}

impl Printer for Expander {
    fn print_term(&mut self, term: &Term, out: &mut Writer) -> Flow {
        self.walker.rows(term, &mut |row| match &row.group {
            Some(group) => self.frame.print_row(row.head, group, out),
            None => self.frame.print_name(row.head, None, b"", out),
        })
    }

    fn print_block(&mut self, block: Block, out: &mut Writer) -> Flow {
        let frame = &self.frame;
        if block.group.is_some()
            || frame.between.len() + frame.before.len() > 0
            || frame.after.len() != 1
        {
            return block
                .terms()
                .try_for_each(|term| self.print_term(&term, out));
        }
        block.push_to(out.buffer(), &frame.after);
        Ok(out.spill()?)
    }
}

impl Frame {
    #[inline]
    fn print_name(&mut self, head: &[u8], id: Option<Id>, tail: &[u8], out: &mut Writer) -> Flow {
        let between: &[u8] = if self.has_printed { &self.between } else { b"" };
        self.has_printed = true;
        out.push_all([between, &self.before, head]);
        if let Some(id) = id {
            id::push(out.buffer(), id);
        }
        out.push_all([tail, &self.after]);
        Ok(out.spill()?)
    }

    #[inline]
    fn print_row(&mut self, head: &[u8], group: &Group, out: &mut Writer) -> Flow {
        if self.has_printed || self.between.is_empty() {
            self.has_printed = true;
            return self.print_later_row(head, group, out);
        }
        // The very first name has no delimiter before it.
        self.print_name(head, Some(group.runs[0].first), group.tails, out)?;
        group.each_part(1..group.count(), |runs| {
            self.print_later_row(head, &Group { runs, ..*group }, out)
        })
    }

    #[inline]
    fn print_later_row(&mut self, head: &[u8], group: &Group, out: &mut Writer) -> Flow {
        let (opening, closing) = (
            [&self.between[..], &self.before, head],
            [group.tails, &self.after],
        );
        if group.step == 1
            && (stamp::<8>(opening, group.runs, closing, out)
                || stamp::<24>(opening, group.runs, closing, out)
                || stamp::<48>(opening, group.runs, closing, out))
        {
            return Ok(out.spill()?);
        }
        self.sequences.surround(&opening, &closing);
        let mut runs = group.runs;
        while let Some(run) = runs.first() {
            let (width, step) = (id::width(run.first), group.step);
            let (zero, nines) = (id::zero(width), id::nines(width));
            let has_width = |run: &&Run| step == 1 && (zero..=nines).contains(&run.first);
            let count = runs.iter().take(BRANCH_RUNS).take_while(has_width).count();
            let values = |run: &Run| (run.first - zero, run.last - zero);
            match (count, values(run)) {
                (0, (first, last)) => (self.sequences).write(
                    Sequence {
                        first,
                        last,
                        step,
                        width,
                    },
                    out,
                )?,
                _ => (self.sequences).write_runs(runs[..count].iter().map(values), width, out)?,
            }
            runs = &runs[count.max(1)..];
        }
        Ok(())
    }
}

/// Prints a few short names between two texts, which are given in parts. False, with nothing
/// printed, unless each text fits `SIZE` bytes and each id eight.
///
/// A copy of fixed size is a store or two, while one of any size is a call. So each part of a name
/// is stored with some padding, which the next part overwrites.
#[inline(always)]
fn stamp<const SIZE: usize>(
    opening: [&[u8]; 3],
    runs: &[Run],
    closing: [&[u8]; 2],
    out: &mut Writer,
) -> bool {
    let length = |parts: &[&[u8]]| parts.iter().map(|part| part.len()).sum::<usize>();
    let (number_at, closing_length) = (length(&opening), length(&closing));
    let add = |count: u64, run: &Run| {
        Some(count + run.count(1)).filter(|&count| count <= FEW_NAMES && run.last <= id::nines(8))
    };
    let Some(count) = (number_at <= SIZE && closing_length <= SIZE)
        .then(|| runs.iter().try_fold(0, add))
        .flatten()
    else {
        return false;
    };
    let joined = |parts: &[&[u8]]| {
        let (mut text, mut end) = ([0; SIZE], 0);
        for part in parts {
            match part {
                [] => {}
                [byte] => text[end] = *byte,
                _ => text[end..end + part.len()].copy_from_slice(part),
            }
            end += part.len();
        }
        text
    };
    let (opening, closing, buffer) = (joined(&opening), joined(&closing), out.buffer());
    let start = buffer.len();
    buffer.resize(
        start + count as usize * (number_at + 8 + closing_length) + 2 * SIZE + 16,
        0,
    );
    let mut rest = &mut buffer[start..];
    for run in runs {
        let closing_at = number_at + id::width(run.first) % 16;
        id::each_spelling(
            *run,
            #[inline(always)]
            |digits| {
                let room = &mut rest[..2 * SIZE + 16];
                room[..SIZE].copy_from_slice(&opening);
                room[number_at..][..8].copy_from_slice(&digits.to_le_bytes());
                room[closing_at..][..SIZE].copy_from_slice(&closing);
                rest = &mut std::mem::take(&mut rest)[closing_at + closing_length..];
            },
        );
    }
    let unused = rest.len();
    buffer.truncate(buffer.len() - unused);
    true
}
