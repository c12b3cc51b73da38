//! Works out the hosts of expressions and groups. Each group is worked out once.

use std::mem;
use std::rc::Rc;

use hashbrown::HashMap;

use super::calculation::{Calculation, Union};
use super::catalog::{Catalog, Definition, GroupId, SourceId, FILE_DIALECT};
use super::expression::{GroupReference, Operand, SetExpression, Token, NESTING_LIMIT};
use super::lookup::NameLookup;
use super::pattern::HostPattern;
use super::traced_text::TracedText;
use crate::base::diag::Fault;
use crate::base::text::{is_blank, Span};
use crate::base::wording::{escape, quote};
use crate::hostlist::flow::{check_size, Flow, Stop};
use crate::hostlist::list::List;
use crate::hostlist::name::SplitName;
use crate::hostlist::parse::{LineState, Scanner, Warning, Warnings};
use crate::hostlist::set::{Operator, Set};
use crate::hostlist::sink::{Counter, Sink};
use crate::hostlist::term::Term;
use crate::hostlist::walk::Walker;
use crate::hostlist::Dialect;

/// The hosts of a group.
#[derive(Clone)]
struct Evaluated {
    hosts: Rc<Set>,
    /// The length of the longest chain of groups that starts with this one.
    height: usize,
}

/// A group whose hosts are being worked out.
struct Unfinished {
    group: GroupId,
    /// The greatest height of the groups that it has needed so far.
    height_below: usize,
}

/// Evaluates expressions against a catalog. A [`Stop::Fault`] from it has offsets into the
/// expression that was given. An evaluator must not be used again after an error.
#[derive(Default)]
pub(crate) struct Evaluator {
    catalog: Catalog,
    evaluated: HashMap<GroupId, Evaluated>,
    /// The bytes in the sets of `evaluated`.
    size: usize,
    /// The groups that are being worked out. Each is defined in terms of the next.
    unfinished: Vec<Unfinished>,
    /// `@*` on the command line.
    all_hosts: Option<Rc<Set>>,
}

impl Evaluator {
    pub fn new(catalog: Catalog) -> Self {
        Evaluator {
            catalog,
            ..Evaluator::default()
        }
    }

    /// The hosts of an expression on the command line, and warnings of the `wanted` kinds.
    pub fn evaluate(
        &mut self,
        expression: &SetExpression,
        dialect: Dialect,
        wanted: Warnings,
    ) -> Flow<(Rc<Set>, Vec<Warning>)> {
        let mut evaluation = Evaluation::new(self, expression.text, None, dialect);
        evaluation.wanted = wanted.without(Warnings::HEADING);
        let hosts = evaluation.run(&expression.tokens)?;
        Ok((hosts, evaluation.warnings))
    }

    /// Visits `@SOURCE:NAME` and the hosts of every group, in the order of `--list-groups`.
    pub fn each_group(&mut self, mut visit: impl FnMut(&[u8], &Set) -> Flow) -> Flow {
        for group in self.catalog.listing()? {
            let hosts = self.hosts_of(group, 0..0)?;
            visit(&self.catalog.full_name(group), &hosts)?;
        }
        Ok(())
    }

    /// The hosts of a group that is named at `span`.
    fn hosts_of(&mut self, group: GroupId, span: Span) -> Flow<Rc<Set>> {
        let known = self.evaluated.get(&group).cloned();
        self.check_nesting(group, known.as_ref().map_or(1, |known| known.height))
            .map_err(|message| Fault::new(span.clone(), message))?;
        let Evaluated { hosts, height } = match known {
            Some(known) => known,
            None => self.evaluate_group(group, span)?,
        };
        if let Some(outer) = self.unfinished.last_mut() {
            outer.height_below = outer.height_below.max(height);
        }
        Ok(hosts)
    }

