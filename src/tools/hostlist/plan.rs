//! What the options ask for, with every LIST read. It is shared by all threads.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use super::options::Key;
use super::reading::{settle, Reading};
use super::Style;
use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::opts::{Args, Value};
use crate::hostlist::print::Printer;
use crate::hostlist::select::{
    Counts, Exclude, Head, Indices, Intersect, Pick, Repeat, Sort, Stage, Unique, Xor,
};
use crate::hostlist::store::{List, Set};
use crate::hostlist::Dialect;
use crate::tools::context::{Context, Input};

pub(super) type Stages<'a> = Vec<Box<dyn Stage + 'a>>;

/// The hosts of a LIST, as a set and in their order.
pub(super) struct Ordered {
    pub list: List,
    pub set: Set,
}

enum SetStep {
    Exclude(Set),
    Intersect(Set),
    Xor(Ordered),
}

enum Limit {
    First(u64),
    Last(Indices),
}

/// What is printed about the selected hosts.
pub(super) enum Mode {
    Hosts,
    Count,
    Split(u64),
    Find(Box<Ordered>),
}

/// How hl-expand keeps hosts apart, and both tools positions.
pub(super) enum Joint {
    Between(Vec<u8>),
    After(u8),
}

pub(super) struct Plan {
    pub style: Style,
    pub dialect: Dialect,
    pub mode: Mode,
    pub joint: Joint,
    pub is_quiet: bool,
    counts: Option<Counts>,
    set_steps: Vec<SetStep>,
    unique: bool,
    sort: bool,
    indices: Option<Indices>,
    limit: Option<Limit>,
}

impl Plan {
    pub fn new(
        style: Style,
        args: &Args<Key>,
        reading: &Reading,
        context: &mut Context,
    ) -> Result<Self> {
        let counts = args
            .last(Key::Repeat)
            .map(|value| parse(value, Counts::parse));
        let indices = args
            .last(Key::Nth)
            .map(|value| parse(value, Indices::parse));
        let mut lists = Lists { reading, context };
        // The fields that read files come last, so that a usage error does not wait for them.
        Ok(Plan {
            style,
            dialect: reading.syntax.dialect,
            joint: joint(args),
            is_quiet: args.has(Key::Quiet),
            counts: counts.transpose()?,
            unique: args.has(Key::Unique),
            sort: args.has(Key::Sort),
            indices: indices.transpose()?,
            limit: args.last(Key::Limit).map(limit).transpose()?,
            mode: match (args.number(Key::Split, 1)?, args.last(Key::Find)) {
                (Some(parts), _) => Mode::Split(parts),
                (_, Some(list)) => Mode::Find(Box::new(lists.ordered(list)?)),
                _ if args.has(Key::Count) => Mode::Count,
                _ => Mode::Hosts,
            },
            set_steps: lists.set_steps(args)?,
        })
    }

    pub fn may_stop_early(&self) -> bool {
        matches!(self.limit, Some(Limit::First(_)))
    }

    pub fn intersects(&self) -> bool {
        (self.set_steps.iter()).any(|step| matches!(step, SetStep::Intersect(_)))
    }

    /// Fresh stages, in the order in which selection works.
    pub fn stages(&self) -> Stages<'_> {
        let mut stages: Stages = Vec::new();
        if let Some(counts) = &self.counts {
            stages.push(Box::new(Repeat::new(counts)));
        }
        for step in &self.set_steps {
            stages.push(match step {
                SetStep::Exclude(set) => Box::new(Exclude(set)),
                SetStep::Intersect(set) => Box::new(Intersect(set)),
                SetStep::Xor(hosts) => Box::new(Xor::new(&hosts.list, &hosts.set)),
            });
        }
        if self.sort {
            stages.push(Box::new(Sort::new(self.unique)));
        } else if self.unique {
            stages.push(Box::new(Unique::default()));
        }
        if let Some(indices) = &self.indices {
            stages.push(Box::new(Pick::new(indices)));
        }
        match &self.limit {
            Some(Limit::First(number)) => stages.push(Box::new(Head::new(*number))),
            Some(Limit::Last(indices)) => stages.push(Box::new(Pick::new(indices))),
            None => {}
        }
        stages
    }
}

fn parse<T>(value: &Value, parser: fn(&[u8]) -> Result<T, Fault>) -> Result<T> {
    parser(value.bytes()).map_err(|fault| fault.within(value.text()).into())
}

fn limit(value: &Value) -> Result<Limit> {
    let limit = match value.bytes() {
        [b'-', digits @ ..] => decimal::parse(digits).map(|n| Limit::Last(Indices::last(n))),
        digits => decimal::parse(digits).map(Limit::First),
    };
    let wants = "a number of hosts, such as 4, or -4 for the last four";
    limit.ok_or_else(|| value.refuse(wants).into())
}

fn joint(args: &Args<Key>) -> Joint {
    let delimiter = args.last(Key::Delimiter).map(Value::delimiter);
    match delimiter {
        _ if args.has(Key::Null) => Joint::After(b'\0'),
        _ if args.has(Key::Lines) || args.has(Key::Split) => {
            Joint::Between(delimiter.unwrap_or_else(|| b",".to_vec()))
        }
        Some(delimiter) if delimiter != b"\n" => Joint::Between(delimiter),
        _ => Joint::After(b'\n'),
    }
}

/// Reads the values of the options that take a LIST.
struct Lists<'a, 'c> {
    reading: &'a Reading,
    context: &'a mut Context<'c>,
}

impl Lists<'_, '_> {
    fn set_steps(&mut self, args: &Args<Key>) -> Result<Vec<SetStep>> {
        let steps = args.iter().filter_map(|(key, list)| match key? {
            Key::Exclude => Some(self.set(list).map(SetStep::Exclude)),
            Key::Intersect => Some(self.set(list).map(SetStep::Intersect)),
            Key::Xor => Some(self.ordered(list).map(SetStep::Xor)),
            _ => None,
        });
        steps.collect()
    }

    fn read<S: Printer + Default>(&mut self, list: &Value) -> Result<S> {
        let input = match list.bytes().strip_prefix(b"@") {
            Some(b"") => return Err(list.refuse("a hostlist, or @ and a file name").into()),
            Some(path) => Input::File(OsStr::from_bytes(path)),
            None => Input::Operand(list),
        };
        let mut hosts = S::default();
        self.reading
            .read(input, &mut [], &mut hosts, self.context)?;
        Ok(hosts)
    }

    fn set(&mut self, list: &Value) -> Result<Set> {
        let mut set: Set = self.read(list)?;
        set.seal();
        Ok(set)
    }

    fn ordered(&mut self, list: &Value) -> Result<Ordered> {
        let (list, mut set) = (self.read::<List>(list)?, Set::default());
        settle(list.replay(&mut set))?;
        set.seal();
        Ok(Ordered { list, set })
    }
}
