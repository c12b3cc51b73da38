//! What the options ask for, with every LIST read. It is shared by all threads.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::mistakes::FirstHost;
use super::options::{Key, Style};
use super::reader::{HostReader, Target};
use super::site::Site;
use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::error::{Error, Result};
use crate::base::opts::{Args, Argument};
use crate::base::wording::quote;
use crate::hostlist::flow::into_result;
use crate::hostlist::list::List;
use crate::hostlist::parse::Origin;
use crate::hostlist::select::{
    Counts, Indices, KeepFirst, Pick, Rename, Repeat, Restrict, Sort, Stage, Template, Unique, Xor,
};
use crate::hostlist::set::{Keep, Repeats, Set, SetBuilder};
use crate::hostlist::sink::Sink;
use crate::hostlist::Dialect;
use crate::tools::context::{Context, Input, STDIN};

pub(super) type Stages<'a> = Vec<Box<dyn Stage + 'a>>;

/// The hosts of a LIST, as a set and in their order.
pub(super) struct ListAndSet {
    pub list: List,
    pub set: Set,
}

enum SetOption {
    Restrict(Box<Set>, Keep),
    Xor(Box<ListAndSet>),
}

enum Limit {
    First(u64),
    Last(Indices),
}

/// What is printed about the selected hosts.
pub(super) enum Report {
    Hosts,
    Count,
    Split(u64),
    Find(Box<ListAndSet>),
}

/// How hl-expand keeps hosts apart, and both tools positions.
pub(super) enum Delimiting {
    Between(Vec<u8>),
    After(u8),
}

pub(super) struct Plan {
    pub style: Style,
    pub dialect: Dialect,
    pub report: Report,
    pub delimiting: Delimiting,
    pub is_quiet: bool,
    pub is_compact: bool,
    pub first_host: Option<FirstHost>,
    counts: Option<Counts>,
    set_options: Vec<SetOption>,
    unique: bool,
    sort: bool,
    indices: Option<Indices>,
    limit: Option<Limit>,
    template: Option<Template>,
}

impl Plan {
    pub fn new(
        style: Style,
        args: &Args<Key>,
        reader: &HostReader,
        site: &mut Site,
        context: &mut Context,
    ) -> Result<Self> {
        let template = |text: &[u8]| Template::parse(text, style == Style::Folded);
        let is_compact = args.has(Key::Compact);
        let mut lists = ListReader {
            reader,
            site,
            context,
        };
        // The fields that read files come last, so that a usage error does not wait for them.
        Ok(Plan {
            style,
            dialect: reader.syntax.dialect,
            delimiting: delimiting(args),
            is_quiet: args.has(Key::Quiet),
            is_compact,
            first_host: FirstHost::if_needed(args),
            counts: parse(args.last(Key::Repeat), Counts::parse)?,
            unique: args.has(Key::Unique) || is_compact,
            sort: args.has(Key::Sort) || is_compact,
            indices: parse(args.last(Key::Nth), Indices::parse)?,
            limit: args.last(Key::Limit).map(limit).transpose()?,
            template: parse(args.last(Key::Format), template)?,
            report: match (args.number(Key::Split, 1)?, args.last(Key::Find)) {
                (Some(parts), _) => Report::Split(parts),
                (_, Some(list)) => Report::Find(lists.list_and_set(list)?),
                _ if args.has(Key::Count) => Report::Count,
                _ => Report::Hosts,
            },
            set_options: lists.set_options(args)?,
        })
    }

    pub fn may_stop_early(&self) -> bool {
        matches!(self.limit, Some(Limit::First(_)))
    }

    pub fn intersects(&self) -> bool {
        self.restrictions().any(|(_, keep)| keep == Keep::Members)
    }

    /// The sets of `-x` and `-i`.
    pub fn restrictions(&self) -> impl Iterator<Item = (&Set, Keep)> {
        self.set_options.iter().filter_map(|step| match step {
            SetOption::Restrict(set, keep) => Some((&**set, *keep)),
            SetOption::Xor(_) => None,
        })
    }

    /// The hosts of an `-i`, if a list with none of them gives no output and has no other effect.
    pub fn required_hosts(&self) -> Option<&Set> {
        let picks = self.indices.is_some() || matches!(self.limit, Some(Limit::Last(_)));
        let adds_hosts = self
            .set_options
            .iter()
            .any(|step| matches!(step, SetOption::Xor(_)));
        let mut steps = self.set_options.iter();
        let required = steps.find_map(|step| match step {
            SetOption::Restrict(set, Keep::Members) => Some(&**set),
            _ => None,
        });
        required.filter(|_| !picks && !adds_hosts && self.first_host.is_none())
    }

