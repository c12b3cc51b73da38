//! Reads a count in any spelling, and holds a range to its rules.

use super::cursor::{Cursor, Number, Slip};
use super::{dictionary, Count, Idset, Operator, Range};
use crate::base::diag::Fault;
use crate::base::json::{Kind, Value};

const SHAPE: &str = "a range is min-max:operand:operator, such as 1-10:2 or 1-64:2:*";

impl<'a> Count<'a> {
    /// Reads a count, with any blanks round it. A JSON string is decoded in `scratch`.
    pub fn parse(text: &'a [u8], scratch: &'a mut Vec<u8>) -> Result<Self, Fault> {
        let start = text.len() - text.trim_ascii_start().len();
        let shift = |offset: usize| move |slip: Slip| Fault::from(slip).shifted(offset);
        let trimmed = text.trim_ascii();
        if !matches!(trimmed, [b'{' | b'"', ..]) {
            return parse_string(trimmed).map_err(shift(start));
        }
        let value = Value::parse(&text[..start + trimmed.len()], dictionary::DEPTH_LIMIT)?;
        match value.kind {
            Kind::String => parse_string(value.text(scratch)).map_err(shift(start + 1)),
            _ => dictionary::parse(value, scratch).map(Count::Range),
        }
    }
}

fn parse_string(text: &[u8]) -> Result<Count<'_>, Slip> {
    if text.contains(&b',') {
        return Idset::parse_with(text, Number::refuse_zero).map(Count::Idset);
    }
    let parts = Parts::parse(text)?;
    parts.min.refuse_zero()?;
    parts.check().map(Count::Range)
}

impl Range {
    /// The range that `text` spells, if any. A lone number is none, and one that adds may start
    /// at 0.
    pub fn parse_from_zero(text: &[u8]) -> Option<Range> {
        let parts = Parts::parse(text).ok()?;
        let is_number = parts.max.as_ref().map(|max| &max.span) == Some(&parts.min.span);
        let is_stuck = parts.min.value == 0 && parts.operator != Operator::Add;
        parts.check().ok().filter(|_| !is_number && !is_stuck)
    }
}

/// A range as it was written.
pub(super) struct Parts {
    pub min: Number,
    pub max: Option<Number>,
    pub operand: Option<Number>,
    pub operator: Operator,
}

impl Parts {
    fn parse(text: &[u8]) -> Result<Parts, Slip> {
        let mut cursor = Cursor::new(text, 0);
        let is_bracketed = cursor.take(b'[');
        let min = cursor.number()?;
        let mut parts = Parts {
            max: Some(min.clone()),
            min,
            operand: None,
            operator: Operator::Add,
        };
        let expected = if cursor.take(b'-') {
            if let None | Some(b':' | b']') = cursor.peek() {
                let slip = cursor.unexpected("expected a number");
                return Err(slip.hint("an open range has + in place of -, as in 2+"));
            }
            parts.max = Some(cursor.number()?);
            parts.parse_step(&mut cursor)?
        } else if cursor.take(b'+') {
            parts.max = None;
            parts.parse_step(&mut cursor)?
        } else if cursor.peek() == Some(b':') {
            return Err(cursor.unexpected("expected '-' or '+' first").hint(SHAPE));
        } else {
            "expected '-', '+', ',' or the end of the count"
        };
        cursor.finish(is_bracketed, expected)?;
        Ok(parts)
    }

    /// Reads the optional operand and operator, and says what could have come next.
    fn parse_step(&mut self, cursor: &mut Cursor) -> Result<&'static str, Slip> {
        let operator_at = |cursor: &Cursor| Operator::from_symbol(cursor.peek().as_slice());
        if cursor.take(b':') {
            if operator_at(cursor).is_some() {
                let slip = cursor.unexpected("expected the operand");
                return Err(slip.hint("the operand comes first, as in 1-8:2:*"));
            }
            self.operand = Some(cursor.number()?);
        } else if cursor.peek() == Some(b'/') {
            let slip = cursor.unexpected("expected ':' or the end of the count");
            return Err(slip.hint("a step follows a colon, as in 1-16:2"));
        }
        if !cursor.take(b':') {
            return Ok("expected ':' or the end of the count");
        }
        let unknown = || cursor.unexpected("expected the operator: +, * or ^");
        self.operator = operator_at(cursor).ok_or_else(|| unknown().hint(SHAPE))?;
        cursor.at += 1;
        Ok("nothing may follow the operator")
    }

    /// Applies every rule but that min is not 0.
    pub fn check(&self) -> Result<Range, Slip> {
        let Parts { min, operator, .. } = self;
        if let Some(max) = self.max.as_ref().filter(|max| max.value < min.value) {
            return Err(max.slip("max is below min").hint("a range ascends"));
        }
        let operand = self.operand.as_ref().map_or(1, |operand| operand.value);
        let place = self.operand.as_ref().unwrap_or(min);
        match operator {
            Operator::Add if operand == 0 => Err(place.slip("the operand must be at least 1")),
            Operator::Multiply | Operator::Power if operand < 2 => {
                Err(place.slip("with * or ^ the operand must be at least 2"))
            }
            Operator::Power if min.value < 2 => Err(min
                .slip("with ^ min must be at least 2")
                .hint("1 to any power is 1; for powers of two write 1-8:2:*")),
            _ => Ok(Range {
                min: min.value,
                max: self.max.as_ref().map(|max| max.value),
                operand,
                operator: *operator,
            }),
        }
    }
}
