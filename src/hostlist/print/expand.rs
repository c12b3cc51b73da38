//! Prints each host by name.

use super::Printer;
use crate::base::decimal::{digit_count, push_padded};
use crate::base::output::Writer;
use crate::base::sequence::{Sequence, SequenceWriter};
use crate::hostlist::run::{Family, Flow, Run};
use crate::hostlist::slice::Slice;
use crate::hostlist::stems::Stems;

#[derive(Default)]
pub(crate) struct Expander {
    frame: Frame,
    stems: Stems,
}

/// Puts names in their surroundings.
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

    /// Ends the list, and tells whether it has left a line open.
    pub fn finish(&mut self) -> bool {
        std::mem::take(&mut self.frame.has_printed) && self.frame.after.is_empty()
    }

    /// Prints numbers in the place of hosts.
    pub(super) fn print_numbers(&mut self, run: Run, out: &mut Writer) -> Flow {
        (self.frame).print(b"", std::iter::once(sequence(run, 1)), b"", out)
    }
}

fn sequence(Run { first, last }: Run, width: usize) -> Sequence {
    Sequence {
        first,
        last,
        step: 1,
        width,
    }
}

impl Printer for Expander {
    fn print_runs(&mut self, family: Family, runs: &[Run], out: &mut Writer) -> Flow {
        self.stems
            .each(family, runs, |stem, runs| match stem.digits {
                0 => runs
                    .iter()
                    .try_for_each(|_| self.frame.print_one(stem.head, None, b"", out)),
                width => {
                    let sequences = runs.iter().map(|&run| sequence(run, width));
                    self.frame.print(stem.head, sequences, stem.tail, out)
                }
            })
    }

    fn print_slice(&mut self, slice: Slice, out: &mut Writer) -> Flow {
        if slice.expr.is_plain {
            return slice.each_batch(|family, runs| self.print_runs(family, runs, out));
        }
        // As runs, these would come one host at a time.
        slice.each_head(|head, sequences, tail| self.frame.print(head, sequences, tail, out))
    }
}

impl Frame {
    /// Prints one name, with the first number of `sequence` in it.
    #[inline]
    fn print_one(
        &mut self,
        head: &[u8],
        sequence: Option<Sequence>,
        tail: &[u8],
        out: &mut Writer,
    ) -> Flow {
        let between: &[u8] = if self.has_printed { &self.between } else { b"" };
        self.has_printed = true;
        out.push_all([between, &self.before, head]);
        if let Some(Sequence { first, width, .. }) = sequence {
            push_padded(out.buffer(), first, digit_count(first).max(width));
        }
        out.push_all([tail, &self.after]);
        Ok(out.spill()?)
    }

    #[inline]
    fn print(
        &mut self,
        head: &[u8],
        mut sequences: impl Iterator<Item = Sequence>,
        tail: &[u8],
        out: &mut Writer,
    ) -> Flow {
        let Some(mut sequence) = sequences.next() else {
            return Ok(());
        };
        // The first may need no delimiter, and if it is alone there is nothing to prepare.
        self.print_one(head, Some(sequence), tail, out)?;
        if sequence.first < sequence.last {
            sequence.first += sequence.step;
        } else if let Some(second) = sequences.next() {
            sequence = second;
        } else {
            return Ok(());
        }
        let before = [&self.between, &self.before, head];
        self.sequences.surround(&before, &[tail, &self.after]);
        loop {
            self.sequences.write(sequence, out)?;
            match sequences.next() {
                Some(next) => sequence = next,
                None => return Ok(()),
            }
        }
    }
}
