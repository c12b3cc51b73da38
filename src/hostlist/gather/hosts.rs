//! The hosts that have answered, numbered in the order of their first lines.

use std::hash::{BuildHasher, Hasher};

use hashbrown::DefaultHashBuilder;

use super::transcripts::Transcript;
use crate::base::lanes;
use crate::base::strings::StringTable;
use crate::hostlist::flow::{check_size, Flow};
use crate::hostlist::name::SplitName;
use crate::hostlist::set::{Keep, Set};

const RECENT_SLOTS: usize = 4096;

pub(super) struct AnsweringHosts<'a> {
    pub names: StringTable,
    /// What each host has said so far; `None` for one that does not count.
    pub said: Vec<Option<Transcript>>,
    restrictions: Vec<(&'a Set, Keep)>,
    name: SplitName,
    /// Numbers of hosts, by the hash of their names. pdsh and clush talk to a few dozen hosts at a
    /// time, and those are found sooner here than in `names`.
    recent: Box<[Option<u32>; RECENT_SLOTS]>,
    hasher: DefaultHashBuilder,
}

impl<'a> AnsweringHosts<'a> {
    /// Only the hosts that pass all `restrictions` count.
    pub fn new(restrictions: Vec<(&'a Set, Keep)>) -> Self {
        AnsweringHosts {
            names: StringTable::default(),
            said: Vec::new(),
            restrictions,
            name: SplitName::default(),
            recent: Box::new([None; RECENT_SLOTS]),
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// The number of a host, which is added if it is new.
    pub fn number_of(&mut self, name: &[u8]) -> Flow<usize> {
        let number = self.names.intern(name);
        if number == self.said.len() {
            let counts = self.passes_restrictions(name);
            self.said.push(counts.then_some(Transcript::EMPTY));
            check_size(self.names.size() + size_of_val(&self.said[..]))?;
        }
        Ok(number)
    }

    fn passes_restrictions(&mut self, name: &[u8]) -> bool {
        if !self.restrictions.is_empty() {
            self.name.read_name(name);
        }
        self.restrictions
            .iter()
            .all(|&(set, keep)| set.has(&self.name) == (keep == Keep::Members))
    }

    /// Lets [`AnsweringHosts::find_recent`] find `host`, until another takes its slot.
    pub fn remember(&mut self, host: usize) {
        self.recent[self.slot(self.names.get(host))] = Some(host as u32);
    }

    #[inline(always)]
    pub fn find_recent(&self, name: &[u8]) -> Option<usize> {
        let host = self.recent[self.slot(name)]? as usize;
        lanes::are_equal(self.names.get(host), name).then_some(host)
    }

    #[inline(always)]
    fn slot(&self, name: &[u8]) -> usize {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(name);
        hasher.finish() as usize % RECENT_SLOTS
    }
}
