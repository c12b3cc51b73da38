//! Where a datatype's bytes lie, once its expressions have values.

mod coverage;
pub(super) mod measure;
mod print;

use std::rc::Rc;

use super::datatype::ScalarType;

/// A clone shares its parts, so a type that is used many times is held once.
#[derive(Clone)]
pub(crate) struct Layout<'t> {
    /// The name of the type, as it was written.
    pub(super) label: &'t str,
    pub(super) buffersize: u64,
    pub(super) datasize: u64,
    pub(super) alignment: u64,
    pub(super) shape: LayoutShape<'t>,
    /// How many layouts there are in this one, itself included.
    part_count: u64,
}

#[derive(Clone)]
pub(super) enum LayoutShape<'t> {
    Scalar(ScalarType),
    Pointer,
    Array(Slice, Rc<Layout<'t>>),
    /// A struct or a record.
    Record(Rc<[LayoutField<'t>]>),
    Tuple(Rc<[LayoutField<'t>]>),
}

/// One dimension of an array, and the part of it that is in use.
#[derive(Clone, Copy)]
pub(super) struct Slice {
    pub size: u64,
    pub start: u64,
    pub subsize: u64,
}

pub(super) struct LayoutField<'t> {
    /// Empty in a tuple.
    pub name: &'t str,
    pub disp: u64,
    pub layout: Layout<'t>,
}

impl LayoutField<'_> {
    fn end(&self) -> u64 {
        self.disp + self.layout.buffersize
    }
}