    /// Fresh stages, in the order in which selection works.
    pub fn stages(&self) -> Stages<'_> {
        let mut stages: Stages = Vec::new();
        if let Some(first_host) = &self.first_host {
            stages.push(Box::new(first_host));
        }
        if let Some(counts) = &self.counts {
            stages.push(Box::new(Repeat::new(counts)));
        }
        for step in &self.set_options {
            stages.push(match step {
                SetOption::Restrict(set, keep) => Box::new(Restrict::new(set, *keep)),
                SetOption::Xor(hosts) => Box::new(Xor::new(&hosts.list, &hosts.set)),
            });
        }
        stages.extend(self.ordering());
        if let Some(indices) = &self.indices {
            stages.push(Box::new(Pick::new(indices)));
        }
        match &self.limit {
            Some(Limit::First(number)) => stages.push(Box::new(KeepFirst::new(*number))),
            Some(Limit::Last(indices)) => stages.push(Box::new(Pick::new(indices))),
            None => {}
        }
        if let Some(template) = &self.template {
            stages.push(Box::new(Rename::new(template)));
        }
        stages
    }

    /// The stage for `-u` and `-s`.
    fn ordering(&self) -> Option<Box<dyn Stage>> {
        let takes_all = self.indices.is_none() && self.limit.is_none() && self.template.is_none();
        let repeats = match self.report {
            // The printer of a compact list makes a set anyway.
            Report::Hosts if takes_all && self.is_compact => return None,
            // A count is the same in any order, and a set is the quickest way to it.
            Report::Count if takes_all && self.unique => Repeats::Dropped,
            _ if self.sort && self.unique => Repeats::Dropped,
            _ if self.sort => Repeats::Kept,
            _ => return self.unique.then(|| Box::<Unique>::default() as _),
        };
        Some(Box::new(Sort::new(repeats)))
    }
}

fn parse<T>(
    value: Option<&Argument>,
    parser: impl Fn(&[u8]) -> Result<T, Fault>,
) -> Result<Option<T>> {
    let parse =
        |value: &Argument| parser(value.bytes()).map_err(|fault| fault.within(value.text()).into());
    value.map(parse).transpose()
}

fn limit(value: &Argument) -> Result<Limit> {
    let limit = match value.bytes() {
        [b'-', digits @ ..] => decimal::parse(digits).map(|n| Limit::Last(Indices::last(n))),
        digits => decimal::parse(digits).map(Limit::First),
    };
    let wants = "a number of hosts, such as 4, or -4 for the last four";
    limit.ok_or_else(|| value.refuse(wants).into())
}

fn delimiting(args: &Args<Key>) -> Delimiting {
    let delimiter = args.last(Key::Delimiter).map(Argument::delimiter);
    match delimiter {
        _ if args.has(Key::Null) => Delimiting::After(b'\0'),
        _ if args.has(Key::Lines) || args.has(Key::Split) => {
            Delimiting::Between(delimiter.unwrap_or_else(|| b",".to_vec()))
        }
        Some(delimiter) if delimiter != b"\n" => Delimiting::Between(delimiter),
        _ => Delimiting::After(b'\n'),
    }
}

/// Reads the values of the options that take a LIST.
struct ListReader<'a, 'c> {
    reader: &'a HostReader,
    site: &'a mut Site,
    context: &'a mut Context<'c>,
}

impl ListReader<'_, '_> {
    fn set_options(&mut self, args: &Args<Key>) -> Result<Vec<SetOption>> {
        let steps = args.iter().filter_map(|(key, list)| match key? {
            Key::Exclude => Some(
                self.set(list)
                    .map(|set| SetOption::Restrict(set.into(), Keep::Others)),
            ),
            Key::Intersect => Some(
                self.set(list)
                    .map(|set| SetOption::Restrict(set.into(), Keep::Members)),
            ),
            Key::Xor => Some(self.list_and_set(list).map(SetOption::Xor)),
            _ => None,
        });
        steps.collect()
    }

    fn read<S: Sink + Send + Default>(&mut self, list: &Argument) -> Result<S> {
        let input = match list.bytes() {
            b"@" => return Err(list.refuse("a hostlist, or @ and a file or group").into()),
            [b'@', name @ ..] if self.is_group(name) => return self.read_expression(list),
            [b'@', path @ ..] => Input::File(OsStr::from_bytes(path)),
            b"-" => Input::File(STDIN.as_ref()),
            _ => Input::Operand(list),
        };
        let mut hosts = S::default();
        let read = self.reader.read(
            input,
            Origin::List,
            &mut Target::printer(&mut hosts),
            self.context,
        );
        read.map(|_| hosts)
    }

    /// Whether the LIST `@name` is a set expression. A file of that name hides any group.
    fn is_group(&self, name: &[u8]) -> bool {
        let is_file =
            || (Path::new(OsStr::from_bytes(name)).metadata()).is_ok_and(|found| !found.is_dir());
        !(self.reader.syntax.strict || name == b"-" || name.contains(&b'/') || is_file())
    }

    fn read_expression<S: Sink + Default>(&mut self, list: &Argument) -> Result<S> {
        let set = match self.site.evaluate(list, self.reader, self.context) {
            Err(Error::Message(error)) => {
                let preface = format!(
                    "there is no file {}, and as a group: ",
                    quote(&list.bytes()[1..])
                );
                return Err(error.prefaced(&preface).into());
            }
            other => other?,
        };
        let mut hosts = S::default();
        into_result(set.replay(&mut hosts)).map(|()| hosts)
    }

    fn set(&mut self, list: &Argument) -> Result<Set> {
        into_result(self.read::<SetBuilder>(list)?.into_set())
    }

    fn list_and_set(&mut self, list: &Argument) -> Result<Box<ListAndSet>> {
        let (list, mut builder) = (self.read::<List>(list)?, SetBuilder::default());
        let set = into_result(list.replay(&mut builder).and_then(|()| builder.into_set()))?;
        Ok(Box::new(ListAndSet { list, set }))
    }
}
