//! `--check`: what would make a service refuse a job, or run another than was meant.
//!
//! `attributes` is what we know of the services, as tables. `relation` holds each relation to
//! them, `repeats` compares the relations of a conjunction, and `job` has the rules that need the
//! whole job.

mod attributes;
mod executables;
mod job;
mod relation;
mod repeats;
mod subject;
mod units;
mod values;

use self::attributes::Attributes;
pub(crate) use self::attributes::Service;
use self::subject::Subject;
use super::tree::Document;
use crate::base::diag::Fault;

pub(crate) struct Checker {
    service: Option<Service>,
    attributes: Attributes,
}

impl Checker {
    /// Without a service, only what is wrong for all of them is a finding.
    pub fn new(service: Option<Service>) -> Self {
        let attributes = Attributes::new();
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
        let subject = Subject {
            text: &document.text,
            service: self.service,
            attributes: &self.attributes,
        };
        let repeats = repeats::find(subject, root, is_split);
        let mut findings = repeats.contradictions;
        subject.each_setting(root, &mut |setting| {
            relation::check(subject, setting, &mut findings);
        });
        job::check(subject, (root, is_split), repeats.for_arc, &mut findings);
        findings.sort_by_key(|finding| finding.span().start);
        findings
    }
}
