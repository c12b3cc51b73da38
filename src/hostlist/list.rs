//! Hosts in their order, which can be replayed whole or from any position.

use std::ops::Range;

use super::flow::{check_size, Flow, Stop};
use super::id::Run;
use super::sink::{Block, Sink};
use super::term::{Bracket, Term};
use super::tree::{append, forget, slice, IdTree, Memo, Node, BRANCH_RUNS};
use super::walk::{overlaps, Walker};
use crate::base::text::push_all;

/// How many names a [`NameCursor`] spells out at a time.
const CURSOR_NAMES: u64 = 512;

/// A term or a block, as offsets into the storage of its list.
#[derive(Clone, Debug)]
struct ListEntry {
    /// The position of its first host, or `u64::MAX` if that is too large.
    position: u64,
    /// In `List::texts`. For a block, this is all its heads with their gaps.
    head: Range<u32>,
    /// In `List::texts`. A block of plain names has no tails, and keeps its gap here.
    tails: Range<u32>,
    /// In `List::runs`. Plain names have none.
    runs: Range<u32>,
    step: u64,
    rest: Node,
    /// How many heads a block has; 0 for a term.
    heads: u32,
}

/// Holds terms as they come, so nothing is enumerated.
#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    entries: Vec<ListEntry>,
    texts: Vec<u8>,
    runs: Vec<Run>,
    tree: IdTree,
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
        self.entries.iter().try_for_each(|entry| match entry.heads {
            0 => sink.term(&self.term_of(entry)),
            _ => sink.block(self.block_of(entry)),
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
            let mut visit = |term: &Term| sink.term(term);
            if entry.heads == 0 {
                walker.part(&self.term_of(entry), within, &mut visit)?;
                continue;
            }
            let block = self.block_of(entry);
            let each = block.hosts_per_term() as u64;
            for (term, start) in block.terms().zip((0..within.end).step_by(each as usize)) {
                let part = within.start.saturating_sub(start)..each.min(within.end - start);
                walker.part(&term, part, &mut visit)?;
            }
        }
        Ok(())
    }

    /// Where `name` first occurs. This looks at every term up to there.
    pub fn position(&self, name: &[u8]) -> Option<u128> {
        let (mut before, mut found) = (0, None);
        let _stopped = self.replay(&mut |term: &Term| {
            found = term.position(name).map(|within| before + within);
            before += term.count();
            found.map_or(Ok(()), |_| Err(Stop::Enough))
        });
        found
    }

    #[inline]
    fn term_of(&self, entry: &ListEntry) -> Term<'_> {
        let bracket = Bracket {
            runs: slice(&self.runs, &entry.runs),
            step: entry.step,
            tails: slice(&self.texts, &entry.tails),
            rest: entry.rest,
            tree: &self.tree,
        };
        Term {
            head: slice(&self.texts, &entry.head),
            bracket: (!bracket.runs.is_empty()).then_some(bracket),
        }
    }

    fn block_of(&self, entry: &ListEntry) -> Block<'_> {
        let Term { head, bracket } = self.term_of(entry);
        Block {
            text: head,
            gap: bracket.map_or(slice(&self.texts, &entry.tails), |_| b"\n"),
            count: entry.heads as usize,
            bracket,
        }
    }

    /// Stores these texts, and returns an entry that has them and nothing else yet.
    #[inline]
    fn new_entry(&mut self, head: &[u8], tails: &[u8]) -> Flow<ListEntry> {
        let held = size_of_val(&self.entries[..]) + size_of_val(&self.runs[..]) + self.texts.len();
        check_size(held + self.tree.size() + head.len() + tails.len())?;
        Ok(ListEntry {
            position: 0,
            head: append(&mut self.texts, head),
            tails: append(&mut self.texts, tails),
            runs: 0..0,
            step: 1,
            rest: Node::END,
            heads: 0,
        })
    }

    #[inline]
    fn push(&mut self, entry: ListEntry, hosts: u128) {
        let position = u64::try_from(self.count).unwrap_or(u64::MAX);
        self.entries.push(ListEntry { position, ..entry });
        self.count = self.count.saturating_add(hosts);
    }
}

impl Sink for List {
    #[inline]
    fn term(&mut self, term: &Term) -> Flow {
        let Some(bracket) = &term.bracket else {
            let entry = self.new_entry(term.head, b"")?;
            self.push(entry, 1);
            return Ok(());
        };
        let mut entry = self.new_entry(term.head, bracket.tails)?;
        check_size(size_of_val(bracket.runs))?;
        entry.step = bracket.step;
        if bracket.rest != Node::END {
            let copies = &mut self.copies;
            forget(copies);
            entry.rest = self.tree.copy(bracket.tree, bracket.rest, copies)?;
        }
        for runs in bracket.runs.chunks(BRANCH_RUNS) {
            entry.runs = append(&mut self.runs, runs);
            self.push(entry.clone(), Bracket { runs, ..*bracket }.count());
        }
        Ok(())
    }

    fn block(&mut self, block: Block) -> Flow {
        let (runs, tails) = match block.bracket {
            Some(bracket) => (bracket.runs, bracket.tails),
            None => (&[][..], block.gap),
        };
        let mut entry = self.new_entry(block.text, tails)?;
        entry.runs = append(&mut self.runs, runs);
        entry.heads = block.count as u32;
        self.push(entry, block.count as u128 * block.hosts_per_term());
        Ok(())
    }
}

/// Goes through a list name by name.
#[derive(Default)]
pub(crate) struct NameCursor {
    part_walker: Walker,
    name_walker: Walker,
    /// Some names, each with a newline.
    spelt: Vec<u8>,
    /// Where the next of them starts.
    offset: usize,
    /// The position of the first name that has not been spelt.
    position: u64,
}

impl NameCursor {
    pub fn next(&mut self, list: &List) -> Option<&[u8]> {
        if self.offset == self.spelt.len() {
            self.spell_more(list).ok()?;
        }
        let rest = &self.spelt[self.offset..];
        let length = memchr::memchr(b'\n', rest)?;
        self.offset += length + 1;
        Some(&rest[..length])
    }

    fn spell_more(&mut self, list: &List) -> Flow {
        let count = u64::try_from(list.count()).unwrap_or(u64::MAX);
        let positions = self.position..count.min(self.position.saturating_add(CURSOR_NAMES));
        self.position = positions.end;
        self.offset = 0;
        self.spelt.clear();
        list.replay_part(positions, &mut self.part_walker, &mut |term: &Term| {
            self.name_walker.names(term, &mut |name| {
                push_all(&mut self.spelt, [name, b"\n"]);
                Ok(())
            })
        })
    }
}
