//! The rules of rsl-subst, written for clarity alone: owned trees, and a map for every scope.

use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Literal(String),
    /// A name and a default, which is empty if there is none.
    Reference(String, Vec<Part>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Simple(Vec<Part>),
    Sequence(Vec<Value>),
}

#[derive(Clone, Debug)]
pub enum Spec {
    Request(char, Vec<Spec>),
    Relation(Relation),
}

#[derive(Clone, Debug)]
pub struct Relation {
    /// Tells the relation from its equals, and stays with its copies.
    pub id: u64,
    pub attribute: &'static str,
    pub operator: &'static str,
    pub values: Vec<Value>,
}

pub type Variables = HashMap<String, String>;

impl Relation {
    fn sets(&self, normal: &str) -> bool {
        self.operator == "=" && self.attribute.to_lowercase().replace('_', "") == normal
    }

    pub fn is_definition(&self) -> bool {
        self.sets("rslsubstitution")
    }
}

fn evaluate(parts: &[Part], variables: &Variables) -> String {
    let text = |part: &Part| match part {
        Part::Literal(text) => text.clone(),
        Part::Reference(name, default) => match variables.get(name) {
            Some(value) => value.clone(),
            None => evaluate(default, variables),
        },
    };
    parts.iter().map(text).collect()
}

impl Value {
    fn substitute(&mut self, variables: &Variables) {
        match self {
            Value::Simple(parts) => *parts = vec![Part::Literal(evaluate(parts, variables))],
            Value::Sequence(items) => items.iter_mut().for_each(|item| item.substitute(variables)),
        }
    }

    pub fn strings(&self) -> Vec<String> {
        match self {
            Value::Simple(parts) => vec![evaluate(parts, &Variables::new())],
            Value::Sequence(items) => items.iter().flat_map(Value::strings).collect(),
        }
    }

    fn print(values: &[Value]) -> String {
        let print = |value: &Value| match value {
            Value::Simple(_) => format!("\"{}\"", value.strings()[0].replace('"', "\"\"")),
            Value::Sequence(items) => format!("({})", Value::print(items)),
        };
        values.iter().map(print).collect::<Vec<_>>().join(" ")
    }
}

impl Spec {
    pub fn substitute(&mut self, inherited: &Variables) {
        for (clause, mut finals) in
            self.substitute_outside_multis(&mut inherited.clone(), &mut Variables::new())
        {
            for (name, value) in inherited {
                finals.entry(name.clone()).or_insert(value.clone());
            }
            clause.substitute(&finals);
        }
    }

    /// Returns the clauses of the `+` requests, each with the final bindings of the requests round
    /// it. `own` has the definitions of the enclosing request alone.
    fn substitute_outside_multis(
        &mut self,
        visible: &mut Variables,
        own: &mut Variables,
    ) -> Vec<(&mut Spec, Variables)> {
        let mut waiting = Vec::new();
        match self {
            Spec::Request('+', clauses) => {
                waiting.extend(clauses.iter_mut().map(|clause| (clause, Variables::new())));
            }
            Spec::Request(_, clauses) => {
                let (mut visible, mut own) = (visible.clone(), Variables::new());
                for clause in clauses {
                    waiting.extend(clause.substitute_outside_multis(&mut visible, &mut own));
                }
                for (_, finals) in &mut waiting {
                    *finals = own.clone().into_iter().chain(finals.drain()).collect();
                }
            }
            Spec::Relation(relation) => {
                let is_definition = relation.is_definition();
                for value in &mut relation.values {
                    value.substitute(visible);
                    if let (true, [name, value]) = (is_definition, &value.strings()[..]) {
                        visible.insert(name.clone(), value.clone());
                        own.insert(name.clone(), value.clone());
                    }
                }
            }
        }
        waiting
    }

    pub fn without_definitions(self) -> Option<Spec> {
        match self {
            Spec::Relation(relation) => {
                (!relation.is_definition()).then_some(Spec::Relation(relation))
            }
            Spec::Request(operator, clauses) => {
                let kept: Vec<Spec> = clauses
                    .into_iter()
                    .filter_map(Spec::without_definitions)
                    .collect();
                (!kept.is_empty()).then_some(Spec::Request(operator, kept))
            }
        }
    }

    pub fn pieces(&self) -> Vec<Spec> {
        let is_multi = |spec: &Spec| matches!(spec, Spec::Request('+', _));
        match self {
            Spec::Request('+', clauses) => clauses.iter().flat_map(Spec::pieces).collect(),
            Spec::Request('&', clauses) if clauses.iter().filter(|c| is_multi(c)).count() == 1 => {
                let at = clauses.iter().position(is_multi).unwrap();
                let surround = |piece: Spec| {
                    let middle = match piece {
                        Spec::Request('&', inner) => inner,
                        other => vec![other],
                    };
                    Spec::Request('&', [&clauses[..at], &middle, &clauses[at + 1..]].concat())
                };
                clauses[at].pieces().into_iter().map(surround).collect()
            }
            _ => vec![self.clone()],
        }
    }

    pub fn print(&self) -> String {
        match self {
            Spec::Relation(Relation {
                attribute,
                operator,
                values,
                ..
            }) => {
                format!("{attribute}{operator}{}", Value::print(values))
            }
            Spec::Request(operator, clauses) => {
                let clauses: Vec<String> = clauses.iter().map(Spec::print).collect();
                format!("{operator}({})", clauses.join(")("))
            }
        }
    }

    pub fn get(&self, normal: &str) -> Vec<Value> {
        match self {
            Spec::Relation(relation) if relation.sets(normal) => relation.values.clone(),
            Spec::Relation(_) => Vec::new(),
            Spec::Request(_, clauses) => clauses.iter().flat_map(|c| c.get(normal)).collect(),
        }
    }

    /// Adds the id of each relation that gives `count` another value than an `earlier` one.
    pub fn contradictions(&self, earlier: &mut Vec<Vec<Value>>, found: &mut BTreeSet<u64>) {
        match self {
            Spec::Relation(relation) if relation.sets("count") => {
                if earlier.iter().any(|values| *values != relation.values) {
                    found.insert(relation.id);
                }
                earlier.push(relation.values.clone());
            }
            Spec::Relation(_) => {}
            Spec::Request('&', clauses) => clauses
                .iter()
                .for_each(|c| c.contradictions(earlier, found)),
            Spec::Request(_, clauses) => clauses
                .iter()
                .for_each(|c| c.contradictions(&mut Vec::new(), found)),
        }
    }
}
