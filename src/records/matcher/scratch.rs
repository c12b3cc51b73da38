//! One thread's storage for testing records.

use super::remark::Remark;
use super::state_cache::StateCache;
use crate::records::fields::{ItemScratch, PathScratch};
use crate::records::hosts::{Dialect, HostParser};

/// What has become of a term that may be a slip.
#[derive(Clone, Copy, Default)]
pub(crate) struct TermHistory {
    pub has_passed: bool,
    pub met_size_or_duration: bool,
}

pub(crate) struct Scratch {
    pub paths: PathScratch,
    pub items: ItemScratch,
    pub hosts: HostParser,
    pub(super) states: StateCache,
    /// One for each of the matcher's slips.
    pub histories: Vec<TermHistory>,
    /// What the tests have to say about the last record. The caller takes it from here.
    pub remarks: Vec<Remark>,
}

impl Scratch {
    pub fn new(dialect: Dialect, slip_count: usize) -> Self {
        Scratch {
            paths: PathScratch::default(),
            items: ItemScratch::default(),
            hosts: HostParser::new(dialect),
            states: StateCache::default(),
            histories: vec![TermHistory::default(); slip_count],
            remarks: Vec::new(),
        }
    }
}
