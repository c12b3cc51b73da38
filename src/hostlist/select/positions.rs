//! The stages that pick hosts by position.

use std::ops::Range;

use super::Stage;
use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::wording::describe;
use crate::hostlist::run::{countable, Family, Flow, Halt, Run, Sink};
use crate::hostlist::slice::{Slice, Window};
use crate::hostlist::store::List;

/// Keeps the first hosts, and then stops the flow.
pub(crate) struct Head {
    limit: u64,
    window: Window,
}

impl Head {
    pub fn new(limit: u64) -> Self {
        let take = limit.into();
        let window = Window { skip: 0, take };
        Head { limit, window }
    }

    fn go_on(&self) -> Flow {
        match self.window.take {
            0 => Err(Halt::Satisfied),
            _ => Ok(()),
        }
    }
}

impl Stage for Head {
    fn begin(&mut self) {
        *self = Head::new(self.limit);
    }

    fn runs(&mut self, family: Family, runs: &[Run], next: &mut dyn Sink) -> Flow {
        self.window.pass(family, runs, next)?;
        self.go_on()
    }

    fn slice(&mut self, mut slice: Slice, next: &mut dyn Sink) -> Flow {
        self.go_on()?;
        slice.window.take = slice.window.take.min(self.window.take);
        self.window.take -= slice.window.take;
        next.slice(slice)?;
        self.go_on()
    }
}

/// Positions in a list. A negative index counts from the end.
#[derive(Clone, Copy)]
enum Item {
    /// Both ends included.
    Between(i128, i128),
    From(i128),
    /// The last so many, or all if there are fewer.
    Last(u64),
}

impl Item {
    fn resolve(self, count: u64) -> Option<Range<u64>> {
        let position = |index: i128| {
            let offset = if index < 0 { count.into() } else { 0 };
            u64::try_from(index + offset).ok()
        };
        match self {
            Item::Between(first, last) => {
                let (first, last) = (position(first)?, position(last)?);
                (first <= last && last < count).then(|| first..last + 1)
            }
            Item::From(first) => position(first)
                .filter(|&at| at <= count)
                .map(|at| at..count),
            Item::Last(number) => Some(count.saturating_sub(number)..count),
        }
    }
}

/// The positions to pick, in the order wanted.
pub(crate) struct Indices(Vec<Item>);

impl Indices {
    pub fn last(number: u64) -> Self {
        Indices(vec![Item::Last(number)])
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
                    Item::From(first)
                }
                [b'-', ..] => {
                    at += 1;
                    Item::Between(first, parse_index(text, &mut at)?)
                }
                _ => Item::Between(first, first),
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
}

impl<'a> Pick<'a> {
    pub fn new(indices: &'a Indices) -> Self {
        let list = List::default();
        Pick { indices, list }
    }
}

impl Stage for Pick<'_> {
    fn begin(&mut self) {
        self.list.clear();
    }

    fn runs(&mut self, family: Family, runs: &[Run], _: &mut dyn Sink) -> Flow {
        self.list.runs(family, runs)
    }

    fn slice(&mut self, slice: Slice, _: &mut dyn Sink) -> Flow {
        self.list.slice(slice)
    }

    fn finish(&mut self, next: &mut dyn Sink) -> Flow<bool> {
        let count = countable(self.list.count())?;
        let parts = self.indices.0.iter().map(|item| item.resolve(count));
        if parts.clone().any(|part| part.is_none()) {
            return Ok(false);
        }
        for part in parts.flatten() {
            self.list.replay_part(part, next)?;
        }
        Ok(true)
    }
}
