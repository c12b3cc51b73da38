//! The findings in scalars: the expressions of datatypes, and the settings of plugins.

use super::names::DeclaredNames;
use super::references::References;
use crate::base::diag::Refusal;
use crate::base::wording::{did_you_mean, either, quote};
use crate::base::yaml::Place;
use crate::pdi::datatype::Formula;
use crate::pdi::expr::c_types::Wraparound;
use crate::pdi::expr::eval::truth_word;
use crate::pdi::expr::{Expr, PdiDifference, ReferenceUse};
use crate::pdi::finding::{Code, Finding, Problem};
use crate::pdi::fit::TypedValues;
use crate::pdi::plugins::{Meaning, PluginScalar, Role};

/// `settings` are the scalars of the plugins. Fails only if a limit is passed.
pub(super) fn check<'t>(
    values: &'t TypedValues<'t>,
    settings: &[PluginScalar<'t>],
    findings: &mut Vec<Finding>,
) -> Result<(), Problem> {
    let mut checker = ScalarChecker {
        values,
        declared: DeclaredNames::new(values.tree, settings),
        references: References::new(values.tree),
        findings,
    };
    values
        .tree
        .formulas
        .iter()
        .for_each(|formula| checker.formula(formula));
    settings
        .iter()
        .try_for_each(|&setting| checker.setting(setting))
}

struct ScalarChecker<'t, 'f> {
    values: &'t TypedValues<'t>,
    declared: DeclaredNames<'t>,
    references: References<'t>,
    findings: &'f mut Vec<Finding>,
}

impl ScalarChecker<'_, '_> {
    fn formula(&mut self, Formula { key, place, expr }: &Formula) {
        let Some(expr) = expr else { return };
        if expr.is_string() {
            self.not_a_number(key, expr, *place, "an integer");
        }
        self.expression(expr, *place, true);
    }

    fn setting(&mut self, scalar: PluginScalar) -> Result<(), Problem> {
        let PluginScalar {
            text,
            place,
            meaning,
            key,
        } = scalar;
        self.warn_if(Code::Undeclared, self.declared.in_setting(scalar));
        self.warn_if(Code::BadValue, bad_value(scalar));
        let wants_number = matches!(meaning, Meaning::Condition | Meaning::SelectionBound);
        if meaning.role() == Role::Verbatim || !(wants_number || text.contains('$')) {
            return Ok(());
        }
        let expr = match Expr::new(text.as_bytes()) {
            Ok(expr) => expr,
            Err(Refusal::Limit(fault)) => return Err(place.relocate(fault)),
            Err(Refusal::Malformed(fault)) => {
                self.warn_if(Code::BadExpr, Some(place.relocate(fault)));
                return Ok(());
            }
        };
        match meaning {
            _ if !expr.is_string() => {}
            Meaning::SelectionBound => {
                self.not_a_number(key, &expr, place, "an integer; PDI stops or takes it for 0")
            }
            Meaning::Condition if truth_word(text.as_bytes()).is_none() => {
                self.not_a_number(key, &expr, place, "a condition");
            }
            _ => {}
        }
        self.expression(&expr, place, wants_number);
        Ok(())
    }

    fn not_a_number(&mut self, key: &str, expr: &Expr, place: Place, wanted: &str) {
        let message = format!("'{key}' is the string {}, not {wanted}", quote(expr.text()));
        let problem = place.problem(message).hint(expr.why_a_string());
        self.warn_if(Code::NotInteger, Some(problem));
    }

    fn expression(&mut self, expr: &Expr, place: Place, wants_number: bool) {
        self.warn_if(Code::Undeclared, self.declared.in_expression(expr, place));
        self.warn_if(Code::BadRef, self.bad_reference(expr, place, wants_number));
        self.warn_if(Code::PdiDiffers, self.difference(expr, place));
    }

    fn bad_reference(&self, expr: &Expr, place: Place, wants_number: bool) -> Option<Problem> {
        let follow = |used: ReferenceUse| self.references.check(&used, place, wants_number).err();
        expr.uses().find_map(follow).or_else(|| {
            expr.has_float_remainder(&|used| self.references.c_type(used))
                .then(|| {
                    let problem =
                        place.problem("% takes integers, but has a float here; PDI stops");
                    problem.hint("use an integer, such as the number of the step")
                })
        })
    }

    fn difference(&self, expr: &Expr, place: Place) -> Option<Problem> {
        if let Some((message, hint)) = expr.difference().map(explain) {
            return Some(place.problem(message).hint(hint));
        }
        let Wraparound { ours, in_c } =
            expr.wraparound(self.values, &|used| self.references.c_type(used))?;
        let outcome = match in_c {
            Some(result) => format!("gets {result} in place of {ours}"),
            None => "divides by zero".to_owned(),
        };
        let message = format!("in the declared types this wraps around, so PDI {outcome}");
        let hint = "declare the names as long, or start a product with 1*";
        Some(place.problem(message).hint(hint))
    }

    fn warn_if(&mut self, code: Code, problem: Option<Problem>) {
        self.findings
            .extend(problem.map(|problem| problem.warning(code)));
    }
}

fn bad_value(
    PluginScalar {
        text,
        place,
        meaning,
        key,
    }: PluginScalar,
) -> Option<Problem> {
    let words = match meaning {
        Meaning::Word(words) if !words.contains(&text) => words,
        Meaning::WordInAnyCase(words) if !words.iter().any(|it| it.eq_ignore_ascii_case(text)) => {
            words
        }
        Meaning::Communicator if !text.contains('$') => {
            let message = format!(
                "'{key}' is the string {}, not a reference; PDI stops",
                quote(text)
            );
            return Some(
                place
                    .problem(message)
                    .hint("write $ before the name, as in $MPI_COMM_WORLD"),
            );
        }
        _ => return None,
    };
    let hint = did_you_mean(text.as_bytes(), words.iter().copied());
    let problem = place.problem(format!("'{key}' cannot be {}; PDI stops", quote(text)));
    Some(problem.hint(hint.unwrap_or_else(|| format!("write {}", either(words)))))
}

/// What PDI does instead, and how to keep clear of it.
fn explain(difference: PdiDifference) -> (&'static str, &'static str) {
    match difference {
        PdiDifference::EscapedDollar => (
            "PDI reads \\$ as a backslash",
            "keep the dollar sign in a metadata string, and refer to that",
        ),
        PdiDifference::BlankAfterReference => (
            "PDI drops a blank that follows a reference or $( ) in a string",
            "put another character there, such as _",
        ),
        PdiDifference::MarkAfterReference => (
            "PDI misreads a ':' or '.' that follows a reference without braces",
            "write the reference as ${name}",
        ),
        PdiDifference::DivisionBeforePoint => (
            "PDI reads an integer beside / or % as a float if a '.' comes anywhere after it",
            "keep that integer in metadata, and refer to it",
        ),
    }
}
