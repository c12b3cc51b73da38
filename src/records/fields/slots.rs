//! The pass over a record, which notes where the value of each wanted key is.

use super::keys::{KeyId, KeyMatch, WantedKeys};
use super::name::Likeness;
use super::record::ValuePlace;
use crate::base::json::{JsonError, JsonScanner, JsonSpan, JsonValue, KnownKey};

/// The keys of this many members are remembered from one JSON object to the next.
const REMEMBERED: usize = 256;

#[derive(Clone, Copy)]
struct Slot {
    place: ValuePlace,
    likeness: Likeness,
}

/// What one record has for each wanted key.
pub(crate) struct Slots<'f> {
    pub keys: &'f WantedKeys,
    slots: Vec<Option<Slot>>,
    /// For each member of the previous JSON object: its key, and the slot that it fills, if any.
    /// The next object most likely has the same keys in the same order.
    last_keys: Vec<Option<(KnownKey, Option<KeyMatch>)>>,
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
    pub fn get(&self, key: KeyId) -> Option<ValuePlace> {
        Some(self.slots[key]?.place)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.slots.fill(None);
    }

    /// Takes note of the record's next key.
    #[inline]
    pub fn note(&mut self, key: &[u8], place: ValuePlace) {
        for key_match in self.keys.matches_for(key) {
            fill(&mut self.slots, key_match, place);
        }
    }

    /// Fills the slots from the object that `scanner` is about to read in `text`, and returns its
    /// end.
    pub fn note_object(
        &mut self,
        mut scanner: JsonScanner,
        text: &[u8],
    ) -> Result<usize, JsonError> {
        self.clear();
        scanner.open_object()?;
        let mut index = 0;
        loop {
            while let Some(Some((known, key_match))) = self.last_keys.get(index) {
                if !scanner.try_take_key(known) {
                    break;
                }
                let span = scanner.value_span()?;
                if let Some(key_match) = *key_match {
                    fill(&mut self.slots, key_match, ValuePlace::Json(span));
                }
                index += 1;
            }
            let start = scanner.offset();
            let Some(key) = scanner.next_key()? else {
                return Ok(scanner.offset());
            };
            // This skips the white space before the value, so that it is remembered with the key.
            scanner.peek();
            let taken = &text[start..scanner.offset()];
            self.note_new_key(index, taken, key, scanner.value_span()?);
            index += 1;
        }
    }

    #[inline(never)]
    fn note_new_key(&mut self, index: usize, taken: &[u8], key: JsonValue, value: JsonSpan) {
        let (mut last_match, mut count) = (None, 0);
        for key_match in self.keys.matches_for(key.text(&mut self.decoded_key)) {
            fill(&mut self.slots, key_match, ValuePlace::Json(value));
            (last_match, count) = (Some(key_match), count + 1);
        }
        if let Some(last_key) = self.last_keys.get_mut(index).filter(|_| count <= 1) {
            *last_key = KnownKey::new(taken).map(|known| (known, last_match));
        }
    }
}

/// Fills a slot, unless an earlier key matched at least as well.
#[inline]
fn fill(slots: &mut [Option<Slot>], KeyMatch { id, likeness }: KeyMatch, place: ValuePlace) {
    if slots[id].map_or(true, |slot| likeness < slot.likeness) {
        slots[id] = Some(Slot { place, likeness });
    }
}
