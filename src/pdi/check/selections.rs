//! Compares the selections of `decl_hdf5` and `decl_netcdf` with the rank of what they select from.

use std::collections::HashMap;

use crate::base::wording::{did_you_mean, quote};
use crate::base::yaml::{address, Body, Entry, Node};
use crate::pdi::datatype::{Datatype, TypeForm};
use crate::pdi::finding::{Code, Finding, Problem};
use crate::pdi::plugins::is_vacant;
use crate::pdi::tree::SpecTree;

/// A hint looks at no more of a file's datasets than this.
const COMPARED_NAMES: usize = 100;

pub(super) fn check(tree: &SpecTree, findings: &mut Vec<Finding>) {
    let types = tree.plugin_types.iter();
    let mut selections = Selections {
        tree,
        plugin_types: types.map(|(node, it)| (*node, &it.datatype)).collect(),
        findings,
    };
    for plugin in tree.plugins() {
        for file in plugin.value.one_or_many() {
            match plugin.key.as_str() {
                "decl_hdf5" => selections.hdf5_file(file),
                "decl_netcdf" => selections.netcdf_file(file),
                _ => {}
            }
        }
    }
}

struct Selections<'t, 'f> {
    tree: &'t SpecTree<'t>,
    /// By the address of their nodes.
    plugin_types: HashMap<usize, &'t Datatype<'t>>,
    findings: &'f mut Vec<Finding>,
}

/// The `datasets` or `variables` of one file.
struct Definitions<'t> {
    entries: &'t [Entry],
    by_name: HashMap<&'t str, &'t Entry>,
    /// The keys are regular expressions. If none has a special character, a dataset is defined only
    /// by a key that equals its name.
    are_plain: bool,
}

impl<'t> Definitions<'t> {
    fn new(file: &'t Node, key: &str) -> Self {
        let entries = entries_under(file, key);
        let is_misshapen = |entry: &Entry| entries.is_empty() && !is_vacant(&entry.value);
        Definitions {
            entries,
            by_name: entries
                .iter()
                .rev()
                .map(|it| (it.key.as_str(), it))
                .collect(),
            are_plain: !file.get(key).is_some_and(is_misshapen)
                && entries.iter().all(|entry| is_plain(&entry.key)),
        }
    }

    fn surely_lack(&self, name: &str) -> bool {
        self.are_plain
            && (self.entries.is_empty() || is_plain(name) && !self.by_name.contains_key(name))
    }
}

impl<'t> Selections<'t, '_> {
    fn hdf5_file(&mut self, file: &'t Node) {
        let datasets = Definitions::new(file, "datasets");
        for direction in ["read", "write"] {
            for data in entries_under(file, direction) {
                for operation in data.value.one_or_many() {
                    self.hdf5_operation(
                        operation,
                        &data.key,
                        (direction == "write").then_some(&datasets),
                    );
                }
            }
        }
    }

    /// `datasets` is `None` for a read, since there the HDF5 file says what the datasets are.
    fn hdf5_operation(&mut self, operation: &Node, data: &str, datasets: Option<&Definitions>) {
        if operation.get("attribute").is_some() {
            return;
        }
        if let Some(selection) = operation.get("memory_selection") {
            self.compare(
                lists(selection, ["size", "start"]),
                data,
                self.data_rank(data),
            );
        }
        let (Some(datasets), Some(selection), Some(name)) = (
            datasets,
            operation.get("dataset_selection"),
            scalar_or(operation, "dataset", data),
        ) else {
            return;
        };
        if let Some(dataset) = datasets.by_name.get(name) {
            self.compare(
                lists(selection, ["size", "start"]),
                name,
                self.defined_rank(dataset),
            );
        } else if datasets.surely_lack(name) && lists(selection, ["size"]).next().is_some() {
            let message = format!(
                "'datasets' has no {} to select from; PDI stops",
                quote(name)
            );
            let defined = datasets.entries.iter().take(COMPARED_NAMES);
            let hint = did_you_mean(name.as_bytes(), defined.map(|entry| entry.key.as_str()));
            let hint = hint.unwrap_or_else(|| "give its type and size in 'datasets'".to_owned());
            self.warn(selection.place.problem(message).hint(hint));
        }
    }

    fn netcdf_file(&mut self, file: &'t Node) {
        let variables = Definitions::new(file, "variables").by_name;
        for data in entries_under(file, "write") {
            let name = scalar_or(&data.value, "variable", &data.key);
            let name = name.filter(|name| !name.contains('$'));
            let (Some(name), Some(selection)) = (name, data.value.get("variable_selection")) else {
                continue;
            };
            let variable = variables.get(name).or(variables.get(data.key.as_str()));
            let is_typed = |entry: &&&Entry| self.plugin_types.contains_key(&address(&entry.value));
            let rank = match variable.filter(is_typed) {
                Some(variable) => self.defined_rank(variable),
                None => self.data_rank(&data.key),
            };
            let lists = lists(selection, ["start", "subsize"]);
            let lists = lists.filter(|list| matches!(list.value.body, Body::List(_)));
            self.compare(lists, name, rank);
        }
    }

    fn compare<'e>(
        &mut self,
        lists: impl Iterator<Item = &'e Entry>,
        name: &str,
        rank: Option<usize>,
    ) {
        let Some(rank @ 1..) = rank else { return };
        for list in lists {
            let (key, length, name) = (&list.key, list.value.one_or_many().len(), quote(name));
            if length != rank {
                let message =
                    format!("'{key}' has length {length}, but {name} has rank {rank}; PDI stops");
                self.warn(
                    list.place
                        .problem(message)
                        .hint("give one for each dimension"),
                );
            }
        }
    }

    fn data_rank(&self, name: &str) -> Option<usize> {
        self.rank(&self.tree.data[self.tree.data_number(name.as_bytes())?].datatype)
    }

    fn defined_rank(&self, definition: &Entry) -> Option<usize> {
        self.rank(self.plugin_types.get(&address(&definition.value))?)
    }

    /// The number of dimensions, those of an array's subtype included.
    fn rank(&self, datatype: &Datatype<'t>) -> Option<usize> {
        match self.tree.form_of(datatype) {
            TypeForm::Array(dimensions, subtype) => {
                let first_size = &self.tree.formulas[dimensions.first()?.size];
                first_size.expr.as_ref()?;
                Some(dimensions.len() + self.rank(subtype)?)
            }
            TypeForm::Unknown => None,
            _ => Some(0),
        }
    }

    fn warn(&mut self, problem: Problem) {
        self.findings.push(problem.warning(Code::BadSelection));
    }
}

fn entries_under<'n>(node: &'n Node, key: &str) -> &'n [Entry] {
    node.get(key).map_or(&[], |entry| entry.value.entries())
}

/// The scalar under `key`, or `default` if there is no such key. `None` if it is no scalar.
fn scalar_or<'n>(node: &'n Node, key: &str, default: &'n str) -> Option<&'n str> {
    node.get(key).map_or(Some(default), |it| it.value.scalar())
}

/// The entries of `selection` with these keys that hold one or more expressions.
fn lists<'e, const N: usize>(
    selection: &'e Entry,
    keys: [&'e str; N],
) -> impl Iterator<Item = &'e Entry> {
    let entries = keys.into_iter().filter_map(|key| selection.value.get(key));
    entries.filter(|entry| !is_vacant(&entry.value) && entry.value.entries().is_empty())
}

fn is_plain(name: &str) -> bool {
    name.bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || b"_/".contains(&byte))
}
