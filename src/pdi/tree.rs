//! A tree's declarations, merged from its files, with all that is wrong with their shape.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::mem;

use super::datatype::read::DatatypeReader;
use super::datatype::{self, Builtins, Datatype, Dimension, Formula, TypeForm};
use super::finding::{Code, Finding, Problem};
use super::plugins::{self, PluginType};
use super::root::SECTIONS;
use super::sources::SourceFiles;
use crate::base::wording::quote;
use crate::base::yaml::{address, split_repeats, Body, Entry, Node, Place};

const DEPTH_LIMIT: usize = 64;

/// An entry of `types`, `metadata` or `data`.
pub(super) struct Declaration<'s> {
    pub name: &'s str,
    /// Where the name is written.
    pub place: Place,
    pub datatype: Datatype<'s>,
    /// A walk over datatypes must not enter a type that reaches itself.
    pub is_cyclic: bool,
    /// For an entry of `types`: its first error. PDI reports that only if something uses the type.
    pub first_error: Option<Problem>,
}

/// The default is the tree that declares nothing.
#[derive(Default)]
pub(crate) struct SpecTree<'s> {
    /// The entries of each of the [`SECTIONS`], less those that are defined again.
    pub(super) sections: [Vec<&'s Entry>; 4],
    pub(super) types: Vec<Declaration<'s>>,
    /// `metadata`, then `data`.
    pub(super) data: Vec<Declaration<'s>>,
    /// The datatypes of plugins, each with the address of its node. Only `--check` reads them.
    pub(super) plugin_types: Vec<(usize, Declaration<'s>)>,
    pub(super) formulas: Vec<Formula>,
    pub(super) builtins: Builtins,
    pub(super) has_mpi: bool,
    /// The findings that need no values, in order.
    pub(super) findings: Vec<Finding>,
    type_numbers: HashMap<&'s [u8], usize>,
    data_numbers: HashMap<&'s [u8], usize>,
    /// How deep each of `types` nests.
    type_depths: Vec<usize>,
}

impl<'s> SpecTree<'s> {
    /// Fails only if a limit is passed.
    pub fn read(sources: &'s SourceFiles) -> Result<SpecTree<'s>, Problem> {
        let mut tree = SpecTree {
            findings: sources.findings.clone(),
            ..SpecTree::default()
        };
        for root in &sources.roots {
            tree.merge(root);
        }
        tree.has_mpi = tree.plugins().iter().any(|plugin| plugin.key == "mpi");
        tree.builtins = Builtins::new(tree.has_mpi);
        tree.drop_redefinitions();
        tree.read_datatypes()?;
        tree.type_numbers = numbers(&tree.types);
        tree.data_numbers = numbers(&tree.data);
        sources.sort(&mut tree.findings);
        Ok(tree)
    }

    /// Adds the datatypes that plugins hold. PDI starts without reading them, so all that is wrong
    /// with them is a warning. Fails only if a limit is passed.
    pub(super) fn read_plugin_types(&mut self, written: &[PluginType<'s>]) -> Result<(), Problem> {
        let mut reader = new_reader(&self.builtins, &self.sections);
        reader.formulas = mem::take(&mut self.formulas);
        for PluginType { entry, other_keys } in written {
            let declaration = declare(entry, other_keys, &mut reader);
            declaration.depth(&self.type_depths)?;
            self.plugin_types.push((address(&entry.value), declaration));
        }
        self.formulas = reader.formulas;
        let as_warning = |finding: Finding| finding.problem.warning(finding.code);
        self.findings
            .extend(reader.findings.into_iter().map(as_warning));
        reader.limit.map_or(Ok(()), Err)
    }

    /// The first thing that PDI would refuse to start with.
    pub fn first_error(&self) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.is_error)
    }

    pub(super) fn plugins(&self) -> &[&'s Entry] {
        let [.., plugins] = &self.sections;
        plugins
    }

    /// The number in `data` of a declared name.
    pub(super) fn data_number(&self, name: &[u8]) -> Option<usize> {
        self.data_numbers.get(name).copied()
    }

    pub(super) fn type_number(&self, name: &[u8]) -> Option<usize> {
        self.type_numbers.get(name).copied()
    }

    /// The form of `datatype`, after following any names from `types`; `Unknown` if those form a
    /// cycle.
    pub(super) fn form_of<'t>(&'t self, datatype: &'t Datatype<'s>) -> &'t TypeForm<'s> {
        match datatype.form {
            TypeForm::Named(number) if self.types[number].is_cyclic => &TypeForm::Unknown,
            TypeForm::Named(number) => self.form_of(&self.types[number].datatype),
            ref form => form,
        }
    }

    /// The names that the array lengths and the kinds of the declaration `number` refer to.
    pub(super) fn names_in_lengths(&self, number: usize) -> BTreeSet<&[u8]> {
        let (mut formulas, mut seen) = (Vec::new(), HashSet::new());
        let mut pending = vec![&self.data[number].datatype];
        while let Some(datatype) = pending.pop() {
            match &datatype.form {
                TypeForm::Scalar(_, kind) => formulas.extend(kind),
                TypeForm::Array(dimensions, subtype) => {
                    formulas.extend(dimensions.iter().map(Dimension::length));
                    pending.push(subtype);
                }
                TypeForm::Compound(compound) => {
                    pending.extend(compound.members.iter().map(|member| &member.datatype));
                }
                TypeForm::Pointer(subtype) => pending.push(subtype),
                TypeForm::Named(used) if seen.insert(used) => {
                    pending.push(&self.types[*used].datatype)
                }
                TypeForm::Named(_) | TypeForm::Unknown => {}
            }
        }
        let exprs = formulas
            .iter()
            .flat_map(|&id: &usize| &self.formulas[id].expr);
        exprs
            .flat_map(|expr| expr.uses())
            .map(|used| used.name)
            .collect()
    }

    fn merge(&mut self, root: &'s Node) {
        let repeats = split_repeats(root.entries()).repeats;
        self.findings
            .extend(repeats.into_iter().map(Entry::repeated));
        for (key, section) in SECTIONS.iter().zip(&mut self.sections) {
            match root.get(key).filter(|entry| !entry.value.is_empty()) {
                Some(entry) if !matches!(entry.value.body, Body::Mapping(_)) => {
                    self.findings
                        .push(entry.misshapen(&entry.value, "a mapping"));
                }
                Some(entry) => section.extend(entry.value.entries()),
                None => {}
            }
        }
        if let Some(entry) = root.get("plugin_path") {
            let mut paths = entry.value.one_or_many().iter();
            let wrong = paths.find(|path| path.scalar().is_none());
            self.findings
                .extend(wrong.map(|path| entry.misshapen(path, "a folder's name")));
        }
    }

    fn drop_redefinitions(&mut self) {
        let [types, metadata, data, plugins] = &mut self.sections;
        let mut refuse = |entry: &Entry, reason: &str| {
            let problem = entry
                .place
                .problem(format!("{} {reason}", quote(&entry.key)));
            let problem = problem.hint("remove or rename this one");
            self.findings.push(problem.error(Code::Redefined));
        };
        types.retain(|entry| {
            let is_builtin = self.builtins.contains(&entry.key);
            if is_builtin {
                refuse(entry, "is a built-in type");
            }
            !is_builtin
        });
        let namespaces: [(&mut [_], _); 3] = [
            (&mut [types], "is already defined in 'types'"),
            (&mut [metadata, data], "is already in 'metadata' or 'data'"),
            (&mut [plugins], "is already in 'plugins'"),
        ];
        for (sections, reason) in namespaces {
            let mut seen = HashSet::new();
            for section in sections {
                let repeats: Vec<&Entry>;
                (**section, repeats) = section.iter().partition(|entry| seen.insert(&entry.key));
                repeats.iter().for_each(|entry| refuse(entry, reason));
            }
        }
    }

    fn read_datatypes(&mut self) -> Result<(), Problem> {
        let [types, metadata, data, _] = &self.sections;
        let mut reader = new_reader(&self.builtins, &self.sections);
        let (mut uses, mut findings) = (Vec::new(), Vec::new());
        for entry in types {
            self.types.push(declare(entry, &[], &mut reader));
            uses.push(mem::take(&mut reader.uses));
            findings.push(mem::take(&mut reader.findings));
        }
        let entries = metadata.iter().chain(data);
        self.data = entries
            .map(|entry| declare(entry, &[], &mut reader))
            .collect();
        reader.limit.map_or(Ok(()), Err)?;
        self.formulas = reader.formulas;
        self.findings.append(&mut reader.findings);

        let order = datatype::finishing_order(&uses);
        let is_cyclic = datatype::cyclic(&uses, &order);
        let is_reached = datatype::reached(&uses, reader.uses);
        for (number, mut findings) in findings.into_iter().enumerate() {
            let declaration = &mut self.types[number];
            declaration.is_cyclic = is_cyclic[number];
            findings.extend(declaration.is_cyclic.then(|| declaration.cycle()));
            let first_error = findings.iter().find(|finding| finding.is_error);
            declaration.first_error = first_error.map(|finding| finding.problem.clone());
            // PDI reads a type only when something uses it.
            for finding in &mut findings {
                finding.is_error &= is_reached[number];
            }
            self.findings.append(&mut findings);
        }
        self.check_depths(&order)
    }

    /// `order` has each type after those that it uses.
    fn check_depths(&mut self, order: &[usize]) -> Result<(), Problem> {
        let mut depths = vec![0; self.types.len()];
        for &number in order {
            let depth = self.types[number].depth(&depths)?;
            if !self.types[number].is_cyclic {
                depths[number] = depth;
            }
        }
        self.type_depths = depths;
        let mut data = self.data.iter();
        data.try_for_each(|declaration| declaration.depth(&self.type_depths).map(drop))
    }
}

