//! Tests whether a hostlist has a host in common with those of a query.

use super::builder::SetBuilder;
use super::filter::{Filter, Keep};
use super::members::Set;
use crate::hostlist::dialect::Dialect;
use crate::hostlist::flow::{Flow, Stop};
use crate::hostlist::list::List;
use crate::hostlist::parse::Scanner;
use crate::hostlist::sink::Sink;
use crate::hostlist::term::Term;
use crate::hostlist::walk::Walker;

/// A term with no more hosts than this is broken up without a second thought.
const FEW_HOSTS: u128 = 4096;
/// A short text can stand for more hosts than there is time to test one by one.
const MOST_TRIED: u32 = 1_000_000;

/// The hosts of a query, shared by all threads.
#[derive(Default)]
pub(crate) struct Matcher {
    set: Set,
    /// Terms such as `n[1-999999999/2]`, of which a set would have to hold every host.
    scattered: List,
}

/// The storage for reading and testing hostlists. Each thread needs its own.
pub(crate) struct MatcherScratch {
    pub scanner: Scanner,
    filter: Filter,
    walker: Walker,
}

impl MatcherScratch {
    pub fn new(dialect: Dialect) -> Self {
        MatcherScratch {
            scanner: Scanner::for_dialect(dialect),
            filter: Filter::default(),
            walker: Walker::default(),
        }
    }

    /// Whether `text` is a hostlist, and one of its first million hosts passes `test`.
    pub fn has_host(&mut self, text: &[u8], test: impl Fn(&[u8]) -> bool) -> bool {
        let (mut tried, mut has_passed) = (0, false);
        let parsed = self.scanner.parse(text, &mut |term: &Term| {
            self.walker.names(term, &mut |name| {
                (tried, has_passed) = (tried + 1, test(name));
                match has_passed || tried == MOST_TRIED {
                    true => Err(Stop::Enough),
                    false => Ok(()),
                }
            })
        });
        parsed.is_ok() && has_passed
    }
}

impl Matcher {
    pub fn new(hosts: List) -> Self {
        let (mut builder, mut scattered) = (SetBuilder::default(), List::default());
        let added = hosts.replay(&mut |term: &Term| match is_scattered(term) {
            true => scattered.term(term),
            false => builder.term(term),
        });
        match added.and_then(|()| builder.into_set()) {
            Ok(set) => Matcher { set, scattered },
            // Too many for a set, they can still be tried one by one.
            Err(_) => Matcher {
                set: Set::default(),
                scattered: hosts,
            },
        }
    }

    /// Whether `text` is a hostlist and has a host of the query.
    pub fn matches_any(&self, text: &[u8], scratch: &mut MatcherScratch) -> bool {
        let MatcherScratch {
            scanner,
            filter,
            walker,
        } = scratch;
        let mut has_match = false;
        // After a match, the rest of the text is still checked.
        let parsed = scanner.parse(text, &mut |term: &Term| {
            has_match = has_match || self.stop_at_match(term, filter, walker).is_err();
            Ok(())
        });
        parsed.is_ok() && has_match
    }

    fn stop_at_match(&self, term: &Term, filter: &mut Filter, walker: &mut Walker) -> Flow {
        match is_scattered(term) && self.set.count() < term.count() {
            true => self
                .set
                .replay(&mut |member: &Term| stop_at_common_host(term, member, walker))?,
            false => filter.apply(term, &self.set, Keep::Members, &mut |_: &Term| {
                Err(Stop::Enough)
            })?,
        }
        self.scattered
            .replay(&mut |other: &Term| stop_at_common_host(term, other, walker))
    }
}

fn is_scattered(term: &Term) -> bool {
    !term.is_regular() && term.count() > FEW_HOSTS
}

/// Looks for each name of the smaller term in the larger.
fn stop_at_common_host(left: &Term, right: &Term, walker: &mut Walker) -> Flow {
    if !left.letters().eq(right.letters()) {
        return Ok(());
    }
    let (small, large) = match left.count() <= right.count() {
        true => (left, right),
        false => (right, left),
    };
    walker.names(small, &mut |name| match large.position(name) {
        Some(_) => Err(Stop::Enough),
        None => Ok(()),
    })
}
