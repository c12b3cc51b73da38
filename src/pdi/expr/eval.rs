//! Evaluating an expression as text, as JSON or as an integer.

use bstr::ByteSlice;

use super::{braces_hint, Expr, ExprKind, ExprNode, NodeId, Operator, Reference};
use crate::base::diag::Fault;
use crate::base::text::push_window;
use crate::base::wording::quote;
use crate::base::{decimal, json};
use crate::pdi::number;
use crate::pdi::value::{Value, ValueRef, WINDOW};

/// Spellings from other languages that turn an operation into a string, each with its hint.
const FOREIGN_SYNTAX: &[(&[&str], &str)] = &[
    (
        &[">="],
        "there is no >=; write $a > $b - 1, or ($a < $b) = 0",
    ),
    (
        &["<="],
        "there is no <=; write $a < $b + 1, or ($a > $b) = 0",
    ),
    (&["=="], "there is no ==; write ="),
    (&["!="], "there is no !=; write ($a = $b) = 0"),
    (&["&&", "||"], "there is no && or ||; write & or |"),
    (&["$("], "$( ) makes a string; write ( ) without the $"),
];

/// A name that an expression refers to.
#[derive(Clone, Copy)]
pub(crate) struct Name<'e> {
    pub text: &'e [u8],
    /// What [`Expr::bind`] gave it.
    pub slot: usize,
}

/// Where names get their values.
pub(crate) trait Scope {
    /// The value of `name` if it has one, or why that cannot be used.
    fn get(&self, name: Name) -> Result<Option<ValueRef<'_>>, &str>;

    /// What to do about a name that has no value.
    fn hint_if_missing(&self, name: &[u8]) -> String;

    /// A fast path for a bound name: appends its value if that prints exactly as it was written.
    fn try_push_as_written(&self, _slot: usize, _out: &mut Vec<u8>) -> bool {
        false
    }
}

/// The meaning of `yes`, `Off`, `TRUE` and the like.
pub(crate) fn truth_word(text: &[u8]) -> Option<bool> {
    let is_lower = |text: &[u8]| text.iter().all(u8::is_ascii_lowercase);
    let is_one_of = |words: [&str; 4]| {
        let mut words = words.iter();
        words.any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
            && (is_lower(&text[1..]) || text.iter().all(u8::is_ascii_uppercase))
    };
    let is_true = is_one_of(["y", "yes", "true", "on"]);
    (is_true || is_one_of(["n", "no", "false", "off"])).then_some(is_true)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Number {
    Integer(i64),
    Float(f64),
}

impl Number {
    fn as_float(self) -> f64 {
        match self {
            Number::Integer(integer) => integer as f64,
            Number::Float(float) => float,
        }
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Number::Integer(integer) => integer.fmt(out),
            Number::Float(float) => float.fmt(out),
        }
    }
}

impl Expr {
    /// Appends the result as text. After a fault, a part of it may have been appended.
    #[inline(always)]
    pub fn push_text(&self, scope: &impl Scope, out: &mut Vec<u8>) -> Result<(), Fault> {
        for part in &self.parts {
            match part.literal.end - part.literal.start {
                length @ ..=WINDOW => push_window(out, &part.head, length),
                _ => out.extend_from_slice(&self.text[part.literal.clone()]),
            }
            if part
                .slot
                .is_some_and(|slot| scope.try_push_as_written(slot, out))
            {
                continue;
            }
            if let Some(id) = part.value {
                self.push_node(&self.nodes[id], scope, out)?;
            }
        }
        Ok(())
    }

    /// Appends the result as JSON.
    pub fn push_json(
        &self,
        scope: &impl Scope,
        scratch: &mut Vec<u8>,
        out: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        let root = self.root.map(|root| &self.nodes[root]);
        if let Some(root) = root.filter(|root| root.format().is_none()) {
            let pushed = self.value(root, scope)?.push_json(out);
            return pushed.map_err(|value| self.unusable(root, value, "a value"));
        }
        scratch.clear();
        self.push_text(scope, scratch)?;
        json::push_string(out, scratch);
        Ok(())
    }

    /// The result as a size or a condition.
    pub fn integer(&self, scope: &impl Scope, scratch: &mut Vec<u8>) -> Result<i64, Fault> {
        if let Some(root) = self.root {
            return self.node_as_integer(root, scope);
        }
        scratch.clear();
        self.push_text(scope, scratch)?;
        let truth = truth_word(scratch).ok_or_else(|| {
            let message = format!("the string {} is not an integer", quote(&scratch));
            Fault::new(0..self.text.len(), message).hint(self.why_a_string())
        });
        truth.map(i64::from)
    }

