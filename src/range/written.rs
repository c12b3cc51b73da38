//! A range as it was written, and the rules that it has to keep.

use super::cursor::{CountCursor, CountError, WrittenNumber};
use super::progression::{CountRange, RangeOperator};

const SHAPE: &str = "a range is min-max:operand:operator, such as 1-10:2 or 1-64:2:*";

/// Each number knows its place, for messages.
pub(super) struct WrittenRange {
    pub min: WrittenNumber,
    pub max: Option<WrittenNumber>,
    pub operand: Option<WrittenNumber>,
    pub operator: RangeOperator,
}

impl WrittenRange {
    pub fn parse(text: &[u8]) -> Result<WrittenRange, CountError> {
        let mut cursor = CountCursor::new(text, 0);
        let is_bracketed = cursor.try_take(b'[');
        let min = cursor.number()?;
        let mut written = WrittenRange {
            max: Some(min.clone()),
            min,
            operand: None,
            operator: RangeOperator::Add,
        };
        let expected = if cursor.try_take(b'-') {
            if let None | Some(b':' | b']') = cursor.peek() {
                let error = cursor.unexpected("expected a number");
                return Err(error.hint("an open range has + in place of -, as in 2+"));
            }
            written.max = Some(cursor.number()?);
            written.parse_step(&mut cursor)?
        } else if cursor.try_take(b'+') {
            written.max = None;
            written.parse_step(&mut cursor)?
        } else if cursor.peek() == Some(b':') {
            return Err(cursor.unexpected("expected '-' or '+' first").hint(SHAPE));
        } else {
            "expected '-', '+', ',' or the end of the count"
        };
        cursor.finish(is_bracketed, expected)?;
        Ok(written)
    }

    /// Reads the optional operand and operator. Returns the error message to use if more text
    /// follows.
    fn parse_step(&mut self, cursor: &mut CountCursor) -> Result<&'static str, CountError> {
        let operator_at =
            |cursor: &CountCursor| RangeOperator::from_symbol(cursor.peek().as_slice());
        if cursor.try_take(b':') {
            if operator_at(cursor).is_some() {
                let error = cursor.unexpected("expected the operand");
                return Err(error.hint("the operand comes first, as in 1-8:2:*"));
            }
            self.operand = Some(cursor.number()?);
        } else if cursor.peek() == Some(b'/') {
            let error = cursor.unexpected("expected ':' or the end of the count");
            return Err(error.hint("a step follows a colon, as in 1-16:2"));
        }
        if !cursor.try_take(b':') {
            return Ok("expected ':' or the end of the count");
        }
        let unknown = || cursor.unexpected("expected the operator: +, * or ^");
        self.operator = operator_at(cursor).ok_or_else(|| unknown().hint(SHAPE))?;
        cursor.at += 1;
        Ok("nothing may follow the operator")
    }

    /// Applies every rule except the one against a min of 0, which some callers allow.
    pub fn check(&self) -> Result<CountRange, CountError> {
        let WrittenRange { min, operator, .. } = self;
        if let Some(max) = self.max.as_ref().filter(|max| max.value < min.value) {
            return Err(max.error("max is below min").hint("a range ascends"));
        }
        let operand = self.operand.as_ref().map_or(1, |operand| operand.value);
        let place = self.operand.as_ref().unwrap_or(min);
        match operator {
            RangeOperator::Add if operand == 0 => {
                Err(place.error("the operand must be at least 1"))
            }
            RangeOperator::Multiply | RangeOperator::Power if operand < 2 => {
                Err(place.error("with * or ^ the operand must be at least 2"))
            }
            RangeOperator::Power if min.value < 2 => Err(min
                .error("with ^ min must be at least 2")
                .hint("1 to any power is 1; for powers of two write 1-8:2:*")),
            _ => Ok(CountRange {
                min: min.value,
                max: self.max.as_ref().map(|max| max.value),
                operand,
                operator: *operator,
            }),
        }
    }
}
