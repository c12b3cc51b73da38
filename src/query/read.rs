//! Reads a constraint in whichever form it is written.

use super::syntax::QuerySyntax;
use super::tree::Constraint;
use super::warning::QueryWarning;
use super::{compile, json};
use crate::base::diag::Fault;
use crate::base::text::trim_end;

impl Constraint {
    /// Replaces this constraint by the one that `query` stands for. Likely mistakes are passed to
    /// `warn`.
    pub fn read(
        &mut self,
        query: &[u8],
        syntax: &QuerySyntax,
        warn: &mut dyn FnMut(QueryWarning),
    ) -> Result<(), Fault> {
        self.clear();
        let query = trim_end(query);
        let root = match json::is_json(query) {
            true => json::read(query, self)?,
            false => compile::read(query, syntax, self, warn)?,
        };
        self.set_root(root);
        Ok(())
    }
}
