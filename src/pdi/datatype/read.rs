//! Reading a datatype from YAML, with a finding for all that is wrong with its shape.

use std::collections::HashMap;
use std::sync::Arc;

use super::builtin::hint_for_missing_type;
use super::{Builtins, Datatype, Dimension, Formula, FormulaId, ScalarClass, ScalarType, TypeForm};
use crate::base::diag::Refusal;
use crate::base::wording::{did_you_mean, quote};
use crate::base::yaml::{split_repeats, Body, Entry, Node, Place, SplitEntries};
use crate::pdi::expr::Expr;
use crate::pdi::finding::{Code, Finding, Problem, Speller, MERGE_HINT, MERGE_KEY};

/// Reads the datatypes of one tree, and collects their expressions and findings.
pub(crate) struct DatatypeReader<'r, 's> {
    builtins: &'r Builtins,
    /// The names in `types`.
    type_names: Vec<&'s str>,
    type_numbers: HashMap<&'s str, usize>,
    /// A plugin that may define types of its own.
    foreign_plugin: Option<&'s str>,
    speller: Speller,
    /// Each text is parsed once. A parsed expression is far larger than its text, and aliases may
    /// repeat that many times.
    parsed: HashMap<&'s str, Arc<Expr>>,
    pub formulas: Vec<Formula>,
    pub findings: Vec<Finding>,
    /// The entries of `types` that have been named.
    pub uses: Vec<usize>,
    /// The first limit that was passed.
    pub limit: Option<Problem>,
}

/// A datatype whose name is known, as the YAML has it.
#[derive(Clone, Copy)]
pub(super) struct WrittenType<'s> {
    pub node: &'s Node,
    pub name: &'s str,
    /// Where the name is written.
    pub place: Place,
}

impl<'r, 's> DatatypeReader<'r, 's> {
    pub fn new(
        builtins: &'r Builtins,
        type_names: Vec<&'s str>,
        foreign_plugin: Option<&'s str>,
    ) -> Self {
        DatatypeReader {
            builtins,
            type_numbers: type_names.iter().copied().zip(0..).collect(),
            type_names,
            foreign_plugin,
            speller: Speller::default(),
            parsed: HashMap::new(),
            formulas: Vec::new(),
            findings: Vec::new(),
            uses: Vec::new(),
            limit: None,
        }
    }

    /// The datatype that is the value of `entry`.
    pub(super) fn read(&mut self, entry: &'s Entry) -> Datatype<'s> {
        self.datatype(&entry.value, entry, &[])
    }

    /// Reads the datatype in `node`. `holder` is the nearest entry above it, for messages.
    /// `other_keys` are allowed beside those of the datatype, as `disp` is in a member of a record.
    pub(in crate::pdi) fn datatype(
        &mut self,
        node: &'s Node,
        holder: &'s Entry,
        other_keys: &[&str],
    ) -> Datatype<'s> {
        let Some(written) = self.name(node, holder) else {
            return unknown(holder.place);
        };
        let WrittenType { name, place, .. } = written;
        let (form, keys): (_, &[&str]) = match name {
            "array" => (
                self.array(written),
                &["size", "subtype", "subsize", "start"],
            ),
            "pointer" => (TypeForm::Pointer(self.subtype(written)), &["subtype"]),
            "struct" => (self.structure(written), &["members"]),
            "record" => (self.record(written), &["members", "buffersize"]),
            "tuple" => (self.tuple(written), &["elements", "buffersize"]),
            _ => match (self.builtins.scalar(name), self.type_numbers.get(name)) {
                (Some(scalar), _) if scalar.has_kind => (self.fortran(scalar, node), &["kind"]),
                (Some(scalar), _) => (TypeForm::Scalar(scalar, None), &[]),
                (None, Some(&number)) => {
                    self.uses.push(number);
                    (TypeForm::Named(number), &[])
                }
                (None, None) => return self.unknown_type(written),
            },
        };
        self.check_keys(written, keys, other_keys);
        Datatype { name, place, form }
    }

