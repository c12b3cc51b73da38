//! hl-expand and hl-compress, which differ only in how they print a list.

mod answer;
mod columns;
mod groups;
mod lines;
mod long_group;
mod options;
mod plan;
mod reading;
mod table;

use std::path::Path;

use self::answer::Answer;
use self::options::Key;
use self::plan::Plan;
use self::reading::Reading;
use super::context::{inputs, Context, Input, STDIN};
use super::Tool;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::error::{Error, Result};
use crate::base::opts::{Args, Value};
use crate::base::output::{Writer, BLOCK};
use crate::base::wording::quote;

impl Tool {
    /// `hl-expand`: prints the hosts of a hostlist.
    pub const HL_EXPAND: Tool = Tool {
        name: "hl-expand",
        start: |arguments, context| {
            let run = |args: &_, context: &mut Context| run(Style::Names, args, context);
            super::start(&options::EXPAND, run, arguments, context)
        },
    };

    /// `hl-compress`: folds host names into a hostlist.
    pub const HL_COMPRESS: Tool = Tool {
        name: "hl-compress",
        start: |arguments, context| {
            let run = |args: &_, context: &mut Context| run(Style::Folded, args, context);
            super::start(&options::COMPRESS, run, arguments, context)
        },
    };
}

/// How a list is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Names,
    Folded,
}

fn run(style: Style, args: &Args<Key>, context: &mut Context) -> Result<()> {
    options::check(args)?;
    let inputs = inputs(args, Key::File);
    check_stdin(args, &inputs)?;
    let columns = columns::Columns::new(args)?;
    let reading = Reading::new(args)?;
    warn_of_file_name(args, &mut context.out)?;
    let plan = Plan::new(style, args, &reading, context)?;
    if let Some(columns) = columns {
        return table::run(&plan, &columns, &reading, &inputs, context);
    }
    match args.has(Key::Lines) {
        true => lines::run(&plan, &reading, &inputs, context),
        false => run_on_one_list(&plan, &reading, &inputs, context),
    }
}

/// The values that are a LIST.
fn lists(args: &Args<Key>) -> impl Iterator<Item = &Value> {
    let keys = [Key::Exclude, Key::Intersect, Key::Xor].into_iter();
    keys.flat_map(|key| args.all(key))
        .chain(args.last(Key::Find))
}

/// Standard input can be read only once.
fn check_stdin(args: &Args<Key>, inputs: &[Input]) -> Result<()> {
    let as_input = inputs
        .iter()
        .filter(|input| matches!(input, Input::File(path) if *path == STDIN));
    if as_input.count() + lists(args).filter(|list| list.bytes() == b"@-").count() <= 1 {
        return Ok(());
    }
    let hint = "give one of the lists as an operand or in a file";
    Err(Diagnostic::new("standard input is needed twice")
        .hint(hint)
        .into())
}

/// Warns once of a file's name that stands where hosts are expected.
fn warn_of_file_name(args: &Args<Key>, out: &mut Writer) -> Result<()> {
    let operand = args.operands().next().map(|operand| (operand, "-f"));
    let mut suspects = operand
        .into_iter()
        .chain(lists(args).map(|list| (list, "@")));
    let is_file = |value: &Value| value.path() != STDIN && Path::new(value.path()).is_file();
    match suspects.find(|(value, _)| !args.has(Key::Strict) && is_file(value)) {
        Some((value, mark)) => {
            let message = format!(
                "{} is a file, but is read as a host name",
                quote(value.bytes())
            );
            let fault = Fault::new(0..value.bytes().len(), message);
            let fault = fault.hint(format!("to read the file, put {mark} before it"));
            out.report(&fault.within(value.text()).warning())
        }
        None => Ok(()),
    }
}

fn run_on_one_list(
    plan: &Plan,
    reading: &Reading,
    inputs: &[Input],
    context: &mut Context,
) -> Result<()> {
    // A limit may stop the reading early, and must not hide a slip on the command line.
    if plan.may_stop_early() {
        reading.check_operands(inputs)?;
    }
    let mut answer = Answer::for_only_list(plan, reading.threads);
    let mut result = Ok(true);
    for &input in inputs {
        let (stages, printer) = answer.parts();
        result = reading.read(input, stages, printer, context);
        if !matches!(result, Ok(true)) {
            break;
        }
    }
    let out = &mut context.out;
    let result = result.and_then(|_| answer.finish(out));
    if let Ok(true) = result {
        return out.end_line();
    }
    if matches!(result, Err(Error::Message(_))) && answer.abandon(out)? {
        // Part of a folded list looks like a whole one, so it is withheld while it still can be.
        match plan.style == Style::Folded && !out.has_sent() && out.buffer().len() < BLOCK {
            true => out.buffer().clear(),
            false => out.end_line()?,
        }
    }
    result.map(drop)
}
