//! The *skeleton* of a JSON line is the text between its values: `{"i":`, `,"t":` and `}` for
//! `{"i":7,"t":0.5}`.
//!
//! A line with the same skeleton as the one before has the same keys, so they need not be scanned
//! and looked up again. That halves the work for a line of short values.

use crate::base::diag::Fault;
use crate::base::json::JsonScanner;
use crate::base::text::Span;
use crate::base::yaml::NESTING_LIMIT;
use crate::pdi::value::{window, Store, StoredValue, WINDOW};

/// A skeleton can take ten times the memory of its line, so none is learnt from a longer line.
const LONGEST_LINE: usize = 64 << 10;

/// The text before a value, or after the last.
struct Gap {
    /// Where it is in the line that the skeleton was learnt from.
    start: usize,
    length: usize,
    /// Its first 16 bytes, and a mask that leaves out any beyond its length.
    head: u128,
    mask: u128,
}

#[derive(Default)]
pub(super) struct Skeleton {
    line: Vec<u8>,
    /// The gap before each value, and the slot that the value goes into.
    members: Vec<(Gap, Option<usize>)>,
    /// `None` until a whole line has been learnt.
    closing: Option<Gap>,
}

impl Skeleton {
    /// Starts to learn from `line`.
    pub fn start(&mut self, line: &[u8]) {
        self.line.clear();
        if line.len() <= LONGEST_LINE {
            self.line.extend_from_slice(line);
        }
        self.members.clear();
        self.closing = None;
    }

    /// Learns that `gap` comes before a value for `slot`.
    pub fn add(&mut self, gap: Span, slot: Option<usize>) {
        if self.is_learnable() {
            self.members.push((self.gap(gap), slot));
        }
    }

    /// Learns that the last value ends at `end`.
    pub fn finish(&mut self, end: usize) {
        self.closing = self.is_learnable().then(|| self.gap(end..self.line.len()));
    }

    fn is_learnable(&self) -> bool {
        !self.line.is_empty()
    }

    fn gap(&self, span: Span) -> Gap {
        let unused_bits = 8 * WINDOW.saturating_sub(span.len()) as u32;
        Gap {
            start: span.start,
            length: span.len(),
            head: u128::from_le_bytes(window(&self.line[span])),
            mask: u128::MAX.checked_shr(unused_bits).unwrap_or(0),
        }
    }

    /// Reads the values of `line`, if it is valid and has this skeleton. [`Store::start_json`] must
    /// have been called with the line.
    #[inline(always)]
    pub fn read(
        &self,
        line: &[u8],
        store: &mut Store,
        found: &mut [Option<StoredValue>],
    ) -> Option<()> {
        let closing = self.closing.as_ref()?;
        let mut at = 0;
        for (gap, slot) in &self.members {
            at = self.skip(gap, at, store)?;
            at = match (store.read_simple_json(at), *slot) {
                (Some((_, end)), None) => end,
                (Some((node, end)), Some(slot)) => {
                    found[slot] = Some(node);
                    end
                }
                (None, slot) => {
                    read_any(line, at, store, slot.map(|slot| &mut found[slot])).ok()?
                }
            };
        }
        (self.skip(closing, at, store)? == line.len()).then_some(())
    }

    /// Where `gap` ends, if the line in `store` has it at `at`.
    #[inline(always)]
    fn skip(&self, gap: &Gap, at: usize, store: &Store) -> Option<usize> {
        let window = store.text().get(at..at + WINDOW)?.first_chunk()?;
        let is_there = u128::from_le_bytes(*window) & gap.mask == gap.head
            && (gap.length <= WINDOW
                || store.text()[at..].starts_with(&self.line[gap.start..][..gap.length]));
        is_there.then_some(at + gap.length)
    }
}

/// Reads the value at `at` into `found`, or only checks it, and gives its end.
#[inline(never)]
fn read_any(
    line: &[u8],
    at: usize,
    store: &mut Store,
    found: Option<&mut Option<StoredValue>>,
) -> Result<usize, Fault> {
    let mut scanner = JsonScanner::new(line, NESTING_LIMIT).starting_at(at, 1);
    store.take_json(&mut scanner, found)?;
    Ok(scanner.offset())
}
