//! Formats, as in `${iter:05d}`: `[[fill]align][sign][#][0][width][.precision][L][type]`.

use std::io::Write;

use bstr::ByteSlice;

use super::number;
use super::value::Value;
use crate::base::decimal;

/// The greatest width or precision.
const LIMIT: u64 = 4096;

#[derive(Clone, Copy)]
pub(super) struct Format {
    fill: char,
    /// `<`, `>` or `^`.
    align: Option<u8>,
    /// `+`, `-` or a space.
    sign: Option<u8>,
    is_alternate: bool,
    pads_with_zeros: bool,
    width: u16,
    precision: Option<u16>,
    is_localised: bool,
    type_letter: Option<u8>,
}

/// Why a text is no format.
pub(super) enum BadFormat {
    /// It goes wrong at this offset.
    Malformed(usize),
    TooWide,
}

/// Why a format does not suit a value.
pub(super) type Unsuited = &'static str;

/// Takes the first byte off `rest` if it is one of `choices`.
fn take(rest: &mut &[u8], choices: &[u8]) -> Option<u8> {
    let (&first, tail) = rest.split_first()?;
    choices.contains(&first).then(|| {
        *rest = tail;
        first
    })
}

fn take_number(rest: &mut &[u8]) -> Option<u64> {
    let (digits, tail) = rest.split_at(decimal::run_length(rest));
    *rest = tail;
    (!digits.is_empty()).then(|| decimal::parse(digits).unwrap_or(u64::MAX))
}

fn take_fill(rest: &mut &[u8]) -> Option<char> {
    let (fill, length) = bstr::decode_utf8(*rest);
    let fill = fill.filter(|&fill| fill != '{')?;
    matches!(rest.get(length), Some(b'<' | b'>' | b'^')).then(|| {
        *rest = &rest[length..];
        fill
    })
}

impl Format {
    pub fn parse(text: &[u8]) -> Result<Format, BadFormat> {
        let rest = &mut &*text;
        let fill = take_fill(rest).unwrap_or(' ');
        let align = take(rest, b"<>^");
        let sign = take(rest, b"+- ");
        let is_alternate = take(rest, b"#").is_some();
        let pads_with_zeros = take(rest, b"0").is_some();
        let width = take_number(rest).unwrap_or(0);
        let precision = match take(rest, b".") {
            Some(_) => {
                Some(take_number(rest).ok_or(BadFormat::Malformed(text.len() - rest.len()))?)
            }
            None => None,
        };
        let is_localised = take(rest, b"L").is_some();
        let type_letter = take(rest, b"dbBoxXceEfFgGs");
        if !rest.is_empty() {
            return Err(BadFormat::Malformed(text.len() - rest.len()));
        }
        if width.max(precision.unwrap_or(0)) > LIMIT {
            return Err(BadFormat::TooWide);
        }
        Ok(Format {
            fill,
            align,
            sign,
            is_alternate,
            pads_with_zeros,
            width: width as u16,
            precision: precision.map(|precision| precision as u16),
            is_localised,
            type_letter,
        })
    }

    pub fn push(&self, out: &mut Vec<u8>, value: Value) -> Result<(), Unsuited> {
        match value {
            Value::Integer(integer) => self.push_integer(out, integer),
            Value::Float(float) => match number::whole(float) {
                Some(integer) if !self.is_for_floats() => self.push_integer(out, integer),
                _ => self.push_float(out, float),
            },
            Value::String(_) if self.is_localised => Err("a string takes no L"),
            Value::String(text) if matches!(self.type_letter, None | Some(b's')) => {
                self.push_string(out, text)
            }
            Value::String(_) => Err("a string takes the type s, or none"),
            _ => Err("only numbers and strings have formats"),
        }
    }

    fn is_for_floats(&self) -> bool {
        self.precision.is_some()
            || self
                .type_letter
                .is_some_and(|type_letter| b"eEfFgG".contains(&type_letter))
    }

