//! Host patterns such as `r[1-4]n*`. Brackets are matched as they stand, and are not expanded.

use std::mem;

use super::expression::is_wildcard;
use crate::base::decimal;
use crate::hostlist::flow::Flow;
use crate::hostlist::name::SplitName;
use crate::hostlist::parse::Scanner;
use crate::hostlist::set::{Set, SetBuilder};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::Term;
use crate::hostlist::walk::Walker;
use crate::hostlist::{Dialect, DIGIT_LIMIT};

enum PatternPart {
    Byte(u8),
    AnyByte,
    AnyBytes,
    /// The ids in a pair of brackets, as names.
    Ids(Box<Set>),
}

pub(super) struct HostPattern<'a> {
    /// The plain text before the first wildcard or bracket. `parts` is the rest.
    prefix: &'a [u8],
    parts: Vec<PatternPart>,
    /// While a name is matched: each offset, ascending, at which the parts so far can end.
    ends: Vec<usize>,
    next_ends: Vec<usize>,
    digits: SplitName,
}

impl<'a> HostPattern<'a> {
    /// `text` has to be a valid hostlist expression.
    pub fn new(text: &'a [u8], dialect: Dialect) -> Flow<Self> {
        let is_plain = |&&byte: &&u8| byte != b'[' && !is_wildcard(byte);
        let (prefix, mut rest) = text.split_at(text.iter().take_while(is_plain).count());
        let mut parts = Vec::new();
        while let Some(&byte) = rest.first() {
            let mut length = 1;
            parts.push(match byte {
                b'*' => PatternPart::AnyBytes,
                b'?' => PatternPart::AnyByte,
                b'[' => {
                    length = memchr::memchr(b']', rest).map_or(rest.len(), |close| close + 1);
                    let mut ids = SetBuilder::default();
                    Scanner::for_dialect(dialect).scan_whole(&rest[..length], &mut ids)?;
                    PatternPart::Ids(ids.into_set()?.into())
                }
                _ => PatternPart::Byte(byte),
            });
            rest = &rest[length..];
        }
        Ok(HostPattern {
            prefix,
            parts,
            ends: Vec::new(),
            next_ends: Vec::new(),
            digits: SplitName::default(),
        })
    }

    /// Those of `hosts` that match.
    pub fn select(&mut self, hosts: &Set) -> Flow<Set> {
        let (mut matching, mut walker) = (SetBuilder::default(), Walker::default());
        let takes_any_rest = matches!(self.parts[..], [PatternPart::AnyBytes]);
        hosts.replay(&mut |term: &Term| {
            // The text before the first number often decides for a whole range.
            let has_prefix = term.head.starts_with(self.prefix);
            if has_prefix && takes_any_rest {
                return matching.term(term);
            }
            if !has_prefix && !self.prefix.starts_with(term.head) {
                return Ok(());
            }
            walker.names(term, &mut |name| match self.matches(name) {
                true => matching.term(&Term::name(name)),
                false => Ok(()),
            })
        })?;
        matching.into_set()
    }

    fn matches(&mut self, name: &[u8]) -> bool {
        let Some(name) = name.strip_prefix(self.prefix) else {
            return false;
        };
        let (ends, next) = (&mut self.ends, &mut self.next_ends);
        ends.clear();
        ends.push(0);
        for part in &self.parts {
            let Some(&first) = ends.first() else {
                return false;
            };
            let starts = ends.iter().copied().filter(|&at| at < name.len());
            next.clear();
            match part {
                PatternPart::Byte(byte) => {
                    next.extend(starts.filter(|&at| name[at] == *byte).map(|at| at + 1));
                }
                PatternPart::AnyByte => next.extend(starts.map(|at| at + 1)),
                PatternPart::AnyBytes => next.extend(first..=name.len()),
                PatternPart::Ids(ids) => {
                    for at in starts {
                        let widest = decimal::run_length(&name[at..]).min(DIGIT_LIMIT);
                        next.extend((at + 1..=at + widest).filter(|&end| {
                            self.digits.read_name(&name[at..end]);
                            ids.has(&self.digits)
                        }));
                    }
                    next.sort_unstable();
                    next.dedup();
                }
            }
            mem::swap(ends, next);
        }
        ends.last() == Some(&name.len())
    }
}
