//! Flux's resource set R (RFC 20), which stands for one record for each rank.

use std::collections::BTreeSet;

use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::json::{self, JsonKind, JsonValue};
use crate::base::text::Span;
use crate::range::{Idset, SteppedRun};
use crate::records::fields::member;
use crate::records::hosts::{HostParser, HostSequence};

/// Consecutive ranks with the same resources.
struct RankRun {
    ranks: SteppedRun,
    cores: u128,
    gpus: u128,
    source: Span,
}

/// The property with this index is gained or lost at `rank`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PropertyChange {
    rank: u64,
    property: usize,
    is_gain: bool,
}

/// A checked R. Its ranks are kept as runs, and are only walked to be tested.
pub(super) struct ResourceSet {
    /// In ascending order of rank, as are `changes`.
    rank_runs: Vec<RankRun>,
    hosts: HostSequence,
    /// The names, as JSON strings.
    properties: Vec<Vec<u8>>,
    changes: Vec<PropertyChange>,
}

impl ResourceSet {
    pub fn parse(
        execution: JsonValue,
        r_lite: JsonValue,
        parser: &mut HostParser,
    ) -> Result<Self, Fault> {
        let rank_runs = rank_runs(r_lite)?;
        let nodelist = required(execution, "nodelist", JsonKind::Array)?;
        let mut hosts = HostSequence::default();
        for list in nodelist.elements() {
            let list = expect(list, "a hostlist", JsonKind::String)?;
            let parsed = hosts.add(list.text(&mut Vec::new()), parser);
            parsed.map_err(|fault| fault.shifted(list.offset + 1))?;
        }
        let named = hosts.count();
        let ranks = id_count(rank_runs.iter().map(|run| run.ranks));
        if named != ranks {
            let message =
                format!("invalid R: the number of hosts is {named}, but that of ranks is {ranks}");
            return Err(Fault::new(nodelist.span(), message));
        }
        if u64::try_from(named).is_err() {
            return Err(Fault::new(nodelist.span(), "more than 2^64-1 hosts"));
        }
        let mut set = ResourceSet {
            rank_runs,
            hosts,
            properties: Vec::new(),
            changes: Vec::new(),
        };
        if let Some(properties) = optional(execution, "properties", JsonKind::Object)? {
            set.add_properties(properties)?;
        }
        Ok(set)
    }

    fn add_properties(&mut self, properties: JsonValue) -> Result<(), Fault> {
        for (property, (key, ranks)) in properties.members().enumerate() {
            let mut name = Vec::new();
            json::push_string(&mut name, key.text(&mut Vec::new()));
            self.properties.push(name);
            for run in parse_idset(expect(ranks, "a property's ranks", JsonKind::String)?)? {
                let change = |rank, is_gain| PropertyChange {
                    rank,
                    property,
                    is_gain,
                };
                self.changes.push(change(run.first, true));
                self.changes
                    .extend(run.last.checked_add(1).map(|rank| change(rank, false)));
            }
        }
        self.changes.sort_unstable();
        Ok(())
    }

    /// Calls `take` with the record of each rank, in JSON.
    pub fn each_rank<E>(&self, mut take: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let rank_runs = self.rank_runs.iter();
        let mut ranks = rank_runs
            .flat_map(|run| (run.ranks.first..=run.ranks.last).map(move |rank| (rank, run)));
        let mut changes = self.changes.iter().peekable();
        let mut current = BTreeSet::new();
        let mut record = Vec::new();
        self.hosts.try_for_each(|host| {
            let Some((rank, run)) = ranks.next() else {
                return Ok(());
            };
            while let Some(change) = changes.next_if(|change| change.rank <= rank) {
                match change.is_gain {
                    true => current.insert(change.property),
                    false => current.remove(&change.property),
                };
            }
            let properties = current.iter().map(|&index| &self.properties[index][..]);
            record.clear();
            push_record(&mut record, rank, host, properties, run);
            take(&record)
        })
    }
}

fn push_record<'a>(
    out: &mut Vec<u8>,
    rank: u64,
    host: &[u8],
    properties: impl Iterator<Item = &'a [u8]>,
    run: &RankRun,
) {
    out.extend_from_slice(br#"{"rank":"#);
    decimal::push(out, rank);
    out.extend_from_slice(br#","hostname":"#);
    json::push_string(out, host);
    out.extend_from_slice(br#","properties":["#);
    for (index, name) in properties.enumerate() {
        if index > 0 {
            out.push(b',');
        }
        out.extend_from_slice(name);
    }
    out.extend_from_slice(br#"],"ncores":"#);
    decimal::push(out, run.cores);
    out.extend_from_slice(br#","ngpus":"#);
    decimal::push(out, run.gpus);
    out.push(b'}');
}

fn rank_runs(r_lite: JsonValue) -> Result<Vec<RankRun>, Fault> {
    let mut rank_runs = Vec::new();
    for entry in expect(r_lite, "R_lite", JsonKind::Array)?.elements() {
        let entry = expect(entry, "an element of R_lite", JsonKind::Object)?;
        let rank = required(entry, "rank", JsonKind::String)?;
        let children = required(entry, "children", JsonKind::Object)?;
        let cores = id_count(parse_idset(required(children, "core", JsonKind::String)?)?);
        let gpus = optional(children, "gpu", JsonKind::String)?.map(parse_idset);
        let gpus = id_count(gpus.transpose()?.unwrap_or_default());
        let run = |ranks| RankRun {
            ranks,
            cores,
            gpus,
            source: rank.span(),
        };
        rank_runs.extend(parse_idset(rank)?.into_iter().map(run));
    }
    rank_runs.sort_by_key(|run| run.ranks.first);
    match rank_runs
        .windows(2)
        .find(|pair| pair[1].ranks.first <= pair[0].ranks.last)
    {
        Some([_, RankRun { ranks, source, .. }]) => Err(Fault::new(
            source.clone(),
            format!("invalid R: rank {} is given twice", ranks.first),
        )),
        _ => Ok(rank_runs),
    }
}

fn parse_idset(string: JsonValue) -> Result<Vec<SteppedRun>, Fault> {
    match Idset::parse(string.text(&mut Vec::new())) {
        Ok(idset) => Ok(idset.runs().collect()),
        Err(error) => Err(Fault::from(error).shifted(string.offset + 1)),
    }
}

fn id_count(runs: impl IntoIterator<Item = SteppedRun>) -> u128 {
    runs.into_iter()
        .map(|run| u128::from(run.last - run.first) + 1)
        .sum()
}

fn required<'a>(object: JsonValue<'a>, key: &str, kind: JsonKind) -> Result<JsonValue<'a>, Fault> {
    let missing = || {
        Fault::at(
            object.offset,
            format!("invalid R: this object has no {key}"),
        )
    };
    optional(object, key, kind)?.ok_or_else(missing)
}

fn optional<'a>(
    object: JsonValue<'a>,
    key: &str,
    kind: JsonKind,
) -> Result<Option<JsonValue<'a>>, Fault> {
    let value = member(object, key.as_bytes(), &mut Vec::new())
        .filter(|value| value.kind != JsonKind::Null);
    value.map(|value| expect(value, key, kind)).transpose()
}

fn expect<'a>(value: JsonValue<'a>, what: &str, kind: JsonKind) -> Result<JsonValue<'a>, Fault> {
    if value.kind == kind {
        return Ok(value);
    }
    let message = format!(
        "invalid R: {what} must be {}, not {}",
        kind.name(),
        value.kind.name()
    );
    Err(Fault::new(value.span(), message))
}
