//! The work on one list: its selection, and what is printed about the result.

use super::long_group::SharedExpander;
use super::plan::{Joint, Mode, Plan, Stages};
use super::reading::settle;
use super::Style;
use crate::base::decimal;
use crate::base::error::{Result, Status};
use crate::base::output::Writer;
use crate::hostlist::print::{Expander, Finder, Folder, Printer, Printing};
use crate::hostlist::run::{countable, Counter, Flow};
use crate::hostlist::select::Chain;
use crate::hostlist::store::List;

/// Prints hosts in the tool's style.
enum Hosts {
    Names(Expander),
    Folded(Folder),
}

impl Hosts {
    fn printer(&mut self) -> &mut dyn Printer {
        match self {
            Hosts::Names(expander) => expander,
            Hosts::Folded(folder) => folder,
        }
    }

    /// Ends the list, and tells whether it has left a line open.
    fn finish(&mut self, out: &mut Writer) -> Flow<bool> {
        match self {
            Hosts::Names(expander) => Ok(expander.finish()),
            Hosts::Folded(folder) => folder.finish(out),
        }
    }
}

/// What takes the selected hosts.
enum End<'a> {
    Hosts,
    /// For all hosts as they come, each on its own.
    Unselected(Box<SharedExpander>),
    /// For `-c` and `-q`.
    Count(Counter),
    Split(List, u64),
    Find(Finder<'a>),
}

pub(super) struct Answer<'a> {
    stages: Stages<'a>,
    end: End<'a>,
    hosts: Hosts,
    is_quiet: bool,
}

impl<'a> Answer<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let end = match &plan.mode {
            Mode::Find(wanted) => End::Find(Finder::new(&wanted.list, &wanted.set)),
            Mode::Split(parts) if !plan.is_quiet => End::Split(List::default(), *parts),
            Mode::Hosts if !plan.is_quiet => End::Hosts,
            _ => End::Count(Counter::default()),
        };
        let hosts = match (&plan.joint, &end) {
            (_, End::Hosts | End::Split(..)) if plan.style == Style::Folded => {
                Hosts::Folded(Folder::new(plan.dialect))
            }
            (Joint::Between(delimiter), _) => Hosts::Names(Expander::joining(delimiter)),
            (Joint::After(terminator), _) => Hosts::Names(Expander::terminating(*terminator)),
        };
        Answer {
            stages: plan.stages(),
            end,
            hosts,
            is_quiet: plan.is_quiet,
        }
    }

    /// Like [`Answer::new`] for the one list of a run, which has the threads to itself.
    pub fn for_only_list(plan: &'a Plan, threads: Option<u64>) -> Self {
        let mut answer = Answer::new(plan);
        if let (End::Hosts, Joint::After(terminator), Style::Names, []) =
            (&answer.end, &plan.joint, plan.style, &answer.stages[..])
        {
            answer.end = End::Unselected(Box::new(SharedExpander::new(*terminator, threads)));
        }
        answer
    }

    /// The stages that hosts are to be fed to, and the printer after them.
    pub fn parts(&mut self) -> (&mut Stages<'a>, &mut dyn Printer) {
        let printer = match &mut self.end {
            End::Hosts => self.hosts.printer(),
            End::Unselected(expander) => &mut **expander,
            End::Count(counter) => counter,
            End::Split(list, _) => list,
            End::Find(finder) => finder,
        };
        (&mut self.stages, printer)
    }

    /// Makes each name a line of its own, between these texts.
    pub fn surround(&mut self, before: &[u8], after: &[u8]) {
        if let Hosts::Names(expander) = &mut self.hosts {
            expander.surround(before, after, b'\n');
        }
    }

    /// Answers for a list that is held whole. True if that has left a line open.
    pub fn answer(&mut self, list: &List, out: &mut Writer) -> Result<bool> {
        self.begin();
        let (stages, printer) = self.parts();
        let end = &mut Printing(printer, out);
        settle(list.replay(&mut Chain { stages, end }))?;
        self.finish(out)
    }

    /// Forgets the list before, which a draft may have left half done.
    fn begin(&mut self) {
        self.stages.iter_mut().for_each(|stage| stage.begin());
        match &mut self.hosts {
            Hosts::Names(expander) => expander.begin(),
            Hosts::Folded(folder) => folder.begin(),
        }
        match &mut self.end {
            End::Hosts | End::Unselected(_) => {}
            End::Count(counter) => counter.0 = 0,
            End::Split(list, _) => list.clear(),
            End::Find(finder) => finder.begin(),
        }
    }

    /// Ends the list, and sets the status. True if the answer has left a line open.
    pub fn finish(&mut self, out: &mut Writer) -> Result<bool> {
        let (stages, printer) = self.parts();
        let end = &mut Printing(printer, out);
        let picked = settle(Chain { stages, end }.finish())?;
        let is_yes = settle(self.print_result(out))?;
        if !(picked && is_yes) {
            out.raise(Status::No);
        }
        let has_count = matches!(self.end, End::Count(_)) && !self.is_quiet;
        Ok(settle(self.hosts.finish(out))? || has_count)
    }

    /// After an error, ends what has been printed. True if that has left a line open.
    pub fn abandon(&mut self, out: &mut Writer) -> Result<bool> {
        settle(self.hosts.finish(out))
    }

    /// Prints what had to wait for the end of the list. False if the answer is no.
    fn print_result(&mut self, out: &mut Writer) -> Flow<bool> {
        match (&mut self.end, &mut self.hosts) {
            (End::Hosts | End::Unselected(_), _) => {}
            (End::Count(counter), _) if self.is_quiet => return Ok(counter.0 > 0),
            (End::Count(counter), _) => decimal::push(out.buffer(), countable(counter.0)?),
            (End::Split(list, parts), hosts) => print_parts(list, *parts, hosts, out)?,
            (End::Find(finder), hosts) => match (finder.finish()?, hosts) {
                (true, Hosts::Names(expander)) if !self.is_quiet => finder.print(expander, out)?,
                (has_all, _) => return Ok(has_all),
            },
        }
        Ok(true)
    }
}

fn print_parts(list: &List, parts: u64, hosts: &mut Hosts, out: &mut Writer) -> Flow {
    let count = countable(list.count())?;
    let mut start = 0;
    for part in 0..parts.min(count) {
        let end = start + count / parts + u64::from(part < count % parts);
        list.replay_part(start..end, &mut Printing(hosts.printer(), out))?;
        hosts.finish(out)?;
        out.end_line()?;
        start = end;
    }
    Ok(())
}
