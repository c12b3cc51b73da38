//! Finds the bytes of a buffer that no member covers, and those that two members cover.

use std::collections::BTreeMap;

use super::LayoutField;

/// The offset and length of each longest run of `buffersize` bytes that no field covers.
pub(super) fn holes(fields: &[LayoutField], buffersize: u64) -> Vec<(u64, u64)> {
    let filled = fields.iter().filter(|field| field.layout.buffersize > 0);
    let mut spans: Vec<_> = filled.map(|field| (field.disp, field.end())).collect();
    spans.sort_unstable();
    let (mut holes, mut covered) = (Vec::new(), 0);
    for (start, end) in spans.into_iter().chain([(buffersize, buffersize)]) {
        if start > covered {
            holes.push((covered, start - covered));
        }
        covered = covered.max(end);
    }
    holes
}

/// The bytes that members have taken, as runs that do not overlap: the end of each by its start.
#[derive(Default)]
pub(super) struct CoveredBytes(BTreeMap<u64, u64>);

impl CoveredBytes {
    /// Takes the bytes from `start` to `end`, and gives the first that was taken already.
    pub fn take(&mut self, start: u64, end: u64) -> Option<u64> {
        if start == end {
            return None;
        }
        let (mut first_shared, mut merged) = (None, start..end);
        while let Some((&from, &to)) = self.0.range(..end).next_back().filter(|run| *run.1 > start)
        {
            first_shared = Some(from.max(start));
            merged = merged.start.min(from)..merged.end.max(to);
            self.0.remove(&from);
        }
        self.0.insert(merged.start, merged.end);
        first_shared
    }
}
