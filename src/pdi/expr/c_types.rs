//! Arithmetic as PDI does it, in the C types of the operands, so that `--check` can warn where that
//! wraps round. Our own arithmetic is in 64 bits, and checked.

use super::eval::{apply, Number, Scope};
use super::{Expr, ExprKind, ExprNode, NodeId, Operator, ReferenceUse};
use crate::pdi::value::Value;

/// The type of a number in C.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CType {
    Integer(IntegerType),
    Float,
}

/// The order is that of C's conversions: of two operands, the greater type is taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum IntegerType {
    /// Smaller types become this one before any arithmetic.
    Int,
    UnsignedInt,
    Long,
    UnsignedLong,
}

impl IntegerType {
    pub fn of(size: u64, is_signed: bool) -> IntegerType {
        match (size, is_signed) {
            (..=3, _) | (4, true) => IntegerType::Int,
            (4, false) => IntegerType::UnsignedInt,
            (_, true) => IntegerType::Long,
            (_, false) => IntegerType::UnsignedLong,
        }
    }

    fn wrap(self, value: i128) -> i128 {
        match self {
            IntegerType::Int => (value as i32).into(),
            IntegerType::UnsignedInt => (value as u32).into(),
            IntegerType::Long => (value as i64).into(),
            IntegerType::UnsignedLong => (value as u64).into(),
        }
    }
}

#[derive(Clone, Copy)]
enum CNumber {
    Integer(i128, IntegerType),
    Float(f64),
}

impl CNumber {
    fn as_float(self) -> f64 {
        match self {
            CNumber::Integer(integer, _) => integer as f64,
            CNumber::Float(float) => float,
        }
    }

    /// PDI takes a final integer as a `long`.
    fn result(self) -> Number {
        match self {
            CNumber::Integer(integer, _) => Number::Integer(integer as i64),
            CNumber::Float(float) => Number::Float(float),
        }
    }
}

/// Gives the declared type of what a reference names, if that is a number.
pub(in crate::pdi) type TypeOf<'a> = &'a dyn Fn(&ReferenceUse) -> Option<CType>;

/// An operation whose result is not the same in C.
pub(crate) struct Wraparound {
    pub ours: String,
    /// `None` if a divisor has wrapped round to 0.
    pub in_c: Option<String>,
}

impl Expr {
    /// Whether some `%` has an operand that is sure to be a float.
    pub(in crate::pdi) fn has_float_remainder(&self, type_of: TypeOf) -> bool {
        // An operand always comes before its chain, so one pass is enough.
        let mut is_float = vec![false; self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate() {
            is_float[id] = match node.kind {
                ExprKind::Float(_) => true,
                ExprKind::Chain(first, link) => {
                    let mut so_far = is_float[first];
                    for (operator, right) in self.operations(link) {
                        let has_float = so_far || is_float[right];
                        if has_float && operator == Operator::Remainder {
                            return true;
                        }
                        so_far = has_float && operator.is_arithmetic();
                    }
                    so_far
                }
                _ => self.use_of(id).and_then(|used| type_of(&used)) == Some(CType::Float),
            };
        }
        false
    }

    /// The first operation whose result in C differs from ours. In a string, each `$( )` is an
    /// operation.
    pub(in crate::pdi) fn wraparound(
        &self,
        scope: &impl Scope,
        type_of: TypeOf,
    ) -> Option<Wraparound> {
        let mut operations = self.parts.iter().filter_map(|part| part.value);
        operations.find_map(|id| {
            let ExprKind::Chain(first, link) = self.nodes[id].kind else {
                return None;
            };
            let ours = self.chain(first, link, scope).ok()?;
            let in_c = self.in_c(id, scope, type_of).map(CNumber::result);
            (in_c != Some(ours)).then(|| Wraparound {
                ours: ours.to_string(),
                in_c: in_c.map(|number| number.to_string()),
            })
        })
    }

    fn in_c(&self, id: NodeId, scope: &impl Scope, type_of: TypeOf) -> Option<CNumber> {
        let node: &ExprNode = &self.nodes[id];
        if let ExprKind::Chain(first, link) = node.kind {
            let first = self.in_c(first, scope, type_of)?;
            return self
                .operations(link)
                .try_fold(first, |left, (operator, right)| {
                    apply_in_c(operator, left, self.in_c(right, scope, type_of)?)
                });
        }
        match (
            self.value(node, scope).ok()?,
            self.use_of(id).and_then(|used| type_of(&used)),
        ) {
            (Value::Integer(value), Some(CType::Integer(declared))) => {
                Some(CNumber::Integer(value.into(), declared))
            }
            (Value::Integer(value), _) => Some(CNumber::Integer(value.into(), IntegerType::Long)),
            (Value::Float(value), _) => Some(CNumber::Float(value)),
            _ => None,
        }
    }

    /// The operators of a chain, each with its right operand.
    fn operations(&self, link: NodeId) -> impl Iterator<Item = (Operator, NodeId)> + '_ {
        self.links(Some(link)).filter_map(|link| match link.kind {
            ExprKind::Apply(operator, right) => Some((operator, right)),
            _ => None,
        })
    }
}

fn apply_in_c(operator: Operator, left: CNumber, right: CNumber) -> Option<CNumber> {
    let (CNumber::Integer(left, left_type), CNumber::Integer(right, right_type)) = (left, right)
    else {
        let left = Number::Float(left.as_float());
        let right = Number::Float(right.as_float());
        return Some(match apply(operator, left, right).ok()? {
            Number::Integer(truth) => CNumber::Integer(truth.into(), IntegerType::Int),
            Number::Float(float) => CNumber::Float(float),
        });
    };
    let common = left_type.max(right_type);
    let (left, right) = (common.wrap(left), common.wrap(right));
    let result = match operator {
        Operator::Or => (left != 0 || right != 0).into(),
        Operator::And => (left != 0 && right != 0).into(),
        Operator::Equal => (left == right).into(),
        Operator::Less => (left < right).into(),
        Operator::Greater => (left > right).into(),
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left.wrapping_mul(right),
        Operator::Divide => left.checked_div(right)?,
        Operator::Remainder => left.checked_rem(right)?,
    };
    let result_type = if operator.is_arithmetic() {
        common
    } else {
        IntegerType::Int
    };
    Some(CNumber::Integer(result_type.wrap(result), result_type))
}
