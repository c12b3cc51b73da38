//! Replaces references by the values of their variables, scope by scope.
//!
//! Each clause of a `+` request is a scope of its own, and sees all the definitions of the requests
//! round it, even those that come after it. So a scope takes two passes. The first substitutes
//! everything outside its `+` requests, from left to right. The second, if there are any such
//! requests, binds the finished definitions again and goes into each of their clauses.

use std::collections::BTreeMap;
use std::ops::Range;

use super::bindings::{Binding, Bindings};
use super::messages;
use super::tree::{
    subtrees, Document, Node, NodeKind, Relation, RequestOperator, TemplatePart, WINDOW,
};
use crate::base::diag::Fault;
use crate::base::extent::Extent;
use crate::base::input::UNIT_LIMIT;
use crate::base::wording::quote;

/// The settings of substitution, which are the same for every specification.
pub(crate) struct SubstitutionRules {
    /// The variables that are defined where the specification does not define them.
    pub predefined: BTreeMap<Vec<u8>, Vec<u8>>,
    /// Whether a reference with neither a value nor a default is an error.
    pub is_strict: bool,
    /// The most bytes that references may insert into one specification.
    pub max_expansion: u64,
}

pub(crate) struct Substituter<'a> {
    rules: &'a SubstitutionRules,
    bindings: Bindings,
}

impl<'a> Substituter<'a> {
    pub fn new(rules: &'a SubstitutionRules) -> Self {
        Substituter {
            rules,
            bindings: Bindings::default(),
        }
    }

    /// Turns every template of `document` into a string.
    pub fn substitute(&mut self, document: &mut Document) -> Result<(), Fault> {
        // An error may have left some behind.
        self.bindings.truncate(0);
        let mut substitution = Substitution {
            rules: self.rules,
            bindings: &mut self.bindings,
            text: &mut document.text,
            parts: &document.parts,
            may_hold_quotes: &mut document.may_hold_quotes,
            warning: &mut document.warning,
            allowance: self.rules.max_expansion.min(UNIT_LIMIT as u64) as usize,
            undefined: 0,
            has_skipped_multi: false,
        };
        each_subtree(&mut document.nodes, |kind, inside| {
            substitution.scope(kind, inside)
        })
    }
}

/// The substitution of one document. Its methods take a tree as its kind and its descendants.
struct Substitution<'a> {
    rules: &'a SubstitutionRules,
    bindings: &'a mut Bindings,
    text: &'a mut Vec<u8>,
    parts: &'a [TemplatePart],
    may_hold_quotes: &'a mut bool,
    warning: &'a mut Option<Fault>,
    /// How many more bytes references may insert.
    allowance: usize,
    /// How many references so far had no value, or an incomplete one.
    undefined: usize,
    /// The first pass has left a `+` request for the second.
    has_skipped_multi: bool,
}

