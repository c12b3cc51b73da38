//! Where a datatype's bytes lie, once its expressions have values.

mod measure;
mod print;

use std::rc::Rc;

pub(crate) use self::measure::{Measurer, NoLayout};
use super::datatype::Scalar;

/// A clone shares its parts, so a type that is used many times is held once.
#[derive(Clone)]
pub(crate) struct Layout<'t> {
    /// The name of the type, as it was written.
    pub(super) label: &'t str,
    pub(super) buffersize: u64,
    pub(super) datasize: u64,
    pub(super) alignment: u64,
    pub(super) shape: Shape<'t>,
    /// How many layouts there are in this one, itself included.
    nodes: u64,
}

#[derive(Clone)]
pub(super) enum Shape<'t> {
    Scalar(Scalar),
    Pointer,
    Array(Slice, Rc<Layout<'t>>),
    /// A struct or a record.
    Record(Rc<[Field<'t>]>),
    Tuple(Rc<[Field<'t>]>),
}

/// One dimension of an array, and the part of it that is in use.
#[derive(Clone, Copy)]
pub(super) struct Slice {
    pub size: u64,
    pub start: u64,
    pub subsize: u64,
}

pub(super) struct Field<'t> {
    /// Empty in a tuple.
    pub name: &'t str,
    pub disp: u64,
    pub layout: Layout<'t>,
}

impl Field<'_> {
    fn end(&self) -> u64 {
        self.disp + self.layout.buffersize
    }
}

/// The offset and length of each longest run of `buffersize` bytes that no field covers.
fn holes(fields: &[Field], buffersize: u64) -> Vec<(u64, u64)> {
    let filled = fields.iter().filter(|field| field.layout.buffersize > 0);
    let mut spans: Vec<_> = filled.map(|field| (field.disp, field.end())).collect();
    spans.sort_unstable();
    let (mut holes, mut covered) = (Vec::new(), 0);
    for (start, end) in spans.into_iter().chain([(buffersize, buffersize)]) {
        if start > covered {
            holes.push((covered, start - covered));
        }
        covered = covered.max(end);
    }
    holes
}
