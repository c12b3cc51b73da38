//! The command line of `pdi-eval`.

use crate::base::opts::{Command, Offer, Opt};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    Tree,
    Root,
    Define,
    Values,
    File,
    Lines,
    Quiet,
    Layout,
    Resolve,
    Check,
    Decode,
    Json,
    Pretty,
}

const OPTIONS: &[(Key, Opt)] = &[
    (
        Key::Tree,
        Opt::new("t", "tree", "read the tree from FILE")
            .value("FILE")
            .offer(Offer::Files)
            .details(
                "Without this option, `--layout` and `--resolve` read the tree from standard \
                 input, and so does `--check` if it has no operand.",
            )
            .heading("The tree"),
    ),
    (
        Key::Root,
        Opt::new("", "root", "take the tree from this part of the file")
            .value("PATH")
            .details("PATH is made of `.key` and `[index]` steps, such as `.sim.io[0]`."),
    ),
    (
        Key::Define,
        Opt::new("D", "define", "give a name a value")
            .value("NAME=VALUE")
            .details("It may be repeated. The last value for a name wins, and also overrides `--values`.")
            .heading("Values"),
    ),
    (
        Key::Values,
        Opt::new("", "values", "read values from a YAML or JSON mapping")
            .value("FILE")
            .offer(Offer::Files)
            .details("It may be repeated, and a later file wins."),
    ),
    (
        Key::File,
        Opt::new("f", "file", "read expressions from FILE, one a line")
            .value("FILE")
            .offer(Offer::Files)
            .heading("Evaluating expressions"),
    ),
    (
        Key::Lines,
        Opt::new("l", "lines", "evaluate once for each JSON object on stdin").details(
            "The members of each line are values for that line alone. \
             Its results are joined by tabs.",
        ),
    ),
    (
        Key::Quiet,
        Opt::new("q", "quiet", "print nothing; status 1 if a result is false"),
    ),
    (
        Key::Layout,
        Opt::new("", "layout", "print sizes, offsets and padding").heading("Looking at a tree"),
    ),
    (
        Key::Resolve,
        Opt::new("", "resolve", "print the tree with expressions evaluated"),
    ),
    (
        Key::Check,
        Opt::new("", "check", "report every problem in each tree"),
    ),
    (
        Key::Decode,
        Opt::new("", "decode", "turn raw buffers of NAME into JSON Lines").value("NAME"),
    ),
    (
        Key::Json,
        Opt::new("", "json", "print results, layouts or findings as JSON")
            .details("`--resolve` and `--decode` always print JSON.")
            .heading("Output"),
    ),
    (Key::Pretty, Opt::new("", "pretty", "print indented JSON")),
];

pub(super) static COMMAND: Command<Key> = Command {
    name: "pdi-eval",
    about: "Evaluate, lay out and check PDI specification trees.",
    usage: &[
        "[OPTION]... [EXPR]...",
        "[OPTION]... -l EXPR...",
        "[OPTION]... --layout [NAME]...",
        "[OPTION]... --resolve",
        "[OPTION]... --check [TREE]...",
        "[OPTION]... -t TREE --decode NAME",
    ],
    options: &[OPTIONS],
    has_threads: true,
    operands: Offer::Nothing,
    file_operands_with: &[Key::Check],
    is_operand: |argument| matches!(argument, [b'-', b'0'..=b'9' | b'.' | b'$' | b'(', ..]),
    foreign_options: &[],
    examples: &[
        "pdi-eval --check sim.yml",
        "pdi-eval -D iter=7 'out_${iter:05d}.h5'",
        "pdi-eval -t sim.yml -D nx=128 --layout field",
    ],
    manual: include_str!("../../../man/pdi-eval.1"),
};
