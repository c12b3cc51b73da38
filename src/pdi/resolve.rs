//! A tree as JSON, with its expressions evaluated.

use super::expr::Expr;
use super::finding::Problem;
use super::fit::TypedValues;
use super::plugins::{schema_of, Role, Schema};
use super::root::SECTIONS;
use crate::base::diag::{Fault, Refusal};
use crate::base::json;
use crate::base::yaml::{split_repeats, Body, Entry, Node};

/// Appends the tree of `values` as one object. After a problem, a part may have been appended.
pub(crate) fn resolve(values: &TypedValues, out: &mut Vec<u8>) -> Result<(), Problem> {
    let mut resolver = Resolver {
        values,
        expr: Expr::default(),
        scratch: Vec::new(),
    };
    let sections = SECTIONS.map(str::as_bytes).into_iter();
    let sections = sections.zip(&values.tree.sections);
    let filled = sections.filter(|(_, entries)| !entries.is_empty());
    json::push_object(out, filled, |out, key, entries| match key {
        b"plugins" => resolver.mapping(entries, |name, _| schema_of(name), out),
        _ => resolver.mapping(entries, |_, _| Schema::Anything(Role::Declaration), out),
    })
}

struct Resolver<'t> {
    values: &'t TypedValues<'t>,
    expr: Expr,
    scratch: Vec<u8>,
}

impl Resolver<'_> {
    /// `under` gives the schema for a key and its index.
    fn mapping(
        &mut self,
        entries: &[&Entry],
        under: impl Fn(&str, usize) -> Schema,
        out: &mut Vec<u8>,
    ) -> Result<(), Problem> {
        let members = entries.iter().enumerate().map(|(index, entry)| {
            (
                entry.key.as_bytes(),
                (&entry.value, under(&entry.key, index)),
            )
        });
        json::push_object(out, members, |out, _, (value, schema)| {
            self.node(value, schema, out)
        })
    }

    fn node(&mut self, node: &Node, schema: Schema, out: &mut Vec<u8>) -> Result<(), Problem> {
        let schema = schema.applied_loosely_to(node);
        match &node.body {
            Body::Scalar { text, .. } => {
                let pushed = self.scalar(text.as_bytes(), schema.role(), out);
                pushed.map_err(|fault| node.place.relocate(fault))
            }
            Body::List(items) => {
                json::push_array(out, items, |out, item| self.node(item, schema.item(), out))
            }
            Body::Mapping(entries) => self.mapping(
                &split_repeats(entries).firsts,
                |key, at| schema.under(key, at),
                out,
            ),
        }
    }

    fn scalar(&mut self, text: &[u8], role: Role, out: &mut Vec<u8>) -> Result<(), Fault> {
        if text.is_empty() {
            out.extend_from_slice(b"null");
        } else if role == Role::Verbatim || !self.can_evaluate(text)? {
            json::push_string(out, text);
        } else if role == Role::Condition {
            let holds = self.expr.integer(self.values, &mut self.scratch)? != 0;
            out.extend_from_slice(if holds { b"true" } else { b"false" });
        } else {
            self.expr.push_json(self.values, &mut self.scratch, out)?;
        }
        Ok(())
    }

    /// Parses `text` into `self.expr`, and returns whether it is well formed and every name in it
    /// has a value.
    fn can_evaluate(&mut self, text: &[u8]) -> Result<bool, Fault> {
        match self.expr.parse(text) {
            Ok(()) => Ok(self.expr.has_values(self.values)),
            Err(Refusal::Malformed(_)) => Ok(false),
            Err(Refusal::Limit(fault)) => Err(fault),
        }
    }
}
