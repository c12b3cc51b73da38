//! A constraint, prepared for testing records.

use super::alternative::Alternative;
use super::datum::Datum;
use super::fields::{FieldId, Fields, Record};
use crate::base::diag::Fault;
use crate::base::wording::quote;
use crate::hostlist::{Dialect, Matcher, Parser};
use crate::query::{Form, Node};
use crate::range::{Idset, Run};

pub(super) enum Condition {
    All(Vec<Condition>),
    Any(Vec<Condition>),
    Not(Box<Condition>),
    /// Something that the field holds passes the test.
    Field(FieldId, Test),
}

pub(super) enum Test {
    Property(Vec<u8>),
    Hosts(Box<Matcher>),
    /// Runs that ascend and do not overlap.
    Ranks(Vec<Run>),
    Alternatives {
        alternatives: Vec<Alternative>,
        /// What cuts a string into items, besides commas.
        separator: u8,
    },
}

/// Storage that tests reuse.
pub(super) struct Scratch {
    pub key: Vec<u8>,
    pub text: Vec<u8>,
    pub hosts: Parser,
}

impl Scratch {
    pub fn new(dialect: Dialect) -> Self {
        Scratch {
            key: Vec::new(),
            text: Vec::new(),
            hosts: Parser::new(dialect),
        }
    }
}

impl Condition {
    /// Prepares `constraint`, and adds the fields that it needs to `fields`.
    pub fn new(
        constraint: Node,
        dialect: Dialect,
        fields: &mut Fields,
    ) -> Result<Self, Vec<Fault>> {
        let mut builder = Builder {
            hosts: Parser::new(dialect),
            fields,
            faults: Vec::new(),
        };
        let condition = builder.constraint(constraint);
        match builder.faults.is_empty() {
            true => Ok(condition),
            false => Err(builder.faults),
        }
    }

    pub fn holds(&self, record: Record, scratch: &mut Scratch) -> bool {
        match self {
            Condition::All(parts) => parts.iter().all(|part| part.holds(record, scratch)),
            Condition::Any(parts) => parts.iter().any(|part| part.holds(record, scratch)),
            Condition::Not(part) => !part.holds(record, scratch),
            Condition::Field(field, test) => {
                record.any(*field, &mut scratch.text, |datum, text| {
                    test.passes(datum, text, &mut scratch.hosts)
                })
            }
        }
    }

    fn all(mut parts: Vec<Condition>) -> Condition {
        match parts.len() {
            1 => parts.remove(0),
            _ => Condition::All(parts),
        }
    }
}

impl Test {
    #[inline]
    fn passes(&self, datum: Datum, text: &mut Vec<u8>, hosts: &mut Parser) -> bool {
        match self {
            Test::Property(name) => datum.any_item(b',', text, |item| item == name),
            Test::Hosts(wanted) => datum.any_whole(text, |list| wanted.matches_any(list, hosts)),
            Test::Ranks(wanted) => datum.any_whole(text, |ids| {
                Idset::parse(ids).is_ok_and(|ids| ids.runs().any(|run| overlaps(wanted, run)))
            }),
            Test::Alternatives {
                alternatives,
                separator,
            } => datum.any_item(*separator, text, |item| {
                alternatives
                    .iter()
                    .any(|alternative| alternative.accepts(item))
            }),
        }
    }
}

fn overlaps(ascending: &[Run], run: Run) -> bool {
    let index = ascending.partition_point(|other| other.last < run.first);
    ascending
        .get(index)
        .is_some_and(|other| other.first <= run.last)
}

struct Builder<'a> {
    hosts: Parser,
    fields: &'a mut Fields,
    faults: Vec<Fault>,
}

impl Builder<'_> {
    fn constraint(&mut self, node: Node) -> Condition {
        let is_empty = node.children().next().is_none();
        let mut parts = || {
            node.children()
                .map(|child| self.constraint(child))
                .collect()
        };
        match (node.form(), node.text()) {
            (Form::Or, _) if !is_empty => Condition::Any(parts()),
            (Form::Not, _) => Condition::Not(Box::new(Condition::all(parts()))),
            (Form::Term, b"properties") => {
                Condition::all(node.children().map(|value| self.property(value)).collect())
            }
            (Form::Term, _) if is_empty => Condition::Any(Vec::new()),
            (Form::Term, b"hostlist") => self.hostlist(node),
            (Form::Term, b"ranks") => self.ranks(node),
            (Form::Term, _) => self.field_test(node),
            _ => Condition::all(parts()),
        }
    }

    fn property(&mut self, value: Node) -> Condition {
        let text = value.text();
        if let Some(at) = text.iter().position(|byte| b"!&'\"`|()".contains(byte)) {
            let message = format!("a property cannot hold {}", quote(&text[at..=at]));
            let mut fault = Fault::at(at, message);
            if text[at] == b'!' {
                fault = fault.hint("to exclude a property, put ^ or - before it");
            }
            self.refuse(value, fault);
        }
        let negated = text.strip_prefix(b"^");
        let test = Test::Property(negated.unwrap_or(text).to_vec());
        let condition = Condition::Field(self.fields.want(b"properties"), test);
        match negated {
            Some(_) => Condition::Not(Box::new(condition)),
            None => condition,
        }
    }

    fn hostlist(&mut self, term: Node) -> Condition {
        let mut hosts = Box::<Matcher>::default();
        for value in term.children() {
            if let Err(fault) = self.hosts.parse(value.text(), &mut *hosts) {
                self.refuse(value, fault);
            }
        }
        hosts.seal();
        Condition::Field(self.fields.want(b"hostname"), Test::Hosts(hosts))
    }

    fn ranks(&mut self, term: Node) -> Condition {
        let mut runs = Vec::new();
        for value in term.children() {
            match Idset::parse(value.text()) {
                Ok(ids) => runs.extend(ids.runs()),
                Err(slip) => self.refuse(value, slip.into()),
            }
        }
        runs.sort_unstable_by_key(|run| run.first);
        runs.dedup_by(|next, run| {
            let is_joined = next.first <= run.last;
            if is_joined {
                run.last = run.last.max(next.last);
            }
            is_joined
        });
        Condition::Field(self.fields.want(b"rank"), Test::Ranks(runs))
    }

    fn field_test(&mut self, term: Node) -> Condition {
        let mut alternatives = Vec::new();
        for value in term.children() {
            let mut offset = 0;
            for text in value.text().split(|&byte| byte == b',') {
                match Alternative::parse(text) {
                    Ok(alternative) => alternatives.push(alternative),
                    Err(fault) => self.refuse(value, fault.shifted(offset)),
                }
                offset += text.len() + 1;
            }
        }
        // Slurm writes a node's state as IDLE+DRAIN.
        let separator = if term.text().eq_ignore_ascii_case(b"state") {
            b'+'
        } else {
            b','
        };
        let test = Test::Alternatives {
            alternatives,
            separator,
        };
        Condition::Field(self.fields.want(term.text()), test)
    }

    fn refuse(&mut self, value: Node, fault: Fault) {
        self.faults.push(fault.shifted(value.source().start));
    }
}
