//! Hosts in their order, which can be replayed whole or from any position.

use std::ops::Range;

use super::flow::{check_size, Flow, Stop};
use super::id::Run;
use super::sink::{Block, Sink};
use super::term::{Bracket, Term};
use super::tree::{append, forget, slice, IdTree, Memo, Node, BRANCH_RUNS};
use super::walk::{overlaps, Walker};

/// How many names a [`NameCursor`] spells out at a time.
const CURSOR_NAMES: u64 = 512;

/// A term, or a block of names.
#[derive(Clone, Debug)]
struct HeldTerm {
    /// The position of its first host, or `u64::MAX` if that is too large.
    position: u64,
    /// In `List::texts`: the head and the tails of a term, or the heads of a block and its tails or gap.
    texts: [Range<u32>; 2],
    /// In `List::runs`. Plain names have none.
    runs: Range<u32>,
    step: u64,
    rest: Node,
    /// How many heads a block has; 0 for a term.
    names: u32,
}

/// Holds terms as they come, so nothing is enumerated.
#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    terms: Vec<HeldTerm>,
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
        self.terms.clear();
        self.texts.clear();
        self.runs.clear();
        self.tree.clear();
        self.count = 0;
    }

    pub fn replay(&self, sink: &mut dyn Sink) -> Flow {
        self.terms
            .iter()
            .try_for_each(|held_term| match held_term.names {
                0 => sink.term(&self.term_of(held_term)),
                _ => sink.block(self.block_of(held_term)),
            })
    }

    /// Replays the hosts at `positions`, which lie within the list.
    pub fn replay_part(
        &self,
        positions: Range<u64>,
        walker: &mut Walker,
        sink: &mut dyn Sink,
    ) -> Flow {
        for (held_term, within) in overlaps(&self.terms, |held_term| held_term.position, positions)
        {
            let mut visit = |term: &Term| sink.term(term);
            if held_term.names == 0 {
                walker.part(&self.term_of(held_term), within, &mut visit)?;
                continue;
            }
            let block = self.block_of(held_term);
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
    fn term_of(&self, held_term: &HeldTerm) -> Term<'_> {
        let bracket = Bracket {
            runs: slice(&self.runs, &held_term.runs),
            step: held_term.step,
            tails: slice(&self.texts, &held_term.texts[1]),
            rest: held_term.rest,
            tree: &self.tree,
        };
        Term {
            head: slice(&self.texts, &held_term.texts[0]),
            bracket: (!bracket.runs.is_empty()).then_some(bracket),
        }
    }

    fn block_of(&self, held_term: &HeldTerm) -> Block<'_> {
        let Term {
            head: text,
            bracket,
        } = self.term_of(held_term);
        let gap = bracket.map_or(slice(&self.texts, &held_term.texts[1]), |_| b"\n");
        let count = held_term.names as usize;
        Block {
            text,
            gap,
            count,
            bracket,
        }
    }

    /// An entry for a name, with these texts.
    #[inline]
    fn hold_texts(&mut self, first: &[u8], second: &[u8]) -> Flow<HeldTerm> {
        let held = size_of_val(&self.terms[..]) + size_of_val(&self.runs[..]) + self.texts.len();
        check_size(held + self.tree.size() + first.len() + second.len())?;
        Ok(HeldTerm {
            position: 0,
            texts: [first, second].map(|text| append(&mut self.texts, text)),
            runs: 0..0,
            step: 1,
            rest: Node::END,
            names: 0,
        })
    }

    #[inline]
    fn push(&mut self, held_term: HeldTerm, hosts: u128) {
        let position = u64::try_from(self.count).unwrap_or(u64::MAX);
        self.terms.push(HeldTerm {
            position,
            ..held_term
        });
        self.count = self.count.saturating_add(hosts);
    }
}

impl Sink for List {
    #[inline]
    fn term(&mut self, term: &Term) -> Flow {
        let Some(bracket) = &term.bracket else {
            let held_term = self.hold_texts(term.head, b"")?;
            self.push(held_term, 1);
            return Ok(());
        };
        let mut held_term = self.hold_texts(term.head, bracket.tails)?;
        check_size(size_of_val(bracket.runs))?;
        held_term.step = bracket.step;
        if bracket.rest != Node::END {
            forget(&mut self.copies);
            held_term.rest = self
                .tree
                .copy(bracket.tree, bracket.rest, &mut self.copies)?;
        }
        for runs in bracket.runs.chunks(BRANCH_RUNS) {
            held_term.runs = append(&mut self.runs, runs);
            self.push(held_term.clone(), Bracket { runs, ..*bracket }.count());
        }
        Ok(())
    }

    fn block(&mut self, block: Block) -> Flow {
        let mut held_term = self.hold_texts(
            block.text,
            block.bracket.map_or(block.gap, |bracket| bracket.tails),
        )?;
        held_term.runs = append(
            &mut self.runs,
            block.bracket.map_or(&[], |bracket| bracket.runs),
        );
        held_term.names = block.count as u32;
        self.push(held_term, block.count as u128 * block.hosts_per_term());
        Ok(())
    }
}

/// Goes through a list name by name.
#[derive(Default)]
pub(crate) struct NameCursor {
    walkers: [Walker; 2],
    /// Some names, each with a newline, and the offset of the next.
    spelt: Vec<u8>,
    offset: usize,
    /// The position of the first name that has not been spelt.
    position: u64,
}

impl NameCursor {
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
