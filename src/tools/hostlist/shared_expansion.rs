//! Expands one group of very many items on several threads, as if its commas were line ends.
//!
//! Such a group is what hl-compress writes for a large cluster with gaps. It is one line, which the
//! parallel driver cannot cut, and on one thread it takes half as long again.

use std::ops::ControlFlow;

use memchr::memrchr;

use crate::base::error::Result;
use crate::base::input::{Reader, Stream};
use crate::base::output::Writer;
use crate::base::text::Text;
use crate::hostlist::expand::Expander;
use crate::hostlist::flow::{into_result, Flow};
use crate::hostlist::parse::Scanner;
use crate::hostlist::sink::Printing;
use crate::hostlist::Dialect;
use crate::tools::parallel::{self, Drafter};

/// Prints the hosts of a valid expression, each with the `terminator`. Its `parts` are the text up
/// to the `[`, the items, and the text from the `]` on. No item may depend on the first.
pub(super) fn run(
    parts: [&[u8]; 3],
    terminator: u8,
    threads: Option<u64>,
    out: &mut Writer,
) -> Result<()> {
    let [opening, items, closing] = parts;
    let job = Job {
        opening,
        closing,
        terminator,
    };
    let mut reader = Reader::new(Stream::Memory(items), b"").raw();
    reader.split_long_lines(|items| memrchr(b',', items).map_or(0, |comma| comma + 1));
    let mut in_turn = job.new_draft();
    parallel::run(&mut reader, out, threads, &job, |items, draft, out| {
        match draft.filter(|draft| draft.is_whole) {
            Some(draft) => out.write(draft.names.buffer())?,
            None => into_result(in_turn.items.expand(&job, items.bytes, out))?,
        }
        Ok(ControlFlow::Continue(()))
    })
}

struct Job<'a> {
    opening: &'a [u8],
    closing: &'a [u8],
    terminator: u8,
}

struct ItemExpander {
    expression: Vec<u8>,
    scanner: Scanner,
    expander: Expander,
}

impl ItemExpander {
    fn expand(&mut self, job: &Job, items: &[u8], out: &mut Writer) -> Flow {
        self.expression.clear();
        for part in [
            job.opening,
            items.strip_suffix(b",").unwrap_or(items),
            job.closing,
        ] {
            self.expression.extend_from_slice(part);
        }
        (self.scanner).scan_whole(&self.expression, &mut Printing(&mut self.expander, out))
    }
}

struct Draft {
    items: ItemExpander,
    names: Writer<'static>,
    is_whole: bool,
}

impl Drafter for Job<'_> {
    type Draft = Draft;

    fn new_draft(&self) -> Draft {
        let items = ItemExpander {
            expression: Vec::new(),
            scanner: Scanner::for_dialect(Dialect::Flux),
            expander: Expander::terminating(self.terminator),
        };
        Draft {
            items,
            names: Writer::draft(),
            is_whole: false,
        }
    }

    fn draft(&self, items: Text, draft: &mut Draft) {
        draft.names.reset();
        draft.is_whole = draft
            .items
            .expand(self, items.bytes, &mut draft.names)
            .is_ok();
    }
}
