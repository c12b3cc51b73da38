//! `--field`: hl-expand makes a row for each host, and hl-compress joins rows that are alike.

use super::host_field::{HostField, HostFields, RowWorkspace};
use super::joining::Joiner;
use super::options::{Key, Style};
use super::plan::Plan;
use super::reader::HostReader;
use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::opts::{Args, Argument};
use crate::base::output::Writer;
use crate::base::text::{is_blank, Position, Source, Text};
use crate::hostlist::parse::Warnings;
use crate::hostlist::set::SortedNames;
use crate::table::{date_line, is_dashes, FieldFinder, Separator};
use crate::tools::context::{Context, Input};
use crate::tools::parallel::each_line;

/// What `--field` and `--sep` say.
pub(super) struct TableLayout<'a> {
    column: ColumnChoice<'a>,
    separator: Option<Separator>,
}

#[derive(Clone, Copy)]
enum ColumnChoice<'a> {
    /// From 0.
    Index(usize),
    Name(&'a [u8]),
}

impl<'a> TableLayout<'a> {
    /// `None` if the input is not a table.
    pub fn new(args: &'a Args<Key>) -> Result<Option<Self>> {
        let Some(field) = args.last(Key::Field) else {
            return Ok(None);
        };
        let column = match field.bytes() {
            digits if digits.iter().all(u8::is_ascii_digit) => {
                ColumnChoice::Index(usize::try_from(field.number(1)? - 1).unwrap_or(usize::MAX))
            }
            name => ColumnChoice::Name(name),
        };
        let separator = args.last(Key::Sep).map(separator).transpose()?;
        Ok(Some(TableLayout { column, separator }))
    }

    fn start(&self) -> Phase<'a> {
        match self.column {
            ColumnChoice::Index(index) => Phase::Rows(FieldFinder::by_index(index, self.separator)),
            ColumnChoice::Name(name) => Phase::BeforeHeading(name),
        }
    }
}

fn separator(value: &Argument) -> Result<Separator> {
    match value.bytes() {
        b"\\t" => Ok(Separator::new(b'\t')),
        &[byte] if byte.is_ascii() => Ok(Separator::new(byte)),
        _ => Err(value.refuse("one ASCII character, or \\t for a tab").into()),
    }
}

/// How far a file has been read. The operands together are read like one more file.
enum Phase<'a> {
    /// The name is that of the wanted column.
    BeforeHeading(&'a [u8]),
    /// The next line may be dashes, which can change what the columns are.
    AfterHeading(HeadingLine<'a>),
    Rows(FieldFinder),
}

struct HeadingLine<'a> {
    name: &'a [u8],
    bytes: Vec<u8>,
    place: (Source<'a>, Position),
    /// It is the first heading of all, which is the only one to be printed.
    is_first: bool,
    is_printed: bool,
}

impl HeadingLine<'_> {
    fn finder(&self, dashes: Option<&[u8]>, separator: Option<Separator>) -> Result<FieldFinder> {
        let (bytes, (source, start)) = (&self.bytes[..], self.place);
        let line = Text {
            bytes,
            source,
            start,
        };
        let finder = FieldFinder::by_name(self.name, bytes, dashes, separator);
        finder.map_err(|fault| fault.within(line).into())
    }
}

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
        fields: HostFields::new(reader, layout.separator),
        required: plan.required_hosts().and_then(SortedNames::new),
    };
    let is_from_pdsh = matches!(layout.column, ColumnChoice::Index(0))
        && layout.separator.is_some_and(|it| it.byte == b':');
    let mut progress = Progress {
        work: RowWorkspace::new(plan, reader),
        joiner: Joiner::new(layout.separator, is_from_pdsh),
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
                let (mut lines, out) = (context.open(path)?, &mut context.out);
                let (source, mut phase) = (lines.source(), layout.start());
                // Rows that are to be joined have to be taken in order.
                while !matches!(phase, Phase::Rows(_)) || plan.style == Style::Folded {
                    match lines.next_line(out)? {
                        Some(line) => job.take(line, source, &mut phase, &mut progress, out)?,
                        None => break,
                    }
                }
                job.end(&phase)?;
                if let Phase::Rows(finder) = &phase {
                    let new_work = || RowWorkspace::new(plan, reader);
                    each_line(
                        &mut lines,
                        out,
                        reader.threads,
                        new_work,
                        |line, work, out| {
                            if job.is_ruled_out(line.bytes, finder) {
                                return Ok(());
                            }
                            trimmed(line).map_or(Ok(()), |row| job.expand(row, finder, work, out))
                        },
                    )?;
                }
            }
        }
    }
    job.end(&operands)?;
    progress
        .joiner
        .print(&mut progress.work.row, &mut context.out)?;
    match layout.column {
        ColumnChoice::Index(index) if job.fields.were_all_missing() => {
            let message = format!("no row has {} fields", index.saturating_add(1));
            let hint = "fields are separated by blanks, or by the character that --sep names";
            let warning = || Diagnostic::new(message).hint(hint);
            reader.warn(Warnings::MISSING_FIELD, warning, &mut context.out)
        }
        _ => Ok(()),
    }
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
                let mut heading = HeadingLine {
                    name,
                    bytes: line.bytes.to_vec(),
                    place: (source, line.start),
                    is_first: !std::mem::replace(&mut progress.has_heading, true),
                    is_printed: false,
                };
                match heading.finder(None, separator) {
                    Ok(_) if heading.is_first => {
                        print_line(line.bytes, out)?;
                        heading.is_printed = true;
                    }
                    // Only dashes can make one title of several words.
                    Err(error) if separator.is_some() || !name.contains(&b' ') => {
                        return Err(error)
                    }
                    _ => {}
                }
                *phase = Phase::AfterHeading(heading);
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
                let row = &mut work.row;
                row.pipeline
                    .surround(&line.bytes[..whole.start], &line.bytes[whole.end..]);
                row.pipeline.run(&row.hosts, out)?;
                row.pipeline.warn_of_missing_position(row.reader, out)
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
            Some(field) => joiner.add(line, &field, &work.row, out),
            None if self.plan.intersects() => Ok(()),
            None => joiner.add_without_hosts(line.bytes),
        }
    }
}
