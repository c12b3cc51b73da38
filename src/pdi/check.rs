//! Every finding of a tree. Those about expressions are made here; `tree` has made those about
//! shape, and `layout` makes those about sizes.

use super::datatype::{Datatype, Form, Formula};
use super::expr::{braces_hint, truth_word, Difference, Expr, Step, Use};
use super::finding::{Code, Finding, Problem, Speller};
use super::fit::Typed;
use super::layout::Measurer;
use super::role::Role;
use super::sources::Sources;
use super::tree::Tree;
use crate::base::diag::Refusal;
use crate::base::wording::quote;
use crate::base::yaml::{split_repeats, Body, Node, Place};

/// How many undeclared names one message lists.
const LISTED_NAMES: usize = 4;

/// The findings for the tree of `values`, in order. Fails only if a limit is passed.
pub(crate) fn check(sources: &Sources, values: &Typed) -> Result<Vec<Finding>, Problem> {
    let tree = values.tree;
    let mut checker = Checker {
        tree,
        findings: tree.findings.clone(),
        speller: Speller::default(),
    };
    checker.findings.extend(Measurer::new(values).findings()?);
    for formula in &tree.formulas {
        checker.formula(formula);
    }
    for plugin in tree.plugins() {
        checker.setting(&plugin.value, Role::Setting.under(plugin.key.as_bytes()))?;
    }
    sources.sort(&mut checker.findings);
    Ok(checker.findings)
}

struct Checker<'t> {
    tree: &'t Tree<'t>,
    findings: Vec<Finding>,
    speller: Speller,
}

/// What a reference has come to, by the declared types.
#[derive(Clone, Copy)]
enum Target<'t> {
    /// Neither a pointer nor a name from `types`.
    Form(&'t Form<'t>),
    /// An array with so many dimensions left, over this subtype.
    Array(usize, &'t Datatype<'t>),
}

const UNKNOWN: Target = Target::Form(&Form::Unknown);

impl Target<'_> {
    /// What it is, unless it is not known.
    fn describe(self) -> Option<&'static str> {
        match self {
            Target::Array(..) => Some("an array"),
            Target::Form(Form::Scalar(..)) => Some("a scalar"),
            Target::Form(Form::Compound(compound)) if compound.is_tuple => Some("a tuple"),
            Target::Form(Form::Compound(_)) => Some("a record"),
            Target::Form(_) => None,
        }
    }
}

impl<'t> Checker<'t> {
    fn formula(&mut self, Formula { key, place, expr }: &Formula) {
        let Some(expr) = expr else { return };
        if expr.is_string() {
            let text = quote(expr.text());
            let message = format!("'{key}' is the string {text}, not an integer");
            let problem = place.problem(message).hint(expr.why_a_string());
            self.warn(Code::NotInteger, problem);
        }
        self.expression(expr, *place, true);
    }

    fn setting(&mut self, node: &Node, role: Role) -> Result<(), Problem> {
        match &node.body {
            _ if role == Role::Verbatim => Ok(()),
            Body::Scalar { text, .. } if role == Role::Condition || text.contains('$') => {
                self.scalar(text.as_bytes(), node.place, role == Role::Condition)
            }
            Body::Scalar { .. } => Ok(()),
            Body::List(items) => items.iter().try_for_each(|item| self.setting(item, role)),
            Body::Mapping(entries) => (split_repeats(entries).0.iter())
                .try_for_each(|entry| self.setting(&entry.value, role.under(entry.key.as_bytes()))),
        }
    }

    fn scalar(&mut self, text: &[u8], place: Place, is_condition: bool) -> Result<(), Problem> {
        match Expr::new(text) {
            Ok(expr) => {
                if is_condition && expr.is_string() && truth_word(text).is_none() {
                    let message = format!("'when' is the string {}, not a condition", quote(text));
                    let problem = place.problem(message).hint(expr.why_a_string());
                    self.warn(Code::NotInteger, problem);
                }
                self.expression(&expr, place, is_condition);
            }
            Err(Refusal::Malformed(fault)) => self.warn(Code::BadExpr, place.adopt(fault)),
            Err(Refusal::Limit(fault)) => return Err(place.adopt(fault)),
        }
        Ok(())
    }

    fn expression(&mut self, expr: &Expr, place: Place, wants_number: bool) {
        if let Some(problem) = self.undeclared(expr, place) {
            self.warn(Code::Undeclared, problem);
        }
        let mut uses = expr.uses();
        if let Err(problem) = uses.try_for_each(|used| self.follow(&used, place, wants_number)) {
            self.warn(Code::BadRef, problem);
        }
        if let Some((message, hint)) = expr.difference().map(explain) {
            self.warn(Code::PdiDiffers, place.problem(message).hint(hint));
        }
    }

