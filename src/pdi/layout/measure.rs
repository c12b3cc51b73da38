//! Computing layouts, and noting each size that is wrong on the way.

use std::rc::Rc;

use super::coverage::CoveredBytes;
use super::{Layout, LayoutField, LayoutShape, Slice};
use crate::base::wording::{did_you_mean, quote};
use crate::base::yaml::{Place, NODE_LIMIT};
use crate::pdi::datatype::{
    Compound, Datatype, Dimension, FormulaId, Member, ScalarType, TypeForm,
};
use crate::pdi::finding::{Code, Finding, Problem};
use crate::pdi::fit::TypedValues;
use crate::pdi::tree::SpecTree;

const POINTER_SIZE: u64 = 8;
const SIZE_LIMIT: u64 = i64::MAX as u64;

/// Why a name cannot be laid out.
pub(crate) enum NoLayout {
    Unknown { hint: Option<String> },
    Because(Problem),
}

impl From<Problem> for NoLayout {
    fn from(problem: Problem) -> NoLayout {
        NoLayout::Because(problem)
    }
}

/// The result for an entry of `types`. It has both a layout and an obstacle if its size is known
/// but some part is wrong. `--check` can then go on to check the types that contain it.
#[derive(Clone)]
struct Measured<'t> {
    layout: Option<Layout<'t>>,
    /// The first reason why `--layout` and `--decode` cannot use it.
    obstacle: Option<Problem>,
}

/// Lays out the datatypes of one tree with one set of values.
pub(crate) struct Measurer<'t> {
    tree: &'t SpecTree<'t>,
    values: &'t TypedValues<'t>,
    /// The entries of `types` that have been measured.
    named: Vec<Option<Measured<'t>>>,
    /// The first obstacle met in the datatype that is being measured.
    obstacle: Option<Problem>,
    /// `Some` under `--check`, which wants every problem, even behind a pointer.
    findings: Option<Vec<Finding>>,
}

impl<'t> Measurer<'t> {
    pub fn new(values: &'t TypedValues<'t>) -> Self {
        Measurer {
            tree: values.tree,
            values,
            named: vec![None; values.tree.types.len()],
            obstacle: None,
            findings: None,
        }
    }

