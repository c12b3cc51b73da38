//! Keeps the text of group files. An expression in one is parsed only when its group is needed, and
//! a fault in it must then still be shown at its line.

use std::rc::Rc;

use bstr::ByteSlice;

use crate::base::diag::{Diagnostic, Fault};
use crate::base::text::{Source, Span, Text};

pub(super) struct GroupFile {
    pub name: Vec<u8>,
    pub bytes: Vec<u8>,
}

impl GroupFile {
    pub fn place(&self, fault: Fault) -> Diagnostic {
        fault.within(Text::new(&self.bytes, Source::Named(&self.name)))
    }
}

/// Text that was put together from pieces of a file, such as a line and its continuations. It
/// remembers where each piece came from.
pub(crate) struct TracedText {
    pub text: Vec<u8>,
    file: Rc<GroupFile>,
    /// For each piece, its span in `text` and in the file, where it may have quotes or escapes.
    pieces: Vec<(Span, Span)>,
}

impl TracedText {
    pub(super) fn new(file: &Rc<GroupFile>) -> Self {
        TracedText {
            text: Vec::new(),
            file: file.clone(),
            pieces: Vec::new(),
        }
    }

    /// Appends `piece`, which the file has at `written`.
    pub fn push(&mut self, piece: &[u8], written: Span) {
        let start = self.text.len();
        self.text.extend_from_slice(piece);
        self.pieces.push((start..self.text.len(), written));
    }

    /// Where a `span` of the text is in the file, as nearly as that can be told.
    fn locate(&self, span: Span) -> Span {
        let mut earlier = self.pieces.iter().rev();
        let Some((piece, written)) = earlier.find(|(piece, _)| piece.start <= span.start) else {
            return 0..0;
        };
        let Some(offset) = self.file.bytes[written.clone()].find(&self.text[piece.clone()]) else {
            return written.clone();
        };
        let shift = |at: usize| written.start + offset + at.min(piece.end) - piece.start;
        shift(span.start)..shift(span.end)
    }

    /// New `text` that stands for a `span` of this one. Faults in it are shown at that span.
    pub fn rewritten(&self, span: Span, text: &[u8]) -> TracedText {
        let mut traced = TracedText::new(&self.file);
        traced.push(text, self.locate(span));
        traced
    }

    pub fn place(&self, fault: Fault) -> Diagnostic {
        let span = self.locate(fault.span());
        self.file.place(fault.moved_to(span))
    }
}