    fn check_nesting(&self, group: GroupId, height: usize) -> Result<(), String> {
        let outer = self.unfinished.iter().map(|outer| outer.group);
        let mut cycle: Vec<GroupId> = outer.skip_while(|&outer| outer != group).collect();
        if !cycle.is_empty() {
            cycle.push(group);
            let full_name = |&group: &GroupId| escape(&self.catalog.full_name(group));
            let names: Vec<String> = cycle.iter().map(full_name).collect();
            return Err(format!("groups form a cycle: {}", names.join(" -> ")));
        }
        match self.unfinished.len() + height > NESTING_LIMIT {
            true => Err(format!("groups nest more than {NESTING_LIMIT} deep")),
            false => Ok(()),
        }
    }

    fn evaluate_group(&mut self, group: GroupId, span: Span) -> Flow<Evaluated> {
        self.unfinished.push(Unfinished {
            group,
            height_below: 0,
        });
        let (mut union, mut scanner) = (Union::default(), Scanner::for_dialect(FILE_DIALECT));
        for definition in self.definitions(group) {
            match definition {
                Definition::Expression(traced) => {
                    union.add(self.evaluate_definition(&traced, group)?)
                }
                Definition::Hostlist(text) => scanner.scan_whole(&text, &mut union)?,
                Definition::Set(set) => union.add(set),
                Definition::Group(inner) => union.add(self.hosts_of(inner, span.clone())?),
            }
        }
        let hosts = union.finish()?;
        if Rc::strong_count(&hosts) == 1 {
            self.size += hosts.size();
            check_size(self.size)?;
        }
        let height = 1 + self.unfinished.pop().map_or(0, |own| own.height_below);
        let evaluated = Evaluated { hosts, height };
        self.evaluated.insert(group, evaluated.clone());
        Ok(evaluated)
    }

    fn definitions(&self, group: GroupId) -> Vec<Definition> {
        let (catalog, source) = (&self.catalog, group.source());
        let mut definitions = catalog[group].clone();
        if group != GroupId::star(source) {
            return definitions;
        }
        let groups = catalog.groups(source);
        let members: Vec<GroupId> = match catalog.find(source, b"all") {
            // Only a genders file defines `@SOURCE:*` itself, as all its hosts. The only groups
            // that can add to those are the ones from other kinds of file.
            _ if !definitions.is_empty() => {
                let is_expression = |item: &Definition| matches!(item, Definition::Expression(_));
                groups
                    .filter(|&group| catalog[group].iter().any(is_expression))
                    .collect()
            }
            Some(all) => vec![all],
            None => groups.collect(),
        };
        definitions.extend(members.into_iter().map(Definition::Group));
        definitions
    }

    /// The hosts of an expression that defines `group`.
    fn evaluate_definition(&mut self, traced: &TracedText, group: GroupId) -> Flow<Rc<Set>> {
        let mut evaluation =
            Evaluation::new(self, &traced.text, Some(group.source()), FILE_DIALECT);
        let parsed = SetExpression::parse(&traced.text).map_err(Stop::Fault);
        parsed
            .and_then(|expression| evaluation.run(&expression.tokens))
            .map_err(|stop| match stop {
                Stop::Fault(fault) => traced.place(fault).into(),
                other => other,
            })
    }

    fn lookup(&mut self, span: &Span) -> NameLookup<'_> {
        let (catalog, span) = (&mut self.catalog, span.clone());
        NameLookup { catalog, span }
    }

    /// The hosts of `@SOURCE:NAME` or `@NAME`.
    fn hosts_of_name(
        &mut self,
        source: Option<SourceId>,
        name: &[u8],
        span: &Span,
    ) -> Flow<Rc<Set>> {
        let choices = self.lookup(span).groups(source, name)?;
        let hosts = self.hosts_of(choices[0], span.clone())?;
        for &other in &choices[1..] {
            let others = self.hosts_of(other, span.clone())?;
            if !Operator::Xor.apply(&hosts, &others)?.is_empty() {
                return Err(self.lookup(span).ambiguous(name, &choices).into());
            }
        }
        Ok(hosts)
    }

    /// The hosts of `@SOURCE:*` or `@*`.
    fn hosts_of_star(&mut self, source: Option<SourceId>, span: &Span) -> Flow<Rc<Set>> {
        if let Some(source) = source {
            return self.hosts_of(GroupId::star(source), span.clone());
        }
        if let Some(hosts) = &self.all_hosts {
            return Ok(hosts.clone());
        }
        let mut union = Union::default();
        for source in self.lookup(span).sources_of_all_hosts()? {
            union.add(self.hosts_of_star(Some(source), span)?);
        }
        Ok(self.all_hosts.insert(union.finish()?).clone())
    }
}

