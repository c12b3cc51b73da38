//! `rangestr`: lists, tests and respells resource counts.

use super::context::{inputs, Context, Input};
use super::Tool;
use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::error::{Result, Status};
use crate::base::json;
use crate::base::opts::{Args, Command, Offer, Opt};
use crate::base::output::Writer;
use crate::base::sequence::{Sequence, SequenceWriter};
use crate::base::text::{Source, Text};
use crate::range::{self, Count, Run};

impl Tool {
    /// `rangestr`: lists, tests and respells resource counts such as `1-64:2:*`.
    pub const RANGESTR: Tool = Tool {
        name: "rangestr",
        start: |arguments, context| super::start(&COMMAND, run, arguments, context),
    };
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key {
    File,
    Delimiter,
    Limit,
    Max,
    Count,
    Contains,
    Fit,
    Short,
    Full,
    Json,
    Pretty,
    Check,
    Infer,
}

const OPTIONS: &[(Key, Opt)] = &[
    (
        Key::File,
        Opt::new("f", "file", "read counts from FILE, one a line")
            .value("FILE")
            .offer(Offer::Files)
            .details("It may be repeated, and `-` is standard input."),
    ),
    (
        Key::Delimiter,
        Opt::new(
            "d",
            "delimiter",
            "list a count on one line, with S between the values",
        )
        .value("S")
        .details("In S, `\\n`, `\\t` and `\\\\` stand for a newline, a tab and a backslash."),
    ),
    (
        Key::Limit,
        Opt::new("", "limit", "list at most the first N values of each count").value("N"),
    ),
    (
        Key::Max,
        Opt::new(
            "",
            "max",
            "leave out values above N when listing or counting",
        )
        .value("N"),
    ),
    (
        Key::Count,
        Opt::new("c", "count", "print the number of values"),
    ),
    (
        Key::Contains,
        Opt::new(
            "",
            "contains",
            "print nothing; status 1 unless every count has N",
        )
        .value("N"),
    ),
    (
        Key::Fit,
        Opt::new("", "fit", "print the largest value that is not above N").value("N"),
    ),
    (
        Key::Short,
        Opt::new("", "short", "print the shortest spelling"),
    ),
    (
        Key::Full,
        Opt::new("", "full", "print the spelling that has every part"),
    ),
    (
        Key::Json,
        Opt::new(
            "",
            "json",
            "print the count as a job specification holds it",
        ),
    ),
    (
        Key::Pretty,
        Opt::new("", "pretty", "indent the output of --json"),
    ),
    (
        Key::Check,
        Opt::new("", "check", "print nothing; report every invalid count"),
    ),
    (
        Key::Infer,
        Opt::new(
            "",
            "infer",
            "find the count whose values are the given numbers",
        ),
    ),
];

static COMMAND: Command<Key> = Command {
    name: "rangestr",
    about: "List, test and respell resource counts: 4, 2-16, 4+:4, 1-64:2:*, 1,4-6.",
    usage: &["[OPTION]... [COUNT]...", "--infer [OPTION]... [NUMBER]..."],
    options: &[OPTIONS],
    has_threads: false,
    operands: Offer::Nothing,
    file_operands_with: &[],
    is_operand: |_| false,
    examples: &[
        "rangestr -d, '1-64:2:*'      # 1,2,4,8,16,32,64",
        "rangestr --fit 30 4+:4       # 28",
        "rangestr --infer 2 4 8 16    # 2-16:2:*",
    ],
    manual: include_str!("../../man/rangestr.1"),
};

/// What is done with each count.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    List,
    Count,
    Contains(u64),
    Fit(u64),
    Short,
    Full,
    Json,
    PrettyJson,
    Check,
}

