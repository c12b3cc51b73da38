//! Datatypes as a tree declares them, with their sizes still expressions.

mod builtin;
mod compound;
mod graph;
pub(super) mod read;

use std::collections::HashMap;
use std::sync::Arc;

pub(super) use self::builtin::{Builtins, ScalarClass, ScalarType};
pub(super) use self::graph::{cyclic, finishing_order, reached};
use super::expr::Expr;
use crate::base::yaml::Place;

pub(super) struct Datatype<'s> {
    /// What its `type` says, and where.
    pub name: &'s str,
    pub place: Place,
    pub form: TypeForm<'s>,
}

pub(super) enum TypeForm<'s> {
    /// With its `kind`, if it has one.
    Scalar(ScalarType, Option<FormulaId>),
    Array(Vec<Dimension>, Box<Datatype<'s>>),
    Compound(Compound<'s>),
    Pointer(Box<Datatype<'s>>),
    /// An entry of `types`, by its number.
    Named(usize),
    /// A malformed datatype, for which there is already a finding.
    Unknown,
}

pub(super) struct Dimension {
    pub size: FormulaId,
    pub subsize: Option<FormulaId>,
    pub start: Option<FormulaId>,
}

impl Dimension {
    /// How many elements are in use.
    pub fn length(&self) -> FormulaId {
        self.subsize.unwrap_or(self.size)
    }
}

/// A struct, a record or a tuple.
pub(super) struct Compound<'s> {
    pub is_tuple: bool,
    /// If it has one, each member has a `disp`. If not, the members are placed as C does.
    pub buffersize: Option<FormulaId>,
    pub members: Vec<Member<'s>>,
    /// The first member of each name.
    pub by_name: HashMap<&'s [u8], usize>,
    /// Some member was too malformed to be read, and is missing from `members`.
    pub is_incomplete: bool,
}

pub(super) struct Member<'s> {
    /// Empty in a tuple.
    pub name: &'s str,
    pub disp: Option<FormulaId>,
    pub datatype: Datatype<'s>,
}

/// The number of a [`Formula`] in its tree.
pub(super) type FormulaId = usize;

/// An expression in a datatype.
pub(super) struct Formula {
    /// `size`, `kind` and so on.
    pub key: &'static str,
    pub place: Place,
    /// `None` if it is missing or malformed, which a finding then says.
    pub expr: Option<Arc<Expr>>,
}

impl<'s> Compound<'s> {
    pub fn member(&self, name: &[u8]) -> Option<&Datatype<'s>> {
        Some(&self.members[*self.by_name.get(name)?].datatype)
    }

    pub fn names(&self) -> impl Iterator<Item = &'s str> + '_ {
        self.members.iter().map(|member| member.name)
    }
}

impl Datatype<'_> {
    /// How deep it nests. `named` has the depth of each entry of `types`.
    pub fn depth(&self, named: &[usize]) -> usize {
        match &self.form {
            TypeForm::Scalar(..) | TypeForm::Unknown => 0,
            TypeForm::Array(dimensions, subtype) => dimensions.len() + subtype.depth(named),
            TypeForm::Compound(compound) => {
                let members = compound.members.iter();
                let deepest = members.map(|member| member.datatype.depth(named)).max();
                1 + deepest.unwrap_or(0)
            }
            TypeForm::Pointer(subtype) => 1 + subtype.depth(named),
            TypeForm::Named(entry) => 1 + named[*entry],
        }
    }
}
