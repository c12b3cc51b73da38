//! `cq -m`: runs a filter over its inputs, on the parallel driver.
//!
//! Threads work ahead on pieces of the input, and a piece may start or end inside a record. So a
//! draft guesses: it takes the records between the first and the last line that look like the start
//! of one. The commit, which runs in input order, takes the text before and after those. It uses
//! the draft only if the guess was right.

use std::ffi::OsStr;
use std::ops::ControlFlow;

use super::options::Key;
use crate::base::decimal;
use crate::base::diag::Diagnostic;
use crate::base::error::{Error, Result, Status};
use crate::base::input::Reader;
use crate::base::opts::{Args, Argument};
use crate::base::output::Writer;
use crate::base::text::{Position, Span, Text};
use crate::records::{detect, InputFormat, RecordFilter, RecordStream, Selector};
use crate::tools::context::{Context, STDIN};
use crate::tools::parallel::{self, Drafter};

pub(super) fn run(
    mut filter: RecordFilter,
    query: Text,
    args: &Args<Key>,
    context: &mut Context,
) -> Result<()> {
    let mut limit = args.number(Key::Limit, 0)?.unwrap_or(u64::MAX);
    if args.has(Key::Quiet) {
        limit = limit.min(1);
    }
    configure(&mut filter, args)?;
    let mut paths: Vec<&OsStr> = args.operands().map(Argument::path).collect();
    if paths.is_empty() {
        paths.push(STDIN.as_ref());
    }
    let mut selector = Selector::new(&filter, limit);
    let mut may_warn_of_each = args.has(Key::Each);
    for path in paths {
        if selector.has_enough() {
            break;
        }
        let mut reader = context
            .open(path)
            .map_err(|error| hint_if_meant_as_option(error, path))?;
        let format = detect(&mut reader, &filter, &mut context.out)?;
        if may_warn_of_each && !matches!(format, InputFormat::Json | InputFormat::Empty) {
            let message = "--each has no effect here, since the input is not JSON";
            let warning = Diagnostic::about(reader.source(), message).warning();
            context.out.report(&warning)?;
            may_warn_of_each = false;
        }
        let job = Job {
            format: &format,
            filter: &filter,
            limit,
        };
        job.run(&mut reader, args.threads, &mut selector, &mut context.out)?;
    }
    conclude(&selector, query, args, &mut context.out)
}

/// A missing file whose name starts with `-` was probably meant as something else.
fn hint_if_meant_as_option(error: Error, path: &OsStr) -> Error {
    match error {
        Error::Message(message) if path.as_encoded_bytes().starts_with(b"-") => message
            .hint("with -m the query is one argument, in quotes; and write -j 2, not -j2")
            .into(),
        _ => error,
    }
}

fn configure(filter: &mut RecordFilter, args: &Args<Key>) -> Result<()> {
    let names = |list| Argument::bytes(list).split(|&byte| byte == b',');
    let has_empty_name = |list: &_| names(*list).any(<[u8]>::is_empty);
    if let Some(list) = args.all(Key::Print).find(has_empty_name) {
        return Err(list.refuse("field names with commas between them").into());
    }
    if args.has(Key::Count) || args.has(Key::Quiet) {
        filter.print_nothing();
    } else if args.has(Key::Print) {
        filter.print_fields(args.all(Key::Print).flat_map(names));
    } else if args.has(Key::Json) {
        filter.print_json();
    }
    if let Some(member) = args.last(Key::Each) {
        filter.take_records_from(member.bytes());
    }
    Ok(())
}

fn conclude(selector: &Selector, query: Text, args: &Args<Key>, out: &mut Writer) -> Result<()> {
    if selector.matches() == 0 {
        out.raise(Status::No);
    }
    if args.has(Key::Count) && !args.has(Key::Quiet) {
        decimal::push(out.buffer(), selector.matches());
        out.end_line()?;
    }
    if selector.has_enough() {
        return Ok(());
    }
    let warnings = selector.closing_warnings(query);
    warnings.iter().try_for_each(|warning| out.report(warning))
}

/// The filtering of one input.
struct Job<'f> {
    format: &'f InputFormat,
    filter: &'f RecordFilter,
    limit: u64,
}

struct Draft<'f> {
    stream: RecordStream<'f>,
    selector: Selector<'f>,
    out: Writer<'static>,
    /// The part of the piece that was taken, and the position of its end.
    taken: Option<(Span, Position)>,
}

impl<'f> Drafter for Job<'f> {
    type Draft = Draft<'f>;

    fn new_draft(&self) -> Draft<'f> {
        Draft {
            stream: RecordStream::new(self.format, self.filter),
            selector: Selector::new(self.filter, self.limit),
            out: Writer::draft(),
            taken: None,
        }
    }

    fn draft(&self, piece: Text, draft: &mut Draft<'f>) {
        draft.selector.restart();
        draft.out.reset();
        let span = draft
            .stream
            .take_middle(piece, &mut draft.selector, &mut draft.out);
        draft.taken = span.map(|span| {
            // Counting the lines takes time, and is of no use if nothing follows.
            let has_rest = span.end < piece.bytes.len();
            let counted = if has_rest { span.end } else { 0 };
            (span, piece.start.after(&piece.bytes[..counted]))
        });
    }
}

impl Job<'_> {
    fn run(
        &self,
        reader: &mut Reader,
        threads: Option<u64>,
        selector: &mut Selector,
        out: &mut Writer,
    ) -> Result<()> {
        let mut stream = RecordStream::new(self.format, self.filter);
        if stream.takes_parts_of_lines() {
            // Split anywhere but inside a UTF-8 character, which would upset the column numbers.
            reader
                .split_long_lines(|line| line.iter().rposition(|b| b & 0xc0 != 0x80).unwrap_or(0));
        }
        parallel::run(reader, out, threads, self, |piece, draft, out| {
            commit(piece, draft, &mut stream, selector, out)
        })?;
        match selector.has_enough() {
            true => Ok(()),
            false => stream.finish(reader.pending(), selector, out),
        }
    }
}

fn commit(
    piece: Text,
    draft: Option<&mut Draft>,
    stream: &mut RecordStream,
    selector: &mut Selector,
    out: &mut Writer,
) -> Result<ControlFlow<()>> {
    let Some(Draft {
        selector: drafted,
        out: output,
        taken: Some((span, end)),
        ..
    }) = draft
    else {
        return stream.feed(piece, true, selector, out);
    };
    let (head, mut rest) = piece.split_at(span.start);
    if stream.feed(head, false, selector, out)?.is_break() {
        return Ok(ControlFlow::Break(()));
    }
    if stream.can_use_middle(drafted.matches()) && selector.try_to_add(drafted) {
        out.write(output.buffer())?;
        (rest.bytes, rest.start) = (&piece.bytes[span.end..], *end);
    }
    stream.feed(rest, true, selector, out)
}
