//! The pass over a record, which notes where the value of each wanted key is.

use super::fields::{Fields, Hit, KeyId};
use crate::base::json::{Extent, Flaw, KnownKey, Scanner, Value};

/// The keys of this many members are remembered from one JSON object to the next.
const REMEMBERED: usize = 256;

/// Where a value is in the text of its record.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Json(Extent),
    Text { start: usize, end: usize },
}

#[derive(Clone, Copy)]
struct Slot {
    place: Place,
    is_exact: bool,
}

/// What one record has for each wanted key.
pub(super) struct Slots<'f> {
    pub fields: &'f Fields,
    slots: Vec<Option<Slot>>,
    /// For each member of the last object, its key and the one slot, if any, that it fills.
    last_keys: Vec<Option<(KnownKey, Option<Hit>)>>,
    decoded_key: Vec<u8>,
}

impl<'f> Slots<'f> {
    pub fn new(fields: &'f Fields) -> Self {
        Slots {
            fields,
            slots: vec![None; fields.key_count()],
            last_keys: vec![None; REMEMBERED],
            decoded_key: Vec::new(),
        }
    }

    #[inline]
    pub fn get(&self, key: KeyId) -> Option<Place> {
        Some(self.slots[key]?.place)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.slots.fill(None);
    }

    /// Takes note of the record's next key.
    #[inline]
    pub fn note(&mut self, key: &[u8], place: Place) {
        for hit in self.fields.hits(key) {
            fill(&mut self.slots, hit, place);
        }
    }

    /// Notes the members of the object at which `scanner` stands in `text`, and gives its end.
    pub fn note_object(&mut self, mut scanner: Scanner, text: &[u8]) -> Result<usize, Flaw> {
        self.clear();
        scanner.open_object()?;
        for index in 0.. {
            match self.last_keys.get(index) {
                Some(Some((known, hit))) if scanner.take_key(known) => {
                    let value = scanner.value()?;
                    if let Some(hit) = *hit {
                        fill(&mut self.slots, hit, Place::Json(value.extent()));
                    }
                }
                _ => {
                    let start = scanner.offset();
                    let Some(key) = scanner.next_key()? else {
                        break;
                    };
                    let taken = &text[start..scanner.offset()];
                    self.note_new_key(index, taken, key, scanner.value()?);
                }
            }
        }
        Ok(scanner.offset())
    }

    fn note_new_key(&mut self, index: usize, taken: &[u8], key: Value, value: Value) {
        let (mut last_hit, mut count) = (None, 0);
        for hit in self.fields.hits(key.text(&mut self.decoded_key)) {
            fill(&mut self.slots, hit, Place::Json(value.extent()));
            (last_hit, count) = (Some(hit), count + 1);
        }
        if let Some(last_key) = self.last_keys.get_mut(index).filter(|_| count <= 1) {
            *last_key = KnownKey::new(taken).map(|known| (known, last_hit));
        }
    }
}

/// The first key of the right case wins, or else the first of any.
#[inline]
fn fill(slots: &mut [Option<Slot>], Hit { id, is_exact }: Hit, place: Place) {
    if slots[id].map_or(true, |slot| is_exact && !slot.is_exact) {
        slots[id] = Some(Slot { place, is_exact });
    }
}
