//! Hosts in their order, which can be replayed whole or from any position.

use std::ops::Range;

use super::flow::{check_size, Flow};
use super::id::Run;
use super::sink::{NameBlock, Sink};
use super::term::{Group, Term};
use super::tree::{forget, slice, Memo, Node, Tree, BRANCH_RUNS};
use super::walk::{overlaps, Walker};

/// How many names a [`Cursor`] spells out at a time.
const CURSOR_NAMES: u64 = 512;

/// A term, or a block of names.
#[derive(Clone, Debug)]
struct Entry {
    /// The position of its first host, or `u64::MAX` if that is too large.
    position: u64,
    /// In `List::texts`: the head and the tails of a term, or the text and the gap of a block.
    texts: [Range<u32>; 2],
    /// In `List::runs`. A name and a block have none.
    runs: Range<u32>,
    step: u64,
    rest: Node,
    /// How many names a block has; 0 for a term.
    names: u32,
}

/// Holds terms as they come, so nothing is enumerated.
#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    entries: Vec<Entry>,
    texts: Vec<u8>,
    runs: Vec<Run>,
    tree: Tree,
    copies: Memo<Node, Node>,
    count: u128,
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
        self.tree.clear();
        self.count = 0;
    }

    pub fn replay(&self, sink: &mut dyn Sink) -> Flow {
        self.entries.iter().try_for_each(|entry| match entry.names {
            0 => sink.term(&self.term_of(entry)),
            _ => sink.names(self.block_of(entry)),
        })
    }

    /// Replays the hosts at `positions`, which lie within the list.
    pub fn replay_part(
        &self,
        positions: Range<u64>,
        walker: &mut Walker,
        sink: &mut dyn Sink,
    ) -> Flow {
        for (entry, within) in overlaps(&self.entries, |entry| entry.position, positions) {
            if entry.names == 0 {
                walker.part(&self.term_of(entry), within, &mut |term| sink.term(term))?;
            } else if within == (0..entry.names.into()) {
                sink.names(self.block_of(entry))?;
            } else {
                let names = self.block_of(entry).iter().take(within.end as usize);
                (names.skip(within.start as usize))
                    .try_for_each(|name| sink.term(&Term::name(name)))?;
            }
        }
        Ok(())
    }

    /// Where `name` first occurs. This looks at every entry up to there.
    pub fn position(&self, name: &[u8]) -> Option<u128> {
        self.entries.iter().find_map(|entry| {
            let within = match entry.names {
                0 => self.term_of(entry).position(name)?,
                _ => self.block_of(entry).iter().position(|held| held == name)? as u128,
            };
            Some(within.saturating_add(entry.position.into()))
        })
    }

    #[inline]
    fn term_of(&self, entry: &Entry) -> Term<'_> {
        let group = Group {
            runs: slice(&self.runs, &entry.runs),
            step: entry.step,
            tails: slice(&self.texts, &entry.texts[1]),
            rest: entry.rest,
            tree: &self.tree,
        };
        Term {
            head: slice(&self.texts, &entry.texts[0]),
            group: (!group.runs.is_empty()).then_some(group),
        }
    }

    fn block_of(&self, entry: &Entry) -> NameBlock<'_> {
        NameBlock {
            text: slice(&self.texts, &entry.texts[0]),
            gap: slice(&self.texts, &entry.texts[1]),
            count: entry.names as usize,
        }
    }

    /// An entry for a name, with these texts.
    #[inline]
    fn new_entry(&mut self, first: &[u8], second: &[u8]) -> Flow<Entry> {
        let held = size_of_val(&self.entries[..]) + size_of_val(&self.runs[..]) + self.texts.len();
        check_size(held + self.tree.size() + first.len() + second.len())?;
        Ok(Entry {
            position: 0,
            texts: [first, second].map(|text| append(&mut self.texts, text)),
            runs: 0..0,
            step: 1,
            rest: Node::END,
            names: 0,
        })
    }

    #[inline]
    fn push(&mut self, entry: Entry, hosts: u128) {
        let position = u64::try_from(self.count).unwrap_or(u64::MAX);
        self.entries.push(Entry { position, ..entry });
        self.count = self.count.saturating_add(hosts);
    }
}

#[inline]
fn append<T: Copy>(held: &mut Vec<T>, items: &[T]) -> Range<u32> {
    let start = held.len() as u32;
    held.extend_from_slice(items);
    start..held.len() as u32
}

impl Sink for List {
    #[inline]
    fn term(&mut self, term: &Term) -> Flow {
        let Some(group) = &term.group else {
            let entry = self.new_entry(term.head, b"")?;
            self.push(entry, 1);
            return Ok(());
        };
        let mut entry = self.new_entry(term.head, group.tails)?;
        check_size(size_of_val(group.runs))?;
        entry.step = group.step;
        if group.rest != Node::END {
            forget(&mut self.copies);
            entry.rest = self.tree.copy(group.tree, group.rest, &mut self.copies)?;
        }
        for runs in group.runs.chunks(BRANCH_RUNS) {
            entry.runs = append(&mut self.runs, runs);
            self.push(entry.clone(), Group { runs, ..*group }.count());
        }
        Ok(())
    }

    fn names(&mut self, block: NameBlock) -> Flow {
        let entry = self.new_entry(block.text, block.gap)?;
        let names = block.count as u32;
        self.push(Entry { names, ..entry }, names.into());
        Ok(())
    }
}

/// Goes through a list name by name.
#[derive(Default)]
pub(crate) struct Cursor {
    walkers: [Walker; 2],
    /// Some names, each with a newline, and the offset of the next.
    spelt: Vec<u8>,
    offset: usize,
    /// The position of the first name that has not been spelt.
    position: u64,
}

impl Cursor {
    pub fn next(&mut self, list: &List) -> Option<&[u8]> {
        if self.offset == self.spelt.len() {
            let count = u64::try_from(list.count()).unwrap_or(u64::MAX);
            let end = count.min(self.position.saturating_add(CURSOR_NAMES));
            let [parts, names] = &mut self.walkers;
            self.spelt.clear();
            let mut spell = |term: &Term| {
                names.names(term, &mut |name| {
                    self.spelt.extend_from_slice(name);
                    self.spelt.push(b'\n');
                    Ok(())
                })
            };
            list.replay_part(self.position..end, parts, &mut spell)
                .ok()?;
            (self.offset, self.position) = (0, end);
        }
        let rest = &self.spelt[self.offset..];
        let length = memchr::memchr(b'\n', rest)?;
        self.offset += length + 1;
        Some(&rest[..length])
    }
}
