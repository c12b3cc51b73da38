//! A layout as a table for people, and as JSON.

use std::convert::Infallible;
use std::io::Write;

use super::coverage::holes;
use super::{Layout, LayoutField, LayoutShape, Slice};
use crate::base::decimal::{self, digit_count};
use crate::base::error::Result;
use crate::base::json;
use crate::base::output::Writer;
use crate::base::wording::escape;
use crate::pdi::datatype::ScalarClass;

impl<'t> Layout<'t> {
    pub fn push_json(&self, name: &[u8], out: &mut Vec<u8>) {
        out.extend_from_slice(b"{\"name\":");
        json::push_string(out, name);
        out.push(b',');
        self.end_object(out);
    }

    /// Appends the members that describe the layout, and closes the object that they are in.
    fn end_object(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(b"\"kind\":");
        json::push_string(out, self.kind().as_bytes());
        push_number(out, "buffersize", self.buffersize);
        push_number(out, "datasize", self.datasize);
        push_number(out, "alignment", self.alignment);
        match &self.shape {
            LayoutShape::Scalar(_) | LayoutShape::Pointer => {}
            LayoutShape::Array(slice, subtype) => {
                push_number(out, "size", slice.size);
                push_number(out, "start", slice.start);
                push_number(out, "subsize", slice.subsize);
                out.extend_from_slice(b",\"subtype\":{");
                subtype.end_object(out);
            }
            LayoutShape::Record(fields) => self.push_fields(fields, true, out),
            LayoutShape::Tuple(fields) => self.push_fields(fields, false, out),
        }
        out.push(b'}');
    }

    fn push_fields(&self, fields: &[LayoutField], has_names: bool, out: &mut Vec<u8>) {
        out.extend_from_slice(b",\"members\":");
        let _ = json::push_array(out, fields, |out, field| {
            out.push(b'{');
            if has_names {
                out.extend_from_slice(b"\"name\":");
                json::push_string(out, field.name.as_bytes());
                out.push(b',');
            }
            out.extend_from_slice(b"\"disp\":");
            decimal::push(out, field.disp);
            out.push(b',');
            field.layout.end_object(out);
            Ok::<(), Infallible>(())
        });
        out.extend_from_slice(b",\"holes\":");
        let holes = holes(fields, self.buffersize);
        let _ = json::push_array(out, holes, |out, (at, length)| {
            write!(out, "[{at},{length}]")
        });
    }

    fn kind(&self) -> &'static str {
        match self.shape {
            LayoutShape::Scalar(scalar) => match scalar.class {
                ScalarClass::Signed => "signed",
                ScalarClass::Unsigned => "unsigned",
                ScalarClass::Float => "float",
                ScalarClass::Opaque => "opaque",
            },
            LayoutShape::Pointer => "pointer",
            LayoutShape::Array(..) => "array",
            LayoutShape::Record(_) => "record",
            LayoutShape::Tuple(_) => "tuple",
        }
    }

    pub fn write_table(&self, name: &[u8], out: &mut Writer) -> Result<()> {
        let (name, size) = (escape(name), self.buffersize);
        let unit = if size == 1 { "byte" } else { "bytes" };
        let mut heading = format!("{name}: {}, {size} {unit}", self.describe());
        if self.datasize != size {
            heading += &format!(" ({} of data)", self.datasize);
        }
        out.push(format!("{heading}, align {}", self.alignment).as_bytes());
        out.end_line()?;
        let mut table = TablePrinter {
            out,
            digits: digit_count(size),
        };
        if self.first_compound().is_some() {
            table.row("offset", "size", 0, "")?;
        }
        table.members(self, 0, 0)
    }

    /// The type as C would show it, with `[start:end of size]` for a dimension used in part.
    fn describe(&self) -> String {
        let (mut layout, mut dimensions) = (self, String::new());
        while let (LayoutShape::Array(slice, subtype), "array") = (&layout.shape, layout.label) {
            let Slice {
                size,
                start,
                subsize,
            } = *slice;
            dimensions += &match subsize == size {
                true => format!("[{size}]"),
                false => format!("[{start}:{} of {size}]", start + subsize),
            };
            layout = subtype;
        }
        let label = escape(layout.label.as_bytes());
        let is_fortran = ["character", "integer", "logical", "real"].contains(&layout.label);
        match is_fortran {
            true => format!("{label}*{}{dimensions}", layout.buffersize),
            false => label + &dimensions,
        }
    }

    /// This layout if it has members, or the first element that has if it is an array.
    fn first_compound(&self) -> Option<(&Layout<'t>, &[LayoutField<'t>])> {
        match &self.shape {
            LayoutShape::Array(slice, subtype) if slice.size > 0 => subtype.first_compound(),
            LayoutShape::Record(fields) | LayoutShape::Tuple(fields) => Some((self, fields)),
            _ => None,
        }
    }
}

fn push_number(out: &mut Vec<u8>, key: &str, value: u64) {
    out.extend_from_slice(b",\"");
    out.extend_from_slice(key.as_bytes());
    out.extend_from_slice(b"\":");
    decimal::push(out, value);
}

struct TablePrinter<'o, 'w> {
    out: &'o mut Writer<'w>,
    /// The number of digits of the greatest number in the table.
    digits: usize,
}

impl TablePrinter<'_, '_> {
    /// A row for each member and hole of `layout`, which starts at `base`.
    fn members(&mut self, layout: &Layout, base: u64, depth: usize) -> Result<()> {
        let Some((layout, fields)) = layout.first_compound() else {
            return Ok(());
        };
        let members = fields.iter().enumerate();
        let members =
            members.map(|(index, field)| (field.disp, field.layout.buffersize, Some(index)));
        let holes = holes(fields, layout.buffersize).into_iter();
        let mut rows: Vec<_> = members
            .chain(holes.map(|(at, size)| (at, size, None)))
            .collect();
        rows.sort_by_key(|&(offset, ..)| offset);
        for (offset, size, member) in rows {
            let Some(index) = member else {
                self.row(base + offset, size, depth, "(padding)")?;
                continue;
            };
            let field = &fields[index];
            let name = match layout.shape {
                LayoutShape::Tuple(_) => format!("[{index}]"),
                _ => escape(field.name.as_bytes()),
            };
            let text = format!("{name}: {}", field.layout.describe());
            self.row(base + offset, size, depth, &text)?;
            self.members(&field.layout, base + offset, depth + 1)?;
        }
        Ok(())
    }

    fn row<T: std::fmt::Display>(
        &mut self,
        at: T,
        size: T,
        depth: usize,
        text: &str,
    ) -> Result<()> {
        let first = self.digits.max("offset".len());
        let second = self.digits.max("size".len());
        let indent = "  ".repeat(depth + 1);
        let row = format!("  {at:>first$}  {size:>second$}{indent}{text}");
        self.out.push(row.trim_end().as_bytes());
        self.out.end_line()
    }
}
