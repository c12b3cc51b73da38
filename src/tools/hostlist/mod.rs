//! hl-expand and hl-compress, which differ only in how they print a list.

mod gather;
mod host_field;
mod inputs;
mod joining;
mod lines;
mod listing;
mod mistakes;
mod options;
mod pipeline;
mod plan;
mod reader;
mod site;
mod table;
mod table_layout;

use self::inputs::HostInput;
use self::options::{Key, Style};
use self::pipeline::Pipeline;
use self::plan::{Plan, Report};
use self::reader::HostReader;
use self::site::Site;
use self::table_layout::TableLayout;
use super::context::Context;
use super::Tool;
use crate::base::diag::Diagnostic;
use crate::base::error::{Error, Result};
use crate::base::opts::Args;
use crate::base::output::BLOCK;
use crate::hostlist::parse::Warnings;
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
    let (texts, mut site) = (inputs::texts(args), Site::new(args));
    inputs::check_stdin(args, &texts, &site)?;
    mistakes::refuse_hostlist_as_file(args, context)?;
    let layout = TableLayout::new(args)?;
    let reader = HostReader::new(args)?;
    mistakes::warn_of_file_name(args, &reader, &mut context.out)?;
    let plan = Plan::new(style, args, &reader, &mut site, context)?;
    if matches!(&plan.report, Report::Find(wanted) if wanted.set.is_empty() && !plan.is_quiet) {
        let warning = || Diagnostic::new("--find has no host to look for: its list is empty");
        reader.warn(Warnings::NOTHING_TO_FIND, warning, &mut context.out)?;
    }
    let inputs = inputs::with_expressions(args, &texts, &mut site, &reader, context)?;
    let has_rows = layout.is_some() || args.has(Key::Lines);
    // A limit may stop the reading early, and must not hide a slip on the command line.
    if plan.may_stop_early() && !has_rows {
        reader.check_operands(&texts)?;
    }
    match layout {
        Some(layout) => table::run(&plan, &layout, &reader, &texts, context)?,
        None if args.has(Key::Gather) => gather::run(args, &plan, &reader, &texts, context)?,
        None if args.has(Key::ListGroups) => {
            listing::run(&plan, &reader, &inputs, &mut site, context)?
        }
        None if args.has(Key::Lines) => lines::run(&plan, &reader, &inputs, context)?,
        None => run_on_one_list(&plan, &reader, &inputs, context)?,
    }
    plan.first_host
        .iter()
        .try_for_each(|host| host.warn(args, &reader, &mut context.out))
}

fn run_on_one_list(
    plan: &Plan,
    reader: &HostReader,
    inputs: &[HostInput],
    context: &mut Context,
) -> Result<()> {
    let mut pipeline = Pipeline::new(plan);
    let result = inputs::read_all(inputs, reader, &mut pipeline.target(), context);
    let out = &mut context.out;
    match result.and_then(|()| pipeline.finish(out)) {
        Ok(Ending::OpenLine) => out.end_line(),
        Ok(Ending::Complete) => Ok(()),
        Err(error @ Error::Message(_)) if pipeline.abandon(out)? == Ending::OpenLine => {
            // Part of a folded list looks like a whole one, so it is withheld while it still can
            // be.
            match plan.style == Style::Folded && !out.has_sent() && out.buffer().len() < BLOCK {
                true => out.buffer().clear(),
                false => out.end_line()?,
            }
            Err(error)
        }
        Err(error) => Err(error),
    }?;
    pipeline.warn_of_missing_position(reader, out)
}
