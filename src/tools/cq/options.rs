//! The command line of `cq`.

use bstr::ByteSlice;

use crate::base::error::Result;
use crate::base::opts::{Args, Command, Offer, Opt, Value};
use crate::query::{is_connective, Syntax};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    File,
    Default,
    Alias,
    Split,
    Combine,
    Preset,
    Pretty,
    Decompile,
    Check,
    Match,
    Count,
    Quiet,
    Limit,
    Print,
    Each,
}

const OPTIONS: &[(Key, Opt)] = &[
    (
        Key::File,
        Opt::new("f", "file", "read queries from FILE, one a line")
            .value("FILE")
            .offer(Offer::Files)
            .details("It may be repeated, and `-` is standard input."),
    ),
    (
        Key::Default,
        Opt::new("", "default", "give OP to each term that has no operator")
            .value("OP")
            .details("Without this option it is `name`. If OP is empty, such a term is an error."),
    ),
    (
        Key::Alias,
        Opt::new("", "alias", "read the operator FROM as TO")
            .value("FROM=TO")
            .details("It may be repeated. TO is not looked up again."),
    ),
    (
        Key::Split,
        Opt::new("", "split", "cut the operand of OP into values at commas")
            .value("OP")
            .details("Empty values are kept. It may be repeated."),
    ),
    (
        Key::Combine,
        Opt::new("", "combine", "merge two OP terms that AND joins")
            .value("OP")
            .details(
                "It is meant for operators that need all of their values to hold, as \
                 `properties` does. It may be repeated.",
            ),
    ),
    (
        Key::Preset,
        Opt::new("", "preset", "start from known settings: requires")
            .value("NAME")
            .offer(Offer::Choices(&["requires"]))
            .details(
                "These are the settings of `flux submit --requires`. The default operator is \
                 `properties`, which is split and combined; `host` and `hosts` stand for \
                 `hostlist`, and `rank` for `ranks`. Other options add to this or override \
                 it, wherever they stand.",
            ),
    ),
    (
        Key::Pretty,
        Opt::new("", "pretty", "indent the JSON of a compiled query"),
    ),
    (
        Key::Decompile,
        Opt::new("", "decompile", "print a query instead of JSON"),
    ),
    (
        Key::Check,
        Opt::new(
            "",
            "check",
            "print nothing; report every invalid query and value",
        ),
    ),
    (
        Key::Match,
        Opt::new("m", "match", "print the records that satisfy QUERY").value("QUERY"),
    ),
    (
        Key::Count,
        Opt::new("c", "count", "with -m, print only the number of matches"),
    ),
    (
        Key::Quiet,
        Opt::new(
            "q",
            "quiet",
            "with -m, print nothing and stop at the first match",
        ),
    ),
    (
        Key::Limit,
        Opt::new("", "limit", "with -m, stop after N matches").value("N"),
    ),
    (
        Key::Print,
        Opt::new(
            "",
            "print",
            "with -m, print these fields instead of the record",
        )
        .value("FIELDS")
        .details("Commas separate the names. It may be repeated."),
    ),
    (
        Key::Each,
        Opt::new("", "each", "with -m, take the records from this array")
            .value("FIELD")
            .details(
                "Use `--each jobs` for `flux jobs --json`, and `--each nodes` for `scontrol \
                 --json show nodes`.",
            ),
    ),
];

pub(super) static COMMAND: Command<Key> = Command {
    name: "cq",
    about: "Compile constraint queries to JSON and back, or filter records with them.",
    usage: &[
        "[OPTION]... [QUERY]...",
        "--decompile [OPTION]... [JSON]...",
        "-m QUERY [OPTION]... [FILE]...",
    ],
    options: &[OPTIONS],
    has_threads: true,
    operands: Offer::Nothing,
    file_operands_with: &[Key::Match],
    is_operand: is_negated_term,
    examples: &[
        "cq --preset requires 'gpu|big -host:n[1-4]'",
        "cq -m 'state:idle cpus:64+ -properties:old' nodes.jsonl",
        "scontrol show nodes | cq -m 'state:drain' --print hostname,reason",
    ],
    manual: include_str!("../../../man/cq.1"),
};

/// Whether an argument with one leading `-` is anything but a cluster of our short options.
fn is_negated_term(argument: &[u8]) -> bool {
    match argument {
        [b'-', b'-', ..] => false,
        [b'-', flags @ .., last] => {
            !(flags.iter().all(|flag| b"chqV".contains(flag)) && b"chqVfjm".contains(last))
        }
        _ => false,
    }
}

pub(super) fn check_usage(args: &Args<Key>) -> Result<()> {
    args.one_of(&[Key::Pretty, Key::Decompile, Key::Check, Key::Match])?;
    for key in [Key::Count, Key::Quiet, Key::Limit, Key::Print, Key::Each] {
        args.require(key, Key::Match)?;
    }
    args.forbid(Key::File, &[Key::Match])?;
    args.forbid(Key::Count, &[Key::Print])
}

pub(super) fn syntax(args: &Args<Key>) -> Result<Syntax> {
    let mut syntax = match args.has(Key::Preset) {
        true => Syntax::requires(),
        false => Syntax::plain(),
    };
    for (key, value) in args.iter() {
        let whole = || operator(value.bytes(), value);
        match key {
            Some(Key::Default) => syntax.default = whole()?,
            Some(Key::Split) => syntax.split.extend([whole()?]),
            Some(Key::Combine) => syntax.combined.extend([whole()?]),
            Some(Key::Alias) => syntax.aliases.extend([alias(value)?]),
            _ => {}
        }
    }
    Ok(syntax)
}

fn alias(value: &Value) -> Result<(Vec<u8>, Vec<u8>)> {
    match value.bytes().split_once_str("=") {
        Some((from @ [_, ..], to @ [_, ..])) => Ok((from.to_vec(), operator(to, value)?)),
        _ => Err(value.refuse("FROM=TO").into()),
    }
}

/// Checks an operator's `name`, which is in `value`.
fn operator(name: &[u8], value: &Value) -> Result<Vec<u8>> {
    if is_connective(name) {
        return Err(value
            .refuse("an operator other than and, or and not")
            .into());
    }
    if !name.is_utf8() {
        return Err(value.refuse("UTF-8 text").into());
    }
    Ok(name.to_vec())
}
