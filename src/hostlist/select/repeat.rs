//! Repeats each host by a task count, as Slurm writes them: `36(x2),8`.

use super::chain::Stage;
use crate::base::decimal;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::wording::describe;
use crate::hostlist::flow::{Flow, Stop};
use crate::hostlist::id::Run;
use crate::hostlist::sink::Sink;
use crate::hostlist::term::{Bracket, Term};
use crate::hostlist::walk::{in_batches, Walker};

const FORM: &str = "write counts as in 4, or 36(x2),8 for three hosts";

/// An item such as `36(x2)`: the next 2 `hosts` are each repeated 36 `times`.
#[derive(Clone, Copy)]
struct TaskCount {
    times: u64,
    hosts: u64,
}

pub(crate) struct Counts {
    items: Vec<TaskCount>,
    /// One plain count, which serves any number of hosts.
    is_lone: bool,
}

impl Counts {
    pub fn parse(text: &[u8]) -> Result<Self, Fault> {
        let mut items = Vec::new();
        let mut at = 0;
        loop {
            let times = parse_number(text, &mut at, 0)?;
            let mut hosts = 1;
            if text.get(at) == Some(&b'(') {
                at = expect(text, at + 1, b'x')?;
                hosts = parse_number(text, &mut at, 1)?;
                at = expect(text, at, b')')?;
            }
            items.push(TaskCount { times, hosts });
            if at == text.len() {
                let is_lone = decimal::run_length(text) == text.len();
                return Ok(Counts { items, is_lone });
            }
            at = expect(text, at, b',')?;
        }
    }

    fn total(&self) -> u128 {
        self.items.iter().map(|item| u128::from(item.hosts)).sum()
    }
}

fn expect(text: &[u8], at: usize, wanted: u8) -> Result<usize, Fault> {
    if text.get(at) == Some(&wanted) {
        return Ok(at + 1);
    }
    let (wanted, found) = (char::from(wanted), describe(&text[at..]));
    Err(Fault::at(at, format!("expected '{wanted}', found {found}")).hint(FORM))
}

fn parse_number(text: &[u8], at: &mut usize, least: u64) -> Result<u64, Fault> {
    let digits = *at..*at + decimal::run_length(&text[*at..]);
    *at = digits.end;
    let number = decimal::parse(&text[digits.clone()]).filter(|&number| number >= least);
    let message = || format!("expected a number from {least} to 2^64-1");
    number.ok_or_else(|| Fault::new(digits, message()).hint(FORM))
}

pub(crate) struct Repeat<'a> {
    counts: &'a Counts,
    /// The current item, and how many of its hosts have come.
    item: usize,
    used: u64,
    /// How many hosts have come in all.
    hosts: u128,
    /// The next stage wants no more, but the hosts still have to be counted.
    has_enough: bool,
    part_walker: Walker,
    row_walker: Walker,
}

impl<'a> Repeat<'a> {
    pub fn new(counts: &'a Counts) -> Self {
        Repeat {
            counts,
            item: 0,
            used: 0,
            hosts: 0,
            has_enough: false,
            part_walker: Walker::default(),
            row_walker: Walker::default(),
        }
    }

    /// Repeats the hosts of `term` for as long as there are counts.
    fn repeat_by_items(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        let (count, mut start) = (u64::try_from(term.count()).unwrap_or(u64::MAX), 0);
        while let Some(item) = self.counts.items.get(self.item).filter(|_| start < count) {
            let end = start + (count - start).min(item.hosts - self.used);
            self.part_walker.part(term, start..end, &mut |part| {
                repeat(part, item.times, &mut self.row_walker, next)
            })?;
            self.used += end - start;
            if self.used == item.hosts {
                (self.item, self.used) = (self.item + 1, 0);
            }
            start = end;
        }
        Ok(())
    }

    fn mismatch(&self, hosts: &str) -> Stop {
        let counts = self.counts.total();
        let message = format!("--repeat has counts for {counts} hosts, but the list has {hosts}");
        let hint = "give one count for each host, or a single count for all";
        Diagnostic::new(message).hint(hint).into()
    }
}

/// Gives `next` each host of `term` that many `times` in a row.
fn repeat(term: &Term, times: u64, walker: &mut Walker, next: &mut dyn Sink) -> Flow {
    if times <= 1 {
        return (0..times).try_for_each(|_| next.term(term));
    }
    walker.rows(term, &mut |row| {
        let Some(bracket) = &row.bracket else {
            return (0..times).try_for_each(|_| next.term(row));
        };
        let runs = bracket
            .ids()
            .flat_map(|id| (0..times).map(move |_| Run::single(id)));
        in_batches(runs, &mut |runs| {
            next.term(&Term::new(row.head, Bracket::only(runs, bracket.tails)))
        })
    })
}

impl Stage for Repeat<'_> {
    fn begin(&mut self) {
        *self = Repeat::new(self.counts);
    }

    fn term(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        if self.counts.is_lone {
            return repeat(term, self.counts.items[0].times, &mut self.row_walker, next);
        }
        self.hosts = self.hosts.saturating_add(term.count());
        if !self.has_enough {
            match self.repeat_by_items(term, next) {
                Err(Stop::Enough) => self.has_enough = true,
                other => other?,
            }
        }
        match self.item == self.counts.items.len() && self.hosts > self.counts.total() {
            true => Err(self.mismatch("more")),
            false => Ok(()),
        }
    }

    fn finish(&mut self, _: &mut dyn Sink) -> Flow {
        match self.counts.is_lone || self.hosts == self.counts.total() {
            true => Ok(()),
            false => Err(self.mismatch(&self.hosts.to_string())),
        }
    }
}
