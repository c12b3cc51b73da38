//! The fast path for a row that comes again and again with another head, as the two nodes of each
//! blade do: `b1n[0-1],b2n[0-1]`, or the same name by name.

use crate::base::lanes::{are_equal, count_leading};
use crate::base::text::{push_start, Span};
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
    /// `row` is regular. It was read from `source`, which takes in the gap after it, and has the
    /// head at every multiple of `stride`: once in `b1n[0-1],` and twice in `b1n0,b1n1,`.
    #[inline(never)]
    pub fn scan(
        &mut self,
        text: &[u8],
        source: Span,
        stride: usize,
        row: &Term,
        sink: &mut dyn Sink,
    ) -> Flow<usize> {
        let (model, head_length) = (&text[source.clone()], row.head.len());
        let after_head = &model[head_length..stride];
        let mut previous_head = row.head;
        let mut at = source.end;
        loop {
            self.heads.clear();
            let mut count = 0;
            while let Some(candidate) = text[at..].get(..model.len()) {
                let head = &candidate[..head_length];
                let is_like = are_equal(&candidate[head_length..stride], after_head)
                    && has_later_parts(candidate, model, head, stride)
                    && !are_equal(head, previous_head)
                    && is_plain_head(&text[at..], head_length);
                if !is_like || count == Block::MOST_TERMS {
                    break;
                }
                push_start(&mut self.heads, &text[at..], head_length);
                self.heads.push(b'\n');
                previous_head = head;
                at += model.len();
                count += 1;
            }
            if count == 0 {
                return Ok(at);
            }
            sink.block(Block {
                text: &self.heads,
                gap: b"\n",
                count,
                bracket: row.bracket,
            })?;
        }
    }
}

/// Whether `candidate` has `head` at each later multiple of `stride`, and is like `model` between.
#[inline(always)]
fn has_later_parts(candidate: &[u8], model: &[u8], head: &[u8], stride: usize) -> bool {
    let mut start = stride;
    while start < candidate.len() {
        let (part, wanted) = (&candidate[start..][..stride], &model[start..][..stride]);
        let (its_head, rest) = part.split_at(head.len());
        if !are_equal(its_head, head) || !are_equal(rest, &wanted[head.len()..]) {
            return false;
        }
        start += stride;
    }
    true
}

/// Whether the first `length` bytes of `text` are ordinary, start with a letter, and end with no
/// digit.
#[inline(always)]
fn is_plain_head(text: &[u8], length: usize) -> bool {
    count_leading(text, ORDINARY) >= length
        && text[0].is_ascii_alphabetic()
        && !text[length - 1].is_ascii_digit()
}
