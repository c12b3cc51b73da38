//! The parallel driver for the usual job, in which every line is answered by itself.

use std::ops::ControlFlow;

use super::driver::{self, Drafter};
use crate::base::error::{Result, Status};
use crate::base::input::Reader;
use crate::base::output::Writer;
use crate::base::text::{Position, Text};

/// Calls `answer` for each remaining line of `reader`, as if in order and on one thread.
///
/// `answer` may be called twice for a line: an error, a message or a very long output ends a
/// draft, and the lines from there on are answered again in their turn. So it must have no effect
/// but on the writer, and its scratch storage must not carry meaning from line to line.
pub(crate) fn each_line<S: Send>(
    reader: &mut Reader,
    out: &mut Writer,
    threads: Option<u64>,
    new_scratch: impl Fn() -> S + Sync,
    answer: impl Fn(Text, &mut S, &mut Writer) -> Result<()> + Sync,
) -> Result<()> {
    let mut scratch = new_scratch();
    let job = LineJob {
        new_scratch,
        answer,
    };
    driver::run(reader, out, threads, &job, |mut piece, draft, out| {
        if let Some(draft) = draft {
            out.raise(draft.status);
            out.write(&draft.out.buffer()[..draft.written])?;
            piece.bytes = &piece.bytes[draft.read..];
            piece.start = draft.resume;
        }
        for line in piece.lines() {
            (job.answer)(line, &mut scratch, out)?;
        }
        Ok(ControlFlow::Continue(()))
    })
}

struct LineJob<N, A> {
    new_scratch: N,
    answer: A,
}

/// The answers to the first lines of a piece; usually to all of them.
struct AnsweredLines<S> {
    scratch: S,
    out: Writer<'static>,
    /// How much of the piece is answered, and by how much of the output.
    read: usize,
    written: usize,
    status: Status,
    resume: Position,
}

impl<S: Send, N, A> Drafter for LineJob<N, A>
where
    N: Fn() -> S + Sync,
    A: Fn(Text, &mut S, &mut Writer) -> Result<()> + Sync,
{
    type Draft = AnsweredLines<S>;

    fn new_draft(&self) -> AnsweredLines<S> {
        AnsweredLines {
            scratch: (self.new_scratch)(),
            out: Writer::draft(),
            read: 0,
            written: 0,
            status: Status::Done,
            resume: Position::START,
        }
    }

    fn draft(&self, piece: Text, draft: &mut AnsweredLines<S>) {
        draft.out.reset();
        let mut lines = piece.lines();
        let unanswered = loop {
            let rest = lines.rest();
            draft.written = draft.out.buffer().len();
            draft.status = draft.out.status();
            let Some(line) = lines.next() else { break rest };
            if (self.answer)(line, &mut draft.scratch, &mut draft.out).is_err() {
                break rest;
            }
        };
        draft.read = piece.bytes.len() - unanswered.bytes.len();
        draft.resume = unanswered.start;
    }
}
