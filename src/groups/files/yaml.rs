//! ClusterShell's YAML files: `SOURCE: {NAME: VALUE}`.

use std::rc::Rc;
use std::sync::Arc;

use bstr::ByteSlice;

use super::loader::{lines, trimmed};
use crate::base::diag::{Fault, Refusal};
use crate::base::text::{is_line_end, is_white_space};
use crate::base::yaml::{self, Body, Entry, Node};
use crate::groups::catalog::{Catalog, Definition, SourceId};
use crate::groups::traced_text::{GroupFile, TracedText};

/// Returns the first source of the file.
pub(super) fn read(file: &Rc<GroupFile>, catalog: &mut Catalog) -> Result<Option<SourceId>, Fault> {
    let root = yaml::parse(&file.bytes, 0).map_err(Refusal::into_fault)?;
    refuse_second_document(&file.bytes, root.place.start)?;
    let sources = entries(&root, "sources")?;
    let mut first = None;
    for entry in sources {
        first.get_or_insert(catalog.add_source(entry.key.as_bytes()));
    }
    // Of two equal keys the last counts.
    for entry in yaml::split_repeats(sources.iter().rev()).firsts {
        let source = catalog.add_source(entry.key.as_bytes());
        for group in yaml::split_repeats(entries(&entry.value, "groups")?.iter().rev()).firsts {
            let definition = Definition::Expression(expression(file, &group.value)?.into());
            catalog.define(source, group.key.as_bytes(), definition);
        }
    }
    Ok(first)
}

/// The entries of a mapping of `what`, which may be null.
fn entries<'n>(node: &'n Node, what: &str) -> Result<&'n [Entry], Fault> {
    if !matches!(node.body, Body::Mapping(_)) && !node.is_null() {
        let message = format!("expected a mapping of {what}, found {}", node.describe());
        let hint = "write SOURCE: on a line, and below it indented lines NAME: HOSTS";
        return Err(node.place.fault(message).hint(hint));
    }
    match node.entries().iter().find(|entry| entry.key.is_empty()) {
        Some(entry) => Err(entry.place.fault("a name cannot be empty")),
        None => Ok(node.entries()),
    }
}

/// The expression that a value is, or that its items are when joined by commas.
fn expression(file: &Rc<GroupFile>, value: &Arc<Node>) -> Result<TracedText, Fault> {
    let mut traced = TracedText::new(file);
    for item in value.one_or_many() {
        let Some(text) = item.scalar() else {
            let message = format!("expected hosts, found {}", item.describe());
            let hint = "put an expression in quotes if it starts with '[' or holds ': '";
            return Err(item.place.fault(message).hint(hint));
        };
        if item.is_null() || text.trim().is_empty() {
            continue;
        }
        if !traced.text.is_empty() {
            traced.text.push(b',');
        }
        traced.push(text.as_bytes(), item.place.start..item.place.end);
    }
    Ok(traced)
}

/// Only the first document is parsed, and the groups of a second must not be lost in silence.
fn refuse_second_document(text: &[u8], start: usize) -> Result<(), Fault> {
    let is_marker = |&at: &usize| {
        let ends_word = text.get(at + 3).map_or(true, |&byte| is_white_space(byte));
        at > start && is_line_end(text[at - 1]) && ends_word
    };
    let Some(marker) = text.find_iter("---").find(is_marker) else {
        return Ok(());
    };
    let rest = &text[marker + 3..];
    let is_content = |line| !matches!(rest[trimmed(rest, line)], [] | [b'#', ..]);
    match lines(rest).any(is_content) {
        true => Err(
            Fault::new(marker..marker + 3, "a group file has one YAML document")
                .hint("delete this line, or make two files"),
        ),
        false => Ok(()),
    }
}
