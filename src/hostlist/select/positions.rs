//! The stages that pick hosts by position.

use std::ops::Range;

use super::chain::Stage;
use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::wording::describe;
use crate::hostlist::flow::{countable, Flow, Stop};
use crate::hostlist::list::List;
use crate::hostlist::sink::{Block, Sink};
use crate::hostlist::term::Term;
use crate::hostlist::walk::Walker;

/// Keeps the first hosts, and then stops the flow.
pub(crate) struct KeepFirst {
    limit: u64,
    /// How many are still to be kept.
    wanted: u64,
    walker: Walker,
}

impl KeepFirst {
    pub fn new(limit: u64) -> Self {
        KeepFirst {
            limit,
            wanted: limit,
            walker: Walker::default(),
        }
    }
}

impl Stage for KeepFirst {
    fn begin(&mut self) {
        self.wanted = self.limit;
    }

    fn term(&mut self, term: &Term, next: &mut dyn Sink) -> Flow {
        let count = term.count();
        if count < self.wanted.into() {
            self.wanted -= count as u64;
            return next.term(term);
        }
        let wanted = std::mem::take(&mut self.wanted);
        self.walker
            .part(term, 0..wanted, &mut |part| next.term(part))?;
        Err(Stop::Enough)
    }
}

/// Positions in a list. A negative index counts from the end.
#[derive(Clone, Copy)]
enum Positions {
    /// Both ends included.
    Between(i128, i128),
    From(i128),
    /// That many at the end, or all if there are fewer.
    Last(u64),
}

impl Positions {
    fn resolve(self, count: u64) -> Option<Range<u64>> {
        let position = |index: i128| {
            let offset = if index < 0 { count.into() } else { 0 };
            u64::try_from(index + offset).ok()
        };
        match self {
            Positions::Between(first, last) => {
                let (first, last) = (position(first)?, position(last)?);
                (first <= last && last < count).then(|| first..last + 1)
            }
            Positions::From(first) => position(first)
                .filter(|&at| at <= count)
                .map(|at| at..count),
            Positions::Last(number) => Some(count.saturating_sub(number)..count),
        }
    }
}

/// The positions to pick, in the order wanted.
pub(crate) struct Indices(Vec<Positions>);

impl Indices {
    pub fn last(number: u64) -> Self {
        Indices(vec![Positions::Last(number)])
    }

    /// Reads items `I`, `I-J` and `I-`, with commas between them.
    pub fn parse(text: &[u8]) -> Result<Self, Fault> {
        let mut items = Vec::new();
        let mut at = 0;
        loop {
            let first = parse_index(text, &mut at)?;
            items.push(match text[at..] {
                [b'-'] | [b'-', b',', ..] => {
                    at += 1;
                    Positions::From(first)
                }
                [b'-', ..] => {
                    at += 1;
                    Positions::Between(first, parse_index(text, &mut at)?)
                }
                _ => Positions::Between(first, first),
            });
            match text.get(at) {
                None => return Ok(Indices(items)),
                Some(b',') => at += 1,
                Some(_) => return Err(unexpected(text, at, "a comma")),
            }
        }
    }
}

fn parse_index(text: &[u8], at: &mut usize) -> Result<i128, Fault> {
    let is_negative = text.get(*at) == Some(&b'-');
    let start = *at + usize::from(is_negative);
    *at = start + decimal::run_length(&text[start..]);
    if *at == start {
        return Err(unexpected(text, start, "an index"));
    }
    // An index too large to read lies outside every list.
    match decimal::parse(&text[start..*at]).map_or(1 << 65, i128::from) {
        0 if is_negative => {
            let fault = Fault::new(start - 1..*at, "there is no index -0");
            Err(fault.hint("the first host is 0, and the last is -1"))
        }
        index if is_negative => Ok(-index),
        index => Ok(index),
    }
}

fn unexpected(text: &[u8], at: usize, wanted: &str) -> Fault {
    let message = format!("expected {wanted}, found {}", describe(&text[at..]));
    Fault::at(at, message).hint("write positions as in 0,4-7,-1, or 2- for all from the third")
}

/// Holds the list, and then picks from it. If any position is missing, it picks nothing.
pub(crate) struct Pick<'a> {
    indices: &'a Indices,
    list: List,
    walker: Walker,
}

impl<'a> Pick<'a> {
    pub fn new(indices: &'a Indices) -> Self {
        Pick {
            indices,
            list: List::default(),
            walker: Walker::default(),
        }
    }
}

impl Stage for Pick<'_> {
    fn begin(&mut self) {
        self.list.clear();
    }

    fn term(&mut self, term: &Term, _: &mut dyn Sink) -> Flow {
        self.list.term(term)
    }

    fn block(&mut self, block: Block, _: &mut dyn Sink) -> Flow {
        self.list.block(block)
    }

    fn finish(&mut self, next: &mut dyn Sink) -> Flow {
        let count = countable(self.list.count())?;
        if self.too_few_hosts().is_some() {
            return Ok(());
        }
        let mut parts = self.indices.0.iter().filter_map(|item| item.resolve(count));
        parts.try_for_each(|part| self.list.replay_part(part, &mut self.walker, next))
    }

    fn too_few_hosts(&self) -> Option<u64> {
        let count = self.list.count() as u64;
        let is_missing = |item: &Positions| item.resolve(count).is_none();
        self.indices.0.iter().any(is_missing).then_some(count)
    }
}