    fn push_integer(&self, out: &mut Vec<u8>, value: i64) -> Result<(), Unsuited> {
        if self.is_for_floats() {
            return Err("an integer takes no precision or float type; give a float, such as 2.0");
        }
        let prefix = match self.type_letter {
            Some(b's') => return Err("a number cannot have the type s"),
            Some(b'c') => {
                let character = u8::try_from(value).ok().filter(u8::is_ascii);
                return self.push_string(out, &[character.ok_or("the type c takes 0 to 127")?]);
            }
            _ if !self.is_alternate => "",
            Some(b'b') => "0b",
            Some(b'B') => "0B",
            Some(b'o') if value != 0 => "0",
            Some(b'x') => "0x",
            Some(b'X') => "0X",
            _ => "",
        };
        let start = out.len();
        self.push_sign(out, value < 0);
        out.extend(prefix.bytes());
        let (digits, magnitude) = (out.len(), value.unsigned_abs());
        // Writing to a Vec cannot fail.
        match self.type_letter {
            Some(b'b' | b'B') => _ = write!(out, "{magnitude:b}"),
            Some(b'o') => _ = write!(out, "{magnitude:o}"),
            Some(b'x') => _ = write!(out, "{magnitude:x}"),
            Some(b'X') => _ = write!(out, "{magnitude:X}"),
            _ => decimal::push(out, magnitude),
        }
        self.pad_number(out, start, digits);
        Ok(())
    }

    fn push_float(&self, out: &mut Vec<u8>, value: f64) -> Result<(), Unsuited> {
        let push_digits = match self
            .type_letter
            .map(|type_letter| type_letter.to_ascii_lowercase())
        {
            Some(b'e') => number::push_scientific,
            Some(b'f') => number::push_fixed,
            Some(b'g') => number::push_general,
            None if self.precision.is_some() => number::push_general,
            None => |out: &mut Vec<u8>, value, _, point| number::push_shortest(out, value, point),
            Some(_) => return Err("a float takes the type e, f or g, or none"),
        };
        let start = out.len();
        self.push_sign(out, value.is_sign_negative());
        let (digits, precision) = (out.len(), self.precision.unwrap_or(6).into());
        push_digits(out, value.abs(), precision, self.is_alternate);
        if self
            .type_letter
            .is_some_and(|type_letter| type_letter.is_ascii_uppercase())
        {
            out[digits..].make_ascii_uppercase();
        }
        self.pad_number(out, start, digits);
        Ok(())
    }

    fn push_string(&self, out: &mut Vec<u8>, text: &[u8]) -> Result<(), Unsuited> {
        if self.sign.is_some() || self.is_alternate || self.pads_with_zeros {
            return Err("text takes no sign, # or 0; to pad it with zeros, write 0> and the width");
        }
        let cut = self
            .precision
            .and_then(|count| text.char_indices().nth(count.into()));
        let text = &text[..cut.map_or(text.len(), |(at, ..)| at)];
        let start = out.len();
        out.extend_from_slice(text);
        self.pad(
            out,
            start,
            text.chars().take(self.width.into()).count(),
            b'<',
        );
        Ok(())
    }

    fn push_sign(&self, out: &mut Vec<u8>, is_negative: bool) {
        match self.sign {
            _ if is_negative => out.push(b'-'),
            Some(sign @ (b'+' | b' ')) => out.push(sign),
            _ => {}
        }
    }

    /// Pads the number at `start`, whose sign and prefix end at `digits`.
    fn pad_number(&self, out: &mut Vec<u8>, start: usize, digits: usize) {
        let length = out.len() - start;
        if self.pads_with_zeros && self.align.is_none() {
            let missing = usize::from(self.width).saturating_sub(length);
            insert(out, digits, '0', missing);
        } else {
            self.pad(out, start, length, b'>');
        }
    }

    /// Pads the `length` characters at `start` to the width.
    fn pad(&self, out: &mut Vec<u8>, start: usize, length: usize, usual_align: u8) {
        let missing = usize::from(self.width).saturating_sub(length);
        let before = match self.align.unwrap_or(usual_align) {
            b'<' => 0,
            b'^' => missing / 2,
            _ => missing,
        };
        insert(out, start, self.fill, before);
        insert(out, out.len(), self.fill, missing - before);
    }
}

fn insert(out: &mut Vec<u8>, at: usize, fill: char, count: usize) {
    if count == 0 {
        return;
    }
    let mut encoded = [0; 4];
    let fill = fill.encode_utf8(&mut encoded).as_bytes();
    let (end, added) = (out.len(), count * fill.len());
    out.resize(end + added, 0);
    out.copy_within(at..end, at + added);
    for (byte, &filler) in out[at..at + added].iter_mut().zip(fill.iter().cycle()) {
        *byte = filler;
    }
}
