//! Prints each answer once, with the hosts that gave it.

use std::cmp::Reverse;

use super::transcripts::{Transcript, Transcripts};
use crate::base::output::Writer;
use crate::base::strings::StringTable;
use crate::base::text::Span;
use crate::hostlist::flow::{Flow, Stop};
use crate::hostlist::fold::{print_compact, Folder};
use crate::hostlist::name::{sort_key, SortKey};
use crate::hostlist::set::{Set, SetBuilder};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::Term;
use crate::hostlist::walk::Walker;
use crate::hostlist::Dialect;

const RULE: &[u8] = b"----------------\n";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AnswerLayout {
    /// The hosts stand between two rules, above their answer.
    Headings,
    /// The hosts stand before each line.
    Labels,
}

/// The hosts that gave one answer.
struct AnswerBlock {
    /// Most hosts first, and then by the first host.
    rank: (Reverse<usize>, SortKey),
    /// Where its folded hosts are, among those of all blocks.
    label: Span,
    answer: Transcript,
}

/// The whole answer of each host.
pub(crate) struct Answers {
    names: StringTable,
    /// Sorted, so that the hosts of a block are neighbours.
    hosts: Vec<(Transcript, u32)>,
    transcripts: Transcripts,
}

impl Answers {
    /// `said` is by the number of the name, and has `None` for a host that does not count.
    pub(super) fn new(
        names: StringTable,
        said: &[Option<Transcript>],
        transcripts: Transcripts,
    ) -> Self {
        let numbered = said.iter().zip(0..);
        let mut hosts: Vec<_> = numbered
            .filter_map(|(said, host)| Some(((*said)?, host)))
            .collect();
        hosts.sort_by_key(|&(answer, _)| answer);
        Answers {
            names,
            hosts,
            transcripts,
        }
    }

    fn hosts_by_answer(&self) -> impl Iterator<Item = &[(Transcript, u32)]> {
        self.hosts.chunk_by(|a, b| a.0 == b.0)
    }

    /// The number of different answers.
    pub fn count(&self) -> usize {
        self.hosts_by_answer().count()
    }

    pub fn print(&self, layout: AnswerLayout, dialect: Dialect, out: &mut Writer) -> Flow {
        let mut labels = Writer::memory();
        for block in self.blocks(dialect, &mut labels)? {
            let label = &labels.buffer()[block.label];
            if layout == AnswerLayout::Headings {
                out.push_all([RULE, label, b"\n", RULE]);
            }
            for line in self.transcripts.lines(block.answer) {
                if layout == AnswerLayout::Labels {
                    out.push_all([label, b": "]);
                }
                out.push(line);
                out.end_line()?;
            }
        }
        Ok(())
    }

    /// The blocks in the order to print them. Their hosts are folded into `labels`.
    fn blocks(&self, dialect: Dialect, labels: &mut Writer) -> Flow<Vec<AnswerBlock>> {
        let (mut builder, mut folder) = (SetBuilder::default(), Folder::new(dialect));
        let (mut blocks, mut walker) = (Vec::new(), Walker::default());
        for hosts in self.hosts_by_answer() {
            builder.clear();
            for &(_, host) in hosts {
                builder.term(&Term::name(self.names.get(host as usize)))?;
            }
            let (set, start) = (builder.seal()?, labels.buffer().len());
            folder.begin();
            print_compact(set, &mut folder, labels)?;
            blocks.push(AnswerBlock {
                rank: (Reverse(hosts.len()), key_of_first(set, &mut walker)),
                label: start..labels.buffer().len(),
                answer: hosts[0].0,
            });
        }
        blocks.sort_unstable_by(|a, b| a.rank.cmp(&b.rank));
        Ok(blocks)
    }
}

fn key_of_first(set: &Set, walker: &mut Walker) -> SortKey {
    let mut key = SortKey::default();
    let stopped = set.replay(&mut |term: &Term| {
        walker.names(term, &mut |name| {
            key = sort_key(name);
            Err(Stop::Enough)
        })
    });
    debug_assert!(matches!(stopped, Err(Stop::Enough)), "a block has a host");
    key
}
