//! Tests hosts against lists of any size, and names the hosts of a list one by one.

use super::expr::first_group;
use super::print::{Expander, Printing};
use super::run::{insert_id, EachBatch, Family, Flow, Halt, Run, Sink, DIGIT_LIMIT};
use super::scan::{Origin, Scanner};
use super::slice::Slice;
use super::store::{overlaps, List, Set};
use super::Dialect;
use crate::base::decimal::{self, digit_count};
use crate::base::diag::Fault;
use crate::base::output::Writer;

/// An expression that is not plain is enumerated only up to this many hosts.
const FEW: u128 = 1024;

/// Reads hostlists as hl-expand reads an operand. It keeps its storage from one to the next.
pub(crate) struct Parser {
    scanner: Scanner,
    name: Vec<u8>,
}

impl Parser {
    pub fn new(dialect: Dialect) -> Self {
        Parser {
            scanner: Scanner::new(dialect.into(), Origin::Operand),
            name: Vec::new(),
        }
    }

    /// Gives the hosts of `text` to a sink that holds or counts them, such as a [`List`].
    pub fn parse(&mut self, text: &[u8], sink: &mut dyn Sink) -> Result<(), Fault> {
        as_fault(self.scanner.scan_whole(text, sink), text)
    }
}

fn as_fault(flow: Flow, text: &[u8]) -> Result<(), Fault> {
    match flow {
        Ok(()) | Err(Halt::Satisfied) => Ok(()),
        Err(Halt::Fault(fault)) => Err(fault),
        Err(Halt::Error(_)) => Err(Fault::new(0..text.len(), "hostlist too large to hold")),
    }
}

/// The union of some hostlists. Large ones are never enumerated.
#[derive(Default)]
pub(crate) struct Matcher {
    set: Set,
    /// The expressions that are matched as patterns.
    patterns: Vec<(Vec<u8>, Dialect)>,
}

impl Sink for Matcher {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        self.set.runs(family, runs)
    }

    fn slice(&mut self, slice: Slice) -> Flow {
        if slice.expr.is_plain || slice.window.take <= FEW {
            return self.set.slice(slice);
        }
        (self.patterns).push((slice.expr.text.to_vec(), slice.expr.dialect));
        Ok(())
    }
}

impl Matcher {
    /// Makes the hosts that [`Parser::parse`] has added count. Call it before matching.
    pub fn seal(&mut self) {
        self.set.seal();
    }

    /// Whether `text` is a hostlist and has a host that is in this union.
    pub fn matches_any(&self, text: &[u8], parser: &mut Parser) -> bool {
        let Parser { scanner, name } = parser;
        let mut probe = Probe {
            matcher: self,
            name,
            has_match: false,
        };
        scanner.scan_whole(text, &mut probe).is_ok() && probe.has_match
    }

    fn has_any(&self, family: Family, runs: &[Run], name: &mut Vec<u8>) -> bool {
        let members = self
            .set
            .members(family)
            .map_or(&[][..], |(_, members)| members);
        if runs
            .iter()
            .any(|&run| overlaps(members, run).next().is_some())
        {
            return true;
        }
        self.patterns.iter().any(|(pattern, dialect)| {
            family.clone_into(name);
            let mut ids = runs.iter().flat_map(|run| run.first..=run.last);
            has_same_letters(pattern, family)
                && ids.any(|id| {
                    insert_id(name, family, id);
                    fits(pattern, *dialect, name)
                })
        })
    }
}

/// Looks for a match, and after one only lets the rest of the text be checked.
struct Probe<'a> {
    matcher: &'a Matcher,
    name: &'a mut Vec<u8>,
    has_match: bool,
}

impl Sink for Probe<'_> {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        self.has_match = self.has_match || self.matcher.has_any(family, runs, self.name);
        Ok(())
    }

    fn slice(&mut self, slice: Slice) -> Flow {
        let _stopped = EachBatch(|family: Family, runs: &[Run]| {
            self.runs(family, runs)?;
            match self.has_match {
                true => Err(Halt::Satisfied),
                false => Ok(()),
            }
        })
        .slice(slice);
        Ok(())
    }
}

/// A quick test that spares enumerating a range of some other family.
fn has_same_letters(pattern: &[u8], family: Family) -> bool {
    let is_letter = |byte: &&u8| byte.is_ascii_alphabetic();
    (pattern.iter().filter(is_letter)).eq(family.iter().filter(is_letter))
}

/// Whether `name` is a host of the valid expression `pattern`.
fn fits(mut pattern: &[u8], dialect: Dialect, name: &[u8]) -> bool {
    // Groups that touch can share digits in many ways, so all places reached are kept: bit N
    // stands for the offset `base + N`. Sixteen groups drift at most 16 * 19 bytes apart.
    let mut reached = [false; 16 * DIGIT_LIMIT + 1];
    reached[0] = true;
    let (mut base, mut spread) = (0, 0);
    while let Some((text, items, rest)) = first_group(pattern, dialect) {
        for drift in (0..=spread).rev() {
            let after = name
                .get(base + drift..)
                .and_then(|here| here.strip_prefix(text));
            let Some(after) = after.filter(|_| std::mem::take(&mut reached[drift])) else {
                reached[drift] = false;
                continue;
            };
            for digits in 1..=decimal::run_length(after).min(DIGIT_LIMIT) {
                let (value, _) = decimal::leading(&after[..digits], 0);
                reached[drift + digits] |= items.clone().any(|item| {
                    (item.first..=item.last).contains(&value)
                        && (value - item.first) % item.step == 0
                        && digits == digit_count(value).max(item.width)
                });
            }
        }
        (base, spread, pattern) = (base + text.len(), spread + DIGIT_LIMIT, rest);
    }
    (0..=spread).any(|drift| reached[drift] && name.get(base + drift..) == Some(pattern))
}

/// The names of a list in order, spelt out a few hundred at a time.
pub(crate) struct Names {
    expander: Expander,
    spelt: Writer<'static>,
    /// The offset in `spelt` of the next name, and the position of the first that is not there.
    offset: usize,
    position: u64,
}

impl Names {
    pub fn new() -> Self {
        Names {
            expander: Expander::terminating(b'\n'),
            spelt: Writer::memory(),
            offset: 0,
            position: 0,
        }
    }

    /// The next name of `list`, whose count has to fit 64 bits.
    pub fn next(&mut self, list: &List) -> Option<&[u8]> {
        if self.offset == self.spelt.buffer().len() {
            let end = (list.count() as u64).min(self.position.saturating_add(512));
            self.spelt.reset();
            let mut printing = Printing(&mut self.expander, &mut self.spelt);
            list.replay_part(self.position..end, &mut printing).ok()?;
            (self.offset, self.position) = (0, end);
        }
        let rest = &self.spelt.buffer()[self.offset..];
        let length = memchr::memchr(b'\n', rest)?;
        self.offset += length + 1;
        Some(&rest[..length])
    }
}
