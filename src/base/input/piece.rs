//! Whole lines that have been taken out of the reader, to be worked on by another thread.

use std::fs::File;
use std::os::unix::fs::FileExt;

use super::room::aligned;
use super::stream::READ_SIZE;
use crate::base::text::{Position, Source, Span, Text};

/// The room that a block read ahead leaves for the unfinished line before it.
const HEADROOM: usize = 2048;

/// Lines, together with the buffer that holds them.
pub(crate) struct Piece {
    pub(super) buffer: Vec<u8>,
    pub(super) span: Span,
    pub(super) start: Position,
    /// Set while the span holds no lines yet, but the block at this offset of the file.
    pub(super) ahead: Option<u64>,
}

impl Piece {
    pub fn new() -> Self {
        Piece {
            buffer: Vec::new(),
            span: 0..0,
            start: Position::START,
            ahead: None,
        }
    }

    pub fn text<'a>(&'a self, source: Source<'a>) -> Text<'a> {
        Text {
            bytes: &self.buffer[self.span.clone()],
            source,
            start: self.start,
        }
    }

    /// Reads the block at `offset` without the reader, so that threads can read side by side.
    /// [`super::Reader::next_piece`] uses it if it turns out to be the next, and otherwise reads
    /// for itself, which is also how a failure here gets reported.
    pub fn read_ahead(&mut self, file: &File, offset: u64) {
        if self.buffer.len() < 2 * HEADROOM + READ_SIZE {
            self.buffer = vec![0; 2 * HEADROOM + READ_SIZE];
        }
        let start = HEADROOM + aligned(&self.buffer, HEADROOM);
        let block = &mut self.buffer[start..start + READ_SIZE];
        self.span = start..start + file.read_at(block, offset).unwrap_or(0);
        self.ahead = Some(offset);
    }
}
