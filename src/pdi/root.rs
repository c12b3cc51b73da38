//! Chooses the part of a file that is the tree, and warns if another part seems to be meant.

use std::sync::Arc;

use super::finding::Problem;
use crate::base::wording::{did_you_mean, quote};
use crate::base::yaml::{Body, Entry, Node};

/// The sections that are merged from all the files, in load order.
pub(super) const SECTIONS: [&str; 4] = ["types", "metadata", "data", "plugins"];

fn has_sections(node: &Node) -> bool {
    (SECTIONS.iter().chain(&["include"])).any(|key| node.get(key).is_some())
}

/// Many programs keep their tree under a key `pdi`, beside settings of their own.
pub(super) fn guess(top: &Arc<Node>) -> &Arc<Node> {
    match top.get("pdi") {
        Some(entry) if !has_sections(top) => &entry.value,
        _ => top,
    }
}

/// A warning about a key `pdi` that was passed over, if it holds a tree.
pub(super) fn hidden_tree_warning(pdi: &Entry) -> Option<Problem> {
    has_sections(&pdi.value).then(|| {
        let message = "'pdi' is not read, since a section such as 'data' stands beside it";
        let hint = "indent that section under 'pdi', or give --root .pdi";
        pdi.place.problem(message).hint(hint)
    })
}

/// A warning about the `tree` at `path`, if it holds something, but nothing that PDI reads.
pub(super) fn empty_tree_warning(tree: &Node, path: &[u8]) -> Option<Problem> {
    let has_settings = tree.get("logging").or(tree.get("plugin_path")).is_some();
    let has_no_keys = matches!(&tree.body, Body::Mapping(keys) if keys.is_empty());
    if tree.is_empty() || tree.is_null() || has_no_keys || has_settings || has_sections(tree) {
        return None;
    }
    let entries = tree.entries();
    let inner = entries.iter().find(|entry| has_sections(&entry.value));
    let misspelt =
        |entry: &Entry| Some((entry.place, did_you_mean(entry.key.as_bytes(), SECTIONS)?));
    let (place, hint) = match inner {
        Some(Entry { key, place, .. }) => {
            let path = quote([path, b".", key.as_bytes()].concat());
            (*place, format!("if this is the tree, give --root {path}"))
        }
        None => entries.iter().find_map(misspelt).unwrap_or_else(|| {
            let place = entries.first().map_or(tree.place, |entry| entry.place);
            let hint = "choose a part of the file with --root; a file of values goes with --values";
            (place, hint.to_owned())
        }),
    };
    let message = "the tree is empty: it has no 'types', 'metadata', 'data' or 'plugins'";
    Some(place.problem(message).hint(hint))
}