/// The work on one expression.
struct Evaluation<'a> {
    evaluator: &'a mut Evaluator,
    text: &'a [u8],
    /// In a file, the source that names without one belong to.
    scope: Option<SourceId>,
    dialect: Dialect,
    scanner: Scanner,
    /// Where the scanner has stopped.
    scanned: usize,
    wanted: Warnings,
    warnings: Vec<Warning>,
}

impl<'a> Evaluation<'a> {
    fn new(
        evaluator: &'a mut Evaluator,
        text: &'a [u8],
        scope: Option<SourceId>,
        dialect: Dialect,
    ) -> Self {
        Evaluation {
            evaluator,
            text,
            scope,
            dialect,
            scanner: Scanner::for_dialect(dialect),
            scanned: 0,
            wanted: Warnings::NONE,
            warnings: Vec::new(),
        }
    }

    /// Open parentheses go on an explicit stack. They can nest 128 deep in each of 128 nested
    /// groups, which is too deep for recursion.
    fn run(&mut self, tokens: &[Token]) -> Flow<Rc<Set>> {
        let (mut calculation, mut outer) = (Calculation::new(), Vec::new());
        for token in tokens {
            match token {
                Token::Operand(operator, operand) => {
                    self.apply(*operator, operand, &mut calculation)?
                }
                Token::Open(operator) => {
                    outer.push((
                        *operator,
                        mem::replace(&mut calculation, Calculation::new()),
                    ));
                }
                Token::Close => {
                    let (operator, around) = outer.pop().expect("parentheses are paired");
                    let hosts = mem::replace(&mut calculation, around).result()?;
                    calculation.operand(operator)?.add(hosts);
                }
            }
        }
        calculation.result()
    }

    fn apply(
        &mut self,
        operator: Operator,
        operand: &Operand,
        calculation: &mut Calculation,
    ) -> Flow {
        match operand {
            Operand::Hosts(span) => {
                self.check_for_operator_word(span);
                if operator == Operator::Difference {
                    self.check_for_missing_at_sign(span, calculation)?;
                }
                self.scan(span, Warnings::NONE, calculation.operand(operator)?)
            }
            Operand::Pattern(span) => self.add_pattern(span, calculation.operand(operator)?),
            Operand::Group(reference) => self.add_groups(reference, calculation.operand(operator)?),
        }
    }

    fn warn(&mut self, warning: Warning) {
        if self.wanted.has(warning.kind) {
            self.wanted = self.wanted.without(warning.kind);
            self.warnings.push(warning);
        }
    }

    /// Gives `sink` the names of the hostlist at `span`, without the `unwanted` warnings.
    fn scan(&mut self, span: &Span, unwanted: Warnings, sink: &mut dyn Sink) -> Flow {
        // The scanner warns of `n1 4`, a number beside a name. That applies only if nothing but
        // blanks lies between this hostlist and the last.
        if !(self.text[self.scanned..span.start].iter()).all(|&byte| is_blank(byte)) {
            self.scanner.state = LineState::Start;
        }
        let blank = self.text.get(span.end).filter(|&&byte| is_blank(byte));
        let text = &self.text[..span.end + usize::from(blank.is_some())];
        self.scanner.warnings = self.wanted.without(unwanted);
        self.scanned = span.start;
        while let Some(warning) = self.scanner.scan(text, &mut self.scanned, sink)? {
            self.warn(warning);
        }
        Ok(())
    }

