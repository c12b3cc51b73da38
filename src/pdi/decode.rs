//! Raw buffers as JSON.

use memchr::memchr;

use super::datatype::ScalarClass;
use super::layout::{Layout, LayoutField, LayoutShape, Slice};
use super::number;
use crate::base::input::UNIT_LIMIT;
use crate::base::{decimal, json};

/// A layout whose buffers can be decoded.
pub(crate) struct Decoder<'t>(Layout<'t>);

impl<'t> Decoder<'t> {
    /// Fails, with the reason, if buffers of this layout cannot be decoded.
    pub fn new(layout: Layout<'t>) -> Result<Self, &'static str> {
        match layout.buffersize {
            0 => Err("its buffersize is 0"),
            size if size > UNIT_LIMIT as u64 => Err("its buffer has more than 1 GiB"),
            _ => check_scalars(&layout).map(|()| Decoder(layout)),
        }
    }

    pub fn buffersize(&self) -> usize {
        self.0.buffersize as usize
    }

    /// Appends the value in `buffer`. `spill` is called between elements, and may empty `out`.
    pub fn push_json<E>(
        &self,
        buffer: &[u8],
        out: &mut Vec<u8>,
        spill: &mut impl FnMut(&mut Vec<u8>) -> Result<(), E>,
    ) -> Result<(), E> {
        push(&self.0, buffer, out, spill)
    }
}

fn check_scalars(layout: &Layout) -> Result<(), &'static str> {
    match &layout.shape {
        LayoutShape::Scalar(scalar) if scalar.size > 8 => Err("it holds a scalar of 16 bytes"),
        LayoutShape::Scalar(scalar) if scalar.class == ScalarClass::Float && scalar.size < 4 => {
            Err("it holds a float of fewer than 4 bytes")
        }
        LayoutShape::Scalar(_) | LayoutShape::Pointer => Ok(()),
        LayoutShape::Array(_, subtype) => check_scalars(subtype),
        LayoutShape::Record(fields) | LayoutShape::Tuple(fields) => fields
            .iter()
            .try_for_each(|field| check_scalars(&field.layout)),
    }
}

/// `bytes` starts with a buffer of `layout`.
fn push<E>(
    layout: &Layout,
    bytes: &[u8],
    out: &mut Vec<u8>,
    spill: &mut impl FnMut(&mut Vec<u8>) -> Result<(), E>,
) -> Result<(), E> {
    let mut push_part = |out: &mut Vec<u8>, part: &Layout, offset: u64| {
        push(part, &bytes[offset as usize..], out, spill)?;
        spill(out)
    };
    match &layout.shape {
        LayoutShape::Scalar(scalar) => {
            push_scalar(out, scalar.class, &bytes[..scalar.size as usize])
        }
        LayoutShape::Pointer => push_scalar(
            out,
            ScalarClass::Unsigned,
            &bytes[..layout.buffersize as usize],
        ),
        LayoutShape::Array(Slice { start, subsize, .. }, subtype) => match subtype.shape {
            LayoutShape::Scalar(scalar) if scalar.is_text() => {
                let text = &bytes[*start as usize..][..*subsize as usize];
                json::push_string(out, &text[..memchr(0, text).unwrap_or(text.len())]);
            }
            _ => json::push_array(out, *start..start + subsize, |out, index| {
                push_part(out, subtype, index * subtype.buffersize)
            })?,
        },
        LayoutShape::Tuple(fields) => json::push_array(out, fields.iter(), |out, field| {
            push_part(out, &field.layout, field.disp)
        })?,
        LayoutShape::Record(fields) => {
            let members = fields.iter().map(|field| (field.name.as_bytes(), field));
            json::push_object(out, members, |out, _, field: &LayoutField| {
                push_part(out, &field.layout, field.disp)
            })?;
        }
    }
    Ok(())
}

fn push_scalar(out: &mut Vec<u8>, class: ScalarClass, bytes: &[u8]) {
    let bits = bytes
        .iter()
        .rev()
        .fold(0, |bits, &byte| bits << 8 | u64::from(byte));
    let (single, double) = (f32::from_bits(bits as u32), f64::from_bits(bits));
    let unused = 64 - 8 * bytes.len();
    match (class, bytes.len()) {
        (ScalarClass::Signed, _) => decimal::push(out, (bits << unused) as i64 >> unused),
        (ScalarClass::Unsigned | ScalarClass::Opaque, _) => decimal::push(out, bits),
        (ScalarClass::Float, 4) if single.is_finite() => number::push_json(out, single),
        (ScalarClass::Float, 8) if double.is_finite() => number::push_json(out, double),
        (ScalarClass::Float, _) => out.extend_from_slice(b"null"),
    }
}
