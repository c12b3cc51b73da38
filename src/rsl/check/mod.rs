//! `--check`: what would make a service refuse a job, or run another than was meant.
//!
//! `attributes` is what we know of the services, as tables. `relation` checks each relation against
//! them, `repeats` compares the relations of a *conjunction* (an `&` request), and `job` has the
//! rules that need the whole job.

mod attributes;
mod document;
mod executables;
mod job;
mod relation;
mod repeats;
mod units;
mod values;

use self::attributes::AttributeIndex;
pub(crate) use self::attributes::Service;
use self::document::CheckedDocument;
use super::tree::Document;
use crate::base::diag::Fault;

pub(crate) struct Checker {
    service: Option<Service>,
    attributes: AttributeIndex,
}

impl Checker {
    /// Without a service, only what is wrong for all of them is a finding.
    pub fn new(service: Option<Service>) -> Self {
        let attributes = AttributeIndex::new();
        Checker {
            service,
            attributes,
        }
    }

    /// The findings in source order: for each piece if the document `is_split`, or else for the
    /// document as it stands.
    pub fn findings(&self, document: &Document, is_split: bool) -> Vec<Fault> {
        let Some(root) = document.root() else {
            return Vec::new();
        };
        let checked = CheckedDocument {
            text: &document.text,
            service: self.service,
            attributes: &self.attributes,
        };
        let repeats = repeats::find(checked, root, is_split);
        let mut findings = repeats.contradictions;
        checked.each_setting(root, &mut |setting| {
            relation::check(checked, setting, &mut findings);
        });
        job::check(checked, root, is_split, repeats.for_arc, &mut findings);
        findings.sort_by_key(|finding| finding.span().start);
        findings
    }
}
