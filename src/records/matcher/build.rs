//! Turns a constraint into a condition, and checks its values on the way.

use super::alternatives::{has_sign, Alternatives, Comparison};
use super::condition::{Condition, PreparedTerm, Test};
use super::field_test::FieldTest;
use super::mistakes::{LikelyMistake, WrittenAlternative};
use crate::base::diag::Fault;
use crate::base::wording::{escape, quote};
use crate::query::{ConstraintNode, Form};
use crate::range::Idset;
use crate::records::fields::{FieldId, Fields};
use crate::records::hosts::{split_outside_brackets, Dialect, HostParser, WantedHosts};
use crate::records::schedulers::{ItemRule, HOSTLIST_FIELD, PROPERTIES_FIELD, RANKS_FIELD};

pub(crate) struct RecordMatcher {
    pub condition: Condition,
    /// At most one for each term.
    pub mistakes: Vec<LikelyMistake>,
    /// A warning that is due whatever the input, at its place in the query.
    pub warning: Option<Fault>,
}

/// Prepares `constraint`, which was read from `query`, and adds the fields that it needs to
/// `fields`. Fails with one fault for each value that cannot be used.
pub(crate) fn build(
    constraint: ConstraintNode,
    query: &[u8],
    dialect: Dialect,
    fields: &mut Fields,
) -> Result<RecordMatcher, Vec<Fault>> {
    let mut builder = Builder {
        query,
        parser: HostParser::new(dialect),
        fields,
        test_count: 0,
        mistakes: Vec::new(),
        warning: None,
        faults: Vec::new(),
    };
    let condition = builder.constraint(constraint);
    match builder.faults.is_empty() {
        true => Ok(RecordMatcher {
            condition,
            mistakes: builder.mistakes,
            warning: builder.warning,
        }),
        false => Err(builder.faults),
    }
}

struct Builder<'a> {
    query: &'a [u8],
    parser: HostParser,
    fields: &'a mut Fields,
    test_count: usize,
    mistakes: Vec<LikelyMistake>,
    warning: Option<Fault>,
    faults: Vec<Fault>,
}

fn all(mut parts: Vec<Condition>) -> Condition {
    match parts.len() {
        1 => parts.remove(0),
        _ => Condition::All(parts),
    }
}

