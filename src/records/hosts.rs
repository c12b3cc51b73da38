//! The operations on hostlists that the matching of records needs.

use crate::base::diag::Fault;
use crate::hostlist::list::{List, NameCursor};
use crate::hostlist::set::{Matcher, MatcherScratch};
pub(super) use crate::hostlist::Dialect;

/// Reads hostlists, with storage that it reuses.
pub(super) struct HostParser(MatcherScratch);

impl HostParser {
    pub fn new(dialect: Dialect) -> Self {
        HostParser(MatcherScratch::new(dialect))
    }

    pub fn has_host(&mut self, list: &[u8], test: impl Fn(&[u8]) -> bool) -> bool {
        self.0.has_host(list, test)
    }
}

/// The hosts that a query asks for. Add the lists, and then call [`WantedHosts::seal`].
#[derive(Default)]
pub(super) struct WantedHosts {
    added: Box<List>,
    matcher: Box<Matcher>,
}

impl WantedHosts {
    /// Adds nothing if `list` is refused.
    pub fn add(&mut self, list: &[u8], parser: &mut HostParser) -> Result<(), Fault> {
        parser.0.scanner.parse(list, &mut List::default())?;
        parser.0.scanner.parse(list, &mut *self.added)
    }

    pub fn seal(&mut self) {
        *self.matcher = Matcher::new(std::mem::take(&mut self.added));
    }

    /// Whether `text` is a hostlist with a host that is wanted.
    pub fn are_in(&self, text: &[u8], parser: &mut HostParser) -> bool {
        self.matcher.matches_any(text, &mut parser.0)
    }
}

/// The hosts of several hostlists, in order and with repeats.
#[derive(Default)]
pub(super) struct HostSequence(List);

impl HostSequence {
    pub fn add(&mut self, list: &[u8], parser: &mut HostParser) -> Result<(), Fault> {
        parser.0.scanner.parse(list, &mut self.0)
    }

    pub fn count(&self) -> u128 {
        self.0.count()
    }

    pub fn try_for_each<E>(&self, mut visit: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let mut names = NameCursor::default();
        while let Some(name) = names.next(&self.0) {
            visit(name)?;
        }
        Ok(())
    }
}

/// Whether `text` has a bracket, a comma or a blank. Without one, it is a single host name.
#[inline]
pub(super) fn may_be_several_hosts(text: &[u8]) -> bool {
    text.iter()
        .any(|&byte| byte == b'[' || byte == b',' || byte <= b' ')
}

/// The parts of `text` between the commas that are not in brackets.
pub(super) fn split_outside_brackets(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut is_inside = false;
    text.split(move |&byte| {
        is_inside = byte == b'[' || (is_inside && byte != b']');
        byte == b',' && !is_inside
    })
}
