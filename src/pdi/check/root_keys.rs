//! Keys in a root that were meant for PDI, but that it does not read. A program may keep its own
//! settings there too, so only two mistakes are findings: a misspelt section, and a plugin outside
//! `plugins`.

use crate::base::wording::{near_miss, quote};
use crate::base::yaml::{Body, Entry, Node};
use crate::pdi::finding::{Code, Finding, Problem};
use crate::pdi::plugins;
use crate::pdi::root::SECTIONS;

pub(super) fn check(root: &Node, findings: &mut Vec<Finding>) {
    let absent = Vec::from_iter(SECTIONS.into_iter().filter(|key| root.get(key).is_none()));
    let entries = root.entries();
    let plugins = entries.iter().rposition(|entry| entry.key == "plugins");
    let misspelt = entries
        .iter()
        .filter_map(|entry| misspelt_section(entry, &absent));
    let stray = entries[plugins.unwrap_or(0)..]
        .iter()
        .filter_map(stray_plugin);
    findings.extend(
        misspelt
            .chain(stray)
            .map(|problem| problem.warning(Code::UnknownKey)),
    );
}

fn misspelt_section(entry: &Entry, absent: &[&str]) -> Option<Problem> {
    let meant = near_miss(&entry.key, absent.iter().copied())?;
    matches!(entry.value.body, Body::Mapping(_)).then(|| {
        let message = format!(
            "{} is no section; PDI goes on without it",
            quote(&entry.key)
        );
        entry
            .place
            .problem(message)
            .hint(format!("did you mean '{meant}'?"))
    })
}

/// `trace` and `timer` are too common as names of a program's own settings.
fn stray_plugin(entry: &Entry) -> Option<Problem> {
    let is_distinctive = |name: &&str| !["trace", "timer"].contains(name);
    let name = plugins::names()
        .filter(is_distinctive)
        .find(|&name| name == entry.key)?;
    let message = format!("'{name}' is outside 'plugins'; PDI goes on without it");
    Some(
        entry
            .place
            .problem(message)
            .hint("indent it under 'plugins'"),
    )
}
