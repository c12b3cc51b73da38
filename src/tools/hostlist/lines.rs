//! `-l`: each line is a list of its own, and gives one line.

use super::answer::Answer;
use super::plan::Plan;
use super::reading::Reading;
use crate::base::error::Result;
use crate::base::output::Writer;
use crate::base::text::Text;
use crate::hostlist::scan::{hopeless_length, LineState, Origin, Scanner, Warnings};
use crate::hostlist::store::List;
use crate::tools::context::{Context, Input};
use crate::tools::each_line::each_line;

/// The storage for answering row after row.
pub(super) struct Row<'a> {
    reading: &'a Reading,
    pub scanner: Scanner,
    /// A row is read whole before anything is printed, so a bad one prints nothing.
    pub hosts: List,
    pub answer: Answer<'a>,
}

impl<'a> Row<'a> {
    pub fn new(plan: &'a Plan, reading: &'a Reading, origin: Origin) -> Self {
        Row {
            reading,
            scanner: reading.scanner(origin),
            hosts: List::default(),
            answer: Answer::new(plan),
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
        self.scanner.warnings = self.reading.warnings_but(unwanted);
        self.hosts.clear();
        let read = (self.reading).scan(
            &mut self.scanner,
            text,
            start,
            &mut [],
            &mut self.hosts,
            out,
        );
        read.map(drop)
    }

    fn answer_line(&mut self, line: Text, unwanted: Warnings, out: &mut Writer) -> Result<()> {
        self.read(line, 0, unwanted, out)?;
        self.answer.answer(&self.hosts, out)?;
        out.end_line()
    }
}

pub(super) fn run(
    plan: &Plan,
    reading: &Reading,
    inputs: &[Input],
    context: &mut Context,
) -> Result<()> {
    let mut operand_row = Row::new(plan, reading, Origin::Operand);
    for &input in inputs {
        let mut reader = match input {
            Input::Operand(operand) => {
                operand_row.answer_line(operand.text(), Warnings::HEADING, &mut context.out)?;
                continue;
            }
            Input::File(path) => context.open(path)?,
        };
        reader.split_long_lines(hopeless_length);
        let out = &mut context.out;
        let new_row = || Row::new(plan, reading, Origin::File);
        // Only the first line with a host can be a heading, so up to there order matters.
        let mut row = new_row();
        while row.hosts.count() == 0 {
            let Some(line) = reader.next_line(out)? else {
                break;
            };
            row.answer_line(line, Warnings::NONE, out)?;
        }
        each_line(
            &mut reader,
            out,
            reading.threads,
            new_row,
            |line, row, out| row.answer_line(line, Warnings::HEADING, out),
        )?;
    }
    Ok(())
}
