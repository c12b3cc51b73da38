//! Random specifications, and random ways to write them down.

use fastrand::Rng;

use super::model::{Part, Relation, Spec, Value};

pub struct Writer(pub Rng);

impl Writer {
    fn any(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.0.usize(..choices.len())]
    }

    fn several<T>(&mut self, least: usize, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..self.0.usize(least..4)).map(|_| item(self)).collect()
    }

    pub fn spec(&mut self, depth: usize) -> Spec {
        if depth > 0 && self.0.u8(..3) > 0 {
            let operator = ['&', '&', '+', '+', '|'][self.0.usize(..5)];
            return Spec::Request(operator, self.several(1, |this| this.spec(depth - 1)));
        }
        let mut relation = Relation {
            id: self.0.u64(..),
            attribute: self.any(&[
                "rsl_substitution",
                "RSLSubstitution",
                "count",
                "Co_unt",
                "x",
            ]),
            operator: self.any(&["=", "=", "=", "=", "=", "=", "!=", "<", "<=", ">", ">="]),
            values: Vec::new(),
        };
        relation.values = match relation.is_definition() {
            true => self.several(0, Self::pair),
            false if self.0.bool() => vec![Value::Simple(vec![Part::Literal(self.name())])],
            false => self.several(0, |this| this.value(2)),
        };
        Spec::Relation(relation)
    }

    fn name(&mut self) -> String {
        self.any(&["A", "a", "B"]).to_owned()
    }

    fn pair(&mut self) -> Value {
        let name = match self.0.u8(..8) {
            0 => self.parts(1),
            _ => vec![Part::Literal(self.name())],
        };
        Value::Sequence(vec![Value::Simple(name), Value::Simple(self.parts(2))])
    }

    fn value(&mut self, depth: usize) -> Value {
        match depth > 0 && self.0.u8(..3) == 0 {
            true => Value::Sequence(self.several(0, |this| this.value(depth - 1))),
            false => Value::Simple(self.parts(2)),
        }
    }

    fn parts(&mut self, depth: usize) -> Vec<Part> {
        const TEXTS: &[&str] = &[
            "A", "1", "/x.y", "é", "", "a b", "\"", "'%§", "$(A)", "(*", "\n",
        ];
        self.several(1, |this| match this.0.u8(..5) {
            0 if depth > 0 => Part::Reference(this.name(), this.parts(depth - 1)),
            1 | 2 => Part::Reference(this.name(), Vec::new()),
            _ => Part::Literal(this.any(TEXTS).to_owned()),
        })
    }

    pub fn write(&mut self, spec: &Spec) -> String {
        let mut text = self.gap();
        match spec {
            Spec::Request(operator, clauses) => {
                text.push(*operator);
                for clause in clauses {
                    text += &format!("{}({})", self.gap(), self.write(clause));
                }
            }
            Spec::Relation(relation) => {
                text += &(self.literal(relation.attribute) + &self.gap() + relation.operator);
                text += &self.write_values(&relation.values);
            }
        }
        text + &self.gap()
    }

    fn write_values(&mut self, values: &[Value]) -> String {
        let write = |value: &Value| match value {
            Value::Simple(parts) => self.gap() + &self.write_parts(parts) + &self.wide_gap(),
            Value::Sequence(items) => format!("({}){}", self.write_values(items), self.gap()),
        };
        values.iter().map(write).collect()
    }

    fn write_parts(&mut self, parts: &[Part]) -> String {
        let mut text = String::new();
        for (index, part) in parts.iter().enumerate() {
            let may_touch = |before| {
                !matches!(
                    (&parts[before], part),
                    (&Part::Literal(_), Part::Literal(_))
                )
            };
            if index > 0 && !(may_touch(index - 1) && self.0.bool()) {
                text += &format!("{}#{}", self.gap(), self.gap());
            }
            text += &match part {
                Part::Literal(literal) => self.literal(literal),
                Part::Reference(name, default) => {
                    let name = self.gap() + &self.literal(name);
                    let gap = if default.is_empty() {
                        self.gap()
                    } else {
                        self.wide_gap()
                    };
                    format!("$({name}{gap}{})", self.write_parts(default))
                }
            };
        }
        text
    }

    fn literal(&mut self, text: &str) -> String {
        let is_plain = text
            .chars()
            .all(|c| c.is_alphanumeric() || "_/.".contains(c));
        if is_plain && !text.is_empty() && self.0.bool() {
            return text.to_owned();
        }
        let opener = self.any(&["\"", "\"", "'", "^%", "^§"]);
        let quote = opener.strip_prefix('^').unwrap_or(opener);
        format!("{opener}{}{quote}", text.replace(quote, &quote.repeat(2)))
    }

    fn gap(&mut self) -> String {
        match self.0.u8(..4) {
            0 => self.wide_gap(),
            _ => String::new(),
        }
    }

    fn wide_gap(&mut self) -> String {
        self.any(&[" ", " ", "\t\x0b", "\r\n", "(**)", "(* \"$(A) **)"])
            .to_owned()
    }
}