    fn undeclared(&self, expr: &Expr, place: Place) -> Option<Problem> {
        let is_mpi = |name: &[u8]| name.starts_with(b"MPI_COMM_");
        let mut names: Vec<&[u8]> = Vec::new();
        for Use { name, .. } in expr.uses() {
            let is_known =
                self.tree.data_number(name).is_some() || self.tree.has_mpi && is_mpi(name);
            if !is_known && !names.contains(&name) && names.len() < LISTED_NAMES {
                names.push(name);
            }
        }
        let first = *names.first()?;
        let declared = self.tree.data.iter().map(|declaration| declaration.name);
        let hint = match is_mpi(first) {
            true => "add mpi to 'plugins'".to_owned(),
            false => (self.speller.suggest(first, declared))
                .unwrap_or_else(|| "declare it in 'metadata'".to_owned()),
        };
        let names = Vec::from_iter(names.into_iter().map(quote)).join(" or ");
        let message = format!("nothing in 'metadata' or 'data' is named {names}");
        Some(place.problem(message).hint(hint))
    }

    /// Follows a reference through the declared types.
    fn follow(&self, used: &Use, place: Place, wants_number: bool) -> Result<(), Problem> {
        let Some(number) = self.tree.data_number(used.name) else {
            return Ok(());
        };
        let mut target = self.target(&self.tree.data[number].datatype);
        for (step, path) in used.steps() {
            let bad_step = || self.bad_step(target, step, path, used, place);
            target = self.step(target, step).ok_or_else(bad_step)?;
        }
        let is_number = used.is_number || used.is_alone && wants_number;
        match (target, target.describe()) {
            (Target::Form(Form::Scalar(..)), _) | (_, None) => Ok(()),
            (_, Some(_)) if !is_number => Ok(()),
            (_, Some(found)) => {
                let message = format!("{} is {found}, not a number", quote(used.text));
                let hint = match used.is_alone {
                    true => "take an element or a member of it",
                    false => "take an element or a member of it; to join paths, write // for /",
                };
                Err(place.problem(message).hint(hint))
            }
        }
    }

    fn target(&self, datatype: &'t Datatype<'t>) -> Target<'t> {
        match self.tree.form_of(datatype) {
            Form::Pointer(subtype) => self.target(subtype),
            Form::Array(dimensions, subtype) => Target::Array(dimensions.len(), subtype),
            Form::Compound(compound) if compound.is_incomplete => UNKNOWN,
            form => Target::Form(form),
        }
    }

    fn step(&self, target: Target<'t>, step: Step) -> Option<Target<'t>> {
        match (target, step) {
            (Target::Array(1, subtype), None) => Some(self.target(subtype)),
            (Target::Array(left, subtype), None) => Some(Target::Array(left - 1, subtype)),
            (Target::Form(Form::Compound(compound)), Some(name)) => {
                Some(self.target(compound.member(name)?))
            }
            // Which element is meant depends on a value.
            (Target::Form(Form::Compound(compound)), None) if compound.is_tuple => Some(UNKNOWN),
            (Target::Form(Form::Unknown), _) => Some(UNKNOWN),
            _ => None,
        }
    }

    fn bad_step(&self, target: Target, step: Step, path: &[u8], used: &Use, at: Place) -> Problem {
        let found = target.describe().unwrap_or_default();
        let subject = format!("{} is {found}", quote(path));
        let Some(member) = step else {
            return at.problem(format!("{subject}, which takes no index"));
        };
        let nearest = match target {
            Target::Form(Form::Compound(compound)) => {
                self.speller.suggest(member, compound.names())
            }
            _ => None,
        };
        let hint = nearest.or_else(|| (!used.has_braces()).then(|| braces_hint(path, member)));
        let problem = at.problem(format!("{subject}, with no member {}", quote(member)));
        hint.into_iter().fold(problem, Problem::hint)
    }

    fn warn(&mut self, code: Code, problem: Problem) {
        self.findings.push(problem.warning(code));
    }
}

/// What PDI does instead, and how to keep clear of it.
fn explain(difference: Difference) -> (&'static str, &'static str) {
    match difference {
        Difference::EscapedDollar => (
            "PDI reads \\$ as a backslash",
            "keep the dollar sign in a metadata string, and refer to that",
        ),
        Difference::BlankAfterReference => (
            "PDI drops a blank that follows a reference or $( ) in a string",
            "put another character there, such as _",
        ),
        Difference::MarkAfterReference => (
            "PDI misreads a ':' or '.' that follows a reference without braces",
            "write the reference as ${name}",
        ),
        Difference::DivisionBeforePoint => (
            "PDI reads an integer beside / or % as a float if a '.' comes anywhere after it",
            "keep that integer in metadata, and refer to it",
        ),
    }
}
