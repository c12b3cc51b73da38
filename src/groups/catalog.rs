//! What the group files define. Nothing is evaluated here.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use bstr::ByteSlice;

use super::traced_text::TracedText;
use crate::base::diag::Diagnostic;
use crate::base::strings::StringTable;
use crate::hostlist::flow::{check_size, Flow};
use crate::hostlist::name::sort_key;
use crate::hostlist::parse::Scanner;
use crate::hostlist::set::Set;
use crate::hostlist::term::Term;
use crate::hostlist::walk::Walker;
use crate::hostlist::Dialect;

/// How the hostlists in all group files are padded.
pub(super) const FILE_DIALECT: Dialect = Dialect::Flux;

/// The most groups that `%n` may make for one attribute.
const PER_HOST_LIMIT: u128 = 1 << 21;

/// Some of the hosts of a group.
#[derive(Clone)]
pub(crate) enum Definition {
    /// A set expression that has not been parsed yet. In it, a name without a source refers to the
    /// source of the group that is being defined.
    Expression(Rc<TracedText>),
    /// A hostlist that is known to be valid.
    Hostlist(Rc<[u8]>),
    Set(Rc<Set>),
    Group(GroupId),
}

/// One group for each host of a list: the genders line `n[1-2] bmc=%n-ipmi` makes the groups
/// `bmc=n1-ipmi` and `bmc=n2-ipmi`. There can be very many, so they are made only when a name that
/// starts with `bmc=` is looked up.
pub(super) struct GroupPerHost {
    /// The name of the group, cut at each `%n`: `bmc=` and `-ipmi`.
    pub name_parts: Vec<Vec<u8>>,
    pub hostlist: Rc<[u8]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct SourceId(usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct GroupId {
    source: usize,
    number: usize,
}

impl GroupId {
    pub(super) fn source(self) -> SourceId {
        SourceId(self.source)
    }

    /// `@SOURCE:*`, which every source has from the start. Only genders gives it definitions.
    pub(super) fn star(source: SourceId) -> Self {
        let (source, number) = (source.0, 0);
        GroupId { source, number }
    }
}

#[derive(Default)]
struct SourceGroups {
    names: StringTable,
    /// By the number of the name.
    definitions: Vec<Vec<Definition>>,
    /// The starts of the names in `per_host`, up to their `=`.
    per_host_attributes: StringTable,
    /// By the number of the attribute.
    per_host: Vec<Vec<GroupPerHost>>,
}

/// The sources in the order read, and their groups.
#[derive(Default)]
pub(crate) struct Catalog {
    source_names: StringTable,
    sources: Vec<SourceGroups>,
    /// The name of the default source. It may be that no file defines that source.
    pub(super) default: Option<Vec<u8>>,
}

impl Catalog {
    /// The source of this name, which is added if it is new.
    pub(super) fn add_source(&mut self, name: &[u8]) -> SourceId {
        let source = SourceId(self.source_names.intern(name));
        if source.0 == self.sources.len() {
            self.sources.push(SourceGroups::default());
            // Group 0 is `@SOURCE:*`. Its name is empty, which no group in a file can be.
            self.add_group(source, b"");
        }
        source
    }

    /// The group of this name, which is added if it is new.
    pub(super) fn add_group(&mut self, SourceId(source): SourceId, name: &[u8]) -> GroupId {
        let SourceGroups {
            names, definitions, ..
        } = &mut self.sources[source];
        let number = names.intern(name);
        definitions.resize_with(names.count(), || Vec::with_capacity(1));
        GroupId { source, number }
    }

    pub(super) fn define(&mut self, source: SourceId, name: &[u8], definition: Definition) {
        debug_assert!(!name.is_empty());
        let group = self.add_group(source, name);
        self[group].push(definition);
    }

    pub(super) fn define_per_host(&mut self, source: SourceId, groups: GroupPerHost) {
        let source = &mut self.sources[source.0];
        let number = source
            .per_host_attributes
            .intern(attribute(&groups.name_parts[0]));
        source
            .per_host
            .resize_with(source.per_host_attributes.count(), Vec::new);
        source.per_host[number].push(groups);
    }

    /// Like [`Catalog::find`], but `name` may also be one of a [`GroupPerHost`].
    pub(super) fn find_or_make(&mut self, source: SourceId, name: &[u8]) -> Flow<Option<GroupId>> {
        let attributes = &self.sources[source.0].per_host_attributes;
        if let Some(number) = attributes.find(attribute(name)) {
            self.make_per_host_groups(source, number)?;
        }
        Ok(self.find(source, name))
    }

    /// Makes the groups of each [`GroupPerHost`] for the attribute with this `number`, unless that
    /// has been done.
    fn make_per_host_groups(&mut self, SourceId(source): SourceId, number: usize) -> Flow {
        let due = std::mem::take(&mut self.sources[source].per_host[number]);
        let (mut scanner, mut walker) = (Scanner::for_dialect(FILE_DIALECT), Walker::default());
        let mut count: u128 = 0;
        for groups in due {
            scanner.scan_whole(&groups.hostlist, &mut |term: &Term| {
                count = count.saturating_add(term.count());
                if count > PER_HOST_LIMIT {
                    let message = format!("%n in genders makes more than {PER_HOST_LIMIT} groups");
                    return Err(Diagnostic::new(message).into());
                }
                walker.names(term, &mut |host| {
                    let name = bstr::join(host, &groups.name_parts);
                    self.define(SourceId(source), &name, Definition::Hostlist(host.into()));
                    check_size(self.sources[source].names.size())
                })
            })?;
        }
        Ok(())
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = SourceId> {
        (0..self.sources.len()).map(SourceId)
    }

    pub(super) fn find_source(&self, name: &[u8]) -> Option<SourceId> {
        self.source_names.find(name).map(SourceId)
    }

    pub(super) fn source_name(&self, source: SourceId) -> &[u8] {
        self.source_names.get(source.0)
    }

    /// The groups of a source, without `@SOURCE:*`.
    pub(super) fn groups(&self, SourceId(source): SourceId) -> impl Iterator<Item = GroupId> {
        (1..self.sources[source].names.count()).map(move |number| GroupId { source, number })
    }

    /// Whether the source has a group, or hosts that are in none.
    pub(super) fn has_content(&self, source: SourceId) -> bool {
        self.groups(source).next().is_some() || !self[GroupId::star(source)].is_empty()
    }

    pub(super) fn find(&self, SourceId(source): SourceId, name: &[u8]) -> Option<GroupId> {
        let number = self.sources[source].names.find(name)?;
        Some(GroupId { source, number })
    }

    pub(super) fn name(&self, group: GroupId) -> &[u8] {
        match group.number {
            0 => b"*",
            number => self.sources[group.source].names.get(number),
        }
    }

    /// `@SOURCE:NAME`.
    pub(super) fn full_name(&self, group: GroupId) -> Vec<u8> {
        let source = self.source_name(group.source());
        [b"@", source, b":", self.name(group)].concat()
    }

    /// Every group: the sources in the order read, and the names of each in sort order.
    pub(super) fn listing(&mut self) -> Flow<Vec<GroupId>> {
        let mut listing = Vec::new();
        for source in self.sources() {
            let attributes = self.sources[source.0].per_host.len();
            (0..attributes).try_for_each(|number| self.make_per_host_groups(source, number))?;
            let start = listing.len();
            listing.extend(self.groups(source));
            listing[start..].sort_by_cached_key(|&group| sort_key(self.name(group)));
        }
        Ok(listing)
    }
}

/// `bmc=` of `bmc=n1-ipmi`, and nothing of a name without `=`.
fn attribute(name: &[u8]) -> &[u8] {
    &name[..name.find_byte(b'=').map_or(0, |equals| equals + 1)]
}

impl Index<GroupId> for Catalog {
    type Output = Vec<Definition>;

    fn index(&self, group: GroupId) -> &Vec<Definition> {
        &self.sources[group.source].definitions[group.number]
    }
}

impl IndexMut<GroupId> for Catalog {
    fn index_mut(&mut self, group: GroupId) -> &mut Vec<Definition> {
        &mut self.sources[group.source].definitions[group.number]
    }
}
