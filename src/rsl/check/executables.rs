//! Keeps track of which names in `executables` are missing from `inputfiles`.
//!
//! The clauses of a job are entered from the outside in: first those that it shares with other
//! pieces of a `+`, then its own. Leaving undoes entering, so the next piece starts afresh without
//! the shared clauses being read again.

use std::collections::{BTreeMap, BTreeSet};

use super::document::{CheckedDocument, Setting};
use crate::rsl::tree::{subtrees, Subtree};

type FileName<'a> = &'a [u8];

#[derive(Default)]
pub(super) struct Executables<'a> {
    inputs: BTreeSet<FileName<'a>>,
    /// The executables that are not among the inputs so far, each with the relation that names it.
    unsent: BTreeMap<FileName<'a>, Setting<'a>>,
}

/// What entering some clauses changed.
#[derive(Default)]
pub(super) struct Entered<'a> {
    new_inputs: Vec<FileName<'a>>,
    new_unsent: Vec<FileName<'a>>,
    no_longer_unsent: Vec<(FileName<'a>, Setting<'a>)>,
}

impl<'a> Executables<'a> {
    pub fn enter(
        &mut self,
        checked: CheckedDocument<'a>,
        clauses: impl Iterator<Item = Subtree<'a>>,
    ) -> Entered<'a> {
        let (mut entered, mut named) = (Entered::default(), Vec::new());
        for clause in clauses {
            checked.each_setting(clause, &mut |setting| match setting.name() {
                "inputfiles" => {
                    names(checked, setting).for_each(|name| self.add_input(name, &mut entered));
                }
                "executables" => named.extend(names(checked, setting).map(|name| (name, setting))),
                _ => {}
            });
        }
        for (name, setting) in named {
            if !self.inputs.contains(name) && !self.unsent.contains_key(name) {
                self.unsent.insert(name, setting);
                entered.new_unsent.push(name);
            }
        }
        entered
    }

    fn add_input(&mut self, name: FileName<'a>, entered: &mut Entered<'a>) {
        if self.inputs.insert(name) {
            entered.new_inputs.push(name);
            entered
                .no_longer_unsent
                .extend(self.unsent.remove_entry(name));
        }
    }

    pub fn leave(&mut self, entered: Entered<'a>) {
        for name in entered.new_inputs {
            self.inputs.remove(name);
        }
        for name in entered.new_unsent {
            self.unsent.remove(name);
        }
        self.unsent.extend(entered.no_longer_unsent);
    }

    /// Takes the executables that are missing from the inputs of the current job. Each is reported
    /// once, so later jobs that share it do not get it again.
    pub fn take_unsent(&mut self) -> BTreeMap<FileName<'a>, Setting<'a>> {
        std::mem::take(&mut self.unsent)
    }
}

/// Each value that is a string, and the first string of each sequence.
fn names<'a>(
    checked: CheckedDocument<'a>,
    setting: Setting<'a>,
) -> impl Iterator<Item = FileName<'a>> {
    let values = subtrees(setting.certain_values().unwrap_or_default());
    let first = |value: Subtree| {
        value
            .kind
            .string()
            .or_else(|| value.descendants.first()?.string())
    };
    values
        .filter_map(first)
        .map(move |name| name.of(checked.text))
}
