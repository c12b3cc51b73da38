//! Writes a constraint as a query. Every AND is written out, so Flux groups it as we do.

use super::compile::NESTING_LIMIT;
use super::lex::{ends_word, is_capital_keyword, is_operator_byte, is_quote, keyword};
use super::syntax::QuerySyntax;
use super::tree::{ConstraintNode, Form};
use crate::base::diag::Fault;
use crate::base::wording::quote;

impl ConstraintNode<'_> {
    /// Appends a query that means the same under `syntax`. After a fault, nothing is appended.
    pub fn push_query(
        self,
        syntax: &QuerySyntax,
        scratch: &mut Vec<u8>,
        out: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        let start = out.len();
        let mut writer = QueryWriter {
            syntax,
            operand: scratch,
            out,
            depth: 0,
        };
        let result = writer.constraint(self, Precedence::Or);
        result.inspect_err(|_| out.truncate(start))
    }
}

/// From the loosest to the tightest. A part needs parentheses inside a tighter operator.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Or,
    And,
    Not,
}

struct QueryWriter<'a> {
    syntax: &'a QuerySyntax,
    operand: &'a mut Vec<u8>,
    out: &'a mut Vec<u8>,
    depth: usize,
}

fn unspellable(node: ConstraintNode, what: &str) -> Fault {
    Fault::new(node.source(), format!("no query can spell {what}"))
}

impl QueryWriter<'_> {
    fn constraint(&mut self, node: ConstraintNode, outer: Precedence) -> Result<(), Fault> {
        match node.form() {
            Form::Always => Err(unspellable(node, "{}")),
            _ if node.children().next().is_none() => Err(unspellable(node, "an empty array")),
            Form::And => self.list(node, Precedence::And, outer, &Self::constraint),
            Form::Or => self.list(node, Precedence::Or, outer, &Self::constraint),
            Form::Not => self.nested(node, b"not ", b"", |this| {
                this.list(node, Precedence::And, Precedence::Not, &Self::constraint)
            }),
            _ if self.syntax.split.contains(node.text()) => self.term(node, node.children()),
            _ => {
                let inner = if node.text() == b"properties" {
                    Precedence::And
                } else {
                    Precedence::Or
                };
                self.list(node, inner, outer, &|this, value, _| {
                    this.term(node, [value])
                })
            }
        }
    }

    /// Writes the children of `node` with `write`, joined by the keyword of `inner`.
    fn list(
        &mut self,
        node: ConstraintNode,
        inner: Precedence,
        outer: Precedence,
        write: &dyn Fn(&mut Self, ConstraintNode, Precedence) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if let Some(child) = node.only_child() {
            return write(self, child, outer);
        }
        if inner < outer {
            return self.nested(node, b"(", b")", |this| {
                this.list(node, inner, inner, write)
            });
        }
        let keyword: &[u8] = if inner == Precedence::Or {
            b" or "
        } else {
            b" and "
        };
        for (index, child) in node.children().enumerate() {
            if index > 0 {
                self.out.extend_from_slice(keyword);
            }
            write(self, child, inner)?;
        }
        Ok(())
    }

    fn nested(
        &mut self,
        node: ConstraintNode,
        before: &[u8],
        after: &[u8],
        write: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if self.depth == NESTING_LIMIT {
            return Err(unspellable(
                node,
                &format!("parentheses and 'not' that nest more than {NESTING_LIMIT} deep"),
            ));
        }
        self.out.extend_from_slice(before);
        self.depth += 1;
        write(self)?;
        self.depth -= 1;
        self.out.extend_from_slice(after);
        Ok(())
    }

    /// Writes one word: the operator of `term`, and these of its values.
    fn term<'n>(
        &mut self,
        term: ConstraintNode,
        values: impl IntoIterator<Item = ConstraintNode<'n>>,
    ) -> Result<(), Fault> {
        self.join_values(term, values)?;
        let operator = term.text();
        let is_default = !operator.is_empty() && operator == self.syntax.default;
        if !(is_default && can_omit_operator(self.operand)) {
            if !self.reads_back(operator) {
                let what = format!("the operator {}", quote(operator));
                return Err(unspellable(term, &what).hint("it would not be read back as itself"));
            }
            self.out.extend_from_slice(operator);
            self.out.push(b':');
        }
        push_operand(self.out, self.operand);
        Ok(())
    }

    fn join_values<'n>(
        &mut self,
        term: ConstraintNode,
        values: impl IntoIterator<Item = ConstraintNode<'n>>,
    ) -> Result<(), Fault> {
        let is_split = self.syntax.split.contains(term.text());
        self.operand.clear();
        for value in values {
            let text = value.text();
            if text.contains(&b'\n') || text.contains(&b'\r') {
                return Err(unspellable(value, "a line break in a value"));
            }
            if is_split && text.contains(&b',') {
                return Err(unspellable(
                    value,
                    "a comma in a value of a --split operator",
                ));
            }
            self.operand.extend_from_slice(text);
            self.operand.push(b',');
        }
        self.operand.pop();
        Ok(())
    }

    /// Whether `operator`, written before a colon, would be parsed as that same operator.
    fn reads_back(&self, operator: &[u8]) -> bool {
        let alias = self.syntax.aliases.get(operator);
        operator.first().is_some_and(|&first| first != b'-')
            && operator.iter().copied().all(is_operator_byte)
            && keyword(operator).is_none()
            && alias.map_or(true, |alias| alias == operator)
    }
}

/// Whether `operand` can be written without quotes.
fn can_omit_quotes(operand: &[u8]) -> bool {
    operand.last().is_some_and(|&last| last != b':')
        && !operand
            .iter()
            .any(|&byte| ends_word(byte) || is_quote(byte))
}

/// Whether `operand` is safe to write with no operator before it.
fn can_omit_operator(operand: &[u8]) -> bool {
    can_omit_quotes(operand)
        && (operand[0].is_ascii_alphanumeric() || operand[0] == b'^')
        && !operand.contains(&b':')
        && keyword(operand).is_none()
        && !is_capital_keyword(operand)
}

fn push_operand(out: &mut Vec<u8>, operand: &[u8]) {
    if can_omit_quotes(operand) {
        return out.extend_from_slice(operand);
    }
    let prefers_double = operand.contains(&b'\'') && !operand.contains(&b'"');
    let quote = if prefers_double { b'"' } else { b'\'' };
    out.push(quote);
    for &byte in operand {
        match byte == quote {
            true => out.extend_from_slice(br#"'"'"'"#),
            false => out.push(byte),
        }
    }
    out.push(quote);
}
