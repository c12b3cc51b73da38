//! `-b`: reads what hosts have answered, and prints each answer once.

use memchr::memrchr;

use super::options::Key;
use super::plan::Plan;
use super::reader::HostReader;
use crate::base::decimal;
use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::input::Reader;
use crate::base::lanes;
use crate::base::opts::Args;
use crate::base::output::Writer;
use crate::base::text::{Position, Text};
use crate::hostlist::flow::{into_result, Flow};
use crate::hostlist::gather::{AnswerLayout, Gatherer, LineKind};
use crate::hostlist::parse::Warnings;
use crate::hostlist::term::Term;
use crate::tools::context::{Context, Input};

pub(super) fn run(
    args: &Args<Key>,
    plan: &Plan,
    reader: &HostReader,
    inputs: &[Input],
    context: &mut Context,
) -> Result<()> {
    let mut gatherer = Gatherer::new(reader.syntax, plan.restrictions().collect());
    for input in inputs {
        let Input::File(path) = input else {
            unreachable!("operands have been refused")
        };
        let mut lines = context.open(path)?;
        add_whole_lines(&mut lines, &mut gatherer, &mut context.out)?;
        let rest = lines.pending();
        warn_of_returns(rest, reader, &mut context.out)?;
        into_result(add_line(rest.bytes, &mut gatherer, &mut context.out))?;
    }
    if let Some((first_host, name)) = plan.first_host.as_ref().zip(gatherer.first_host()) {
        first_host.note(&Term::name(name));
    }
    let (answers, out) = (gatherer.finish(), &mut context.out);
    if args.has(Key::Count) {
        decimal::push(out.buffer(), answers.count() as u64);
        return out.end_line();
    }
    let layout = match args.has(Key::Lines) {
        true => AnswerLayout::Labels,
        false => AnswerLayout::Headings,
    };
    into_result(answers.print(layout, plan.dialect, out))
}

/// The reader's own lines will not do, since here a lone CR is text, as in a progress bar.
fn add_whole_lines(reader: &mut Reader, gatherer: &mut Gatherer, out: &mut Writer) -> Result<()> {
    let mut searched = 0;
    while reader.fill(out)? {
        let bytes = reader.pending().bytes;
        let length = memrchr(b'\n', &bytes[searched..]).map_or(0, |last| searched + last + 1);
        into_result(add_lines(&bytes[..length], gatherer, out))?;
        searched = bytes.len() - length;
        reader.consume(length);
    }
    Ok(())
}

/// Warns of an input whose lines all end in CR alone, which makes it the answer of one host.
/// `rest` is what follows the last LF.
fn warn_of_returns(rest: Text, reader: &HostReader, out: &mut Writer) -> Result<()> {
    let is_whole_input = rest.start == Position::START;
    if !is_whole_input || !matches!(rest.bytes, [lines @ .., b'\r'] if lines.contains(&b'\r')) {
        return Ok(());
    }
    let message = "the lines end in CR alone, and are read as one line";
    let warning =
        || Diagnostic::about(rest.source, message).hint("convert them with tr '\\r' '\\n'");
    reader.warn(Warnings::LONE_RETURNS, warning, out)
}

/// Each of `lines` ends with a LF.
fn add_lines(mut lines: &[u8], gatherer: &mut Gatherer, out: &mut Writer) -> Flow {
    while !lines.is_empty() {
        let (line, rest) = lines.split_at(lanes::length_before(lines, b'\n'));
        add_line(line.strip_suffix(b"\r").unwrap_or(line), gatherer, out)?;
        lines = &rest[1..];
    }
    Ok(())
}

#[inline(always)]
fn add_line(line: &[u8], gatherer: &mut Gatherer, out: &mut Writer) -> Flow {
    if gatherer.add_line(line)? == LineKind::Stray {
        out.copy_to_stderr(line)?;
    }
    Ok(())
}
