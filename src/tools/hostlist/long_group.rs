//! Expands a group of very many items on the parallel driver, as if its commas were line ends.
//!
//! This is what hl-compress writes for a large ragged cluster. One thread prints it about as fast
//! as the kernel takes the output, so a second that does one while the first does the other pays.

use std::ops::ControlFlow;

use memchr::memrchr;

use super::reading::settle;
use crate::base::input::{Reader, Stream};
use crate::base::output::Writer;
use crate::base::text::Text;
use crate::hostlist::print::{Expander, Printer};
use crate::hostlist::run::{Family, Flow, Run};
use crate::hostlist::slice::{Divisible, Slice};
use crate::tools::parallel::{self, Drafter};
use crate::tools::pool::SMALL_INPUT;

/// An expander for whole expressions, whose names each end with the `terminator`.
pub(super) struct SharedExpander {
    expander: Expander,
    terminator: u8,
    threads: Option<u64>,
}

impl SharedExpander {
    pub fn new(terminator: u8, threads: Option<u64>) -> Self {
        SharedExpander {
            expander: Expander::terminating(terminator),
            terminator,
            threads,
        }
    }
}

impl Printer for SharedExpander {
    fn print_runs(&mut self, family: Family, runs: &[Run], out: &mut Writer) -> Flow {
        self.expander.print_runs(family, runs, out)
    }

    fn print_slice(&mut self, slice: Slice, out: &mut Writer) -> Flow {
        let is_long = |group: &Divisible| group.items.len() > SMALL_INPUT;
        let Some(group) = Divisible::new(slice).filter(is_long) else {
            return self.expander.print_slice(slice, out);
        };
        let job = Job {
            group,
            terminator: self.terminator,
        };
        let mut reader = Reader::new(Stream::Memory(group.items), b"").raw();
        reader.split_long_lines(|items| memrchr(b',', items).map_or(0, |comma| comma + 1));
        let mut text = Vec::new();
        parallel::run(&mut reader, out, self.threads, &job, |items, draft, out| {
            match draft.filter(|draft| draft.is_whole) {
                Some(draft) => out.write(draft.out.buffer())?,
                None => settle(
                    self.expander
                        .print_slice(group.part(items.bytes, &mut text), out),
                )?,
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(())
    }
}

struct Job<'a> {
    group: Divisible<'a>,
    terminator: u8,
}

struct Names {
    expander: Expander,
    text: Vec<u8>,
    out: Writer<'static>,
    is_whole: bool,
}

impl Drafter for Job<'_> {
    type Draft = Names;

    fn new_draft(&self) -> Names {
        Names {
            expander: Expander::terminating(self.terminator),
            text: Vec::new(),
            out: Writer::draft(),
            is_whole: false,
        }
    }

    fn draft(&self, items: Text, names: &mut Names) {
        names.out.reset();
        let part = self.group.part(items.bytes, &mut names.text);
        names.is_whole = names.expander.print_slice(part, &mut names.out).is_ok();
    }
}
