//! The work on one list: its selection, and what is printed about the result.

use super::mistakes::missing_position;
use super::options::Style;
use super::plan::{Delimiting, Plan, Report, Stages};
use super::reader::{HostReader, Target};
use crate::base::decimal;
use crate::base::error::{Result, Status};
use crate::base::output::Writer;
use crate::hostlist::expand::Expander;
use crate::hostlist::find::Finder;
use crate::hostlist::flow::{countable, into_result, Flow};
use crate::hostlist::fold::{print_compact, Folder};
use crate::hostlist::list::List;
use crate::hostlist::parse::Warnings;
use crate::hostlist::set::SetBuilder;
use crate::hostlist::sink::{Counter, Ending, Printer, Printing};
use crate::hostlist::term::Term;
use crate::hostlist::walk::Walker;

/// Prints hosts in the tool's style.
enum HostPrinter {
    Names(Box<Expander>),
    Folded(Box<Folder>),
    Compact(Box<Folder>, Box<SetBuilder>),
}

impl HostPrinter {
    fn printer(&mut self) -> &mut dyn Printer {
        match self {
            HostPrinter::Names(expander) => &mut **expander,
            HostPrinter::Folded(folder) => &mut **folder,
            HostPrinter::Compact(_, hosts) => &mut **hosts,
        }
    }

    /// Forgets the list before.
    fn begin(&mut self) {
        match self {
            HostPrinter::Names(expander) => expander.begin(),
            HostPrinter::Folded(folder) => folder.begin(),
            HostPrinter::Compact(folder, hosts) => {
                folder.begin();
                hosts.clear();
            }
        }
    }

    fn finish(&mut self, out: &mut Writer) -> Flow<Ending> {
        match self {
            HostPrinter::Names(expander) => Ok(expander.finish()),
            HostPrinter::Folded(folder) => folder.finish(out),
            HostPrinter::Compact(folder, hosts) => print_compact(hosts.seal()?, folder, out),
        }
    }
}

/// What takes the selected hosts.
enum Receiver<'a> {
    Hosts,
    /// For `-c` and `-q`.
    Count(Counter),
    Split(Box<List>, u64),
    Find(Box<Finder<'a>>),
}

pub(super) struct Pipeline<'a> {
    stages: Stages<'a>,
    receiver: Receiver<'a>,
    hosts: HostPrinter,
    is_quiet: bool,
}

impl<'a> Pipeline<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let receiver = match &plan.report {
            Report::Find(wanted) => {
                Receiver::Find(Box::new(Finder::new(&wanted.list, &wanted.set)))
            }
            Report::Split(parts) if !plan.is_quiet => Receiver::Split(Box::default(), *parts),
            Report::Hosts if !plan.is_quiet => Receiver::Hosts,
            _ => Receiver::Count(Counter::default()),
        };
        let folds = plan.style == Style::Folded
            && matches!(receiver, Receiver::Hosts | Receiver::Split(..));
        let folder = || Box::new(Folder::new(plan.dialect));
        let hosts = match &plan.delimiting {
            _ if folds && plan.is_compact => HostPrinter::Compact(folder(), Box::default()),
            _ if folds => HostPrinter::Folded(folder()),
            Delimiting::Between(delimiter) => {
                HostPrinter::Names(Expander::joining(delimiter).into())
            }
            Delimiting::After(terminator) => {
                HostPrinter::Names(Expander::terminating(*terminator).into())
            }
        };
        Pipeline {
            stages: plan.stages(),
            receiver,
            hosts,
            is_quiet: plan.is_quiet,
        }
    }

    /// Where the hosts of the list have to go.
    pub fn target(&mut self) -> Target<'_, 'a> {
        let printer = match &mut self.receiver {
            Receiver::Hosts => self.hosts.printer(),
            Receiver::Count(counter) => counter,
            Receiver::Split(list, _) => &mut **list,
            Receiver::Find(finder) => &mut **finder,
        };
        let stages = &mut self.stages;
        Target { stages, printer }
    }

    /// Makes each name a line of its own, between these texts.
    pub fn surround(&mut self, before: &[u8], after: &[u8]) {
        if let HostPrinter::Names(expander) = &mut self.hosts {
            expander.surround(before, after, b'\n');
        }
    }

    /// Does all the work for a list that is held whole.
    pub fn run(&mut self, list: &List, out: &mut Writer) -> Result<Ending> {
        self.begin();
        into_result(self.target().with(out, |chain| list.replay(chain)))?;
        self.finish(out)
    }

    /// Forgets the list before, which a draft may have left half done.
    fn begin(&mut self) {
        self.stages.iter_mut().for_each(|stage| stage.begin());
        self.hosts.begin();
        match &mut self.receiver {
            Receiver::Hosts => {}
            Receiver::Count(counter) => counter.0 = 0,
            Receiver::Split(list, _) => list.clear(),
            Receiver::Find(finder) => finder.begin(),
        }
    }

    /// Ends the list, and sets the status.
    pub fn finish(&mut self, out: &mut Writer) -> Result<Ending> {
        into_result(self.target().with(out, |chain| chain.finish()))?;
        if self.too_few_hosts().is_some() {
            out.raise(Status::No);
        }
        into_result(self.print_result(out))
    }

    fn too_few_hosts(&self) -> Option<u64> {
        self.stages.iter().find_map(|stage| stage.too_few_hosts())
    }

    /// Warns if the finished list lacks a position that was asked for.
    #[inline]
    pub fn warn_of_missing_position(&self, reader: &HostReader, out: &mut Writer) -> Result<()> {
        let Some(count) = self.too_few_hosts().filter(|_| !self.is_quiet) else {
            return Ok(());
        };
        reader.warn(Warnings::MISSING_POSITION, || missing_position(count), out)
    }

    /// After an error, ends what has been printed.
    pub fn abandon(&mut self, out: &mut Writer) -> Result<Ending> {
        match &mut self.hosts {
            HostPrinter::Compact(folder, _) => into_result(folder.finish(out)),
            hosts => into_result(hosts.finish(out)),
        }
    }

    /// Prints what had to wait for the end of the list.
    fn print_result(&mut self, out: &mut Writer) -> Flow<Ending> {
        match &mut self.receiver {
            Receiver::Hosts => {}
            Receiver::Count(Counter(0)) if self.is_quiet => out.raise(Status::No),
            Receiver::Count(_) if self.is_quiet => {}
            Receiver::Count(Counter(count)) => {
                decimal::push(out.buffer(), countable(*count)?);
                return Ok(Ending::OpenLine);
            }
            Receiver::Split(list, parts) => {
                return print_parts(list, *parts, &mut self.hosts, out).map(|()| Ending::Complete);
            }
            Receiver::Find(finder) => match finder.has_found_all()? {
                false => out.raise(Status::No),
                true if self.is_quiet => {}
                true => finder.each_position(&mut |position| {
                    let mut digits = itoa::Buffer::new();
                    let number = Term::name(digits.format(position).as_bytes());
                    self.hosts.printer().print_term(&number, out)
                })?,
            },
        }
        self.hosts.finish(out)
    }
}

fn print_parts(list: &List, parts: u64, hosts: &mut HostPrinter, out: &mut Writer) -> Flow {
    let count = countable(list.count())?;
    let (mut start, mut walker) = (0, Walker::default());
    for part in 0..parts.min(count) {
        let end = start + count / parts + u64::from(part < count % parts);
        hosts.begin();
        list.replay_part(start..end, &mut walker, &mut Printing(hosts.printer(), out))?;
        hosts.finish(out)?;
        out.end_line()?;
        start = end;
    }
    Ok(())
}
