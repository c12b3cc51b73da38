//! The command line of `rangestr`.

use crate::base::error::Result;
use crate::base::opts::{Args, Command, Offer, Opt};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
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
            .details("It may be repeated, and `-` is standard input.")
            .heading("Input"),
    ),
    (
        Key::Delimiter,
        Opt::new(
            "d",
            "delimiter",
            "list a count on one line, with TEXT between values",
        )
        .value("TEXT")
        .details("In it, `\\n`, `\\t` and `\\\\` stand for a newline, a tab and a backslash.")
        .heading("Listing the values"),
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
        Opt::new("c", "count", "print the number of values").heading("Asking about a count"),
    ),
    (
        Key::Contains,
        Opt::new("", "contains", "print nothing; status 1 if a count lacks N").value("N"),
    ),
    (
        Key::Fit,
        Opt::new("", "fit", "print the largest value that is not above N").value("N"),
    ),
    (
        Key::Check,
        Opt::new("", "check", "print nothing; report every invalid count"),
    ),
    (
        Key::Short,
        Opt::new("", "short", "print the shortest spelling").heading("Writing a count another way"),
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
        Key::Infer,
        Opt::new(
            "",
            "infer",
            "find the count whose values are the given numbers",
        ),
    ),
];

pub(super) static COMMAND: Command<Key> = Command {
    name: "rangestr",
    about: "List, test and respell resource counts: 4, 2-16, 4+:4, 1-64:2:*, 1,4-6.",
    usage: &["[OPTION]... [COUNT]...", "--infer [OPTION]... [NUMBER]..."],
    options: &[OPTIONS],
    has_threads: false,
    operands: Offer::Nothing,
    file_operands_with: &[],
    is_operand: |_| false,
    foreign_options: &[],
    examples: &[
        "rangestr -d, '1-64:2:*'      # 1,2,4,8,16,32,64",
        "rangestr --fit 30 4+:4       # 28",
        "rangestr --infer 2 4 8 16    # 2-16:2:*",
    ],
    manual: include_str!("../../../man/rangestr.1"),
};

/// What is done with each count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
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

pub(super) fn choose_mode(args: &Args<Key>) -> Result<Mode> {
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
