//! Repeats each host by a task count, as Slurm writes them: `36(x2),8`.

use super::Stage;
use crate::base::decimal;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::wording::describe;
use crate::hostlist::run::{count, Batch, Family, Flow, Halt, Run, Sink};

const FORM: &str = "write counts as in 4, or 36(x2),8 for three hosts";

/// So many `hosts` in a row are each repeated so many `times`.
#[derive(Clone, Copy)]
struct Item {
    times: u64,
    hosts: u64,
}

pub(crate) struct Counts {
    items: Vec<Item>,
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
            items.push(Item { times, hosts });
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
    hosts: u128,
    /// The next stage wants no more, but the hosts still have to be counted.
    is_satisfied: bool,
}

impl<'a> Repeat<'a> {
    pub fn new(counts: &'a Counts) -> Self {
        Repeat {
            counts,
            item: 0,
            used: 0,
            hosts: 0,
            is_satisfied: false,
        }
    }

    fn repeat(&mut self, family: Family, runs: &[Run], next: &mut dyn Sink) -> Flow {
        let mut batch = Batch::new();
        for &(mut run) in runs {
            if self.counts.is_lone {
                batch.repeat(run, self.counts.items[0].times, family, next)?;
                continue;
            }
            while let Some(item) =
                (self.counts.items.get(self.item)).filter(|_| run.first <= run.last)
            {
                let hosts = run.count().min(item.hosts - self.used);
                let last = run.first + hosts - 1;
                batch.repeat(Run { last, ..run }, item.times, family, next)?;
                run.first += hosts;
                self.used += hosts;
                if self.used == item.hosts {
                    (self.item, self.used) = (self.item + 1, 0);
                }
            }
        }
        batch.flush(family, next)
    }

    fn mismatch(&self, hosts: &str) -> Halt {
        let counts = self.counts.total();
        let message = format!("--repeat has counts for {counts} hosts, but the list has {hosts}");
        let hint = "give one count for each host, or a single count for all";
        Diagnostic::new(message).hint(hint).into()
    }
}

impl Stage for Repeat<'_> {
    fn begin(&mut self) {
        *self = Repeat::new(self.counts);
    }

    fn runs(&mut self, family: Family, runs: &[Run], next: &mut dyn Sink) -> Flow {
        if self.counts.is_lone {
            return self.repeat(family, runs, next);
        }
        self.hosts += count(runs);
        if !self.is_satisfied {
            match self.repeat(family, runs, next) {
                Err(Halt::Satisfied) => self.is_satisfied = true,
                other => other?,
            }
        }
        match self.item == self.counts.items.len() && self.hosts > self.counts.total() {
            true => Err(self.mismatch("more")),
            false => Ok(()),
        }
    }

    fn finish(&mut self, _: &mut dyn Sink) -> Flow<bool> {
        match self.counts.is_lone || self.hosts == self.counts.total() {
            true => Ok(true),
            false => Err(self.mismatch(&self.hosts.to_string())),
        }
    }
}
