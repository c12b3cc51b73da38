//! A list of hosts in their order, which can be replayed whole or from any position.

use std::ops::Range;

use super::check_size;
use crate::hostlist::expr::Expr;
use crate::hostlist::run::{count, Family, Flow, Run, Sink};
use crate::hostlist::slice::{Slice, Window};
use crate::hostlist::Dialect;

/// An entry takes no more runs once it has this many, so a position within it is soon found.
const ENTRY_RUNS: usize = 256;

#[derive(Clone, Debug)]
enum Content {
    /// A part of `List::runs`; the entry's text is their family.
    Runs(Range<u32>),
    /// An index into `List::slices`; the entry's text is an expression.
    Slice(u32),
}

#[derive(Clone, Debug)]
struct Entry {
    /// The position of its first host, if that fits.
    position: u64,
    text: Range<u32>,
    content: Content,
}

/// Holds runs as runs, and other expressions as their text, so nothing is enumerated.
#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    entries: Vec<Entry>,
    texts: Vec<u8>,
    runs: Vec<Run>,
    slices: Vec<(Dialect, Window)>,
    count: u128,
}

fn part<'a, T>(items: &'a [T], range: &Range<u32>) -> &'a [T] {
    &items[range.start as usize..range.end as usize]
}

impl List {
    /// The number of hosts, or `u128::MAX` if there are more.
    pub fn count(&self) -> u128 {
        self.count
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.texts.clear();
        self.runs.clear();
        self.slices.clear();
        self.count = 0;
    }

    pub fn replay(&self, sink: &mut dyn Sink) -> Flow {
        self.entries
            .iter()
            .try_for_each(|entry| match &entry.content {
                Content::Runs(runs) => {
                    sink.runs(part(&self.texts, &entry.text), part(&self.runs, runs))
                }
                Content::Slice(index) => sink.slice(self.slice_of(entry, *index)),
            })
    }

    /// Replays the hosts at `positions`, which lie within a list whose count fits 64 bits.
    pub fn replay_part(&self, positions: Range<u64>, sink: &mut dyn Sink) -> Flow {
        let after = (self.entries).partition_point(|entry| entry.position <= positions.start);
        let entries = &self.entries[after.saturating_sub(1)..];
        let mut window = Window {
            skip: positions.start - entries.first().map_or(0, |entry| entry.position),
            take: (positions.end - positions.start).into(),
        };
        for entry in entries {
            match &entry.content {
                _ if window.take == 0 => break,
                Content::Runs(runs) => {
                    window.pass(part(&self.texts, &entry.text), part(&self.runs, runs), sink)?;
                }
                Content::Slice(index) => {
                    let mut slice = self.slice_of(entry, *index);
                    if let Some((skipped, taken)) = window.advance(slice.window.take as u64) {
                        slice.window.skip += skipped;
                        slice.window.take = taken.into();
                        sink.slice(slice)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn slice_of(&self, entry: &Entry, index: u32) -> Slice<'_> {
        let (dialect, window) = self.slices[index as usize];
        let expr = Expr {
            text: part(&self.texts, &entry.text),
            dialect,
            is_plain: false,
        };
        Slice { expr, window }
    }

    fn add_entry(&mut self, text: &[u8], content: Content) {
        let start = self.texts.len() as u32;
        self.texts.extend_from_slice(text);
        self.entries.push(Entry {
            position: self.count as u64,
            text: start..self.texts.len() as u32,
            content,
        });
    }

    /// The check also keeps every offset within 32 bits.
    fn check_room(&self, more: usize) -> Flow {
        let indexes = size_of_val(&self.entries[..]) + size_of_val(&self.slices[..]);
        check_size(indexes + self.texts.len() + size_of_val(&self.runs[..]) + more)
    }
}

impl Sink for List {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        self.check_room(size_of_val(runs))?;
        let start = self.runs.len() as u32;
        self.runs.extend_from_slice(runs);
        let end = self.runs.len() as u32;
        match self.entries.last_mut() {
            Some(Entry {
                text,
                content: Content::Runs(held),
                ..
            }) if held.len() < ENTRY_RUNS && part(&self.texts, text) == family => held.end = end,
            _ => self.add_entry(family, Content::Runs(start..end)),
        }
        self.count = self.count.saturating_add(count(runs));
        Ok(())
    }

    fn slice(&mut self, slice: Slice) -> Flow {
        if slice.expr.is_plain {
            return slice.each_batch(|family, runs| self.runs(family, runs));
        }
        self.check_room(slice.expr.text.len())?;
        self.add_entry(slice.expr.text, Content::Slice(self.slices.len() as u32));
        self.slices.push((slice.expr.dialect, slice.window));
        self.count = self.count.saturating_add(slice.window.take);
        Ok(())
    }
}
