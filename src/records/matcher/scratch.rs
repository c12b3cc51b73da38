//! One thread's storage for testing records.

use super::remark::Remark;
use super::state_cache::StateCache;
use crate::records::fields::{ItemScratch, PathScratch};
use crate::records::hosts::{Dialect, HostParser};

/// What has happened so far to a term that may be a mistake.
#[derive(Clone, Copy, Default)]
pub(crate) struct TermHistory {
    pub has_passed: bool,
    pub met_size_or_duration: bool,
}

pub(crate) struct MatchScratch {
    pub paths: PathScratch,
    pub items: ItemScratch,
    pub hosts: HostParser,
    pub(super) states: StateCache,
    /// One for each of the matcher's likely mistakes.
    pub histories: Vec<TermHistory>,
    /// What the tests have to say about the last record. The caller takes it from here.
    pub remarks: Vec<Remark>,
}

impl MatchScratch {
    pub fn new(dialect: Dialect, mistake_count: usize) -> Self {
        MatchScratch {
            paths: PathScratch::default(),
            items: ItemScratch::default(),
            hosts: HostParser::new(dialect),
            states: StateCache::default(),
            histories: vec![TermHistory::default(); mistake_count],
            remarks: Vec::new(),
        }
    }
}
