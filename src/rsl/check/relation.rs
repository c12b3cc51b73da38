//! What can be wrong with a relation by itself: its attribute, its operator and its values.

use super::attributes::{names, Attribute, Service, REFUSES};
use super::document::{CheckedDocument, Setting};
use super::values::{objection, Objection};
use crate::base::diag::Fault;
use crate::base::wording::{near_miss, nearest, quote};
use crate::rsl::tree::normal_form;

/// A longer attribute cannot be a misspelling of one in the tables.
const LONGEST_MISSPELLING: usize = 40;

pub(super) fn check(checked: CheckedDocument, setting: Setting, findings: &mut Vec<Fault>) {
    let is_known = |attribute: &&Attribute| {
        checked
            .service
            .map_or(true, |service| attribute.row(service).is_some())
    };
    let Some(attribute) = setting.attribute.filter(is_known) else {
        return findings.extend(match checked.service {
            Some(service) => Some(unknown_to(service, setting)),
            None => misspelt(setting),
        });
    };
    if checked.service == Some(Service::Gram) && !setting.is_equality() {
        let fault = setting.complaint(&format!("has an operator other than =; GRAM {REFUSES}"));
        findings.push(fault.hint("write ="));
    }
    findings.extend(wrong_values(checked, setting, attribute));
}

fn normal_name(setting: Setting) -> String {
    let name = Vec::from_iter(normal_form(setting.spelling).take(LONGEST_MISSPELLING));
    String::from_utf8_lossy(&name).into_owned()
}

/// Sites add attributes of their own, so with no service named only a near miss is a finding.
fn misspelt(setting: Setting) -> Option<Fault> {
    let known = names(Service::Arc).chain(names(Service::Gram));
    let meant = quote(near_miss(&normal_name(setting), known)?);
    let rest = format!("looks like a slip for {meant}; ARC drops it, and GRAM {REFUSES}");
    Some(setting.complaint(&rest).hint(format!("write {meant}")))
}

fn unknown_to(service: Service, setting: Setting) -> Fault {
    let (outcome, other) = match service {
        Service::Arc => ("drops it", Service::Gram),
        Service::Gram => (REFUSES, Service::Arc),
    };
    let rest = format!("is unknown to {}, which {outcome}", service.name());
    let name = normal_name(setting);
    let meant = near_miss(&name, names(service)).or_else(|| nearest(&name, names(service)));
    setting
        .complaint(&rest)
        .hint(match (setting.attribute, meant) {
            (Some(_), _) => format!("only {} has this attribute", other.name()),
            (None, Some(meant)) => format!("did you mean {}?", quote(meant)),
            (None, None) => "rsl-subst(1) lists the attributes of each service".to_owned(),
        })
}

/// If no service is named, values are wrong only if every service that knows the attribute objects
/// to them.
fn wrong_values(
    checked: CheckedDocument,
    setting: Setting,
    attribute: &Attribute,
) -> Option<Fault> {
    let values = setting.certain_values()?;
    let mut objections: Vec<(Service, Objection)> = Vec::new();
    for service in [Service::Arc, Service::Gram] {
        let is_asked = checked.service.map_or(true, |named| named == service);
        if let Some(row) = attribute.row(service).filter(|_| is_asked) {
            objections.push((service, objection(row, values, checked.text)?));
        }
    }
    let outcome =
        |(service, it): &(Service, Objection)| format!("{} {}", service.name(), it.outcome);
    let outcomes = match &objections[..] {
        [arc, gram] if arc.1.outcome == gram.1.outcome => {
            format!("{}, and so does GRAM", outcome(arc))
        }
        _ => Vec::from_iter(objections.iter().map(outcome)).join(", and "),
    };
    let (_, first) = objections.into_iter().next()?;
    let fault = setting.complaint(&format!("{}; {outcomes}", first.complaint));
    Some(fault.hint_if_any(first.hint))
}