impl Declaration<'_> {
    fn cycle(&self) -> Finding {
        let message = format!("the type {} is defined by itself", quote(self.name));
        let hint = "break the cycle; a pointer to byte can stand for a link";
        let problem = self.place.problem(message).hint(hint);
        problem.error(Code::CyclicType)
    }

    fn depth(&self, named: &[usize]) -> Result<usize, Problem> {
        let depth = self.datatype.depth(named);
        if depth > DEPTH_LIMIT {
            let message = format!("{} nests datatypes more than 64 deep", quote(self.name));
            return Err(self.place.problem(message));
        }
        Ok(depth)
    }
}

fn new_reader<'r, 's>(
    builtins: &'r Builtins,
    sections: &[Vec<&'s Entry>; 4],
) -> DatatypeReader<'r, 's> {
    let [types, .., plugins] = sections;
    let mut plugins = plugins.iter().map(|plugin| plugin.key.as_str());
    let foreign_plugin = plugins.find(|&plugin| plugins::names().all(|known| known != plugin));
    let type_names = types.iter().map(|entry| entry.key.as_str()).collect();
    DatatypeReader::new(builtins, type_names, foreign_plugin)
}

fn declare<'s>(
    entry: &'s Entry,
    other_keys: &[&str],
    reader: &mut DatatypeReader<'_, 's>,
) -> Declaration<'s> {
    Declaration {
        name: &entry.key,
        place: entry.place,
        datatype: reader.datatype(&entry.value, entry, other_keys),
        is_cyclic: false,
        first_error: None,
    }
}

fn numbers<'s>(declarations: &[Declaration<'s>]) -> HashMap<&'s [u8], usize> {
    let names = declarations.iter().map(|entry| entry.name.as_bytes());
    names.zip(0..).collect()
}
