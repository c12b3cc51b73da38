//! Values that come from one JSON line after another, for expressions that are parsed once.

mod skeleton;

use std::collections::BTreeMap;

use self::skeleton::Skeleton;
use super::expr::eval::{Name, Scope};
use super::expr::Expr;
use super::fit::{fit, TypedValues};
use super::value::{Store, StoredValue, ValueRef};
use crate::base::diag::Fault;
use crate::base::json::JsonScanner;
use crate::base::wording::escape;
use crate::base::yaml::NESTING_LIMIT;

/// Up to this many names, comparing them one by one is quicker than searching the map.
const FEW: usize = 8;

/// A name that a line may give a value to.
struct NameSlot<'t> {
    name: Vec<u8>,
    /// Its value on a line that does not give one.
    otherwise: Result<Option<ValueRef<'t>>, &'t str>,
}

/// A name that an expression uses and the tree declares.
struct DeclaredSlot {
    slot: usize,
    /// Its number in the tree.
    number: usize,
    /// The slots of the names that its lengths and kinds depend on.
    lengths: Vec<usize>,
}

/// The names whose values are needed from each line. Its other members are only checked to be JSON.
pub(crate) struct WantedNames<'t> {
    typed: &'t TypedValues<'t>,
    slots: Vec<NameSlot<'t>>,
    by_name: BTreeMap<Vec<u8>, usize>,
    declared: Vec<DeclaredSlot>,
}

/// The values of one line. It is reused for the next.
pub(crate) struct LineValues<'r> {
    wanted: &'r WantedNames<'r>,
    /// The values as the line gives them, by slot.
    found: Vec<Option<StoredValue>>,
    store: Store,
    /// The values of the declared names, converted to their datatypes.
    fitted: Vec<Option<StoredValue>>,
    fitted_store: Store,
    skeleton: Skeleton,
    key: Vec<u8>,
}

impl<'t> WantedNames<'t> {
    /// Prepares `exprs` for evaluation with the lines of this reader.
    pub fn new<'e>(typed: &'t TypedValues<'t>, exprs: impl Iterator<Item = &'e mut Expr>) -> Self {
        let mut wanted = WantedNames {
            typed,
            slots: Vec::new(),
            by_name: BTreeMap::new(),
            declared: Vec::new(),
        };
        exprs.for_each(|expr| expr.bind(|name| wanted.slot_for(name)));
        for slot in 0..wanted.slots.len() {
            if let Some(number) = typed.tree.data_number(&wanted.slots[slot].name) {
                let names = typed.tree.names_in_lengths(number);
                let lengths = names.iter().map(|name| wanted.slot_for(name)).collect();
                wanted.declared.push(DeclaredSlot {
                    slot,
                    number,
                    lengths,
                });
            }
        }
        wanted
    }

    pub fn new_line(&self) -> LineValues<'_> {
        LineValues {
            wanted: self,
            found: vec![None; self.slots.len()],
            store: Store::default(),
            fitted: vec![None; self.slots.len()],
            fitted_store: Store::default(),
            skeleton: Skeleton::default(),
            key: Vec::new(),
        }
    }

    fn slot_for(&mut self, name: &[u8]) -> usize {
        *self.by_name.entry(name.to_vec()).or_insert_with(|| {
            self.slots.push(NameSlot {
                name: name.to_vec(),
                otherwise: self.typed.value_ref(name),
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

impl LineValues<'_> {
    /// Takes the values from `text`, which holds one JSON object.
    #[inline]
    pub fn read(&mut self, text: &[u8]) -> Result<(), Fault> {
        self.store.start_json(text);
        if self
            .skeleton
            .read(text, &mut self.store, &mut self.found)
            .is_none()
        {
            self.read_and_learn(text)?;
        }
        if self.wanted.declared.is_empty() {
            return Ok(());
        }
        self.fit()
            .map_err(|reason| Fault::new(0..text.len(), reason))
    }

    #[inline(always)]
    fn value_ref(&self, slot: usize) -> Result<Option<ValueRef<'_>>, &str> {
        match (&self.fitted[slot], &self.found[slot]) {
            (Some(node), _) => Ok(Some(self.fitted_store.value_ref(node))),
            (None, Some(node)) => Ok(self.store.value_ref(node).present()),
            (None, None) => self.wanted.slots[slot].otherwise,
        }
    }

    /// The plain twin of [`Skeleton::read`]. It also learns the skeleton of the line, for the next
    /// one.
    #[inline(never)]
    fn read_and_learn(&mut self, text: &[u8]) -> Result<(), Fault> {
        self.found.fill(None);
        self.store.start_json(text);
        self.skeleton.start(text);
        let mut scanner = JsonScanner::new(text, NESTING_LIMIT);
        let mut last_end = 0;
        scanner.open_object()?;
        while let Some(key) = scanner.next_key()? {
            let slot = self.wanted.find(key.text(&mut self.key));
            let slot = slot.filter(|&slot| self.found[slot].is_none());
            scanner.peek();
            self.skeleton.add(last_end..scanner.offset(), slot);
            let found = slot.map(|slot| &mut self.found[slot]);
            self.store.take_json(&mut scanner, found)?;
            last_end = scanner.offset();
        }
        scanner.finish()?;
        self.skeleton.finish(last_end);
        Ok(())
    }

    fn fit(&mut self) -> Result<(), String> {
        self.fitted_store.clear();
        let untyped = Untyped {
            wanted: self.wanted,
            found: &self.found,
            store: &self.store,
        };
        let tree = self.wanted.typed.tree;
        for declared in &self.wanted.declared {
            let mut slots = [&declared.slot].into_iter().chain(&declared.lengths);
            let is_changed = slots.any(|&slot| self.found[slot].is_some());
            let value = is_changed
                .then(|| untyped.value_ref(declared.slot))
                .flatten();
            let store = &mut self.fitted_store;
            let fitted = value.map(|value| fit(tree, declared.number, value, &untyped, store));
            self.fitted[declared.slot] = fitted.transpose()?;
        }
        Ok(())
    }
}

impl Scope for LineValues<'_> {
    #[inline(always)]
    fn get(&self, name: Name) -> Result<Option<ValueRef<'_>>, &str> {
        self.value_ref(name.slot)
    }

    #[inline(always)]
    fn try_push_as_written(&self, slot: usize, out: &mut Vec<u8>) -> bool {
        matches!(self.value_ref(slot), Ok(Some(value)) if value.try_push_as_written(out))
    }

    fn hint_if_missing(&self, name: &[u8]) -> String {
        let name = escape(name);
        format!("give the line a member \"{name}\", or a default with -D {name}=VALUE")
    }
}

/// A line's values, and the given ones for names that it lacks, before datatypes are applied.
struct Untyped<'l> {
    wanted: &'l WantedNames<'l>,
    found: &'l [Option<StoredValue>],
    store: &'l Store,
}

impl Untyped<'_> {
    fn value_ref(&self, slot: usize) -> Option<ValueRef<'_>> {
        let WantedNames { typed, slots, .. } = self.wanted;
        match &self.found[slot] {
            Some(node) => self.store.value_ref(node).present(),
            None => typed.given.value_ref(&slots[slot].name),
        }
    }
}

impl Scope for Untyped<'_> {
    fn get(&self, name: Name) -> Result<Option<ValueRef<'_>>, &str> {
        let slot = self.wanted.find(name.text);
        Ok(slot.and_then(|slot| self.value_ref(slot)))
    }

    fn hint_if_missing(&self, _: &[u8]) -> String {
        // A length that cannot be computed is passed over in silence.
        String::new()
    }
}
