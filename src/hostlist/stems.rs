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
    pub fn has_places(&self) -> bool {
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
        self.head.clear();
        self.head.extend_from_slice(stem.head);
        self.runs.clear();
        let mut flush = |this: &mut Self| {
            let head = &this.head[..];
            let flow = match this.runs.is_empty() {
                true => Ok(()),
                false => visit(Stem { head, ..stem }, &this.runs),
            };
            this.runs.clear();
            flow
        };
        let size = POWERS[stem.digits];
        let (mut ids, mut spelt) = (0..0, None);
        for &Run { mut first, last } in runs {
            while first <= last {
                if !ids.contains(&first) {
                    flush(self)?;
                    let earlier = first / size;
                    ids = earlier * size..(earlier + 1) * size;
                    match spelt.replace(earlier) {
                        Some(old) => change_id(&mut self.head, stem.head, old, earlier),
                        None => insert_id(&mut self.head, stem.head, earlier),
                    }
                }
                self.runs.push(Run {
                    first: first - ids.start,
                    last: last.min(ids.end - 1) - ids.start,
                });
                first = ids.end;
            }
        }
        flush(self)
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