    /// The layout of everything declared, in load order.
    pub fn all(&mut self) -> impl Iterator<Item = (&'t str, Result<Layout<'t>, NoLayout>)> + '_ {
        let tree = self.tree;
        let declarations = tree.types.iter().chain(&tree.data).enumerate();
        declarations.map(move |(number, declaration)| {
            let layout = match number < tree.types.len() {
                true => self.named(number),
                false => self.datatype(&declaration.datatype),
            };
            (declaration.name, self.conclude(layout, declaration.place))
        })
    }

    /// The layout of what `name` declares, or else of the type that it names.
    pub fn find(&mut self, name: &'t [u8]) -> Result<Layout<'t>, NoLayout> {
        let tree = self.tree;
        if let Some(number) = tree.data_number(name) {
            let layout = self.datatype(&tree.data[number].datatype);
            return self.conclude(layout, tree.data[number].place);
        }
        if let Some(number) = tree.type_number(name) {
            let layout = self.named(number);
            return self.conclude(layout, tree.types[number].place);
        }
        let label = std::str::from_utf8(name).unwrap_or_default();
        let scalar = tree.builtins.scalar(label).ok_or_else(|| {
            let declared = tree.data.iter().chain(&tree.types).map(|entry| entry.name);
            let hint = did_you_mean(name, declared.chain(tree.builtins.names()));
            NoLayout::Unknown { hint }
        })?;
        Ok(leaf(label, scalar.size, LayoutShape::Scalar(scalar)))
    }

    /// What is wrong with the sizes of all the datatypes. Fails only if a limit is passed.
    pub(in crate::pdi) fn findings(mut self) -> Result<Vec<Finding>, Problem> {
        self.findings = Some(Vec::new());
        let tree = self.tree;
        let in_plugins = tree.plugin_types.iter().map(|(_, declaration)| declaration);
        let declarations = tree.types.iter().chain(&tree.data).chain(in_plugins);
        for (number, declaration) in declarations.enumerate() {
            let layout = match number < tree.types.len() && !declaration.is_cyclic {
                true => self.named(number),
                false => self.datatype(&declaration.datatype),
            };
            if let Some(layout) = layout {
                check_part_count(&layout, declaration.place)?;
            }
        }
        // The formulas of a malformed array have not been evaluated above.
        for formula in 0..tree.formulas.len() {
            self.size(formula);
        }
        Ok(self.findings.unwrap_or_default())
    }

    fn conclude(
        &mut self,
        layout: Option<Layout<'t>>,
        place: Place,
    ) -> Result<Layout<'t>, NoLayout> {
        self.obstacle.take().map_or(Ok(()), Err)?;
        let layout = layout.ok_or_else(|| place.problem("this datatype is malformed"))?;
        check_part_count(&layout, place)?;
        Ok(layout)
    }

    fn named(&mut self, number: usize) -> Option<Layout<'t>> {
        let declaration = &self.tree.types[number];
        if let Some(first_error) = &declaration.first_error {
            self.obstacle.get_or_insert_with(|| first_error.clone());
        }
        if declaration.is_cyclic {
            return None;
        }
        let measured = self.named[number].take().unwrap_or_else(|| {
            let outer = self.obstacle.take();
            let layout = self.datatype(&declaration.datatype);
            let obstacle = std::mem::replace(&mut self.obstacle, outer);
            Measured { layout, obstacle }
        });
        let measured = self.named[number].insert(measured);
        if self.obstacle.is_none() {
            self.obstacle.clone_from(&measured.obstacle);
        }
        measured.layout.clone()
    }

    fn datatype(&mut self, datatype: &'t Datatype<'t>) -> Option<Layout<'t>> {
        let Datatype { name, place, .. } = *datatype;
        match &datatype.form {
            TypeForm::Scalar(scalar, kind) => {
                let scalar = kind.map_or(Some(*scalar), |kind| self.with_kind(*scalar, kind))?;
                Some(leaf(name, scalar.size, LayoutShape::Scalar(scalar)))
            }
            TypeForm::Array(dimensions, subtype) => self.array(dimensions, subtype, place),
            TypeForm::Compound(compound) => self.compound(compound, name, place),
            TypeForm::Pointer(subtype) => {
                if self.findings.is_some() {
                    self.datatype(subtype);
                }
                Some(leaf(name, POINTER_SIZE, LayoutShape::Pointer))
            }
            TypeForm::Named(number) => Some(Layout {
                label: name,
                ..self.named(*number)?
            }),
            TypeForm::Unknown => {
                let unknown = || place.problem(format!("no type named {}", quote(name)));
                self.obstacle.get_or_insert_with(unknown);
                None
            }
        }
    }

    fn with_kind(&mut self, scalar: ScalarType, formula: FormulaId) -> Option<ScalarType> {
        let kind = self.size(formula)?;
        scalar.of_kind(kind as i64).or_else(|| {
            let problem = self
                .place(formula)
                .problem(format!("there is no kind {kind}"));
            self.refuse(Code::BadSize, problem.hint("a kind is 1, 2, 4, 8 or 16"));
            None
        })
    }

    fn array(
        &mut self,
        dimensions: &[Dimension],
        subtype: &'t Datatype<'t>,
        place: Place,
    ) -> Option<Layout<'t>> {
        let [dimension, inner @ ..] = dimensions else {
            return self.datatype(subtype);
        };
        let (slice, element) = (self.slice(dimension), self.array(inner, subtype, place));
        let (slice, element) = (slice?, element?);
        Some(Layout {
            label: "array",
            buffersize: self.bounded(slice.size.checked_mul(element.buffersize), place)?,
            datasize: self.bounded(slice.subsize.checked_mul(element.datasize), place)?,
            alignment: element.alignment,
            part_count: element.part_count.saturating_add(1),
            shape: LayoutShape::Array(slice, Rc::new(element)),
        })
    }

    fn slice(&mut self, dimension: &Dimension) -> Option<Slice> {
        let size = self.size(dimension.size);
        let subsize = dimension.subsize.map_or(size, |formula| self.size(formula));
        let start = dimension.start.map_or(Some(0), |start| self.size(start));
        let size = size?;
        if let (Some(start), Some(subsize)) = (start, subsize) {
            if start + subsize <= size {
                return Some(Slice {
                    size,
                    start,
                    subsize,
                });
            }
            let place = self.place(dimension.subsize.or(dimension.start)?);
            let message = format!("start {start} plus subsize {subsize} passes the size, {size}");
            self.refuse(Code::OutOfBounds, place.problem(message));
        }
        // The size alone is enough to go on with.
        let (start, subsize) = (0, 0);
        Some(Slice {
            size,
            start,
            subsize,
        })
    }

    fn compound(
        &mut self,
        compound: &'t Compound<'t>,
        label: &'t str,
        place: Place,
    ) -> Option<Layout<'t>> {
        let (fields, buffersize) = match compound.buffersize {
            Some(buffersize) => self.place_as_written(&compound.members, buffersize)?,
            None => self.place_as_c_does(&compound.members, place)?,
        };
        if compound.is_incomplete {
            return None;
        }
        let layouts = || fields.iter().map(|field| &field.layout);
        let datasize = layouts().try_fold(0u64, |sum, part| sum.checked_add(part.datasize));
        Some(Layout {
            label,
            buffersize,
            datasize: self.bounded(datasize, place)?,
            alignment: alignment(&fields),
            part_count: layouts().fold(1, |sum, part| sum.saturating_add(part.part_count)),
            shape: match compound.is_tuple {
                true => LayoutShape::Tuple(fields.into()),
                false => LayoutShape::Record(fields.into()),
            },
        })
    }

    fn place_as_c_does(
        &mut self,
        members: &'t [Member<'t>],
        place: Place,
    ) -> Option<(Vec<LayoutField<'t>>, u64)> {
        let layouts = members.iter().map(|member| self.datatype(&member.datatype));
        let layouts: Vec<Option<Layout>> = layouts.collect();
        let (mut fields, mut end) = (Vec::new(), 0u64);
        for (&Member { name, .. }, layout) in members.iter().zip(layouts) {
            let layout = layout?;
            let disp = end.next_multiple_of(layout.alignment);
            end = self.bounded(disp.checked_add(layout.buffersize), place)?;
            fields.push(LayoutField { name, disp, layout });
        }
        let buffersize = end.next_multiple_of(alignment(&fields)).max(1);
        Some((fields, self.bounded(Some(buffersize), place)?))
    }

    fn place_as_written(
        &mut self,
        members: &'t [Member<'t>],
        buffersize: FormulaId,
    ) -> Option<(Vec<LayoutField<'t>>, u64)> {
        let buffersize = self.size(buffersize);
        let (mut fields, mut taken) = (Vec::new(), CoveredBytes::default());
        for member in members {
            let (formula, name) = (member.disp?, member.name);
            let (disp, layout) = (self.size(formula), self.datatype(&member.datatype));
            if let (Some(disp), Some(layout)) = (disp, layout) {
                let field = LayoutField { name, disp, layout };
                self.check_field(&field, self.place(formula), buffersize, &mut taken);
                fields.push(field);
            }
        }
        (fields.len() == members.len()).then_some((fields, buffersize?))
    }

    fn check_field(
        &mut self,
        field: &LayoutField,
        place: Place,
        size: Option<u64>,
        taken: &mut CoveredBytes,
    ) {
        let member = || match field.name {
            "" => "this element".to_owned(),
            name => format!("the member {}", quote(name)),
        };
        if let Some(size) = size.filter(|&size| field.end() > size) {
            let (member, end) = (member(), field.end());
            let message = format!("{member} ends at byte {end}, past the buffersize, {size}");
            self.refuse(Code::OutOfBounds, place.problem(message));
        }
        let Some(findings) = &mut self.findings else {
            return;
        };
        if let Some(byte) = taken.take(field.disp, field.end()) {
            let message = format!("{} shares byte {byte} with an earlier one", member());
            let problem = place
                .problem(message)
                .hint("move it, unless this is a union");
            findings.push(problem.warning(Code::Overlap));
        }
    }

    /// The value of an expression, which is at most [`SIZE_LIMIT`].
    fn size(&mut self, formula: FormulaId) -> Option<u64> {
        let formula = &self.tree.formulas[formula];
        let expr = formula.expr.as_ref()?;
        let is_testable = !expr.is_string() && expr.has_values(self.values);
        if self.findings.is_some() && !is_testable {
            return None;
        }
        let problem = match expr.integer(self.values, &mut Vec::new()) {
            Ok(size @ 0..) => return Some(size.unsigned_abs()),
            Ok(size) => formula
                .place
                .problem(format!("'{}' is negative: {size}", formula.key)),
            Err(fault) => formula.place.relocate(fault),
        };
        self.refuse(Code::BadSize, problem);
        None
    }

    fn bounded(&mut self, size: Option<u64>, place: Place) -> Option<u64> {
        size.filter(|&size| size <= SIZE_LIMIT).or_else(|| {
            let problem = place.problem("too large: its size passes 2^63-1 bytes");
            self.refuse(Code::BadSize, problem);
            None
        })
    }

    fn place(&self, formula: FormulaId) -> Place {
        self.tree.formulas[formula].place
    }

    /// Notes a problem that depends on the values.
    fn refuse(&mut self, code: Code, problem: Problem) {
        match &mut self.findings {
            Some(findings) => findings.push(problem.warning(code)),
            None => _ = self.obstacle.get_or_insert(problem),
        }
    }
}

fn leaf<'t>(label: &'t str, size: u64, shape: LayoutShape<'t>) -> Layout<'t> {
    Layout {
        label,
        buffersize: size,
        datasize: size,
        alignment: size,
        shape,
        part_count: 1,
    }
}

fn alignment(fields: &[LayoutField]) -> u64 {
    let alignments = fields.iter().map(|field| field.layout.alignment);
    alignments.max().unwrap_or(1)
}

fn check_part_count(layout: &Layout, place: Place) -> Result<(), Problem> {
    match layout.part_count <= NODE_LIMIT {
        true => Ok(()),
        false => Err(place.problem("this layout has more than 1,000,000 parts")),
    }
}
