//! `rangestr`: lists, tests and respells resource counts.

mod options;

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use self::options::{choose_mode, Key, Mode, COMMAND};
use super::context::{inputs, Context, Input};
use super::Tool;
use crate::base::decimal;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::error::{Result, Status};
use crate::base::json;
use crate::base::opts::Args;
use crate::base::output::Writer;
use crate::base::sequence::{Sequence, SequenceWriter};
use crate::base::text::{Source, Text};
use crate::range::{self, Count, SteppedRun};

impl Tool {
    /// `rangestr`: lists, tests and respells resource counts such as `1-64:2:*`.
    pub const RANGESTR: Tool = Tool {
        name: "rangestr",
        start: |arguments, context| super::start(&COMMAND, run, arguments, context),
    };
}

fn run(args: &Args<Key>, context: &mut Context) -> Result<()> {
    let mut answerer = Answerer::new(args)?;
    let mut scratch = Vec::new();
    // Only --check goes on after an error.
    let goes_on = answerer.mode == Mode::Check;
    let after_error = |result, out: &mut Writer| if goes_on { out.recover(result) } else { result };
    let mut answer = |text: Text, out: &mut Writer| {
        let result = match Count::parse(text.bytes, &mut scratch) {
            Ok(count) => answerer.answer(count, text, out),
            Err(fault) => Err(explain(fault, text).into()),
        };
        after_error(result, out)
    };
    if args.has(Key::Infer) {
        let spelling = range::infer(read_numbers(args, context)?);
        if spelling.is_empty() {
            context.out.raise(Status::No);
            return Ok(());
        }
        let text = Text::new(&spelling, Source::Named(b"--infer"));
        return answer(text, &mut context.out);
    }
    for input in inputs(args, Key::File) {
        let result = match input {
            Input::Operand(operand) => answer(operand.text(), &mut context.out),
            Input::File(path) => context.open(path).and_then(|mut reader| {
                let out = &mut context.out;
                json::each_entry(&mut reader, out, range::DEPTH_LIMIT, &mut answer)
            }),
        };
        after_error(result, &mut context.out)?;
    }
    Ok(())
}

/// Places a fault in `text`, and adds a hint if that is an operand which names a file.
fn explain(fault: Fault, text: Text) -> Diagnostic {
    let is_operand = matches!(text.source, Source::Argument(_));
    let diagnostic = fault.within(text);
    match is_operand && Path::new(OsStr::from_bytes(text.bytes)).is_file() {
        true => diagnostic.hint("to read this file, put -f before its name"),
        false => diagnostic,
    }
}

fn read_numbers(args: &Args<Key>, context: &mut Context) -> Result<Vec<u64>> {
    let mut numbers = Vec::new();
    let mut add = |text: Text| {
        range::push_numbers(&mut numbers, text.bytes).map_err(|fault| explain(fault, text))
    };
    for input in inputs(args, Key::File) {
        match input {
            Input::Operand(operand) => add(operand.text())?,
            Input::File(path) => {
                let mut reader = context.open(path)?;
                while let Some(line) = reader.next_line(&mut context.out)? {
                    add(line)?;
                }
            }
        }
    }
    Ok(numbers)
}

/// Prints what the options ask about each count.
struct Answerer {
    mode: Mode,
    limit: Option<u64>,
    max: Option<u64>,
    /// Writes each value after the delimiter.
    sequences: SequenceWriter,
    compact_json: Vec<u8>,
}

impl Answerer {
    fn new(args: &Args<Key>) -> Result<Self> {
        let delimiter = args.last(Key::Delimiter).map(|value| value.delimiter());
        let mut sequences = SequenceWriter::default();
        sequences.surround(&[delimiter.as_deref().unwrap_or(b"\n")], &[]);
        Ok(Answerer {
            mode: choose_mode(args)?,
            limit: args.number(Key::Limit, 0)?,
            max: args.number(Key::Max, 0)?,
            sequences,
            compact_json: Vec::new(),
        })
    }

    fn answer(&mut self, count: Count, text: Text, out: &mut Writer) -> Result<()> {
        let is_endless = count.is_open() && self.max.is_none();
        let refuse = |message: &str, hint: &str| {
            let start = text.bytes.len() - text.bytes.trim_ascii_start().len();
            let fault = Fault::new(start..text.bytes.trim_ascii_end().len(), message);
            Err(fault.hint(hint).within(text).into())
        };
        if !self.has_wanted_value(count) {
            out.raise(Status::No);
        }
        let values = count.runs(self.max.unwrap_or(u64::MAX));
        match self.mode {
            Mode::List if is_endless && self.limit.is_none() => {
                return refuse("an open range has no last value", "give --limit or --max");
            }
            Mode::Count if is_endless => {
                return refuse("an open range cannot be counted", "give --max");
            }
            Mode::List => {
                let unused_limit = self.list(values, out)?;
                if unused_limit > 0 && is_endless {
                    let hint = "give --max, or a smaller --limit";
                    return refuse("the next value is above 2^64-1", hint);
                }
                return Ok(());
            }
            Mode::Count => decimal::push(out.buffer(), values.map(SteppedRun::length).sum::<u64>()),
            Mode::Fit(ceiling) => match count.largest_up_to(ceiling) {
                Some(value) => decimal::push(out.buffer(), value),
                None => return Ok(()),
            },
            Mode::Short => count.push_short(out.buffer()),
            Mode::Full => count.push_full(out.buffer()),
            Mode::Json => count.push_json(out.buffer()),
            Mode::PrettyJson => {
                self.compact_json.clear();
                count.push_json(&mut self.compact_json);
                json::write_indented(out, &self.compact_json)?;
            }
            Mode::Contains(_) | Mode::Check => return Ok(()),
        }
        out.end_line()
    }

    /// Whether the count has a value of the kind that the options ask for.
    fn has_wanted_value(&self, count: Count) -> bool {
        match (self.mode, self.max) {
            (Mode::Contains(value), _) => count.largest_up_to(value) == Some(value),
            (Mode::Fit(ceiling), _) | (_, Some(ceiling)) => count.runs(ceiling).next().is_some(),
            _ => true,
        }
    }

    /// Lists the values, and returns how many more `--limit` would have allowed.
    fn list(&mut self, values: impl Iterator<Item = SteppedRun>, out: &mut Writer) -> Result<u64> {
        let limit = self.limit.unwrap_or(u64::MAX);
        let mut room = limit;
        for run in values {
            let Some(run) = run.take(room) else { break };
            let SteppedRun { first, last, step } = run;
            let mut next = Some(first);
            // The very first value has no delimiter before it.
            if room == limit {
                decimal::push(out.buffer(), first);
                next = first.checked_add(step);
            }
            if let Some(first) = next {
                let rest = Sequence {
                    first,
                    last,
                    step,
                    width: 0,
                };
                self.sequences.write(rest, out)?;
            }
            room -= run.length();
        }
        if room < limit {
            out.end_line()?;
        }
        Ok(room)
    }
}
