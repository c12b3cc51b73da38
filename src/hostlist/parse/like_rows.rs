//! The fast path for a row that comes again and again with another head, as the two nodes of each
//! blade do: `b1n[0-1],b2n[0-1]`, or the same name by name.

use crate::base::lanes::{common_prefix, count_leading};
use crate::base::text::Span;
use crate::hostlist::flow::Flow;
use crate::hostlist::name::ORDINARY;
use crate::hostlist::sink::{Block, Sink};
use crate::hostlist::term::Term;

/// A row of no more hosts than this is likely to be followed by others like it.
pub(super) const SHORT_ROW: usize = 8;

#[derive(Default)]
pub(super) struct LikeRows {
    heads: Vec<u8>,
}

impl LikeRows {
    /// Gives `sink` the rows that follow `row`, and differ from it only in having another ordinary
    /// head of the same length that starts with a letter. Returns where they end.
    ///
    /// `row` is regular, and has one group. It was read from `source`, which takes in the gap after
    /// it, and has the head at every multiple of `stride`.
    #[inline(never)]
    pub fn scan(
        &mut self,
        text: &[u8],
        source: Span,
        stride: usize,
        row: &Term,
        sink: &mut dyn Sink,
    ) -> Flow<usize> {
        let (length, head_length) = (source.len(), row.head.len());
        let is_like = |this: &[u8], before: &[u8]| {
            let has = |at: usize, wanted: &[u8], length| {
                common_prefix(&this[at..], wanted, length) == length
            };
            let has_part = |at| {
                (at == 0 || has(at, this, head_length))
                    && has(
                        at + head_length,
                        &before[at + head_length..],
                        stride - head_length,
                    )
            };
            this.len() >= length
                && (0..length).step_by(stride).all(has_part)
                && !has(0, before, head_length)
                && count_leading(this, ORDINARY) >= head_length
                && this[0].is_ascii_alphabetic()
                && !this[head_length - 1].is_ascii_digit()
        };
        let mut at = source.end;
        loop {
            self.heads.clear();
            let mut count = 0;
            while count < Block::MOST_TERMS && is_like(&text[at..], &text[at - length..]) {
                self.heads.extend_from_slice(&text[at..at + head_length]);
                self.heads.push(b'\n');
                (at, count) = (at + length, count + 1);
            }
            if count == 0 {
                return Ok(at);
            }
            let (text, gap, group) = (&self.heads[..], &b"\n"[..], row.group);
            sink.block(Block {
                text,
                gap,
                count,
                group,
            })?;
        }
    }
}
