//! The fast path of the scanner: many plain names with the same gap between them.
//!
//! An *entry* is an ordinary name and the gap after it, be that a line end, a comma or ` slots=4`
//! and a line end. Neighbours that differ in one number make a row, whose ids are read in `column`.
//! All other entries are passed on as they stand, in blocks.

use super::column::{ColumnReader, IdColumn, LONGEST_ENTRY};
use super::like_rows::{LikeRows, SHORT_ROW};
use crate::base::lanes::{self, LANES};
use crate::base::text::Span;
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{self, Run, DIGIT_LIMIT};
use crate::hostlist::name::{last_number, trailing_digits, ORDINARY};
use crate::hostlist::sink::{Block, Sink};
use crate::hostlist::term::{Bracket, Term};

/// A text that goes on with entries.
#[derive(Clone, Copy)]
pub(super) struct Entries<'a> {
    pub text: &'a [u8],
    pub gap: &'a [u8],
    /// A name that starts otherwise may deserve a warning, so it is left to the scanner.
    pub need_letters: bool,
}

impl Entries<'_> {
    /// The name of the entry at `start`, if there is one.
    #[inline(always)]
    fn name_at(&self, start: usize) -> Option<Span> {
        let rest = &self.text[start..];
        let length = lanes::count_leading(rest, ORDINARY);
        let has_gap = match self.gap {
            [byte] => rest.get(length) == Some(byte),
            gap => rest[length..].starts_with(gap),
        };
        let fits = length > 0 && length + self.gap.len() <= LONGEST_ENTRY;
        let is_entry = has_gap && fits && (!self.need_letters || rest[0].is_ascii_alphabetic());
        is_entry.then_some(start..start + length)
    }

    /// If `left` and `right` differ in one number at most, where that number is in `left`. For
    /// equal names it is the last number.
    #[inline(always)]
    fn varying_number(&self, left: &Span, right: &Span) -> Option<Span> {
        let (a, b) = (&self.text[left.start..], &self.text[right.start..]);
        let same = lanes::common_prefix(a, b, left.len().min(right.len()));
        if same == left.len() && same == right.len() {
            return last_number(&a[..same]);
        }
        if !(a[same].is_ascii_digit() | b[same].is_ascii_digit()) {
            return None;
        }
        let (a_end, b_end) = (same + digits_at(a, same), same + digits_at(b, same));
        let tail = left.len() - a_end;
        if tail != right.len() - b_end
            || lanes::common_prefix(&a[a_end..], &b[b_end..], tail) < tail
        {
            return None;
        }
        let start = same - trailing_digits(&a[..same]);
        let is_number = |end: usize| (1..=DIGIT_LIMIT).contains(&(end - start));
        (is_number(a_end) && is_number(b_end)).then_some(start..a_end)
    }

    /// The column of the entry at `start`, if that differs only in its number from the entry at
    /// `model`, which has this `column`. The number may have another width, as in `n9` and `n10`.
    #[inline(always)]
    fn column_like(&self, start: usize, model: usize, column: &IdColumn) -> Option<IdColumn> {
        let (entry, model) = (&self.text[start..], &self.text[model..]);
        let head_length = column.number.start;
        if lanes::common_prefix(entry, model, head_length) < head_length {
            return None;
        }
        let number = head_length..head_length + digits_at(entry, head_length);
        let ending = &model[column.number.end..];
        let ending_length = column.entry_length - column.number.end;
        let entry_length = number.end + ending_length;
        let is_like = (1..=DIGIT_LIMIT).contains(&number.len())
            && entry_length <= LONGEST_ENTRY
            && lanes::common_prefix(&entry[number.end..], ending, ending_length) == ending_length;
        is_like.then_some(IdColumn {
            entry_length,
            number,
        })
    }

    /// Whether the entry at `start` differs from the one at `model` only in digits, and not after
    /// this `column`. That is how the rows of one rack after another start: `r17n1`, then `r18n1`.
    #[inline(always)]
    fn has_other_digits(&self, start: usize, model: usize, column: &IdColumn) -> bool {
        let vector = |at: usize| self.text.get(at..)?.first_chunk();
        (0..column.entry_length).step_by(LANES).all(|at| {
            let (Some(entry), Some(model)) = (vector(start + at), vector(model + at)) else {
                return false;
            };
            let digits =
                lanes::in_class(entry, &lanes::DIGITS) & lanes::in_class(model, &lanes::DIGITS);
            let may_differ = (digits & !lanes::bits_from(at, column.number.end))
                | lanes::bits_from(at, column.entry_length);
            lanes::equal(entry, model) | may_differ == u16::MAX
        })
    }

    /// Gives `sink` the `count` entries in `span`.
    #[inline]
    fn emit_names(&self, span: Span, count: usize, sink: &mut dyn Sink) -> Flow {
        let (text, gap) = (&self.text[span], self.gap);
        match count {
            0 => Ok(()),
            1 => sink.term(&Term::name(&text[..text.len() - gap.len()])),
            _ => sink.block(Block::of_names(text, gap, count)),
        }
    }
}

