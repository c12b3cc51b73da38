//! The names of data that a tree declares, and the findings for those that it does not.

use std::collections::HashSet;

use crate::base::wording::quote;
use crate::base::yaml::Place;
use crate::pdi::expr::{Expr, ReferenceUse};
use crate::pdi::finding::{Problem, Speller};
use crate::pdi::plugins::{Meaning, PluginScalar, MPI_NAMES};
use crate::pdi::tree::SpecTree;

/// How many undeclared names one message lists.
const LISTED_NAMES: usize = 4;

/// The names in `metadata` and `data`, and those that plugins add.
pub(super) struct DeclaredNames<'t> {
    in_order: Vec<&'t str>,
    all: HashSet<&'t [u8]>,
    /// Two spellers, so that hints cannot use up the budget that findings need.
    for_hints: Speller,
    for_findings: Speller,
}

impl<'t> DeclaredNames<'t> {
    /// `scalars` are those of the plugins.
    pub fn new(tree: &'t SpecTree, scalars: &[PluginScalar<'t>]) -> Self {
        let mut in_order = Vec::from_iter(tree.data.iter().map(|declaration| declaration.name));
        let made = scalars.iter().filter(|it| it.meaning == Meaning::NewData);
        in_order.extend(made.map(|scalar| scalar.text));
        in_order.extend(MPI_NAMES.iter().filter(|_| tree.has_mpi));
        DeclaredNames {
            all: in_order.iter().map(|name| name.as_bytes()).collect(),
            in_order,
            for_hints: Speller::default(),
            for_findings: Speller::default(),
        }
    }

    /// The problem with the references of `expr`, if any is to an undeclared name.
    pub fn in_expression(&self, expr: &Expr, place: Place) -> Option<Problem> {
        let mut names: Vec<&[u8]> = Vec::new();
        for ReferenceUse { name, .. } in expr.uses() {
            if !self.all.contains(name) && !names.contains(&name) && names.len() < LISTED_NAMES {
                names.push(name);
            }
        }
        let hint = self.hint(names.first()?);
        let names = Vec::from_iter(names.into_iter().map(quote)).join(" or ");
        Some(place.problem(nothing_named(&names)).hint(hint))
    }

    /// The problem with a scalar that names data. Python may share data that the tree does not
    /// declare, so an undeclared name is a problem only if there is a further sign of a mistake.
    pub fn in_setting(&self, scalar: PluginScalar) -> Option<Problem> {
        let Meaning::Data(rules) = scalar.meaning else {
            return None;
        };
        let name = match scalar.text.split_once('#') {
            Some((_, name)) if rules.may_follow_path => name,
            _ => scalar.text,
        };
        if self.all.contains(name.as_bytes()) {
            return None;
        }
        let hint = if name.contains('$') {
            "this is a name, not an expression; leave out the $".to_owned()
        } else if rules.must_be_declared {
            self.hint(name.as_bytes())
        } else {
            let declared = self.in_order.iter().copied();
            let long_enough = declared.filter(|other| other.chars().nth(2).is_some());
            let meant = self.for_findings.one_edit_away(name, long_enough)?;
            format!("did you mean {}?", quote(meant))
        };
        let outcome = match rules.must_be_declared {
            true => "so PDI has no type for it, and stops or skips it",
            false => "so PDI goes on and does nothing for it",
        };
        let message = format!("{}, {outcome}", nothing_named(&quote(name)));
        Some(scalar.place.problem(message).hint(hint))
    }

    fn hint(&self, name: &[u8]) -> String {
        if MPI_NAMES.iter().any(|other| other.as_bytes() == name) {
            return "add mpi to 'plugins'".to_owned();
        }
        let nearest = self.for_hints.suggest(name, self.in_order.iter().copied());
        nearest.unwrap_or_else(|| "declare it in 'metadata' or 'data'".to_owned())
    }
}

fn nothing_named(names: &str) -> String {
    format!("nothing in 'metadata' or 'data' is named {names}")
}