impl Substitution<'_> {
    fn scope(&mut self, kind: &mut NodeKind, inside: &mut [Node]) -> Result<(), Fault> {
        let outer = self.bindings.count();
        self.first_pass(kind, inside)?;
        self.bindings.truncate(outer);
        match std::mem::take(&mut self.has_skipped_multi) {
            true => self.second_pass(kind, inside),
            false => Ok(()),
        }
    }

    /// Substitutes all but the `+` requests.
    fn first_pass(&mut self, kind: &mut NodeKind, inside: &mut [Node]) -> Result<(), Fault> {
        match kind {
            NodeKind::Request(RequestOperator::Multi) => self.has_skipped_multi = true,
            NodeKind::Request(_) => {
                let outer = self.bindings.count();
                each_subtree(inside, |kind, inside| match kind {
                    NodeKind::Relation(relation) => self.relation(relation, inside),
                    _ => self.first_pass(kind, inside),
                })?;
                self.bindings.truncate(outer);
            }
            NodeKind::Relation(relation) => self.relation(relation, inside)?,
            _ => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn relation(&mut self, relation: &mut Relation, values: &mut [Node]) -> Result<(), Fault> {
        if !relation.is_definition {
            let undefined_before = self.undefined;
            self.fill_in(values)?;
            relation.is_certain &= self.undefined == undefined_before;
            return Ok(());
        }
        each_subtree(values, |_, pair| {
            self.fill_in(pair)?;
            self.bind(pair);
            Ok(())
        })
    }

    fn second_pass(&mut self, kind: &mut NodeKind, inside: &mut [Node]) -> Result<(), Fault> {
        match kind {
            NodeKind::Request(RequestOperator::Multi) => {
                each_subtree(inside, |kind, inside| self.scope(kind, inside))?;
            }
            NodeKind::Request(_) => {
                let outer = self.bindings.count();
                for clause in subtrees(inside) {
                    if matches!(clause.kind, NodeKind::Relation(relation) if relation.is_definition)
                    {
                        clause
                            .children()
                            .for_each(|pair| self.bind(pair.descendants));
                    }
                }
                each_subtree(inside, |kind, inside| self.second_pass(kind, inside))?;
                self.bindings.truncate(outer);
            }
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn bind(&mut self, pair: &[Node]) {
        if let (Some(name), Some(value)) = (pair[0].string(), pair[1].string()) {
            let is_complete = matches!(pair[1].kind, NodeKind::String(_));
            let binding = Binding {
                name,
                value,
                is_complete,
            };
            self.bindings.bind(binding, self.text);
        }
    }

    /// Turns each template among `values` into a string.
    #[inline]
    fn fill_in(&mut self, values: &mut [Node]) -> Result<(), Fault> {
        for value in values {
            if let NodeKind::Template(parts) = value.kind {
                let (start, undefined_before) = (self.text.len(), self.undefined);
                self.append(parts.range())?;
                let string = Extent::new(start..self.text.len());
                value.kind = match self.undefined == undefined_before {
                    true => NodeKind::String(string),
                    false => NodeKind::Incomplete(string),
                };
            }
        }
        Ok(())
    }

    /// Appends the text that these parts stand for.
    fn append(&mut self, parts: Range<usize>) -> Result<(), Fault> {
        let mut next = parts.start;
        while next < parts.end {
            let part = self.parts[next];
            next += 1;
            match part {
                TemplatePart::Literal(literal) => literal.push_within::<WINDOW>(self.text),
                TemplatePart::Reference {
                    at,
                    name,
                    default_length,
                } => {
                    let default = next..next + default_length as usize;
                    next = default.end;
                    self.append_reference(at as usize, name, default)?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn append_reference(
        &mut self,
        at: usize,
        name: Extent,
        default: Range<usize>,
    ) -> Result<(), Fault> {
        let place = at..name.range().end + 1;
        let name = name.of(self.text);
        if let Some(Binding {
            value, is_complete, ..
        }) = self.bindings.find(name, self.text)
        {
            self.undefined += usize::from(!is_complete);
            self.count_inserted(value.len(), place)?;
            value.push_within::<WINDOW>(self.text);
        } else if let Some(value) = self.rules.predefined.get(name) {
            self.count_inserted(value.len(), place)?;
            self.text.extend_from_slice(value);
            *self.may_hold_quotes |= value.contains(&b'"');
        } else if default.is_empty() && self.rules.is_strict {
            let fault = Fault::new(place, format!("undefined variable {}", quote(name)));
            return Err(fault.hint("define it earlier or with -D, or give a default: $(NAME text)"));
        } else {
            if self.warning.is_none() {
                *self.warning = messages::shell_default(name, place);
            }
            self.undefined += usize::from(default.is_empty());
            self.append(default)?;
        }
        Ok(())
    }

    /// Counts `length` bytes, which the reference at `place` inserts, against the limit.
    #[inline]
    fn count_inserted(&mut self, length: usize, place: Range<usize>) -> Result<(), Fault> {
        if length > self.allowance {
            return Err(expansion_limit(self.rules.max_expansion, place));
        }
        self.allowance -= length;
        Ok(())
    }
}

#[cold]
fn expansion_limit(limit: u64, place: Range<usize>) -> Fault {
    let message = |size: &str| format!("expansion limit: references insert more than {size}");
    match limit < UNIT_LIMIT as u64 {
        true => Fault::new(place, message(&format!("{limit} bytes")))
            .hint("if that is meant, raise --max-expansion"),
        false => Fault::new(place, message("1 GiB")).hint("--max-expansion cannot raise that"),
    }
}

/// Like [`subtrees`], for a visitor that changes the descendants.
#[inline]
fn each_subtree(
    mut nodes: &mut [Node],
    mut visit: impl FnMut(&mut NodeKind, &mut [Node]) -> Result<(), Fault>,
) -> Result<(), Fault> {
    while let Some((root, rest)) = nodes.split_first_mut() {
        let inside;
        (inside, nodes) = rest.split_at_mut(root.descendants());
        visit(&mut root.kind, inside)?;
    }
    Ok(())
}
