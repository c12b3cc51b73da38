//! Sorts hosts by shape, then by their numbers: fewer digits first, then by value.
//!
//! Within a family that is the order of the ids. Families are put in order by their shape and the
//! length of their first number. Only those that tie (`r_n_` and `r_n__`) have hosts that
//! interleave, and they are merged stem by stem.

use std::ops::Range;

use super::check_size;
use super::collection::Collection;
use super::key_sort::Keys;
use super::table::Strings;
use crate::base::decimal::POWERS;
use crate::base::text::Span;
use crate::hostlist::run::{insert_id, Batch, Family, Flow, Run, Sink, DIGIT_LIMIT, PLACE};
use crate::hostlist::stems::Stem;

/// In a key, these sort below every byte of a name, and a shape's end below a further number.
const END_OF_SHAPE: u8 = 0;
const NUMBER: u8 = 1;

#[derive(Default)]
pub(in crate::hostlist) struct Sorter {
    hosts: Collection,
    families: Keys,
    merger: Merger,
    words: Words,
}

/// The names without a number. Each is its own key, and sorting brings its repeats together, so
/// they are spared the table of families.
#[derive(Default)]
struct Words {
    added: Keys,
    sorted: Strings,
    /// How many of the sorted ones have been given out.
    done: usize,
}

impl Words {
    fn sort(&mut self) {
        self.added.sort();
        self.added.copy_in_order(&mut self.sorted);
        self.done = 0;
    }

    /// Gives `sink` the words that come before the family whose key is `bound`.
    fn replay_before(&mut self, bound: &[u8], unique: bool, sink: &mut dyn Sink) -> Flow {
        while self.done < self.sorted.count() && self.sorted.get(self.done) < bound {
            let word = self.sorted.get(self.done);
            if !(unique && self.done > 0 && word == self.sorted.get(self.done - 1)) {
                sink.runs(word, &[Run::single(0)])?;
            }
            self.done += 1;
        }
        Ok(())
    }
}

impl Sink for Sorter {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        if family.contains(&PLACE) {
            return self.hosts.runs(family, runs);
        }
        let words = &mut self.words.added.strings;
        runs.iter().for_each(|_| words.push(family));
        // They are held twice while they are sorted.
        check_size(2 * words.size())
    }
}

impl Sorter {
    /// A sorter that drops repeats if `unique`, which costs it nothing.
    pub fn new(unique: bool) -> Self {
        let mut sorter = Sorter::default();
        sorter.hosts.members.keeps_repeats = !unique;
        sorter
    }

    pub fn clear(&mut self) {
        self.hosts.clear();
        self.words.added.strings.clear();
    }

    /// Gives `sink` the hosts in order.
    pub fn replay(&mut self, sink: &mut dyn Sink) -> Flow {
        let unique = !self.hosts.members.keeps_repeats;
        self.sort_families();
        self.words.sort();
        // Folding finds repeats only within a batch; this size saves a seventh on Cray names.
        let mut batch = Batch::<512>::with_size();
        let mut rank = 0;
        while rank < self.hosts.families.count() {
            let ties = self.families.ties(rank);
            let index = self.families.index(rank);
            (self.words).replay_before(self.families.strings.get(index), unique, sink)?;
            if ties == 1 {
                let family = self.hosts.families.get(index);
                let emit = |run, times| batch.repeat(run, times, family, sink);
                self.hosts.members.each_run(index, emit)?;
                batch.flush(family, sink)?;
            } else {
                let indexes = (rank..rank + ties).map(|rank| self.families.index(rank));
                self.merger.gather(&mut self.hosts, indexes)?;
                self.merger.replay(&self.hosts, sink)?;
            }
            rank += ties;
        }
        self.words.replay_before(&[u8::MAX], unique, sink)
    }

