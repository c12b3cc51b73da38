//! Prints each host by name.

use super::flow::Flow;
use super::id::{self, Run};
use super::sink::{Ending, NameBlock, Printer};
use super::term::{Group, Term};
use super::walk::Walker;
use crate::base::output::Writer;
use crate::base::sequence::{Sequence, SequenceWriter};

/// A run of no more names than this is not worth preparing the [`SequenceWriter`] for.
const FEW_NAMES: u64 = 4;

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

    fn print_names(&mut self, block: NameBlock, out: &mut Writer) -> Flow {
        let frame = &mut self.frame;
        if let (b"", b"", &[terminator]) = (&frame.between[..], &frame.before[..], &frame.after[..])
        {
            block.push_to(out.buffer(), terminator);
            return Ok(out.spill()?);
        }
        (block.iter()).try_for_each(|name| frame.print_name(name, None, b"", out))
    }
}

impl Frame {
    #[inline]
    fn print_name(
        &mut self,
        head: &[u8],
        id: Option<id::Id>,
        tail: &[u8],
        out: &mut Writer,
    ) -> Flow {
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
        let Group {
            runs,
            step,
            tails: tail,
            ..
        } = *group;
        if runs.len() == 1 && runs[0].count(step) <= FEW_NAMES {
            return (runs[0].ids(step))
                .try_for_each(|id| self.print_name(head, Some(id), tail, out));
        }
        // The very first name has no delimiter before it.
        let mut skipped = 0;
        if !self.has_printed {
            self.print_name(head, Some(runs[0].first), tail, out)?;
            skipped = step;
        }
        (self.sequences).surround(&[&self.between, &self.before, head], &[tail, &self.after]);
        let mut width = id::width(runs[0].first);
        for &Run { first, last } in runs {
            if !(id::zero(width)..=id::nines(width)).contains(&first) {
                width = id::width(first);
            }
            let first = (first - id::zero(width)).saturating_add(std::mem::take(&mut skipped));
            let last = last - id::zero(width);
            self.sequences.write(
                Sequence {
                    first,
                    last,
                    step,
                    width,
                },
                out,
            )?;
        }
        Ok(())
    }
}