    fn name(&mut self, node: &'s Node, holder: &'s Entry) -> Option<WrittenType<'s>> {
        let (named, key) = node
            .get("type")
            .map_or((node, holder), |key| (&key.value, key));
        let Some(name) = named.scalar() else {
            let message = format!("the datatype in {} names no type", quote(&holder.key));
            let hint = match holder.key == MERGE_KEY || node.get(MERGE_KEY).is_some() {
                true => MERGE_HINT,
                false => "write a type's name, or a mapping with one under the key 'type'",
            };
            self.error(Code::BadShape, holder.place.problem(message).hint(hint));
            return None;
        };
        let place = match name {
            "" => key.place,
            _ => named.place,
        };
        Some(WrittenType { node, name, place })
    }

    fn unknown_type(&mut self, WrittenType { name, place, .. }: WrittenType<'s>) -> Datatype<'s> {
        let known = self.type_names.iter().copied().chain(self.builtins.names());
        let suggestion = hint_for_missing_type(name)
            .map(str::to_owned)
            .or_else(|| self.speller.suggest(name.as_bytes(), known));
        let hint = suggestion.unwrap_or_else(|| match self.foreign_plugin {
            Some(plugin) => format!("it is fine if the plugin {} defines it", quote(plugin)),
            None => "write a built-in type such as int or double, or one from 'types'".to_owned(),
        });
        let problem = place.problem(match name {
            "" => "the type is left empty".to_owned(),
            _ => format!("no type named {}", quote(name)),
        });
        self.findings.push(Finding {
            problem: problem.hint(hint),
            code: Code::UnknownType,
            is_error: self.foreign_plugin.is_none(),
        });
        Datatype {
            name,
            ..unknown(place)
        }
    }

    fn check_keys(&mut self, written: WrittenType, own: &[&str], other_keys: &[&str]) {
        let SplitEntries { firsts, repeats } = split_repeats(written.node.entries());
        self.findings
            .extend(repeats.into_iter().map(Entry::repeated));
        let known = || ["type"].iter().chain(own).chain(other_keys).copied();
        for Entry { key, place, .. } in firsts {
            if key == "order" && written.name == "array" {
                let problem = place.problem("an array cannot have 'order'");
                let hint = "list the sizes in C order, the outermost first";
                self.error(Code::BadShape, problem.hint(hint));
            } else if !key.starts_with('+') && !known().any(|known| known == key) {
                let message = format!("{} takes no key {}", quote(written.name), quote(key));
                let hint = match did_you_mean(key.as_bytes(), known()) {
                    _ if key == MERGE_KEY => MERGE_HINT.to_owned(),
                    Some(guess) => guess,
                    None => format!("its keys are: {}", Vec::from_iter(known()).join(", ")),
                };
                self.warn(Code::UnknownKey, place.problem(message).hint(hint));
            }
        }
    }

    fn fortran(&mut self, scalar: ScalarType, node: &'s Node) -> TypeForm<'s> {
        let kind =
            nonempty_entry(node, "kind").map(|entry| self.formula("kind", &entry.value, entry));
        let finding = kind.and_then(|kind| check_kind(scalar, &self.formulas[kind]));
        self.findings.extend(finding);
        TypeForm::Scalar(scalar, kind)
    }

    fn array(&mut self, written: WrittenType<'s>) -> TypeForm<'s> {
        let sizes =
            nonempty_entry(written.node, "size").map(|entry| self.formulas_of("size", entry));
        let rank = sizes.as_ref().and_then(|sizes| Some(sizes.as_ref()?.len()));
        let sizes = match sizes {
            Some(Some(sizes)) => sizes,
            Some(None) => vec![self.no_formula("size", written.place)],
            None => vec![self.missing_formula("size", written)],
        };
        let subsizes = self.per_dimension(written.node, "subsize", rank);
        let starts = self.per_dimension(written.node, "start", rank);
        if nonempty_entry(written.node, "start").is_some()
            && nonempty_entry(written.node, "subsize").is_none()
        {
            let problem = written
                .place
                .problem("PDI refuses a 'start' without a 'subsize'");
            self.warn(Code::PdiDiffers, problem.hint("add a 'subsize'"));
        }
        let dimensions = sizes.iter().enumerate().map(|(index, &size)| Dimension {
            size,
            subsize: subsizes.get(index).copied(),
            start: starts.get(index).copied(),
        });
        TypeForm::Array(dimensions.collect(), self.subtype(written))
    }

    /// The expressions under `key`, one for each dimension; none if it is absent.
    fn per_dimension(
        &mut self,
        node: &'s Node,
        key: &'static str,
        rank: Option<usize>,
    ) -> Vec<FormulaId> {
        let Some(entry) = nonempty_entry(node, key) else {
            return Vec::new();
        };
        match (self.formulas_of(key, entry), rank) {
            (Some(formulas), Some(rank)) if formulas.len() == rank => return formulas,
            (Some(formulas), Some(rank)) => {
                let count = formulas.len();
                let message = format!("'{key}' has length {count}, but 'size' has length {rank}");
                let problem = entry.place.problem(message);
                self.error(Code::Rank, problem.hint("give one for each dimension"));
            }
            _ => {}
        }
        vec![self.no_formula(key, entry.place); rank.unwrap_or(1)]
    }

    fn subtype(&mut self, written: WrittenType<'s>) -> Box<Datatype<'s>> {
        Box::new(match written.node.get("subtype") {
            Some(entry) => self.read(entry),
            None => {
                self.report_missing_key("subtype", written);
                unknown(written.place)
            }
        })
    }

    /// An expression or a list of them; `None` for a mapping, which has no length to go by.
    fn formulas_of(&mut self, key: &'static str, entry: &'s Entry) -> Option<Vec<FormulaId>> {
        let items = entry.value.one_or_many().iter();
        let formulas = items.map(|item| self.formula(key, item, entry)).collect();
        (!matches!(entry.value.body, Body::Mapping(_))).then_some(formulas)
    }

    pub(super) fn formula(
        &mut self,
        key: &'static str,
        node: &'s Node,
        holder: &Entry,
    ) -> FormulaId {
        let place = node.place;
        let id = self.no_formula(key, place);
        match node.scalar().map(|text| self.parse(text)) {
            Some(Ok(expr)) => self.formulas[id].expr = Some(expr),
            Some(Err(Refusal::Malformed(fault))) => {
                self.error(Code::BadExpr, place.relocate(fault))
            }
            Some(Err(Refusal::Limit(fault))) => _ = self.limit.get_or_insert(place.relocate(fault)),
            None => self.bad_shape(holder, node, "an expression"),
        }
        id
    }

    fn parse(&mut self, text: &'s str) -> Result<Arc<Expr>, Refusal> {
        if let Some(expr) = self.parsed.get(text) {
            return Ok(expr.clone());
        }
        let expr = Arc::new(Expr::new(text.as_bytes())?);
        self.parsed.insert(text, expr.clone());
        Ok(expr)
    }

    pub(super) fn missing_formula(&mut self, key: &'static str, written: WrittenType) -> FormulaId {
        self.report_missing_key(key, written);
        self.no_formula(key, written.place)
    }

    pub(super) fn no_formula(&mut self, key: &'static str, place: Place) -> FormulaId {
        let expr = None;
        self.formulas.push(Formula { key, place, expr });
        self.formulas.len() - 1
    }

    /// Only one finding with a code is shown at each place. So a second missing key is added to the
    /// message for the first: `needs 'size' and 'subtype'`.
    pub(super) fn report_missing_key(&mut self, key: &str, written: WrittenType) {
        let is_here = |Finding { problem, code, .. }: &&mut Finding| {
            let start = (problem.file, problem.fault.span().start);
            *code == Code::MissingKey && start == (written.place.file, written.place.start)
        };
        let earlier = self.findings.last_mut().filter(is_here);
        let message = match earlier.map(|finding| finding.problem.fault.message()) {
            Some(earlier) if !earlier.contains(&format!("'{key}'")) => {
                let joined = format!("{earlier} and '{key}'");
                self.findings.pop();
                joined
            }
            _ => format!("this {} needs '{key}'", quote(written.name)),
        };
        let mut problem = written.place.problem(message);
        if written.node.get(MERGE_KEY).is_some() {
            problem = problem.hint(MERGE_HINT);
        }
        self.error(Code::MissingKey, problem);
    }

    pub(super) fn bad_shape(&mut self, holder: &Entry, found: &Node, wanted: &str) {
        self.findings.push(holder.misshapen(found, wanted));
    }

    pub(super) fn error(&mut self, code: Code, problem: Problem) {
        self.findings.push(problem.error(code));
    }

    pub(super) fn warn(&mut self, code: Code, problem: Problem) {
        self.findings.push(problem.warning(code));
    }
}

fn unknown<'s>(place: Place) -> Datatype<'s> {
    Datatype {
        name: "",
        place,
        form: TypeForm::Unknown,
    }
}

/// The entry for `key`, unless it holds an empty scalar or an empty list.
fn nonempty_entry<'n>(node: &'n Node, key: &str) -> Option<&'n Entry> {
    let entry = node.get(key)?;
    (!entry.value.is_empty() && !entry.value.one_or_many().is_empty()).then_some(entry)
}

/// The finding for a `kind` that PDI cannot use. It takes only a literal.
fn check_kind(scalar: ScalarType, Formula { place, expr, .. }: &Formula) -> Option<Finding> {
    let (message, hint) = match expr.as_ref()?.integer_literal() {
        Some(..=-1) => {
            let problem = place.problem("a kind cannot be negative");
            return Some(problem.error(Code::BadSize));
        }
        Some(10) if scalar.class == ScalarClass::Float => {
            ("PDI fails on a real of kind 10", "use kind 8 or 16")
        }
        Some(_) => return None,
        None => (
            "PDI takes the default kind unless 'kind' is one integer",
            "write the number itself",
        ),
    };
    Some(place.problem(message).hint(hint).warning(Code::PdiDiffers))
}