/// The length of the run of digits at `offset`, found without a branch for each.
#[inline(always)]
fn digits_at(text: &[u8], offset: usize) -> usize {
    lanes::count_leading(&text[offset..], lanes::DIGITS)
}

#[derive(Default)]
pub(super) struct BulkScanner {
    /// It is made for the first row, since most scanners never read one.
    columns: Option<ColumnReader>,
    pub like_rows: LikeRows,
}

impl BulkScanner {
    /// Gives `sink` the entries from `at` on, and returns where they end.
    #[inline(never)]
    pub fn scan(&mut self, entries: Entries, mut at: usize, sink: &mut dyn Sink) -> Flow<usize> {
        while let Some(mut name) = entries.name_at(at) {
            let mut count = 0;
            at = loop {
                let end = name.end + entries.gap.len();
                let next = entries
                    .name_at(end)
                    .filter(|_| count + 1 < Block::MOST_TERMS);
                let Some(next) = next else {
                    entries.emit_names(at..end, count + 1, sink)?;
                    break end;
                };
                if let Some(number) = entries.varying_number(&name, &next) {
                    entries.emit_names(at..name.start, count, sink)?;
                    let entry_length = end - name.start;
                    break self.scan_rows(
                        &entries,
                        name.start,
                        &IdColumn {
                            entry_length,
                            number,
                        },
                        sink,
                    )?;
                }
                name = next;
                count += 1;
            };
        }
        Ok(at)
    }

    /// Gives `sink` the row whose first entry is at `start` and has this `column`, and the rows
    /// after it that start alike. Returns where they end.
    #[inline(never)]
    fn scan_rows(
        &mut self,
        entries: &Entries,
        mut start: usize,
        column: &IdColumn,
        sink: &mut dyn Sink,
    ) -> Flow<usize> {
        let text = entries.text;
        let ids = self.columns.get_or_insert_with(ColumnReader::default);
        loop {
            let name = &text[start..][..column.entry_length - entries.gap.len()];
            let (head, tail) = (&name[..column.number.start], &name[column.number.end..]);
            let (mut end, mut next) = (start, Some(column.clone()));
            ids.clear();
            while let Some(next_column) = next {
                if ids.is_full() {
                    sink.term(&Term::new(head, Bracket::only(ids.runs(), tail)))?;
                    ids.clear();
                }
                end += ids.read(&text[end..], &next_column);
                next = entries.column_like(end, start, column);
            }
            let row = Term::new(head, Bracket::only(ids.runs(), tail));
            sink.term(&row)?;
            if end - start <= SHORT_ROW * column.entry_length {
                let has_first_width = |run: &Run| id::width(run.first) == column.number.len();
                if ids.runs().iter().all(has_first_width) {
                    return self
                        .like_rows
                        .scan(text, start..end, column.entry_length, &row, sink);
                }
                return Ok(end);
            }
            if !entries.has_other_digits(end, start, column) {
                return Ok(end);
            }
            start = end;
        }
    }
}
