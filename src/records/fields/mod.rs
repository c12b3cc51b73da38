//! Finding a field of a record by its name, and listing the items that tests look at.
//!
//! A *name* is what the query asks for, such as `timelimit`. A *key* is how a record labels a
//! value, such as `TIME_LIMIT`. The names are known before any record is read, so each key that one
//! of them could need gets a *slot*, and one pass over a record fills the slots.

mod datum;
mod field;
mod items;
mod keys;
mod lookup;
mod name;
mod path;
mod record;
mod resources;
mod slots;
mod states;

pub(super) use self::datum::Datum;
pub(super) use self::field::{Field, FieldId, Fields};
pub(super) use self::items::{is_opaque_object, stamp, ItemScratch};
pub(super) use self::keys::KeyId;
pub(super) use self::lookup::FieldLookup;
pub(super) use self::name::FieldTraits;
pub(super) use self::path::{any_within, member, PathScratch};
pub(super) use self::record::{CellPart, CellRisk, Record, ValuePlace};
pub(super) use self::slots::Slots;
