//! `pdi-eval`: evaluate, lay out and check PDI specification trees.

mod evaluate;
mod inspect;
mod load;
mod options;
mod print;
mod report;

use std::ffi::OsStr;

use self::load::LoadedTree;
use self::options::{Key, COMMAND};
use super::context::{inputs, Context, Input, STDIN};
use super::Tool;
use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::opts::Args;
use crate::pdi::TypedValues;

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
    let loaded = LoadedTree::new(trees.first().copied(), args, context)?;
    loaded.warn_about_root(&[], &mut context.out)?;
    let tree = loaded.tree_without_errors()?;
    let values = TypedValues::new(&tree, &given);
    match mode {
        Some(Key::Layout) => inspect::layouts(args, &loaded, &values, &mut context.out),
        Some(Key::Resolve) => inspect::resolve(args, &loaded, &values, &mut context.out),
        Some(Key::Decode) => inspect::decode(args, &loaded, &values, context),
        Some(_) => evaluate::for_each_line(args, &values, context),
        None => evaluate::once(args, &values, context),
    }
}

/// The option that chooses the mode, if any. Options and operands that do not go with it are
/// refused.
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
