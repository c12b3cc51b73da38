//! Values that come from one JSON line after another, for expressions that are parsed once.

mod pattern;

use std::collections::BTreeMap;

use self::pattern::Pattern;
use super::expr::eval::{Name, Scope};
use super::expr::Expr;
use super::fit::{fit, TypedValues};
use super::value::{Item, Node, Store};
use crate::base::diag::Fault;
use crate::base::json::Scanner;
use crate::base::wording::escape;
use crate::base::yaml::NESTING_LIMIT;

/// Up to this many names, comparing them one by one is quicker than searching the map.
const FEW: usize = 8;

/// A name that a line may give a value to.
struct Slot<'t> {
    name: Vec<u8>,
    /// Its value on a line that does not.
    otherwise: Result<Option<Item<'t>>, &'t str>,
}

/// A name that an expression uses and the tree declares.
struct Declared {
    slot: usize,
    /// Its number in the tree.
    number: usize,
    /// The slots of the names that its lengths and kinds depend on.
    lengths: Vec<usize>,
}

/// Knows which members of a line matter. All others are only checked to be JSON.
pub(crate) struct LineReader<'t> {
    typed: &'t TypedValues<'t>,
    slots: Vec<Slot<'t>>,
    by_name: BTreeMap<Vec<u8>, usize>,
    declared: Vec<Declared>,
}

/// The values of one line. It is reused for the next.
pub(crate) struct Line<'r> {
    reader: &'r LineReader<'r>,
    /// The values as the line gives them, by slot.
    found: Vec<Option<Node>>,
    store: Store,
    /// Those that their datatypes have been applied to.
    fitted: Vec<Option<Node>>,
    fitted_store: Store,
    pattern: Pattern,
    key: Vec<u8>,
}

impl<'t> LineReader<'t> {
    /// Prepares `exprs` for evaluation with the lines of this reader.
    pub fn new<'e>(typed: &'t TypedValues<'t>, exprs: impl Iterator<Item = &'e mut Expr>) -> Self {
        let mut reader = LineReader {
            typed,
            slots: Vec::new(),
            by_name: BTreeMap::new(),
            declared: Vec::new(),
        };
        exprs.for_each(|expr| expr.bind(|name| reader.slot_for(name)));
        for slot in 0..reader.slots.len() {
            if let Some(number) = typed.tree.data_number(&reader.slots[slot].name) {
                let names = typed.tree.names_in_lengths(number);
                let lengths = names.iter().map(|name| reader.slot_for(name)).collect();
                reader.declared.push(Declared {
                    slot,
                    number,
                    lengths,
                });
            }
        }
        reader
    }

    pub fn new_line(&self) -> Line<'_> {
        Line {
            reader: self,
            found: vec![None; self.slots.len()],
            store: Store::default(),
            fitted: vec![None; self.slots.len()],
            fitted_store: Store::default(),
            pattern: Pattern::default(),
            key: Vec::new(),
        }
    }

    fn slot_for(&mut self, name: &[u8]) -> usize {
        *self.by_name.entry(name.to_vec()).or_insert_with(|| {
            self.slots.push(Slot {
                name: name.to_vec(),
                otherwise: self.typed.item(name),
            });
            self.slots.len() - 1
        })
    }

    #[inline]
    fn find(&self, name: &[u8]) -> Option<usize> {
        if self.slots.len() > FEW {
            return self.by_name.get(name).copied();
        }
        self.slots.iter().position(|slot| slot.name == name)
    }
}

impl Line<'_> {
    /// Takes the values from `text`, which holds one JSON object.
    #[inline]
    pub fn read(&mut self, text: &[u8]) -> Result<(), Fault> {
        self.store.start_json(text);
        if (self.pattern.read(text, &mut self.store, &mut self.found)).is_none() {
            self.read_and_learn(text)?;
        }
        if self.reader.declared.is_empty() {
            return Ok(());
        }
        self.fit()
            .map_err(|reason| Fault::new(0..text.len(), reason))
    }

    #[inline(always)]
    fn item(&self, slot: usize) -> Result<Option<Item<'_>>, &str> {
        match (&self.fitted[slot], &self.found[slot]) {
            (Some(node), _) => Ok(Some(self.fitted_store.item(node))),
            (None, Some(node)) => Ok(self.store.item(node).present()),
            (None, None) => self.reader.slots[slot].otherwise,
        }
    }

    /// The plain twin of [`Pattern::read`], and what a pattern is learnt from.
    #[inline(never)]
    fn read_and_learn(&mut self, text: &[u8]) -> Result<(), Fault> {
        self.found.fill(None);
        self.store.start_json(text);
        self.pattern.start(text);
        let mut scanner = Scanner::new(text, NESTING_LIMIT);
        let mut last_end = 0;
        scanner.open_object()?;
        while let Some(key) = scanner.next_key()? {
            let slot = self.reader.find(key.text(&mut self.key));
            let slot = slot.filter(|&slot| self.found[slot].is_none());
            scanner.peek();
            self.pattern.add(last_end..scanner.offset(), slot);
            let found = slot.map(|slot| &mut self.found[slot]);
            self.store.take_json(&mut scanner, found)?;
            last_end = scanner.offset();
        }
        scanner.finish()?;
        self.pattern.finish(last_end);
        Ok(())
    }

    fn fit(&mut self) -> Result<(), String> {
        self.fitted_store.clear();
        let untyped = Untyped {
            reader: self.reader,
            found: &self.found,
            store: &self.store,
        };
        let tree = self.reader.typed.tree;
        for declared in &self.reader.declared {
            let mut slots = [&declared.slot].into_iter().chain(&declared.lengths);
            let is_changed = slots.any(|&slot| self.found[slot].is_some());
            let item = is_changed.then(|| untyped.item(declared.slot)).flatten();
            let store = &mut self.fitted_store;
            let fitted = item.map(|item| fit(tree, declared.number, item, &untyped, store));
            self.fitted[declared.slot] = fitted.transpose()?;
        }
        Ok(())
    }
}

impl Scope for Line<'_> {
    #[inline(always)]
    fn get(&self, name: Name) -> Result<Option<Item<'_>>, &str> {
        self.item(name.slot)
    }

    #[inline(always)]
    fn push_as_written(&self, slot: usize, out: &mut Vec<u8>) -> bool {
        matches!(self.item(slot), Ok(Some(item)) if item.push_as_written(out))
    }

    fn hint_if_missing(&self, name: &[u8]) -> String {
        let name = escape(name);
        format!("give the line a member \"{name}\", or a default with -D {name}=VALUE")
    }
}

/// A line's values, and the given ones for names that it lacks, before datatypes are applied.
struct Untyped<'l> {
    reader: &'l LineReader<'l>,
    found: &'l [Option<Node>],
    store: &'l Store,
}

impl Untyped<'_> {
    fn item(&self, slot: usize) -> Option<Item<'_>> {
        match &self.found[slot] {
            Some(node) => self.store.item(node).present(),
            None => self.reader.typed.given.item(&self.reader.slots[slot].name),
        }
    }
}

impl Scope for Untyped<'_> {
    fn get(&self, name: Name) -> Result<Option<Item<'_>>, &str> {
        Ok(self.reader.find(name.text).and_then(|slot| self.item(slot)))
    }

    fn hint_if_missing(&self, _: &[u8]) -> String {
        // A length that cannot be computed is passed over in silence.
        String::new()
    }
}
