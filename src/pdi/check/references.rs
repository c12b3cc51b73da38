//! Follows references through the declared datatypes.

use crate::base::wording::quote;
use crate::base::yaml::Place;
use crate::pdi::datatype::{Datatype, Dimension, FormulaId, ScalarClass, TypeForm};
use crate::pdi::expr::c_types::{CType, IntegerType};
use crate::pdi::expr::{braces_hint, ReferenceUse, Step};
use crate::pdi::finding::{Problem, Speller};
use crate::pdi::tree::SpecTree;

/// The declared type of what a reference names, after some of its steps.
#[derive(Clone, Copy)]
enum Referent<'t> {
    /// Never a pointer, an array or a name from `types`.
    Form(&'t TypeForm<'t>),
    /// An array with these dimensions left, over this subtype.
    Array(&'t [Dimension], &'t Datatype<'t>),
}

const UNKNOWN: Referent = Referent::Form(&TypeForm::Unknown);

impl Referent<'_> {
    /// What it is, unless it is not known.
    fn describe(self) -> Option<&'static str> {
        match self {
            Referent::Array(..) => Some("an array"),
            Referent::Form(TypeForm::Scalar(..)) => Some("a scalar"),
            Referent::Form(TypeForm::Compound(compound)) if compound.is_tuple => Some("a tuple"),
            Referent::Form(TypeForm::Compound(_)) => Some("a record"),
            Referent::Form(_) => None,
        }
    }
}

pub(super) struct References<'t> {
    tree: &'t SpecTree<'t>,
    speller: Speller,
}

impl<'t> References<'t> {
    pub fn new(tree: &'t SpecTree<'t>) -> Self {
        let speller = Speller::default();
        References { tree, speller }
    }

    /// `wants_number` is about the whole expression that the reference is in.
    pub fn check(
        &self,
        used: &ReferenceUse,
        place: Place,
        wants_number: bool,
    ) -> Result<(), Problem> {
        let mut target = self.start(used);
        for (step, path) in used.steps() {
            if let Some(problem) = self.index_outside(target, step, path, place) {
                return Err(problem);
            }
            let bad_step = || self.bad_step(target, step, path, used, place);
            target = self.step(target, step).ok_or_else(bad_step)?;
        }
        let is_number = used.is_number || used.is_alone && wants_number;
        match (target, target.describe()) {
            (Referent::Form(TypeForm::Scalar(..)), _) | (_, None) => Ok(()),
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

    /// The type of what `used` refers to, if that is declared as a number.
    pub fn c_type(&self, used: &ReferenceUse) -> Option<CType> {
        let mut steps = used.steps();
        let target = steps.try_fold(self.start(used), |target, (step, _)| {
            self.step(target, step)
        });
        let Referent::Form(TypeForm::Scalar(scalar, kind)) = target? else {
            return None;
        };
        let scalar = scalar.of_kind(kind.and_then(|kind| self.literal(kind)).unwrap_or(0))?;
        match scalar.class {
            ScalarClass::Float => Some(CType::Float),
            ScalarClass::Opaque => None,
            class => Some(CType::Integer(IntegerType::of(
                scalar.size,
                class == ScalarClass::Signed,
            ))),
        }
    }

    fn start(&self, used: &ReferenceUse) -> Referent<'t> {
        let number = self.tree.data_number(used.name);
        number.map_or(UNKNOWN, |number| {
            self.target(&self.tree.data[number].datatype)
        })
    }

    fn literal(&self, formula: FormulaId) -> Option<i64> {
        self.tree.formulas[formula].expr.as_ref()?.integer_literal()
    }

    fn index_outside(
        &self,
        target: Referent,
        step: Step,
        path: &[u8],
        at: Place,
    ) -> Option<Problem> {
        let (Referent::Array([dimension, ..], _), Step::Index(Some(index))) = (target, step) else {
            return None;
        };
        let length = self.literal(dimension.length())?;
        (length >= 0 && !(0..length).contains(&index)).then(|| {
            let message = format!(
                "{} has length {length}, so PDI stops at the index {index}",
                quote(path)
            );
            at.problem(message).hint("the first index is 0")
        })
    }

    fn target(&self, datatype: &'t Datatype<'t>) -> Referent<'t> {
        match self.tree.form_of(datatype) {
            TypeForm::Pointer(subtype) => self.target(subtype),
            TypeForm::Array(dimensions, subtype) => Referent::Array(dimensions, subtype),
            TypeForm::Compound(compound) if compound.is_incomplete => UNKNOWN,
            form => Referent::Form(form),
        }
    }

    fn step(&self, target: Referent<'t>, step: Step) -> Option<Referent<'t>> {
        match (target, step) {
            (Referent::Array([_], subtype), Step::Index(_)) => Some(self.target(subtype)),
            (Referent::Array([_, inner @ ..], subtype), Step::Index(_)) => {
                Some(Referent::Array(inner, subtype))
            }
            (Referent::Form(TypeForm::Compound(compound)), Step::Member(name)) => {
                Some(self.target(compound.member(name)?))
            }
            // Which element is meant depends on a value.
            (Referent::Form(TypeForm::Compound(compound)), Step::Index(_)) if compound.is_tuple => {
                Some(UNKNOWN)
            }
            (Referent::Form(TypeForm::Unknown), _) => Some(UNKNOWN),
            _ => None,
        }
    }

    fn bad_step(
        &self,
        target: Referent,
        step: Step,
        path: &[u8],
        used: &ReferenceUse,
        at: Place,
    ) -> Problem {
        let found = target.describe().unwrap_or_default();
        let subject = format!("{} is {found}", quote(path));
        let Step::Member(member) = step else {
            return at.problem(format!("{subject}, which takes no index"));
        };
        let nearest = match target {
            Referent::Form(TypeForm::Compound(compound)) => {
                self.speller.suggest(member, compound.names())
            }
            _ => None,
        };
        let hint = nearest.or_else(|| (!used.has_braces()).then(|| braces_hint(path, member)));
        let problem = at.problem(format!("{subject}, with no member {}", quote(member)));
        let fault = problem.fault.hint_if_any(hint);
        Problem { fault, ..problem }
    }
}