    /// Like [`Evaluation::scan`], for patterns and the names of groups, to which most warnings
    /// about hosts do not apply.
    fn scan_other_names(&mut self, span: &Span, sink: &mut dyn Sink) -> Flow {
        self.scan(span, Warnings::ALL.without(Warnings::PADDING), sink)?;
        self.scanner.state = LineState::Start;
        Ok(())
    }

    /// Warns of `@cpu not @gpu`, which is a union with a host named `not`.
    fn check_for_operator_word(&mut self, span: &Span) {
        let word = &self.text[span.clone()];
        let words = ["and", "or", "not", "xor", "minus", "except", "without"];
        if words
            .iter()
            .any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
        {
            let message = format!("{} is read as a host, and not as an operator", quote(word));
            let hint = "write ',' for a union, '&' for an intersection and '!' for a difference";
            self.warn(Warning {
                kind: Warnings::OPERATOR_WORD,
                fault: Fault::new(span.clone(), message).hint(hint),
            });
        }
    }

    /// Warns of `@cpu!gpu`, where `gpu` is a group and no host of `@cpu`.
    fn check_for_missing_at_sign(&mut self, span: &Span, calculation: &mut Calculation) -> Flow {
        let (name, catalog) = (&self.text[span.clone()], &self.evaluator.catalog);
        let has_group = |source| catalog.find(source, name).is_some();
        if !self.wanted.has(Warnings::MISSING_MARK) || !catalog.sources().any(has_group) {
            return Ok(());
        }
        let mut host = SplitName::default();
        host.read_name(name);
        if !calculation.result()?.has(&host) {
            let message = format!("{} is read as a host, and removes nothing", quote(name));
            let hint = format!("for the group, write @{}", escape(name));
            self.warn(Warning {
                kind: Warnings::MISSING_MARK,
                fault: Fault::new(span.clone(), message).hint(hint),
            });
        }
        Ok(())
    }

    fn add_pattern(&mut self, span: &Span, union: &mut Union) -> Flow {
        self.scan_other_names(span, &mut Counter::default())?;
        let text = &self.text[span.clone()];
        let candidates = self.evaluator.hosts_of_star(self.scope, span)?;
        let hosts = HostPattern::new(text, self.dialect)?.select(&candidates)?;
        if hosts.is_empty() {
            let message = format!("{} matches no host", quote(text));
            let hint = "a pattern has to match a whole name among the hosts of @*";
            self.warn(Warning {
                kind: Warnings::NO_MATCH,
                fault: Fault::new(span.clone(), message).hint(hint),
            });
        }
        union.add(hosts.into());
        Ok(())
    }

    fn add_groups(&mut self, reference: &GroupReference, union: &mut Union) -> Flow {
        let (span, name) = (&reference.span, &self.text[reference.name.clone()]);
        let source = match reference.source.clone() {
            Some(source) => {
                let whole = &self.text[source.start..span.end];
                let lookup = self.evaluator.lookup(span);
                Some(lookup.source(&self.text[source], whole)?)
            }
            None => self.scope,
        };
        if name == b"*" {
            return self
                .evaluator
                .hosts_of_star(source, span)
                .map(|hosts| union.add(hosts));
        }
        if !name.contains(&b'[') {
            return self
                .evaluator
                .hosts_of_name(source, name, span)
                .map(|hosts| union.add(hosts));
        }
        let (mut names, mut walker) = (List::default(), Walker::default());
        self.scan_other_names(&reference.name, &mut names)?;
        names.replay(&mut |term: &Term| {
            walker.names(term, &mut |name| {
                self.evaluator
                    .hosts_of_name(source, name, span)
                    .map(|hosts| union.add(hosts))
            })
        })
    }
}
