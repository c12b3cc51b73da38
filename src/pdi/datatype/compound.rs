//! Reading the datatypes that have members: structs, records and tuples.

use std::collections::HashMap;

use super::read::{DatatypeReader, WrittenType};
use super::{Compound, Datatype, FormulaId, Member, TypeForm};
use crate::base::wording::quote;
use crate::base::yaml::{split_repeats, Body, Entry, Node, SplitEntries};
use crate::pdi::finding::Code;

impl<'s> DatatypeReader<'_, 's> {
    pub(super) fn structure(&mut self, written: WrittenType<'s>) -> TypeForm<'s> {
        let (entries, is_incomplete) = match written.node.get("members") {
            Some(holder) if !holder.value.is_empty() => self.ordered_entries(holder),
            _ => (Vec::new(), false),
        };
        for Entry { key, place, .. } in split_repeats(entries.iter().copied()).repeats {
            let problem = place.problem(format!("a second member is named {}", quote(key)));
            self.warn(Code::DuplicateKey, problem.hint("rename one of them"));
        }
        if entries.is_empty() && !is_incomplete {
            self.warn_of_no_members(written);
        }
        let members = entries.into_iter().map(|entry| Member {
            name: &entry.key,
            disp: None,
            datatype: self.read(entry),
        });
        named_members(None, members.collect(), is_incomplete)
    }

    /// The entries of a list of one-key mappings, and whether there was anything else.
    fn ordered_entries(&mut self, holder: &'s Entry) -> (Vec<&'s Entry>, bool) {
        let Body::List(items) = &holder.value.body else {
            self.bad_shape(holder, &holder.value, "a list of '- NAME: DATATYPE'");
            return (Vec::new(), true);
        };
        let single = items.iter().filter(|item| item.entries().len() == 1);
        let entries: Vec<&Entry> = single.flat_map(|item| item.entries()).collect();
        let is_incomplete = entries.len() < items.len();
        if is_incomplete {
            let problem = holder
                .place
                .problem("each item of 'members' needs exactly one key");
            let hint = "write '- NAME: DATATYPE', and indent a datatype's keys further than NAME";
            self.error(Code::BadShape, problem.hint(hint));
        }
        (entries, is_incomplete)
    }

    pub(super) fn record(&mut self, written: WrittenType<'s>) -> TypeForm<'s> {
        let buffersize = self.required("buffersize", written);
        let holder = written.node.get("members");
        let Some(holder) = holder.filter(|holder| !holder.value.is_empty()) else {
            return named_members(Some(buffersize), Vec::new(), false);
        };
        let is_incomplete = !matches!(holder.value.body, Body::Mapping(_));
        if is_incomplete {
            self.bad_shape(holder, &holder.value, "a mapping from names to datatypes");
        }
        let SplitEntries { firsts, repeats } = split_repeats(holder.value.entries());
        self.findings
            .extend(repeats.into_iter().map(Entry::repeated));
        let members = firsts.into_iter().map(|entry| self.record_member(entry));
        named_members(Some(buffersize), members.collect(), is_incomplete)
    }

    fn record_member(&mut self, entry: &'s Entry) -> Member<'s> {
        let datatype = self.datatype(&entry.value, entry, &["disp"]);
        let Datatype { name, place, .. } = datatype;
        let node = &entry.value;
        let disp = match datatype.form {
            TypeForm::Unknown => self.no_formula("disp", place),
            _ => self.required("disp", WrittenType { node, name, place }),
        };
        Member {
            name: &entry.key,
            disp: Some(disp),
            datatype,
        }
    }

    pub(super) fn tuple(&mut self, written: WrittenType<'s>) -> TypeForm<'s> {
        let mut buffersize = self.optional("buffersize", written.node);
        let elements = self.elements(written);
        let mut is_incomplete = elements.is_none();
        let members = elements.unwrap_or_default();
        let is_placed = buffersize.is_some();
        if members.iter().any(|m| m.disp.is_some() != is_placed) {
            let message = "a tuple needs 'buffersize' and a 'disp' in every element, or neither";
            self.error(Code::MissingKey, written.place.problem(message));
            (buffersize, is_incomplete) = (None, true);
        }
        TypeForm::Compound(Compound {
            is_tuple: true,
            buffersize,
            members,
            by_name: HashMap::new(),
            is_incomplete,
        })
    }

    fn elements(&mut self, written: WrittenType<'s>) -> Option<Vec<Member<'s>>> {
        let Some(holder) = written.node.get("elements") else {
            self.report_missing_key("elements", written);
            return None;
        };
        let items = match &holder.value.body {
            Body::List(items) => items.as_slice(),
            _ if holder.value.is_empty() => &[],
            _ => {
                self.bad_shape(holder, &holder.value, "a list of datatypes");
                return None;
            }
        };
        if items.is_empty() {
            self.warn_of_no_members(written);
        }
        Some(
            items
                .iter()
                .map(|item| self.element(item, holder))
                .collect(),
        )
    }

    fn element(&mut self, node: &'s Node, holder: &'s Entry) -> Member<'s> {
        let datatype = self.datatype(node, holder, &["disp"]);
        let disp = match datatype.form {
            TypeForm::Unknown => node
                .get("disp")
                .map(|disp| self.no_formula("disp", disp.place)),
            _ => self.optional("disp", node),
        };
        let name = "";
        Member {
            name,
            disp,
            datatype,
        }
    }

    fn optional(&mut self, key: &'static str, node: &'s Node) -> Option<FormulaId> {
        let entry = node.get(key)?;
        Some(self.formula(key, &entry.value, entry))
    }

    fn required(&mut self, key: &'static str, written: WrittenType<'s>) -> FormulaId {
        let formula = self.optional(key, written.node);
        formula.unwrap_or_else(|| self.missing_formula(key, written))
    }

    fn warn_of_no_members(&mut self, WrittenType { name, place, .. }: WrittenType) {
        let problem = place.problem(format!("PDI fails on a {name} that has no members"));
        self.warn(Code::PdiDiffers, problem.hint("give it at least one"));
    }
}

fn named_members(
    buffersize: Option<FormulaId>,
    members: Vec<Member>,
    is_incomplete: bool,
) -> TypeForm {
    let numbered = members.iter().enumerate().rev();
    let by_name = numbered.map(|(index, member)| (member.name.as_bytes(), index));
    TypeForm::Compound(Compound {
        is_tuple: false,
        buffersize,
        by_name: by_name.collect(),
        members,
        is_incomplete,
    })
}
