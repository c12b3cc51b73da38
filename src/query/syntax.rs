//! The settings that RFC 35 leaves to each program: what operators are called, and how their
//! operands are taken.

use std::collections::{BTreeMap, BTreeSet};

use super::tree::Form;

/// Whether `name` is `and`, `or` or `not`, which no term can have for its operator.
pub(crate) fn is_connective(name: &[u8]) -> bool {
    Form::of_operator(name) != Form::Term
}

#[derive(Default)]
pub(crate) struct QuerySyntax {
    /// The operator of a term that has none; empty if such a term is an error.
    pub default: Vec<u8>,
    pub aliases: BTreeMap<Vec<u8>, Vec<u8>>,
    /// The operators whose operand is cut at commas.
    pub split: BTreeSet<Vec<u8>>,
    /// The operators whose terms merge when AND joins them.
    pub combined: BTreeSet<Vec<u8>>,
    /// Whether to warn where Flux would group a query differently.
    pub is_for_flux: bool,
}

impl QuerySyntax {
    /// The settings of the examples in the RFC.
    pub fn plain() -> Self {
        QuerySyntax {
            default: "name".into(),
            ..QuerySyntax::default()
        }
    }

    /// The settings of `flux submit --requires`.
    pub fn requires() -> Self {
        let aliases = [
            ("host", "hostlist"),
            ("hosts", "hostlist"),
            ("rank", "ranks"),
        ];
        QuerySyntax {
            default: "properties".into(),
            aliases: aliases.map(|(from, to)| (from.into(), to.into())).into(),
            split: ["properties".into()].into(),
            combined: ["properties".into()].into(),
            is_for_flux: true,
        }
    }
}
