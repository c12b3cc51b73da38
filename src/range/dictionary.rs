//! A range as a job specification holds it: `{"min":1,"max":8,"operand":2,"operator":"*"}`.

use super::cursor::WrittenNumber;
use super::progression::{CountRange, RangeOperator};
use super::written::WrittenRange;
use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::json::JsonValue;
use crate::base::wording::{nearest, quote};

/// A valid object nests nothing. The limit only bounds the scan of an invalid one.
pub(crate) const DEPTH_LIMIT: u16 = 128;

const KEYS: [&str; 4] = ["min", "max", "operand", "operator"];

pub(super) fn parse(object: JsonValue, scratch: &mut Vec<u8>) -> Result<CountRange, Fault> {
    let mut values = [None; KEYS.len()];
    for (key, value) in object.members() {
        let name = key.text(scratch);
        let index = KEYS.iter().position(|known| known.as_bytes() == name);
        let index = index.ok_or_else(|| unknown_key(key, name))?;
        if values[index].replace(value).is_some() {
            let message = format!("the key {} is given twice", quote(name));
            return Err(Fault::new(key.span(), message));
        }
    }
    let [min, max, operand, operator] = values;
    let min = min.ok_or_else(|| Fault::new(object.span(), "the key 'min' is missing"))?;
    let written = WrittenRange {
        min: number(min)?,
        max: max.map(number).transpose()?,
        operand: operand.map(number).transpose()?,
        operator: operator.map_or(Ok(RangeOperator::Add), |value| symbol(value, scratch))?,
    };
    written.min.refuse_zero()?;
    if let (None, Some(operator)) = (operand, operator) {
        if written.operator != RangeOperator::Add {
            let fault = Fault::new(operator.span(), "the operand of * or ^ is missing");
            return Err(fault.hint(r#"add one of at least 2, such as "operand":2"#));
        }
    }
    Ok(written.check()?)
}

fn unknown_key(key: JsonValue, name: &[u8]) -> Fault {
    let fault = Fault::new(key.span(), format!("unknown key {}", quote(name)));
    fault.hint(match nearest(&String::from_utf8_lossy(name), KEYS) {
        Some(guess) => format!("did you mean \"{guess}\"?"),
        None => format!("the keys are {}", KEYS.join(", ")),
    })
}

fn number(written: JsonValue) -> Result<WrittenNumber, Fault> {
    let span = written.span();
    match decimal::parse(written.raw) {
        Some(value) => Ok(WrittenNumber { value, span }),
        None => Err(Fault::new(span, "expected an integer from 1 to 2^64-1")),
    }
}

fn symbol(written: JsonValue, scratch: &mut Vec<u8>) -> Result<RangeOperator, Fault> {
    let unknown = || Fault::new(written.span(), r#"the operator must be "+", "*" or "^""#);
    RangeOperator::from_symbol(written.text(scratch)).ok_or_else(unknown)
}
