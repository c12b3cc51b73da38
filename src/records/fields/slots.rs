//! The pass over a record, which notes where the value of each wanted key is.

use super::keys::{Hit, KeyId, WantedKeys};
use super::name::Likeness;
use super::record::Place;
use crate::base::json::{Extent, Flaw, KnownKey, Scanner, Value};

/// The keys of this many members are remembered from one JSON object to the next.
const REMEMBERED: usize = 256;

#[derive(Clone, Copy)]
struct Slot {
    place: Place,
    likeness: Likeness,
}

/// What one record has for each wanted key.
pub(crate) struct Slots<'f> {
    pub keys: &'f WantedKeys,
    slots: Vec<Option<Slot>>,
    /// For each member of the last object, its key and the one slot, if any, that it fills.
    last_keys: Vec<Option<(KnownKey, Option<Hit>)>>,
    decoded_key: Vec<u8>,
}

impl<'f> Slots<'f> {
    pub fn new(keys: &'f WantedKeys) -> Self {
        Slots {
            keys,
            slots: vec![None; keys.count()],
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
        for hit in self.keys.hits(key) {
            fill(&mut self.slots, hit, place);
        }
    }

    /// Notes the members of the object at which `scanner` stands in `text`, and gives its end.
    pub fn note_object(&mut self, mut scanner: Scanner, text: &[u8]) -> Result<usize, Flaw> {
        self.clear();
        scanner.open_object()?;
        let mut index = 0;
        loop {
            while let Some(Some((known, hit))) = self.last_keys.get(index) {
                if !scanner.take_key(known) {
                    break;
                }
                let extent = scanner.extent()?;
                if let Some(hit) = *hit {
                    fill(&mut self.slots, hit, Place::Json(extent));
                }
                index += 1;
            }
            let start = scanner.offset();
            let Some(key) = scanner.next_key()? else {
                return Ok(scanner.offset());
            };
            let taken = &text[start..scanner.offset()];
            self.note_new_key(index, taken, key, scanner.extent()?);
            index += 1;
        }
    }

    #[inline(never)]
    fn note_new_key(&mut self, index: usize, taken: &[u8], key: Value, value: Extent) {
        let (mut last_hit, mut count) = (None, 0);
        for hit in self.keys.hits(key.text(&mut self.decoded_key)) {
            fill(&mut self.slots, hit, Place::Json(value));
            (last_hit, count) = (Some(hit), count + 1);
        }
        if let Some(last_key) = self.last_keys.get_mut(index).filter(|_| count <= 1) {
            *last_key = KnownKey::new(taken).map(|known| (known, last_hit));
        }
    }
}

/// The key that is most like the wanted one wins, and of equals the first.
#[inline]
fn fill(slots: &mut [Option<Slot>], Hit { id, likeness }: Hit, place: Place) {
    if slots[id].map_or(true, |slot| likeness < slot.likeness) {
        slots[id] = Some(Slot { place, likeness });
    }
}
