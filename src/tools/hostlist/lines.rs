//! `-l`: each line is a list of its own, and gives one line.

use super::inputs::HostInput;
use super::pipeline::Pipeline;
use super::plan::Plan;
use super::reader::{HostReader, Target};
use crate::base::error::Result;
use crate::base::output::Writer;
use crate::base::text::Text;
use crate::hostlist::flow::into_result;
use crate::hostlist::list::List;
use crate::hostlist::parse::{broken_line_length, LineState, Origin, Scanner, Warnings};
use crate::hostlist::set::Set;
use crate::tools::context::{Context, Input};
use crate::tools::parallel::each_line;

/// The storage for answering one list after another, each of which is a line or a field.
pub(super) struct ListWorkspace<'a> {
    pub reader: &'a HostReader,
    pub scanner: Scanner,
    /// A list is read whole before anything is printed, so a bad one prints nothing.
    pub hosts: List,
    pub pipeline: Pipeline<'a>,
}

impl<'a> ListWorkspace<'a> {
    pub fn new(plan: &'a Plan, reader: &'a HostReader, origin: Origin) -> Self {
        ListWorkspace {
            reader,
            scanner: reader.scanner(origin),
            hosts: List::default(),
            pipeline: Pipeline::new(plan),
        }
    }

    /// Reads the hosts of `text` from the offset `start` on, without the `unwanted` warnings.
    pub fn read(
        &mut self,
        text: Text,
        start: usize,
        unwanted: Warnings,
        out: &mut Writer,
    ) -> Result<()> {
        self.scanner.state = LineState::Start;
        self.scanner.warnings = self.reader.warnings().without(unwanted);
        self.hosts.clear();
        let target = &mut Target::printer(&mut self.hosts);
        self.reader
            .scan(&mut self.scanner, text, start, target, out)
            .map(drop)
    }

    fn answer_line(&mut self, line: Text, unwanted: Warnings, out: &mut Writer) -> Result<()> {
        self.read(line, 0, unwanted, out)?;
        self.print_answer(out)
    }

    fn answer_set(&mut self, set: &Set, out: &mut Writer) -> Result<()> {
        self.hosts.clear();
        into_result(set.replay(&mut self.hosts))?;
        self.print_answer(out)
    }

    fn print_answer(&mut self, out: &mut Writer) -> Result<()> {
        self.pipeline.run(&self.hosts, out)?;
        self.pipeline.warn_of_missing_position(self.reader, out)?;
        out.end_line()
    }
}

pub(super) fn run(
    plan: &Plan,
    reader: &HostReader,
    inputs: &[HostInput],
    context: &mut Context,
) -> Result<()> {
    let mut operands = ListWorkspace::new(plan, reader, Origin::Operand);
    for input in inputs {
        let mut lines = match *input {
            HostInput::Set(ref set) => {
                operands.answer_set(set, &mut context.out)?;
                continue;
            }
            HostInput::Text(Input::Operand(operand)) => {
                operands.answer_line(operand.text(), Warnings::HEADING, &mut context.out)?;
                continue;
            }
            HostInput::Text(Input::File(path)) => context.open(path)?,
        };
        lines.split_long_lines(broken_line_length);
        let out = &mut context.out;
        let new_work = || ListWorkspace::new(plan, reader, Origin::File);
        // Only the first line with a host can be a heading, so up to there order matters.
        let mut work = new_work();
        while work.hosts.count() == 0 {
            let Some(line) = lines.next_line(out)? else {
                break;
            };
            work.answer_line(line, Warnings::NONE, out)?;
        }
        let answer = |line: Text, work: &mut ListWorkspace, out: &mut Writer| {
            work.answer_line(line, Warnings::HEADING, out)
        };
        each_line(&mut lines, out, reader.threads, new_work, answer)?;
    }
    Ok(())
}
