//! Keeps track of which names in `executables` are missing from `inputfiles`.
//!
//! The clauses of a job are entered from the outside in: first those that it shares with other
//! pieces of a `+`, then its own. Leaving undoes entering, so the next piece starts afresh without
//! the shared clauses being read again.

use std::collections::{BTreeMap, BTreeSet};

use super::subject::{Setting, Subject};
use crate::rsl::tree::{trees, Tree};

type Name<'a> = &'a [u8];

#[derive(Default)]
pub(super) struct Executables<'a> {
    inputs: BTreeSet<Name<'a>>,
    /// Those that are no inputs so far, each with the relation that names it.
    unsent: BTreeMap<Name<'a>, Setting<'a>>,
}

/// What entering some clauses changed.
#[derive(Default)]
pub(super) struct Entered<'a> {
    new_inputs: Vec<Name<'a>>,
    new_unsent: Vec<Name<'a>>,
    no_longer_unsent: Vec<(Name<'a>, Setting<'a>)>,
}

impl<'a> Executables<'a> {
    pub fn enter(
        &mut self,
        subject: Subject<'a>,
        clauses: impl Iterator<Item = Tree<'a>>,
    ) -> Entered<'a> {
        let (mut entered, mut named) = (Entered::default(), Vec::new());
        for clause in clauses {
            subject.each_setting(clause, &mut |setting| match setting.name() {
                "inputfiles" => {
                    names(subject, setting).for_each(|name| self.add_input(name, &mut entered));
                }
                "executables" => named.extend(names(subject, setting).map(|name| (name, setting))),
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

    fn add_input(&mut self, name: Name<'a>, entered: &mut Entered<'a>) {
        if self.inputs.insert(name) {
            entered.new_inputs.push(name);
            (entered.no_longer_unsent).extend(self.unsent.remove_entry(name));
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

    /// The names that the job in hand lacks. Later jobs that lack them too do not get them again.
    pub fn take_unsent(&mut self) -> BTreeMap<Name<'a>, Setting<'a>> {
        std::mem::take(&mut self.unsent)
    }
}

/// Each value that is a string, and the first string of each sequence.
fn names<'a>(subject: Subject<'a>, setting: Setting<'a>) -> impl Iterator<Item = Name<'a>> {
    let values = trees(setting.certain_values().unwrap_or_default());
    let first = |value: Tree| (value.kind.string()).or_else(|| value.descendants.first()?.string());
    values
        .filter_map(first)
        .map(move |name| name.of(subject.text))
}