impl Builder<'_> {
    fn constraint(&mut self, node: ConstraintNode) -> Condition {
        let is_empty = node.children().next().is_none();
        let mut parts = || node.children().map(|it| self.constraint(it)).collect();
        match (node.form(), node.text()) {
            (Form::Or, _) if !is_empty => Condition::Any(parts()),
            (Form::Not, _) => Condition::Not(Box::new(all(parts()))),
            (Form::Term, b"properties") => {
                all(node.children().map(|it| self.property(node, it)).collect())
            }
            (Form::Term, _) if is_empty => Condition::Any(Vec::new()),
            (Form::Term, b"hostlist") => self.hostlist(node),
            (Form::Term, b"ranks") => self.ranks(node),
            (Form::Term, _) => self.field_test(node),
            _ => all(parts()),
        }
    }

    fn term(&mut self, field: FieldId, test: Test, mistake: Option<LikelyMistake>) -> PreparedTerm {
        let mistake_index = mistake.is_some().then_some(self.mistakes.len());
        self.mistakes.extend(mistake);
        PreparedTerm {
            field,
            test,
            mistake: mistake_index,
            cache_number: None,
        }
    }

    fn property(&mut self, term: ConstraintNode, value: ConstraintNode) -> Condition {
        let text = value.text();
        if let Some(at) = text.iter().position(|byte| b"!&'\"`|()".contains(byte)) {
            let message = format!("a property cannot hold {}", quote(&text[at..=at]));
            let mut fault = Fault::at(at, message);
            if text[at] == b'!' {
                fault = fault.hint("to exclude a property, put ^ or - before it");
            }
            self.refuse(value, fault);
        }
        let written = WrittenAlternative {
            operator: self.written_operator(term),
            item_rule: ItemRule::Plain,
            text,
            span: value.source(),
        };
        let mistake = LikelyMistake::find(&written).filter(|_| written.operator.is_none());
        let negated = text.strip_prefix(b"^");
        let field = self.fields.want(PROPERTIES_FIELD.as_bytes());
        let test = Test::Property(negated.unwrap_or(text).to_vec());
        let condition = Condition::Term(self.term(field, test, mistake));
        match negated {
            Some(_) => Condition::Not(Box::new(condition)),
            None => condition,
        }
    }

    fn hostlist(&mut self, term: ConstraintNode) -> Condition {
        let mut hosts = WantedHosts::default();
        for value in term.children() {
            if let Err(fault) = hosts.add(value.text(), &mut self.parser) {
                self.refuse(value, fault);
            }
        }
        hosts.seal();
        let field = self.fields.want(HOSTLIST_FIELD.as_bytes());
        Condition::Term(self.term(field, Test::Hosts(hosts), None))
    }

    fn ranks(&mut self, term: ConstraintNode) -> Condition {
        let mut runs = Vec::new();
        for value in term.children() {
            match Idset::parse(value.text()) {
                Ok(ids) => runs.extend(ids.runs()),
                Err(error) => self.refuse(value, error.into()),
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
        let field = self.fields.want(RANKS_FIELD.as_bytes());
        Condition::Term(self.term(field, Test::Ranks(runs), None))
    }

    fn field_test(&mut self, term: ConstraintNode) -> Condition {
        let field = self.fields.want(term.text());
        let traits = self.fields.all[field].traits;
        if traits.is_any_count && self.warning.is_none() {
            self.warning = Some(any_count_warning(term));
        }
        let has_brackets = term.children().any(|value| value.text().contains(&b'['));
        let item_rule = match traits.item_rule {
            ItemRule::HostsOnRequest if has_brackets => ItemRule::Hosts,
            ItemRule::HostsOnRequest => ItemRule::Plain,
            rule => rule,
        };
        let mut hosts = (item_rule == ItemRule::Hosts).then(WantedHosts::default);
        let (mut texts, mut comparisons, mut mistakes) = (Vec::new(), Vec::new(), Vec::new());
        for written in alternatives(term, self.written_operator(term), item_rule) {
            match Comparison::parse(written.text) {
                Ok(None) => {
                    let after_bar = || LikelyMistake::after_bar(&written, self.query);
                    mistakes.extend(LikelyMistake::find(&written).or_else(after_bar));
                }
                Ok(Some(comparison)) => comparisons.push(comparison),
                Err(fault) => self.faults.push(fault.shifted(written.span.start)),
            }
            if has_sign(written.text) {
                continue;
            }
            texts.push(written.text);
            let added = hosts
                .as_mut()
                .map(|it| it.add(written.text, &mut self.parser));
            if let (Some(Err(fault)), true) = (added, written.text.contains(&b'[')) {
                mistakes.push(LikelyMistake::bad_hostlist(&written, &fault));
            }
        }
        hosts.iter_mut().for_each(WantedHosts::seal);
        let mistake = mistakes
            .into_iter()
            .min_by_key(|mistake| mistake.needs_units);
        let mut alternatives = Alternatives::new(&texts, comparisons, traits, hosts);
        // Only reading the items as quantities tells whether they have units.
        alternatives.reads_quantities |=
            mistake.as_ref().is_some_and(|mistake| mistake.needs_units);
        // Only a test without side effects is cached: one that adds to no history, and draws no
        // warning.
        let has_no_effects = mistake.is_none() && !alternatives.reads_quantities;
        self.test_count += 1;
        let test = FieldTest::new(field, item_rule, &texts, alternatives);
        Condition::Term(PreparedTerm {
            cache_number: (item_rule == ItemRule::State && has_no_effects)
                .then_some(self.test_count),
            ..self.term(field, Test::Field(Box::new(test)), mistake)
        })
    }

    /// The operator of `term`, unless it is the default one and has been left out.
    fn written_operator<'n>(&self, term: ConstraintNode<'n>) -> Option<&'n [u8]> {
        let first_value = term.children().next()?.source().start;
        let before = self.query.get(term.source().start..first_value)?;
        before.contains(&b':').then_some(term.text())
    }

    fn refuse(&mut self, value: ConstraintNode, fault: Fault) {
        self.faults.push(fault.shifted(value.source().start));
    }
}

/// The parts between the commas in the values of `term`.
fn alternatives<'a>(
    term: ConstraintNode<'a>,
    operator: Option<&'a [u8]>,
    item_rule: ItemRule,
) -> Vec<WrittenAlternative<'a>> {
    let mut alternatives = Vec::new();
    for value in term.children() {
        let texts: Vec<&[u8]> = match item_rule {
            ItemRule::Hosts => split_outside_brackets(value.text()).collect(),
            _ => value.text().split(|&byte| byte == b',').collect(),
        };
        let mut start = value.source().start;
        for text in texts {
            alternatives.push(WrittenAlternative {
                operator,
                item_rule,
                text,
                span: start..start + text.len(),
            });
            start += text.len() + 1;
        }
    }
    alternatives
}

fn any_count_warning(term: ConstraintNode) -> Fault {
    let name = escape(term.text());
    let list = name.rsplit_once('.').unwrap_or_default().0;
    let message = format!("{} is the count of any resource", quote(&name));
    Fault::new(term.source(), message).hint(format!("name the resource, as in {list}.gpu"))
}
