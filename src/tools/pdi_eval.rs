//! `pdi-eval`: evaluate, lay out and check PDI specification trees.

mod evaluate;
mod inspect;
mod load;
mod print;
mod report;

use std::ffi::OsStr;

use self::load::Loaded;
use super::context::{inputs, Context, Input, STDIN};
use super::Tool;
use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::opts::{Args, Command, Offer, Opt};
use crate::pdi::Typed;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key {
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
            .details("It may be repeated. The last for a name wins, also over `--values`.")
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
            .details("`--resolve` and `--decode` print JSON in any case.")
            .heading("Output"),
    ),
    (Key::Pretty, Opt::new("", "pretty", "print indented JSON")),
];

static COMMAND: Command<Key> = Command {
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
    examples: &[
        "pdi-eval --check sim.yml",
        "pdi-eval -D iter=7 'out_${iter:05d}.h5'",
        "pdi-eval -t sim.yml -D nx=128 --layout field",
    ],
    manual: include_str!("../../man/pdi-eval.1"),
};

impl Tool {
    /// `pdi-eval`: evaluates, lays out and checks PDI specification trees.
    pub const PDI_EVAL: Tool = Tool {
        name: "pdi-eval",
        start: |arguments, context| super::start(&COMMAND, run, arguments, context),
    };
}

fn run(args: &Args<Key>, context: &mut Context) -> Result<()> {
    let mode = choose_mode(args)?;
    let trees = load::tree_paths(args, mode);
    check_stdin_is_read_once(args, mode, &trees)?;
    let given = load::values(args, context)?;
    if mode == Some(Key::Check) {
        return report::check_all(args, &trees, &given, context);
    }
    let loaded = Loaded::new(trees.first().copied(), args, context)?;
    loaded.warn_about_root(&[], &mut context.out)?;
    let tree = loaded.tree_without_errors()?;
    let values = Typed::new(&tree, &given);
    match mode {
        Some(Key::Layout) => inspect::layouts(args, &loaded, &values, &mut context.out),
        Some(Key::Resolve) => inspect::resolve(args, &loaded, &values, &mut context.out),
        Some(Key::Decode) => inspect::decode(args, &loaded, &values, context),
        Some(_) => evaluate::for_each_line(args, &values, context),
        None => evaluate::once(args, &values, context),
    }
}

/// The option that names the mode, once the others are known to go with it.
fn choose_mode(args: &Args<Key>) -> Result<Option<Key>> {
    const TREE_MODES: [Key; 4] = [Key::Layout, Key::Resolve, Key::Check, Key::Decode];
    for key in [Key::Lines, Key::Quiet, Key::File] {
        args.forbid(key, &TREE_MODES)?;
    }
    args.require(Key::Decode, Key::Tree)?;
    let mode = args.one_of(&TREE_MODES)?;
    if mode.is_none() {
        args.require(Key::Root, Key::Tree)?;
    }
    let mode = mode.or(args.has(Key::Lines).then_some(Key::Lines));
    let refusal = match (mode, args.operands().next()) {
        (Some(Key::Lines), None) if !args.has(Key::File) => {
            Diagnostic::new("--lines needs an expression")
        }
        (Some(Key::Resolve), Some(_)) => {
            Diagnostic::new("--resolve takes no operand").hint("name the tree with -t")
        }
        (Some(Key::Decode), Some(_)) => Diagnostic::new("--decode takes no operand")
            .hint("give the buffers on standard input, with < FILE"),
        _ => return Ok(mode),
    };
    Err(refusal.into())
}

/// A second reader would find standard input empty, and print nothing without saying why.
fn check_stdin_is_read_once(args: &Args<Key>, mode: Option<Key>, trees: &[&OsStr]) -> Result<()> {
    let is_stdin = |input: &Input| matches!(input, Input::File(path) if *path == STDIN);
    let evaluates = matches!(mode, None | Some(Key::Lines));
    let readers = [
        trees.iter().any(|path| *path == STDIN),
        args.all(Key::Values).any(|file| file.path() == STDIN),
        evaluates && inputs(args, Key::File).iter().any(is_stdin),
        matches!(mode, Some(Key::Lines | Key::Decode)),
    ];
    if readers.iter().filter(|&&reads| reads).count() > 1 {
        let message = "standard input is wanted for two things at once";
        return Err(Diagnostic::new(message).hint("put one in a file").into());
    }
    Ok(())
}