    fn sort_families(&mut self) {
        let keys = &mut self.families.strings;
        keys.clear();
        for index in 0..self.hosts.families.count() {
            let family = self.hosts.families.get(index);
            let (mut text_start, mut first_length) = (0, None);
            for number in numbers(family) {
                keys.bytes
                    .extend_from_slice(&family[text_start..number.start]);
                keys.bytes.push(NUMBER);
                first_length.get_or_insert(number.len() as u8);
                text_start = number.end;
            }
            keys.bytes.extend_from_slice(&family[text_start..]);
            keys.bytes.extend([END_OF_SHAPE, first_length.unwrap_or(0)]);
            keys.close();
        }
        self.families.sort();
    }
}

/// Where the numbers of a name or a family are, from left to right.
fn numbers(text: &[u8]) -> impl Iterator<Item = Span> + '_ {
    let is_digit = |byte: &u8| byte.is_ascii_digit() || *byte == PLACE;
    let mut end = 0;
    let digit_runs = std::iter::from_fn(move || {
        let start = end + text[end..].iter().position(is_digit)?;
        end = start
            + text[start..]
                .iter()
                .take_while(|byte| is_digit(byte))
                .count();
        Some(start..end)
    });
    digit_runs.filter(|digits| digits.len() <= DIGIT_LIMIT)
}

/// Hosts of one family that differ only in their last number.
struct Stretch {
    family: usize,
    runs: Range<usize>,
}

/// Merges families of one shape.
#[derive(Default)]
struct Merger {
    stretches: Vec<Stretch>,
    /// For each stretch, its earlier numbers and the length of its last.
    keys: Keys,
    /// Runs, and how often their ids are repeated.
    runs: Vec<(Run, u64)>,
    head: Vec<u8>,
}

impl Merger {
    fn gather(&mut self, hosts: &mut Collection, indexes: impl Iterator<Item = usize>) -> Flow {
        self.stretches.clear();
        self.keys.strings.clear();
        self.runs.clear();
        for index in indexes {
            let stem = Stem::of(hosts.families.get(index));
            let size = POWERS[stem.digits];
            let mut end_of_stretch = 0;
            hosts.members.each_run(index, |mut run, times| {
                while run.first <= run.last {
                    if run.first >= end_of_stretch {
                        end_of_stretch = (run.first / size + 1) * size;
                        self.start_stretch(index, stem, run.first / size)?;
                    }
                    let last = run.last.min(end_of_stretch - 1);
                    self.add_run(Run { last, ..run }, times);
                    run.first = end_of_stretch;
                }
                Ok(())
            })?;
        }
        self.keys.sort();
        Ok(())
    }

    fn start_stretch(&mut self, family: usize, stem: Stem, earlier: u64) -> Flow {
        self.head.clear();
        self.head.extend_from_slice(stem.head);
        insert_id(&mut self.head, stem.head, earlier);
        let keys = &mut self.keys.strings;
        for number in numbers(&self.head) {
            keys.bytes.push(number.len() as u8);
            keys.bytes.extend_from_slice(&self.head[number]);
        }
        keys.bytes.push(stem.digits as u8);
        keys.close();
        let runs = self.runs.len()..self.runs.len();
        self.stretches.push(Stretch { family, runs });
        check_size(keys.size() + size_of_val(&self.stretches[..]) + size_of_val(&self.runs[..]))
    }

    fn add_run(&mut self, run: Run, times: u64) {
        self.runs.push((run, times));
        if let Some(stretch) = self.stretches.last_mut() {
            stretch.runs.end += 1;
        }
    }

    fn replay(&self, hosts: &Collection, sink: &mut dyn Sink) -> Flow {
        let mut batch = Batch::new();
        for rank in 0..self.stretches.len() {
            let stretch = &self.stretches[self.keys.index(rank)];
            let family = hosts.families.get(stretch.family);
            for &(run, times) in &self.runs[stretch.runs.clone()] {
                batch.repeat(run, times, family, sink)?;
            }
            batch.flush(family, sink)?;
        }
        Ok(())
    }
}
