//! hl-expand and hl-compress, which differ only in how they print a list.

mod answer;
mod columns;
mod groups;
mod lines;
mod mistakes;
mod options;
mod plan;
mod reader;
mod table;

use std::ops::ControlFlow;

use self::answer::Answer;
use self::options::{lists, Key, Style};
use self::plan::{Mode, Plan};
use self::reader::HostReader;
use super::context::{inputs, Context, Input, STDIN};
use super::Tool;
use crate::base::diag::Diagnostic;
use crate::base::error::{Error, Result};
use crate::base::opts::Args;
use crate::base::output::BLOCK;
use crate::hostlist::parse::{Origin, Warnings};
use crate::hostlist::sink::Ending;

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

fn run(style: Style, args: &Args<Key>, context: &mut Context) -> Result<()> {
    options::check(args)?;
    let inputs = inputs(args, Key::File);
    check_stdin(args, &inputs)?;
    let columns = columns::Columns::new(args)?;
    let reader = HostReader::new(args)?;
    mistakes::warn_of_file_name(args, &reader, &mut context.out)?;
    let plan = Plan::new(style, args, &reader, context)?;
    if matches!(&plan.mode, Mode::Find(wanted) if wanted.set.is_empty() && !plan.is_quiet) {
        let warning = || Diagnostic::new("--find has no host to look for: its list is empty");
        reader.warn(Warnings::NOTHING_TO_FIND, warning, &mut context.out)?;
    }
    match columns {
        Some(columns) => table::run(&plan, &columns, &reader, &inputs, context)?,
        None if args.has(Key::Lines) => lines::run(&plan, &reader, &inputs, context)?,
        None => run_on_one_list(&plan, &reader, &inputs, context)?,
    }
    (plan.first_host.iter()).try_for_each(|host| host.warn(args, &reader, &mut context.out))
}

/// Standard input can be read only once.
fn check_stdin(args: &Args<Key>, inputs: &[Input]) -> Result<()> {
    let as_input =
        (inputs.iter()).filter(|input| matches!(input, Input::File(path) if *path == STDIN));
    let as_list = lists(args).filter(|list| matches!(list.bytes(), b"@-" | b"-"));
    if as_input.count() + as_list.count() <= 1 {
        return Ok(());
    }
    let hint = "give one of the lists as an operand or in a file";
    Err(Diagnostic::new("standard input is needed twice")
        .hint(hint)
        .into())
}

fn run_on_one_list(
    plan: &Plan,
    reader: &HostReader,
    inputs: &[Input],
    context: &mut Context,
) -> Result<()> {
    // A limit may stop the reading early, and must not hide a slip on the command line.
    if plan.may_stop_early() {
        reader.check_operands(inputs)?;
    }
    let mut answer = Answer::new(plan);
    let mut result = Ok(ControlFlow::Continue(()));
    for &input in inputs {
        result = reader.read(input, Origin::Operand, &mut answer.target(), context);
        if !matches!(result, Ok(ControlFlow::Continue(()))) {
            break;
        }
    }
    let out = &mut context.out;
    match result.and_then(|_| answer.finish(out)) {
        Ok(Ending::OpenLine) => out.end_line(),
        Ok(Ending::Complete) => Ok(()),
        Err(error @ Error::Message(_)) if answer.abandon(out)? == Ending::OpenLine => {
            // Part of a folded list looks like a whole one, so it is withheld while it still can be.
            match plan.style == Style::Folded && !out.has_sent() && out.buffer().len() < BLOCK {
                true => out.buffer().clear(),
                false => out.end_line()?,
            }
            Err(error)
        }
        Err(error) => Err(error),
    }?;
    answer.warn_of_missing_position(reader, out)
}
