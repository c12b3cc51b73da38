//! The values that the user gives, before any datatype is applied to them.

use std::collections::BTreeMap;

use bstr::ByteSlice;

use super::expr::eval::{Name, Scope};
use super::expr::name_length;
use super::finding::Speller;
use super::value::{Store, StoredValue, Value, ValueRef};
use crate::base::diag::{Fault, Refusal};
use crate::base::json::JsonScanner;
use crate::base::wording::{escape, quote};
use crate::base::yaml::{self, NESTING_LIMIT};

/// A later value for a name replaces an earlier one.
#[derive(Default)]
pub(crate) struct GivenValues {
    /// One for each file or definition.
    stores: Vec<Store>,
    names: BTreeMap<Vec<u8>, (usize, StoredValue)>,
    speller: Speller,
}

impl GivenValues {
    /// Takes in a `NAME=VALUE`.
    pub fn define(&mut self, definition: &[u8]) -> Result<(), Fault> {
        let Some((name, text)) = definition.split_once_str("=") else {
            let message = format!("a definition is NAME=VALUE, not {}", quote(definition));
            return Err(Fault::new(0..definition.len(), message));
        };
        if name.is_empty() || name_length(name) < name.len() {
            let fault = Fault::at(name_length(name), format!("{} is no name", quote(name)));
            return Err(fault.hint("a name is a letter or _, then letters, digits and _"));
        }
        let mut store = Store::default();
        let node = match text.first() {
            Some(b'[' | b'{' | b'"' | b'\'') => {
                read_document(&mut store, text).map_err(|fault| fault.shifted(name.len() + 1))?
            }
            _ => store.read_plain(text),
        };
        self.names.insert(name.to_vec(), (self.stores.len(), node));
        self.stores.push(store);
        Ok(())
    }

    /// Takes in a YAML or JSON mapping from names to values.
    pub fn load(&mut self, text: &[u8]) -> Result<(), Fault> {
        let mut store = Store::default();
        let root = read_document(&mut store, text)?;
        match store.value_ref(&root).value() {
            Value::Mapping(members) => {
                let index = self.stores.len();
                let entry = |member: ValueRef| (member.key().to_vec(), (index, member.node()));
                self.names.extend(members.iter().map(entry));
            }
            Value::String([]) => {}
            other => {
                let found = other.describe();
                let message = format!("expected a mapping from names to values, not {found}");
                return Err(Fault::at(0, message).hint("write a line NAME: VALUE for each"));
            }
        }
        self.stores.push(store);
        Ok(())
    }

    pub(super) fn value_ref(&self, name: &[u8]) -> Option<ValueRef<'_>> {
        let (store, node) = self.names.get(name)?;
        self.stores[*store].value_ref(node).present()
    }
}

fn read_document(store: &mut Store, text: &[u8]) -> Result<StoredValue, Fault> {
    match yaml::parse(text, 0) {
        Ok(root) => Ok(store.read_yaml(&root)),
        Err(Refusal::Limit(fault)) => Err(fault),
        // Some JSON is not YAML to libyaml: a surrogate pair, say, or a very long key.
        Err(Refusal::Malformed(fault)) => read_json_document(store, text).ok_or(fault),
    }
}

fn read_json_document(store: &mut Store, text: &[u8]) -> Option<StoredValue> {
    let mut scanner = JsonScanner::new(text, NESTING_LIMIT);
    store.start_json(text);
    let root = store.read_json(&mut scanner).ok()?;
    scanner.finish().is_ok().then_some(root)
}

impl Scope for GivenValues {
    fn get(&self, name: Name) -> Result<Option<ValueRef<'_>>, &str> {
        Ok(self.value_ref(name.text))
    }

    fn hint_if_missing(&self, name: &[u8]) -> String {
        let others = self.names.keys().filter(|other| *other != name);
        let nearest = self
            .speller
            .suggest(name, others.flat_map(|other| other.to_str()));
        let define = format!("give it one with -D {}=VALUE", escape(name));
        nearest.map_or(define.clone(), |nearest| format!("{define}, or {nearest}"))
    }
}
