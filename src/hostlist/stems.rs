//! Spells out all but the last number of a family, for those who print or compare text.

use super::run::{insert_id, last_number, Family, Flow, Run, PLACE};
use crate::base::decimal::POWERS;

/// The text round a number of so many digits. A name without a number is all head.
#[derive(Clone, Copy)]
pub(super) struct Stem<'a> {
    pub head: &'a [u8],
    pub digits: usize,
    pub tail: &'a [u8],
}

impl<'a> Stem<'a> {
    /// Cuts a name or a family at its last number.
    #[inline]
    pub fn of(text: &'a [u8]) -> Self {
        let number = last_number(text).unwrap_or(text.len()..text.len());
        Stem {
            head: &text[..number.start],
            digits: number.len(),
            tail: &text[number.end..],
        }
    }

    /// For the stem of a family: whether earlier numbers are part of the id too.
    #[inline]
    fn has_places(&self) -> bool {
        self.digits > 0 && self.head.contains(&PLACE)
    }
}

/// Storage for [`Stems::each`].
#[derive(Default)]
pub(super) struct Stems {
    head: Vec<u8>,
    runs: Vec<Run>,
}

impl Stems {
    /// Calls `visit` for each stretch of hosts that differ only in their last number, with the
    /// runs of that number.
    #[inline]
    pub fn each(
        &mut self,
        family: Family,
        runs: &[Run],
        mut visit: impl FnMut(Stem, &[Run]) -> Flow,
    ) -> Flow {
        let stem = Stem::of(family);
        if !stem.has_places() {
            return visit(stem, runs);
        }
        let size = POWERS[stem.digits];
        let mut earlier = runs[0].first / size;
        stem.head.clone_into(&mut self.head);
        insert_id(&mut self.head, stem.head, earlier);
        self.runs.clear();
        for &Run { mut first, last } in runs {
            while first <= last {
                if first.wrapping_sub(earlier * size) >= size {
                    let head = &self.head;
                    visit(Stem { head, ..stem }, &self.runs)?;
                    self.runs.clear();
                    change_id(&mut self.head, stem.head, earlier, first / size);
                    earlier = first / size;
                }
                let base = earlier * size;
                self.runs.push(Run {
                    first: first - base,
                    last: (last - base).min(size - 1),
                });
                first = base + size;
            }
        }
        let head = &self.head;
        visit(Stem { head, ..stem }, &self.runs)
    }
}

/// Like [`insert_id`] for a name that has the `old` id, of which most digits usually stay.
#[inline]
fn change_id(name: &mut [u8], family: Family, mut old: u64, mut new: u64) {
    let places = name.iter_mut().zip(family).rev();
    for (byte, _) in places.filter(|(_, &pattern)| pattern == PLACE) {
        *byte = b'0' + (new % 10) as u8;
        (old, new) = (old / 10, new / 10);
        if old == new {
            break;
        }
    }
}
