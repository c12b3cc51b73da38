//! Writes a count: short, in full, or as JSON.

use super::count::Count;
use super::progression::{CountRange, RangeOperator};
use super::run::SteppedRun;
use crate::base::decimal;

impl Count<'_> {
    /// Appends the spelling that leaves out every default.
    pub fn push_short(self, out: &mut Vec<u8>) {
        match self {
            Count::Range(range) if range.max == Some(range.min) => decimal::push(out, range.min),
            Count::Range(range) if range.operator == RangeOperator::Add => {
                range.push_bounds(out);
                if range.operand != 1 {
                    out.push(b':');
                    decimal::push(out, range.operand);
                }
            }
            _ => self.push_full(out),
        }
    }

    pub fn push_full(self, out: &mut Vec<u8>) {
        match self {
            Count::Idset(idset) => push_idset(out, idset.runs()),
            Count::Range(range) => {
                range.push_bounds(out);
                out.push(b':');
                decimal::push(out, range.operand);
                out.extend([b':', range.operator.symbol()]);
            }
        }
    }

    pub fn push_json(self, out: &mut Vec<u8>) {
        let Count::Range(range) = self else {
            out.push(b'"');
            self.push_full(out);
            return out.push(b'"');
        };
        out.extend_from_slice(br#"{"min":"#);
        decimal::push(out, range.min);
        if let Some(max) = range.max {
            out.extend_from_slice(br#","max":"#);
            decimal::push(out, max);
        }
        out.extend_from_slice(br#","operand":"#);
        decimal::push(out, range.operand);
        out.extend_from_slice(br#","operator":""#);
        out.extend([range.operator.symbol(), b'"', b'}']);
    }
}

impl CountRange {
    fn push_bounds(self, out: &mut Vec<u8>) {
        decimal::push(out, self.min);
        out.push(if self.max.is_some() { b'-' } else { b'+' });
        if let Some(max) = self.max {
            decimal::push(out, max);
        }
    }
}

pub(super) fn push_idset(out: &mut Vec<u8>, runs: impl Iterator<Item = SteppedRun>) {
    for (index, run) in runs.enumerate() {
        if index > 0 {
            out.push(b',');
        }
        decimal::push(out, run.first);
        if run.last > run.first {
            out.push(b'-');
            decimal::push(out, run.last);
        }
    }
}
