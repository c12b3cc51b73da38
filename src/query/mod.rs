//! Constraint queries (Flux RFC 35), and the constraints that they stand for (RFC 31).

mod compile;
mod decompile;
mod json;
mod lex;
mod syntax;
mod term;
mod tree;
mod warning;

use crate::base::diag::Fault;

pub(crate) use self::syntax::{is_connective, Syntax};
pub(crate) use self::tree::{Constraint, Form, Node};
pub(crate) use self::warning::{with_missing_colon, Warning, WarningKind};

/// How deep parentheses and `not` may nest in a query.
const NESTING_LIMIT: usize = 128;
/// How deep JSON may nest, in a constraint or in a record.
pub(crate) const JSON_DEPTH_LIMIT: u16 = 1024;

/// Whether a query is a constraint already in JSON.
pub(crate) fn is_json(query: &[u8]) -> bool {
    query.iter().find(|&&byte| !is_blank(byte)) == Some(&b'{')
}

/// Whether `byte` is ASCII white space, the vertical tab included.
#[inline]
pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// `text` without the blanks at its end.
#[inline]
pub(crate) fn trim_end(text: &[u8]) -> &[u8] {
    let last = text.iter().rposition(|&byte| !is_blank(byte));
    &text[..last.map_or(0, |last| last + 1)]
}

/// `text` without the blanks at its start.
#[inline]
pub(crate) fn trim_start(text: &[u8]) -> &[u8] {
    let first = text.iter().position(|&byte| !is_blank(byte));
    &text[first.unwrap_or(text.len())..]
}

impl Constraint {
    /// Becomes the constraint that `query` stands for, in either form. Whatever looks like a slip
    /// is passed to `warn`.
    pub fn read(
        &mut self,
        query: &[u8],
        syntax: &Syntax,
        warn: &mut dyn FnMut(Warning),
    ) -> Result<(), Fault> {
        self.clear();
        let query = trim_end(query);
        let root = match is_json(query) {
            true => json::read(query, self)?,
            false => compile::read(query, syntax, self, warn)?,
        };
        self.set_root(root);
        Ok(())
    }
}
