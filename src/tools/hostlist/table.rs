//! `--field`: hl-expand makes a row for each host, and hl-compress joins rows that are alike.

use super::host_field::{HostField, HostFields, RowWorkspace};
use super::joining::Joiner;
use super::options::Style;
use super::plan::Plan;
use super::reader::HostReader;
use super::table_layout::{HeadingLine, Phase, TableLayout};
use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::input::Reader;
use crate::base::output::Writer;
use crate::base::text::{is_blank, Source, Text};
use crate::hostlist::parse::Warnings;
use crate::hostlist::set::SortedNames;
use crate::table::{date_line, is_dashes, FieldFinder};
use crate::tools::context::{Context, Input};
use crate::tools::parallel::each_line;

pub(super) fn run(
    plan: &Plan,
    layout: &TableLayout,
    reader: &HostReader,
    inputs: &[Input],
    context: &mut Context,
) -> Result<()> {
    let job = TableJob {
        plan,
        layout,
        reader,
        fields: HostFields::new(reader, layout.separator),
        required: plan.required_hosts().and_then(SortedNames::new),
    };
    let mut progress = Progress {
        work: RowWorkspace::new(plan, reader),
        joiner: Joiner::new(layout.separator, layout.is_of_pdsh()),
        has_heading: false,
    };
    let mut operands = layout.start();
    for &input in inputs {
        match input {
            Input::Operand(operand) => {
                let (line, out) = (operand.text(), &mut context.out);
                job.take(line, line.source, &mut operands, &mut progress, out)?;
            }
            Input::File(path) => {
                let mut lines = context.open(path)?;
                job.read_file(&mut lines, &mut progress, &mut context.out)?;
            }
        }
    }
    job.end(&operands)?;
    let out = &mut context.out;
    progress.joiner.print(&mut progress.work.list, out)?;
    let Some(index) = layout.index().filter(|_| job.fields.were_all_missing()) else {
        return Ok(());
    };
    let message = format!("no row has {} fields", index.saturating_add(1));
    let hint = "fields are separated by blanks, or by the character that --sep names";
    let warning = || Diagnostic::new(message).hint(hint);
    reader.warn(Warnings::MISSING_FIELD, warning, out)
}

/// `line` without the spaces at its end, unless it is blank.
#[inline]
fn trimmed(mut line: Text) -> Option<Text> {
    let length = line.bytes.iter().rposition(|&byte| byte != b' ')? + 1;
    line.bytes = &line.bytes[..length];
    let has_content = line.bytes.iter().any(|&byte| !is_blank(byte));
    has_content.then_some(line)
}

fn print_line(line: &[u8], out: &mut Writer) -> Result<()> {
    out.push(line);
    out.end_line()
}

/// What all threads share.
struct TableJob<'a> {
    plan: &'a Plan,
    layout: &'a TableLayout<'a>,
    reader: &'a HostReader,
    fields: HostFields<'a>,
    /// A row that has none of these hosts gives no output.
    required: Option<SortedNames>,
}

/// What carries over from one input to the next.
struct Progress<'a> {
    work: RowWorkspace<'a>,
    joiner: Joiner,
    has_heading: bool,
}

