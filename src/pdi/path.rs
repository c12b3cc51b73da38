//! Paths such as `.sim.io[0]`, which name a part of a document.

use std::collections::HashMap;
use std::sync::Arc;

use bstr::ByteSlice;

use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::wording::{did_you_mean, quote};
use crate::base::yaml::{address, Body, Node};

/// Follows paths through documents that outlive it.
#[derive(Default)]
pub(crate) struct PathFinder {
    /// For each mapping passed so far, by its address: the index of the first entry with each key.
    /// Many includes may pick their subtrees from one large mapping.
    keys: HashMap<usize, HashMap<Vec<u8>, usize>>,
}

impl PathFinder {
    pub fn descend<'n>(
        &mut self,
        mut node: &'n Arc<Node>,
        path: &[u8],
    ) -> Result<&'n Arc<Node>, Fault> {
        let mut at = usize::from(path == b".");
        while at < path.len() {
            let rest = &path[at + 1..];
            let end = at + 1 + rest.find_byteset(b".[").unwrap_or(rest.len());
            let (found, key) = match &path[at..end] {
                [b'.', key @ ..] => (self.value(node, key), key),
                [b'[', digits @ .., b']'] if digits.iter().all(u8::is_ascii_digit) => {
                    (item(node, digits), digits)
                }
                _ => {
                    let fault = Fault::new(at..end, format!("{} is no path", quote(path)));
                    return Err(fault.hint("write steps .key and [index], as in .sim.io[0]"));
                }
            };
            node = found.ok_or_else(|| {
                let fault = Fault::new(at..end, format!("the file has no {}", quote(&path[..end])));
                let keys = node.entries().iter().map(|entry| entry.key.as_str());
                fault.hint_if_any(did_you_mean(key, keys))
            })?;
            at = end;
        }
        Ok(node)
    }

    fn value<'n>(&mut self, node: &'n Arc<Node>, key: &[u8]) -> Option<&'n Arc<Node>> {
        let numbers = self.keys.entry(address(node)).or_insert_with(|| {
            let entries = node.entries().iter().enumerate().rev();
            let numbered = entries.map(|(number, entry)| (entry.key.clone().into(), number));
            numbered.collect()
        });
        Some(&node.entries()[*numbers.get(key)?].value)
    }
}

fn item<'n>(node: &'n Node, digits: &[u8]) -> Option<&'n Arc<Node>> {
    let Body::List(items) = &node.body else {
        return None;
    };
    items.get(usize::try_from(decimal::parse(digits)?).ok()?)
}
