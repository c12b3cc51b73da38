//! Walks a stored list name by name.

use super::print::{Expander, Printing};
use super::store::List;
use crate::base::output::Writer;

/// The names of a list in order, spelt out a few hundred at a time.
pub(crate) struct Names {
    expander: Expander,
    spelt: Writer<'static>,
    /// The offset in `spelt` of the next name, and the position of the first that is not there.
    offset: usize,
    position: u64,
}

impl Names {
    pub fn new() -> Self {
        Names {
            expander: Expander::terminating(b'\n'),
            spelt: Writer::memory(),
            offset: 0,
            position: 0,
        }
    }

    /// The next name of `list`, whose count has to fit 64 bits.
    pub fn next(&mut self, list: &List) -> Option<&[u8]> {
        if self.offset == self.spelt.buffer().len() {
            let end = (list.count() as u64).min(self.position.saturating_add(512));
            self.spelt.reset();
            let mut printing = Printing(&mut self.expander, &mut self.spelt);
            list.replay_part(self.position..end, &mut printing).ok()?;
            (self.offset, self.position) = (0, end);
        }
        let rest = &self.spelt.buffer()[self.offset..];
        let length = memchr::memchr(b'\n', rest)?;
        self.offset += length + 1;
        Some(&rest[..length])
    }
}
