//! Finds the source or the groups that a name refers to, and words the error if there are none.

use bstr::ByteSlice;

use super::catalog::{Catalog, GroupId, SourceId};
use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::base::wording::{did_you_mean, escape, quote};
use crate::hostlist::flow::Flow;

const NO_GROUPS: &str = "no groups were found; name a file that has some with --groups";

/// A lookup for the name that stands at `span`.
pub(super) struct NameLookup<'a> {
    pub catalog: &'a mut Catalog,
    pub span: Span,
}

impl NameLookup<'_> {
    fn fault(&self, message: String, hint: impl Into<String>) -> Fault {
        Fault::new(self.span.clone(), message).hint(hint)
    }

    /// The source called `name` in `@SOURCE:NAME`. `whole` is `SOURCE:NAME`, for the hint, since a
    /// group may have a colon in its own name.
    pub fn source(&self, name: &[u8], whole: &[u8]) -> Result<SourceId, Fault> {
        let catalog = &*self.catalog;
        catalog.find_source(name).ok_or_else(|| {
            let names = catalog.sources().map(|source| catalog.source_name(source));
            let hint = self
                .full_name_hint(whole)
                .or_else(|| did_you_mean(name, names.filter_map(|name| name.to_str().ok())));
            let message = format!("unknown source {}", quote(name));
            self.fault(message, hint.unwrap_or_else(|| self.general_hint()))
        })
    }

    /// The groups that `name` can mean. There is at least one, and exactly one if `source` is
    /// given.
    pub fn groups(&mut self, source: Option<SourceId>, name: &[u8]) -> Flow<Vec<GroupId>> {
        let first_choice = match source {
            Some(source) => Some(source),
            None => self.default_source()?,
        };
        let mut found = self.find(first_choice, name)?;
        if found.is_empty() && source.is_none() {
            found = self.find(self.catalog.sources(), name)?;
        }
        match found.is_empty() {
            true => Err(self.unknown_group(source, name).into()),
            false => Ok(found),
        }
    }

    fn find(
        &mut self,
        sources: impl IntoIterator<Item = SourceId>,
        name: &[u8],
    ) -> Flow<Vec<GroupId>> {
        let mut found = Vec::new();
        for source in sources {
            found.extend(self.catalog.find_or_make(source, name)?);
        }
        Ok(found)
    }

    /// The sources whose hosts make up `@*` on the command line.
    pub fn sources_of_all_hosts(&self) -> Result<Vec<SourceId>, Fault> {
        let default = self.default_source()?;
        if !self.has_groups() {
            let message = "patterns and @* stand for the hosts of groups, and there are none";
            return Err(self.fault(message.into(), NO_GROUPS));
        }
        Ok(default.map_or_else(|| self.catalog.sources().collect(), |source| vec![source]))
    }

    fn default_source(&self) -> Result<Option<SourceId>, Fault> {
        let find = |name: &Vec<u8>| {
            self.catalog.find_source(name).ok_or_else(|| {
                let message = format!(
                    "the default source {} is in no file, and ClusterShell's commands are not run",
                    quote(name)
                );
                let hint = "write @SOURCE:NAME, or give the files to read with --groups";
                self.fault(message, hint)
            })
        };
        self.catalog.default.as_ref().map(find).transpose()
    }

    /// The error for a name whose `choices` have different hosts.
    pub fn ambiguous(&self, name: &[u8], choices: &[GroupId]) -> Fault {
        let full_name = |&group: &GroupId| escape(&self.catalog.full_name(group));
        let choices: Vec<String> = choices.iter().map(full_name).collect();
        let message = format!("{} has different hosts in several sources", quote(name));
        self.fault(message, format!("write {}", choices.join(" or ")))
    }

    fn unknown_group(&self, source: Option<SourceId>, name: &[u8]) -> Fault {
        let catalog = &*self.catalog;
        let searched = catalog
            .sources()
            .filter(|&other| source.map_or(true, |s| s == other));
        let names = searched
            .flat_map(|source| catalog.groups(source))
            .filter_map(|group| catalog.name(group).to_str().ok());
        let operators = || "write ',' for a union, and '!' for a difference".to_owned();
        let hint = self
            .full_name_hint(name)
            .or_else(|| name.contains(&b'@').then(operators))
            .or_else(|| did_you_mean(name, names));
        let mut message = format!("unknown group {}", quote(name));
        message.extend(source.map(|s| format!(" in source {}", quote(catalog.source_name(s)))));
        self.fault(message, hint.unwrap_or_else(|| self.general_hint()))
    }

    /// A hint, if any source has a group of just this name.
    fn full_name_hint(&self, name: &[u8]) -> Option<String> {
        let group = self
            .catalog
            .sources()
            .find_map(|source| self.catalog.find(source, name))?;
        Some(format!(
            "did you mean {}?",
            quote(self.catalog.full_name(group))
        ))
    }

    fn has_groups(&self) -> bool {
        self.catalog
            .sources()
            .any(|source| self.catalog.has_content(source))
    }

    fn general_hint(&self) -> String {
        match self.has_groups() {
            true => "--list-groups shows the groups".into(),
            false => NO_GROUPS.into(),
        }
    }
}
