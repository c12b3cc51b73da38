//! The command line of `cq`.

use bstr::ByteSlice;

use crate::base::error::Result;
use crate::base::opts::{Args, Argument, Command, Offer, Opt};
use crate::query::{is_connective, QuerySyntax};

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
    Json,
    Each,
}

const OPTIONS: &[(Key, Opt)] = &[
    (
        Key::Match,
        Opt::new("m", "match", "print the records that satisfy QUERY")
            .value("QUERY")
            .details("The operands are then files, and `-` is standard input.")
            .heading("Filtering records"),
    ),
    (
        Key::Print,
        Opt::new("", "print", "print these fields instead of the whole record")
            .value("FIELDS")
            .details("Put commas between the names, or repeat the option."),
    ),
    (
        Key::Json,
        Opt::new("", "json", "print each match as a JSON object")
            .details("The keys are those of the input, and each value is a string or null."),
    ),
    (
        Key::Count,
        Opt::new("c", "count", "print only the number of matches"),
    ),
    (
        Key::Quiet,
        Opt::new("q", "quiet", "print nothing, and stop at the first match"),
    ),
    (
        Key::Limit,
        Opt::new("", "limit", "stop after N matches").value("N"),
    ),
    (
        Key::Each,
        Opt::new("", "each", "take the records from this member of the JSON")
            .value("FIELD")
            .details(
                "Use `--each jobs` for `squeue --json`, `flux jobs --json` and `qstat -f -F json`, \
                 and `--each nodes` for `scontrol --json show nodes`.",
            ),
    ),
    (
        Key::File,
        Opt::new("f", "file", "read queries from FILE, one a line")
            .value("FILE")
            .offer(Offer::Files)
            .details("It may be repeated, and `-` is standard input.")
            .heading("Compiling queries"),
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
        Opt::new("", "check", "print nothing; report every invalid query and value"),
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
            )
            .heading("Reading a query"),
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
];

pub(super) static COMMAND: Command<Key> = Command {
    name: "cq",
    about: "Filter nodes and jobs with a query, or compile it to a Flux constraint.",
    usage: &[
        "-m QUERY [OPTION]... [FILE]...",
        "[OPTION]... [QUERY]...",
        "--decompile [OPTION]... [JSON]...",
    ],
    options: &[OPTIONS],
    has_threads: true,
    operands: Offer::Nothing,
    file_operands_with: &[Key::Match],
    is_operand: is_negated_term,
    foreign_options: &[],
    examples: &[
        "scontrol show nodes | cq -m 'state:idle -state:drain' --print nodename",
        "squeue | cq -m 'user:ana time:>1d nodelist:n[1-4]'",
        "cq --preset requires 'gpu|big -host:n[1-4]'",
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
    // No valid query starts with `--`, and `cq -m --print name QUERY` is an easy slip.
    if let Some(query) = args.last(Key::Match) {
        if query.bytes().starts_with(b"--") {
            let hint = "put the other options after the query";
            return Err(query.refuse("a query").hint(hint).into());
        }
    }
    args.one_of(&[Key::Pretty, Key::Decompile, Key::Check, Key::Match])?;
    for key in [
        Key::Count,
        Key::Quiet,
        Key::Limit,
        Key::Print,
        Key::Json,
        Key::Each,
    ] {
        args.require(key, Key::Match)?;
    }
    args.forbid(Key::File, &[Key::Match])?;
    args.forbid(Key::Json, &[Key::Count, Key::Print])?;
    args.forbid(Key::Count, &[Key::Print])
}

pub(super) fn syntax(args: &Args<Key>) -> Result<QuerySyntax> {
    let mut syntax = match args.has(Key::Preset) {
        true => QuerySyntax::requires(),
        false => QuerySyntax::plain(),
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

fn alias(value: &Argument) -> Result<(Vec<u8>, Vec<u8>)> {
    match value.bytes().split_once_str("=") {
        Some((from @ [_, ..], to @ [_, ..])) => Ok((from.to_vec(), operator(to, value)?)),
        _ => Err(value.refuse("FROM=TO").into()),
    }
}

/// Checks an operator's `name`, which is in `value`.
fn operator(name: &[u8], value: &Argument) -> Result<Vec<u8>> {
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