    /// Whether no name that it refers to lacks a value.
    pub fn has_values(&self, scope: &impl Scope) -> bool {
        self.nodes.iter().all(|node| match &node.kind {
            ExprKind::Reference(reference) => !matches!(scope.get(self.name(reference)), Ok(None)),
            _ => true,
        })
    }

    /// A hint for when this is a string, though a number was wanted.
    pub fn why_a_string(&self) -> &'static str {
        let holds = |piece: &&str| self.text.contains_str(piece);
        let mut foreign = FOREIGN_SYNTAX.iter();
        if let Some((_, hint)) = foreign.find(|(spellings, _)| spellings.iter().any(holds)) {
            hint
        } else if self.text.starts_with(b"-") {
            "there is no unary minus; write 0 - $a"
        } else if !holds(&"$") && self.text.iter().any(u8::is_ascii_alphabetic) {
            "a name needs a $ before it"
        } else {
            "text that is not one whole operation is a string"
        }
    }

    #[inline(never)]
    fn push_node(
        &self,
        node: &ExprNode,
        scope: &impl Scope,
        out: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        let value = self.value(node, scope)?;
        match (node.format(), value) {
            (None, Value::Integer(integer)) => decimal::push(out, integer),
            (None, Value::String(text)) => out.extend_from_slice(text),
            (None, Value::Float(float)) => number::push_plain(out, float),
            (None, _) => return Err(self.unusable(node, value, "text")),
            (Some(format), _) => format.push(out, value).map_err(|reason| {
                let message = format!("this format does not suit {}", value.describe());
                Fault::new(node.span.clone(), message).hint(reason)
            })?,
        }
        Ok(())
    }

    /// The value of a term or a chain, whatever its format.
    #[inline(always)]
    pub(super) fn value<'s>(
        &self,
        node: &ExprNode,
        scope: &'s impl Scope,
    ) -> Result<Value<'s>, Fault> {
        let value = match node.kind {
            ExprKind::Reference(ref reference) => self.follow(reference, scope)?,
            ExprKind::Integer(integer) => Value::Integer(integer),
            ExprKind::Float(float) => Value::Float(float),
            ExprKind::Chain(first, link) => match self.chain(first, link, scope)? {
                Number::Integer(integer) => Value::Integer(integer),
                Number::Float(float) => Value::Float(float),
            },
            _ => Value::OutOfRange,
        };
        match value {
            Value::Null | Value::OutOfRange => Err(self.unusable(node, value, "a value")),
            _ => Ok(value),
        }
    }

    #[inline]
    fn name(&self, reference: &Reference) -> Name<'_> {
        Name {
            text: &self.text[reference.name.clone()],
            slot: reference.slot,
        }
    }

    #[inline(always)]
    fn follow<'s>(&self, reference: &Reference, scope: &'s impl Scope) -> Result<Value<'s>, Fault> {
        let value = match scope.get(self.name(reference)) {
            Ok(Some(found)) => found.value(),
            Ok(None) => return Err(self.no_value(reference, scope)),
            Err(reason) => return Err(Fault::new(reference.name.clone(), reason)),
        };
        match reference.steps {
            None => Ok(value),
            Some(_) => self.take_steps(reference, value, scope),
        }
    }

    fn take_steps<'s>(
        &self,
        reference: &Reference,
        mut value: Value<'s>,
        scope: &impl Scope,
    ) -> Result<Value<'s>, Fault> {
        for step in self.links(reference.steps) {
            value = if let ExprKind::Index(index) = step.kind {
                let index = self.node_as_integer(index, scope)?;
                let element = value.element(index);
                element.ok_or_else(|| self.no_element(reference, step, value, index))?
            } else {
                let member = value.member(self.text_of(step));
                member.ok_or_else(|| self.no_member(reference, step, value))?
            };
        }
        Ok(value)
    }

    fn node_as_integer(&self, id: NodeId, scope: &impl Scope) -> Result<i64, Fault> {
        let node = &self.nodes[id];
        let value = self.value(node, scope)?;
        let integer = match value {
            Value::Integer(integer) => Some(integer),
            Value::Float(float) => number::truncate(float),
            Value::String(text) => truth_word(text).map(i64::from),
            _ => None,
        };
        integer.ok_or_else(|| self.unusable(node, value, "a 64-bit integer"))
    }

    pub(super) fn chain(
        &self,
        first: NodeId,
        link: NodeId,
        scope: &impl Scope,
    ) -> Result<Number, Fault> {
        let mut left = self.operand(first, &self.nodes[link], scope)?;
        for link in self.links(Some(link)) {
            if let ExprKind::Apply(operator, right) = link.kind {
                let result = apply(operator, left, self.operand(right, link, scope)?);
                left = result.map_err(|reason| Fault::at(link.span.start, reason))?;
            }
        }
        Ok(left)
    }

    /// An operand of the operator in `link`.
    fn operand(&self, id: NodeId, link: &ExprNode, scope: &impl Scope) -> Result<Number, Fault> {
        let node = &self.nodes[id];
        match self.value(node, scope)? {
            Value::Integer(integer) => Ok(Number::Integer(integer)),
            Value::Float(float) => Ok(Number::Float(float)),
            value => {
                let fault = self.unusable(node, value, "a number");
                Err(match (value, &link.kind) {
                    (Value::String(_), ExprKind::Apply(Operator::Divide, _)) => {
                        fault.hint("this / divides; to join the parts of a path, write //")
                    }
                    (Value::String(_), ExprKind::Apply(Operator::Subtract, _)) => {
                        fault.hint("this - subtracts; to join two values, write _")
                    }
                    _ => fault,
                })
            }
        }
    }

    #[cold]
    fn unusable(&self, node: &ExprNode, value: Value, wanted: &str) -> Fault {
        let written = quote(self.text_of(node));
        let message = match value {
            Value::Null => format!("{written} has no value"),
            Value::OutOfRange => format!("a number in {written} does not fit 64 bits"),
            _ => format!("{written} is {}, not {wanted}", value.describe()),
        };
        Fault::new(node.span.clone(), message)
    }

    #[cold]
    fn no_value(&self, reference: &Reference, scope: &impl Scope) -> Fault {
        let name = self.name(reference).text;
        let message = format!("{} has no value", quote(name));
        Fault::new(reference.name.clone(), message).hint(scope.hint_if_missing(name))
    }

    #[cold]
    fn no_element(
        &self,
        reference: &Reference,
        step: &ExprNode,
        value: Value,
        index: i64,
    ) -> Fault {
        let path = quote(self.path_before(reference, step));
        let message = format!("{path} has no index {index}: it is {}", value.describe());
        Fault::new(step.span.clone(), message)
    }

    #[cold]
    fn no_member(&self, reference: &Reference, step: &ExprNode, value: Value) -> Fault {
        let (path, member) = (self.path_before(reference, step), self.text_of(step));
        let message = format!("{} has no member {}", quote(path), quote(member));
        let hint = match value.suggest_member(member) {
            Some(hint) => hint,
            None if !reference.has_braces => braces_hint(path, member),
            None => format!("it is {}", value.describe()),
        };
        Fault::new(step.span.clone(), message).hint(hint)
    }
}

