//! Constraints in JSON (Flux RFC 31), read and written.

use super::tree::{Constraint, ConstraintNode, Form, NodeId};
use crate::base::diag::Fault;
use crate::base::json::{self, JsonKind, JsonScanner, JsonValue};
use crate::base::text::trim_start;
use crate::base::wording::quote;

/// How deep JSON may nest, in a constraint or in a record.
pub(crate) const JSON_DEPTH_LIMIT: u16 = 1024;

/// Whether a query is a constraint already in JSON.
pub(crate) fn is_json(query: &[u8]) -> bool {
    trim_start(query).starts_with(b"{")
}

/// Adds the nodes of the constraint `text` to `tree`, and gives their root.
pub(super) fn read(text: &[u8], tree: &mut Constraint) -> Result<NodeId, Fault> {
    // The syntax is checked first, so that broken JSON is not reported as a wrong constraint.
    if let Err(error) = JsonValue::parse(text, JSON_DEPTH_LIMIT) {
        return Err(match trim_start(&trim_start(text)[1..]) {
            [b'"' | b'}', ..] | [] => error.into(),
            _ => Fault::from(error)
                .hint("a query that starts with { is JSON; put such a word in quotes"),
        });
    }
    constraint(&mut JsonScanner::new(text, JSON_DEPTH_LIMIT), tree)
}

fn constraint(scanner: &mut JsonScanner, tree: &mut Constraint) -> Result<NodeId, Fault> {
    if scanner.peek() != Some(b'{') {
        return Err(mismatch(scanner.value()?, "a constraint must be an object"));
    }
    let start = scanner.offset();
    scanner.open_object()?;
    let Some(key) = scanner.next_key()? else {
        return Ok(tree.add(Form::Always, 0..0, start..scanner.offset()));
    };
    if scanner.peek() != Some(b'[') {
        let fault = mismatch(scanner.value()?, "an operator must have an array");
        return Err(fault.hint("put [ and ] round it"));
    }
    let operator = tree.store(|texts| key.push_text(texts));
    let form = Form::of_operator(tree.stored(operator.clone()));
    let node = tree.add(form, operator, key.span());
    scanner.open_array()?;
    while scanner.has_element()? {
        let child = match form {
            Form::Term => value(scanner.value()?, node, tree)?,
            _ => constraint(scanner, tree)?,
        };
        tree.append(node, child);
        tree.check_size(scanner.offset())?;
    }
    match scanner.next_key()? {
        None => Ok(node),
        Some(second) => Err(
            Fault::new(second.span(), "a constraint has only one operator")
                .hint(r#"join several with {"and":[{...},{...}]}"#),
        ),
    }
}

fn value(value: JsonValue, term: NodeId, tree: &mut Constraint) -> Result<NodeId, Fault> {
    let operator = tree.node(term).text();
    let takes_only_strings = matches!(operator, b"properties" | b"hostlist" | b"ranks");
    let span = value.span();
    let source = match value.kind {
        JsonKind::String => span.start + 1..span.end - 1,
        _ if takes_only_strings => {
            let rule = format!("a value of {} must be a string", quote(operator));
            return Err(mismatch(value, &rule));
        }
        JsonKind::Number | JsonKind::Boolean => span,
        _ => {
            return Err(mismatch(
                value,
                "a value must be a string, a number or a boolean",
            ))
        }
    };
    let text = tree.store(|texts| value.push_text(texts));
    Ok(tree.add(Form::Value, text, source))
}

fn mismatch(found: JsonValue, rule: &str) -> Fault {
    Fault::new(found.span(), format!("{rule}, not {}", found.kind.name()))
}

impl ConstraintNode<'_> {
    /// Appends the node as compact JSON, in which every value is a string.
    pub fn push_json(self, out: &mut Vec<u8>) {
        let operator: &[u8] = match self.form() {
            Form::Always => return out.extend_from_slice(b"{}"),
            Form::Value => return json::push_string(out, self.text()),
            Form::And => b"and",
            Form::Or => b"or",
            Form::Not => b"not",
            Form::Term => self.text(),
        };
        out.push(b'{');
        json::push_string(out, operator);
        out.extend_from_slice(b":[");
        for (index, child) in self.children().enumerate() {
            if index > 0 {
                out.push(b',');
            }
            child.push_json(out);
        }
        out.extend_from_slice(b"]}");
    }
}