impl TableJob<'_> {
    fn read_file(
        &self,
        lines: &mut Reader,
        progress: &mut Progress,
        out: &mut Writer,
    ) -> Result<()> {
        let (source, mut phase) = (lines.source(), self.layout.start());
        // Rows that are to be joined have to be taken in order.
        while !matches!(phase, Phase::Rows(_)) || self.plan.style == Style::Folded {
            match lines.next_line(out)? {
                Some(line) => self.take(line, source, &mut phase, progress, out)?,
                None => break,
            }
        }
        let Phase::Rows(finder) = &phase else {
            return self.end(&phase);
        };
        let new_work = || RowWorkspace::new(self.plan, self.reader);
        let expand = |line: Text, work: &mut RowWorkspace, out: &mut Writer| {
            if self.is_ruled_out(line.bytes, finder) {
                return Ok(());
            }
            trimmed(line).map_or(Ok(()), |row| self.expand(row, finder, work, out))
        };
        each_line(lines, out, self.reader.threads, new_work, expand)
    }

    /// Handles one line in its turn. It comes from `source`, which outlives it.
    fn take<'s>(
        &self,
        line: Text,
        source: Source<'s>,
        phase: &mut Phase<'s>,
        progress: &mut Progress,
        out: &mut Writer,
    ) -> Result<()> {
        let (Some(line), separator) = (trimmed(line), self.layout.separator) else {
            return Ok(());
        };
        match phase {
            Phase::BeforeHeading(_) if date_line(line.bytes).is_some() => Ok(()),
            Phase::BeforeHeading(name) => {
                let heading = HeadingLine {
                    name,
                    bytes: line.bytes.to_vec(),
                    place: (source, line.start),
                    is_first: !std::mem::replace(&mut progress.has_heading, true),
                    is_printed: false,
                };
                *phase = Phase::AfterHeading(self.check_heading(heading, out)?);
                Ok(())
            }
            Phase::AfterHeading(heading) => {
                let dashes =
                    Some(line.bytes).filter(|it| separator.is_none() && is_dashes(it, None));
                let finder = heading.finder(dashes, separator)?;
                if heading.is_first && !heading.is_printed {
                    print_line(&heading.bytes, out)?;
                }
                let is_first = heading.is_first;
                *phase = Phase::Rows(finder);
                match dashes {
                    Some(dashes) if is_first => print_line(dashes, out),
                    Some(_) => Ok(()),
                    None => self.take(line, source, phase, progress, out),
                }
            }
            Phase::Rows(finder) if self.plan.style == Style::Names => {
                self.expand(line, finder, &mut progress.work, out)
            }
            Phase::Rows(finder) => self.join(line, finder, progress, out),
        }
    }

    /// Prints the first heading if it has the column. One that has not is an error, unless dashes
    /// on the next line may yet make one title of several of its words.
    fn check_heading<'s>(
        &self,
        mut heading: HeadingLine<'s>,
        out: &mut Writer,
    ) -> Result<HeadingLine<'s>> {
        let separator = self.layout.separator;
        match heading.finder(None, separator) {
            Ok(_) if heading.is_first => {
                print_line(&heading.bytes, out)?;
                heading.is_printed = true;
            }
            Err(error) if separator.is_some() || !heading.name.contains(&b' ') => {
                return Err(error)
            }
            _ => {}
        }
        Ok(heading)
    }

    /// Checks a heading that no line has followed.
    fn end(&self, phase: &Phase) -> Result<()> {
        match phase {
            Phase::AfterHeading(heading) => heading.finder(None, self.layout.separator).map(drop),
            _ => Ok(()),
        }
    }

    /// Whether `row` is of the usual kind and lacks the hosts of `-i`, which takes little work.
    #[inline(always)]
    fn is_ruled_out(&self, row: &[u8], finder: &FieldFinder) -> bool {
        self.required.as_ref().is_some_and(|required| {
            finder
                .find_if_plain(row)
                .is_some_and(|hosts| required.are_absent_from(hosts))
        })
    }

    #[inline(never)]
    fn expand(
        &self,
        line: Text,
        finder: &FieldFinder,
        work: &mut RowWorkspace,
        out: &mut Writer,
    ) -> Result<()> {
        let field = self.fields.find(&line, finder, work, out)?;
        if let (Some(field), Some(required)) = (&field, &self.required) {
            if required.are_absent_from(&line.bytes[field.content.clone()]) {
                return Ok(());
            }
        }
        match self.fields.read(line, field, work, out)? {
            Some(HostField { whole, .. }) => {
                let (before, after) = (&line.bytes[..whole.start], &line.bytes[whole.end..]);
                let pipeline = &mut work.list.pipeline;
                pipeline.surround(before, after);
                pipeline.run(&work.list.hosts, out)?;
                pipeline.warn_of_missing_position(self.reader, out)
            }
            None if self.plan.intersects() => Ok(()),
            None => print_line(line.bytes, out),
        }
    }

    fn join(
        &self,
        line: Text,
        finder: &FieldFinder,
        Progress { work, joiner, .. }: &mut Progress,
        out: &mut Writer,
    ) -> Result<()> {
        let field = self.fields.find(&line, finder, work, out)?;
        match self.fields.read(line, field, work, out)? {
            Some(field) => joiner.add(line, &field, &work.list, out),
            None if self.plan.intersects() => Ok(()),
            None => joiner.add_without_hosts(line.bytes),
        }
    }
}