pub(super) fn apply(
    operator: Operator,
    left: Number,
    right: Number,
) -> Result<Number, &'static str> {
    if matches!(operator, Operator::Divide | Operator::Remainder) && right.as_float() == 0.0 {
        return Err("division by zero");
    }
    match (left, right) {
        (Number::Integer(left), Number::Integer(right)) => {
            let result = apply_to_integers(operator, left, right);
            result
                .map(Number::Integer)
                .ok_or("overflow: the result does not fit 64 signed bits")
        }
        _ => apply_to_floats(operator, left.as_float(), right.as_float()),
    }
}

fn apply_to_integers(operator: Operator, left: i64, right: i64) -> Option<i64> {
    match operator {
        Operator::Or => Some((left != 0 || right != 0).into()),
        Operator::And => Some((left != 0 && right != 0).into()),
        Operator::Equal => Some((left == right).into()),
        Operator::Less => Some((left < right).into()),
        Operator::Greater => Some((left > right).into()),
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
        // `i64::MIN / -1` overflows, but the remainder is simply 0.
        Operator::Remainder => Some(left.wrapping_rem(right)),
    }
}

fn apply_to_floats(operator: Operator, left: f64, right: f64) -> Result<Number, &'static str> {
    let truth = |holds: bool| Ok(Number::Integer(holds.into()));
    let finite = |result: f64| match result.is_finite() {
        true => Ok(Number::Float(result)),
        false => Err("overflow: the result is not finite"),
    };
    match operator {
        Operator::Or => truth(left != 0.0 || right != 0.0),
        Operator::And => truth(left != 0.0 && right != 0.0),
        Operator::Equal => truth(left == right),
        Operator::Less => truth(left < right),
        Operator::Greater => truth(left > right),
        Operator::Add => finite(left + right),
        Operator::Subtract => finite(left - right),
        Operator::Multiply => finite(left * right),
        Operator::Divide => finite(left / right),
        Operator::Remainder => Err("% takes integers, not floats"),
    }
}
