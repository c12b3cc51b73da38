//! `cq -m`: runs a filter over its inputs, on the parallel driver.
//!
//! A piece of input may start or end inside a record, so a draft guesses: it takes the lines from
//! the first to the last that looks like the start of one. The commit takes what lies round them,
//! and uses the draft only if the guess turns out right.

use std::ffi::OsStr;
use std::ops::ControlFlow;

use super::options::Key;
use crate::base::decimal;
use crate::base::diag::Diagnostic;
use crate::base::error::{Error, Result, Status};
use crate::base::input::Reader;
use crate::base::opts::{Args, Value};
use crate::base::output::Writer;
use crate::base::text::{Position, Span, Text};
use crate::query::trim_start;
use crate::records::{Filter, Format, Sieve, Stream};
use crate::tools::context::{Context, STDIN};
use crate::tools::parallel::{self, Drafter};

pub(super) fn run(mut filter: Filter, args: &Args<Key>, context: &mut Context) -> Result<()> {
    let mut limit = args.number(Key::Limit, 0)?.unwrap_or(u64::MAX);
    if args.has(Key::Quiet) {
        limit = limit.min(1);
    }
    configure(&mut filter, args)?;
    let mut paths: Vec<&OsStr> = args.operands().map(Value::path).collect();
    if paths.is_empty() {
        paths.push(STDIN.as_ref());
    }
    let mut sieve = Sieve::new(&filter, limit);
    let mut doubts_each = args.has(Key::Each);
    for path in paths {
        if sieve.has_enough() {
            break;
        }
        let mut reader = context.open(path).map_err(|error| explain(error, path))?;
        let format = Format::detect(&mut reader, &mut context.out)?;
        let is_empty = trim_start(reader.pending().bytes).is_empty();
        if doubts_each && format == Format::KeyValue && !is_empty {
            let message = "--each has no effect here, since the input is not JSON";
            let warning = Diagnostic::about(reader.source(), message).warning();
            context.out.report(&warning)?;
            doubts_each = false;
        }
        let job = Job {
            format,
            filter: &filter,
            limit,
        };
        job.run(&mut reader, args.threads, &mut sieve, &mut context.out)?;
    }
    conclude(&sieve, args, &mut context.out)
}

/// A missing file whose name starts with `-` was probably meant as something else.
fn explain(error: Error, path: &OsStr) -> Error {
    match error {
        Error::Message(message) if path.as_encoded_bytes().starts_with(b"-") => message
            .hint("with -m the query is one argument, in quotes; and write -j 2, not -j2")
            .into(),
        _ => error,
    }
}

fn configure(filter: &mut Filter, args: &Args<Key>) -> Result<()> {
    let names = |list| Value::bytes(list).split(|&byte| byte == b',');
    let has_empty_name = |list: &_| names(*list).any(<[u8]>::is_empty);
    if let Some(list) = args.all(Key::Print).find(has_empty_name) {
        return Err(list.refuse("field names with commas between them").into());
    }
    if args.has(Key::Count) || args.has(Key::Quiet) {
        filter.print_nothing();
    } else if args.has(Key::Print) {
        filter.print_fields(args.all(Key::Print).flat_map(names));
    }
    if let Some(array) = args.last(Key::Each) {
        filter.look_inside(array.bytes());
    }
    Ok(())
}

fn conclude(sieve: &Sieve, args: &Args<Key>, out: &mut Writer) -> Result<()> {
    if sieve.matches() == 0 {
        out.raise(Status::No);
    }
    if args.has(Key::Count) && !args.has(Key::Quiet) {
        decimal::push(out.buffer(), sieve.matches());
        out.end_line()?;
    }
    match sieve.missing_fields() {
        Some(warning) if !sieve.has_enough() => out.report(&warning),
        _ => Ok(()),
    }
}

/// The filtering of one input.
struct Job<'f> {
    format: Format,
    filter: &'f Filter,
    limit: u64,
}

struct Draft<'f> {
    sieve: Sieve<'f>,
    out: Writer<'static>,
    /// The part of the piece that was taken, and the position of its end.
    taken: Option<(Span, Position)>,
}

impl<'f> Drafter for Job<'f> {
    type Draft = Draft<'f>;

    fn new_draft(&self) -> Draft<'f> {
        Draft {
            sieve: Sieve::new(self.filter, self.limit),
            out: Writer::draft(),
            taken: None,
        }
    }

    fn draft(&self, piece: Text, draft: &mut Draft<'f>) {
        draft.sieve.restart();
        draft.out.reset();
        draft.taken = self.format.likely_records(piece).and_then(|span| {
            let records = &piece.bytes[span.clone()];
            let is_whole = self
                .format
                .take_whole(records, &mut draft.sieve, &mut draft.out);
            is_whole.then(|| (span.clone(), piece.start.after(&piece.bytes[..span.end])))
        });
    }
}

impl Job<'_> {
    fn run(
        &self,
        reader: &mut Reader,
        threads: Option<u64>,
        sieve: &mut Sieve,
        out: &mut Writer,
    ) -> Result<()> {
        // Anywhere but inside a character, which would upset the counting of columns.
        reader.split_long_lines(|line| line.iter().rposition(|b| b & 0xc0 != 0x80).unwrap_or(0));
        let mut stream = Stream::new(self.format);
        parallel::run(reader, out, threads, self, |piece, draft, out| {
            commit(piece, draft, &mut stream, sieve, out)
        })?;
        match sieve.has_enough() {
            true => Ok(()),
            false => stream.finish(reader.pending(), sieve, out),
        }
    }
}

fn commit(
    piece: Text,
    draft: Option<&mut Draft>,
    stream: &mut Stream,
    sieve: &mut Sieve,
    out: &mut Writer,
) -> Result<ControlFlow<()>> {
    let Some(Draft {
        sieve: drafted,
        out: output,
        taken: Some((span, end)),
    }) = draft
    else {
        return stream.feed(piece, true, sieve, out);
    };
    let (head, mut rest) = piece.split_at(span.start);
    if stream.feed(head, false, sieve, out)?.is_break() {
        return Ok(ControlFlow::Break(()));
    }
    if stream.is_between_records() && sieve.try_to_add(drafted) {
        out.write(output.buffer())?;
        (rest.bytes, rest.start) = (&piece.bytes[span.end..], *end);
    }
    stream.feed(rest, true, sieve, out)
}
