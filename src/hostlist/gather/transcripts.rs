//! Sequences of lines, as a tree in which equal beginnings are held once.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use crate::base::diag::Diagnostic;
use crate::base::lanes;
use crate::base::strings::{HashIndex, StringTable};
use crate::hostlist::flow::Flow;

/// The most bytes that are held. With one more line, every offset still fits 32 bits.
const SIZE_LIMIT: usize = 2 << 30;

/// A sequence of lines. Equal sequences have equal numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Transcript(u32);

impl Transcript {
    pub const EMPTY: Transcript = Transcript(0);
}

struct Link {
    earlier: Transcript,
    /// The number of the last line.
    line: u32,
    /// What this transcript last grew into, or `EMPTY`. The next host will most likely say the
    /// same.
    likely_next: Transcript,
}

pub(super) struct Transcripts {
    lines: StringTable,
    /// By the number of the transcript.
    links: Vec<Link>,
    /// Finds a link by `earlier` and `line`.
    index: HashIndex,
    hasher: DefaultHashBuilder,
}

impl Transcripts {
    pub fn new() -> Self {
        let empty = Link {
            earlier: Transcript::EMPTY,
            line: 0,
            likely_next: Transcript::EMPTY,
        };
        Transcripts {
            lines: StringTable::default(),
            links: vec![empty],
            index: HashIndex::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }

    /// `earlier` with one more line.
    #[inline(always)]
    pub fn extend(&mut self, earlier: Transcript, text: &[u8]) -> Flow<Transcript> {
        let likely = self.link(earlier).likely_next;
        if likely != Transcript::EMPTY && lanes::are_equal(self.last_line(likely), text) {
            return Ok(likely);
        }
        let line = self.number_of(text)?;
        self.extend_by_number(earlier, line)
    }

    /// The number of a line, for [`Transcripts::extend_by_number`].
    pub fn number_of(&mut self, text: &[u8]) -> Flow<u32> {
        let line = self.lines.intern(text) as u32;
        self.check_size().map(|()| line)
    }

    pub fn extend_by_number(&mut self, earlier: Transcript, line: u32) -> Flow<Transcript> {
        let (links, new) = (&self.links, self.links.len() as u32);
        let is_wanted = |number: u32| {
            let link = &links[number as usize];
            (link.earlier, link.line) == (earlier, line)
        };
        let hash = self.hasher.hash_one((earlier, line));
        let next = Transcript(self.index.find_or_add(hash, is_wanted, new));
        self.links[earlier.0 as usize].likely_next = next;
        if next.0 == new {
            self.links.push(Link {
                earlier,
                line,
                likely_next: Transcript::EMPTY,
            });
            self.check_size()?;
        }
        Ok(next)
    }

    pub fn lines(&self, mut transcript: Transcript) -> Vec<&[u8]> {
        let mut lines = Vec::new();
        while transcript != Transcript::EMPTY {
            lines.push(self.last_line(transcript));
            transcript = self.link(transcript).earlier;
        }
        lines.reverse();
        lines
    }

    #[inline]
    fn link(&self, transcript: Transcript) -> &Link {
        &self.links[transcript.0 as usize]
    }

    #[inline]
    fn last_line(&self, transcript: Transcript) -> &[u8] {
        self.lines.get(self.link(transcript).line as usize)
    }

    fn check_size(&self) -> Flow {
        if self.lines.size() + size_of_val(&self.links[..]) + self.index.size() <= SIZE_LIMIT {
            return Ok(());
        }
        let message = "too many different answers: holding them takes more than 2 GiB";
        Err(Diagnostic::new(message).into())
    }
}
