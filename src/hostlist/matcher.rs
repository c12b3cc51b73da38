//! Tests whether two hostlists have a host in common, with as little enumeration as can be.
//!
//! Ranges meet ranges in a set. A large expression with steps or several groups is a pattern
//! instead, and the hosts of the smaller side are tried against it.

use super::expr::{first_group, Expr};
use super::run::{count, insert_id, Family, Flow, Halt, Run, Sink, DIGIT_LIMIT, NAME_LIMIT};
use super::slice::Slice;
use super::store::{overlaps, List, Set};
use super::{Dialect, Parser};
use crate::base::decimal::{self, digit_count};

/// An expression with no more hosts than this is simply enumerated.
const FEW: u128 = 1024;

/// The union of some hostlists. Add them as to a [`Sink`], and then call [`Matcher::seal`].
#[derive(Default)]
pub(crate) struct Matcher {
    all: List,
    set: Set,
    /// The expressions that are not in the set.
    patterns: Vec<(Vec<u8>, Dialect)>,
}

impl Sink for Matcher {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        self.all.runs(family, runs)?;
        self.set.runs(family, runs)
    }

    fn slice(&mut self, slice: Slice) -> Flow {
        self.all.slice(slice)?;
        if slice.expr.is_plain || slice.window.take <= FEW {
            return self.set.slice(slice);
        }
        (self.patterns).push((slice.expr.text.to_vec(), slice.expr.dialect));
        Ok(())
    }
}

impl Matcher {
    pub fn seal(&mut self) {
        self.set.seal();
    }

    /// Whether `text` is a hostlist and has a host that is in this union.
    pub fn matches_any(&self, text: &[u8], parser: &mut Parser) -> bool {
        let mut probe = Probe {
            matcher: self,
            has_match: false,
        };
        parser.parse(text, &mut probe).is_ok() && probe.has_match
    }

    #[inline]
    fn meets_runs(&self, family: Family, runs: &[Run]) -> bool {
        let members = self
            .set
            .members(family)
            .map_or(&[][..], |(_, members)| members);
        let mut patterns = self.patterns.iter();
        runs.iter()
            .any(|&run| overlaps(members, run).next().is_some())
            || patterns.any(|(pattern, dialect)| any_fits(pattern, *dialect, family, runs))
    }

    fn meets_slice(&self, slice: Slice) -> bool {
        let is_cheap =
            slice.window.take <= FEW || (slice.expr.is_plain && self.patterns.is_empty());
        if !is_cheap {
            let mut kin = Kin::counting(slice.expr);
            if self.all.replay(&mut kin).is_ok() && kin.count < slice.window.take {
                kin.tests = true;
                return self.all.replay(&mut kin).is_err();
            }
        }
        let stop_at_match = |family: Family, runs: &[Run]| stop_if(self.meets_runs(family, runs));
        slice.each_batch(stop_at_match).is_err()
    }
}

fn stop_if(is_found: bool) -> Flow {
    match is_found {
        true => Err(Halt::Satisfied),
        false => Ok(()),
    }
}

/// Looks for a match, and after one only lets the rest of the text be checked.
struct Probe<'a> {
    matcher: &'a Matcher,
    has_match: bool,
}

impl Sink for Probe<'_> {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        self.has_match = self.has_match || self.matcher.meets_runs(family, runs);
        Ok(())
    }

    fn slice(&mut self, slice: Slice) -> Flow {
        self.has_match = self.has_match || self.matcher.meets_slice(slice);
        Ok(())
    }
}

/// Counts the hosts that could be in an expression, or `tests` them and stops at one that is.
struct Kin<'a> {
    expr: Expr<'a>,
    count: u128,
    tests: bool,
}

impl<'a> Kin<'a> {
    fn counting(expr: Expr<'a>) -> Self {
        Kin {
            expr,
            count: 0,
            tests: false,
        }
    }
}

impl Sink for Kin<'_> {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        if has_same_letters(self.expr.text, family) {
            self.count = self.count.saturating_add(count(runs));
        }
        stop_if(self.tests && any_fits(self.expr.text, self.expr.dialect, family, runs))
    }

    fn slice(&mut self, slice: Slice) -> Flow {
        match has_same_letters(self.expr.text, slice.expr.text) {
            true if self.tests => return slice.each_batch(|family, runs| self.runs(family, runs)),
            true => self.count = self.count.saturating_add(slice.window.take),
            false => {}
        }
        Ok(())
    }
}

/// Without this, two expressions or families can have no host in common.
fn has_same_letters(left: &[u8], right: &[u8]) -> bool {
    let is_letter = |byte: &&u8| byte.is_ascii_alphabetic();
    (left.iter().filter(is_letter)).eq(right.iter().filter(is_letter))
}

/// Whether any host of `runs` is one of the valid expression `pattern`.
fn any_fits(pattern: &[u8], dialect: Dialect, family: Family, runs: &[Run]) -> bool {
    if !has_same_letters(pattern, family) {
        return false;
    }
    let name = &mut [0; NAME_LIMIT][..family.len()];
    name.copy_from_slice(family);
    runs.iter().flat_map(|run| run.first..=run.last).any(|id| {
        insert_id(name, family, id);
        fits(pattern, dialect, name)
    })
}

/// Whether `name` is a host of the valid expression `pattern`.
fn fits(mut pattern: &[u8], dialect: Dialect, name: &[u8]) -> bool {
    // Groups that touch can share digits in many ways, so all places reached are kept: entry N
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