fn choose_mode(args: &Args<Key>) -> Result<Mode> {
    use Key::*;
    const NOT_LISTING: &[Key] = &[Count, Contains, Fit, Short, Full, Json, Check, Infer];
    let mode = args.one_of(&[Count, Contains, Fit, Short, Full, Json, Check])?;
    args.forbid(Delimiter, NOT_LISTING)?;
    args.forbid(Limit, NOT_LISTING)?;
    args.forbid(Max, &[Contains, Fit, Short, Full, Json, Check, Infer])?;
    args.require(Pretty, Json)?;
    let number = |key| args.number(key, 0).map(Option::unwrap_or_default);
    Ok(match mode {
        Some(Count) => Mode::Count,
        Some(Contains) => Mode::Contains(number(Contains)?),
        Some(Fit) => Mode::Fit(number(Fit)?),
        Some(Full) => Mode::Full,
        Some(Json) if args.has(Pretty) => Mode::PrettyJson,
        Some(Json) => Mode::Json,
        Some(Check) => Mode::Check,
        None if !args.has(Infer) => Mode::List,
        _ => Mode::Short,
    })
}

fn run(args: &Args<Key>, context: &mut Context) -> Result<()> {
    let mut job = Job::new(args)?;
    let mut scratch = Vec::new();
    let goes_on = job.mode == Mode::Check;
    let settle = |result, out: &mut Writer| if goes_on { out.recover(result) } else { result };
    let mut answer = |text: Text, out: &mut Writer| {
        let result = match Count::parse(text.bytes, &mut scratch) {
            Ok(count) => job.answer(count, text, out),
            Err(fault) => Err(fault.within(text).into()),
        };
        settle(result, out)
    };
    if args.has(Key::Infer) {
        let spelling = range::infer(read_numbers(args, context)?);
        if spelling.is_empty() {
            context.out.raise(Status::No);
            return Ok(());
        }
        return answer(
            Text::new(&spelling, Source::Named(b"--infer")),
            &mut context.out,
        );
    }
    for input in inputs(args, Key::File) {
        let result = match input {
            Input::Operand(operand) => answer(operand.text(), &mut context.out),
            Input::File(path) => context.open(path).and_then(|mut reader| {
                json::each_entry(
                    &mut reader,
                    &mut context.out,
                    range::DEPTH_LIMIT,
                    &mut answer,
                )
            }),
        };
        settle(result, &mut context.out)?;
    }
    Ok(())
}

fn read_numbers(args: &Args<Key>, context: &mut Context) -> Result<Vec<u64>> {
    let mut numbers = Vec::new();
    let mut add = |text: Text| {
        range::push_numbers(&mut numbers, text.bytes).map_err(|fault| fault.within(text))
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

struct Job {
    mode: Mode,
    limit: Option<u64>,
    max: Option<u64>,
    /// Writes each value after the delimiter.
    sequences: SequenceWriter,
    compact_json: Vec<u8>,
}

impl Job {
    fn new(args: &Args<Key>) -> Result<Self> {
        let delimiter = args.last(Key::Delimiter).map(|value| value.delimiter());
        let mut sequences = SequenceWriter::default();
        sequences.surround(&[delimiter.as_deref().unwrap_or(b"\n")], &[]);
        Ok(Job {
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
        if !self.is_met_by(count) {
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
                return match self.list(values, out)? {
                    1.. if is_endless => refuse(
                        "the next value is above 2^64-1",
                        "give --max, or a smaller --limit",
                    ),
                    _ => Ok(()),
                };
            }
            Mode::Count => decimal::push(out.buffer(), values.map(Run::length).sum::<u64>()),
            Mode::Fit(ceiling) => match count.fit(ceiling) {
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
    fn is_met_by(&self, count: Count) -> bool {
        match (self.mode, self.max) {
            (Mode::Contains(value), _) => count.fit(value) == Some(value),
            (Mode::Fit(ceiling), _) | (_, Some(ceiling)) => count.runs(ceiling).next().is_some(),
            _ => true,
        }
    }

    /// Lists the values, and says how many more the limit would have allowed.
    fn list(&mut self, values: impl Iterator<Item = Run>, out: &mut Writer) -> Result<u64> {
        let limit = self.limit.unwrap_or(u64::MAX);
        let mut room = limit;
        for run in values {
            let Some(run) = run.take(room) else { break };
            let Run { first, last, step } = run;
            let mut next = Some(first);
            if room == limit {
                decimal::push(out.buffer(), first);
                next = first.checked_add(step);
            }
            if let Some(first) = next {
                self.sequences.write(
                    Sequence {
                        first,
                        last,
                        step,
                        width: 0,
                    },
                    out,
                )?;
            }
            room -= run.length();
        }
        if room < limit {
            out.end_line()?;
        }
        Ok(room)
    }
}
