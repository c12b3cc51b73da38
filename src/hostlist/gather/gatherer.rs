//! Reads lines, and notes what each host has said.

use memchr::memchr;

use super::blocks::Answers;
use super::transcripts::{Transcript, Transcripts};
use crate::base::diag::Diagnostic;
use crate::base::lanes;
use crate::base::strings::StringTable;
use crate::base::text::{is_white_space, without_blanks};
use crate::hostlist::flow::{check_size, Flow, Stop};
use crate::hostlist::name::{is_ordinary, Shape, NAME_LIMIT};
use crate::hostlist::parse::{Origin, Scanner};
use crate::hostlist::set::{Keep, Set, SetBuilder};
use crate::hostlist::sink::Counter;
use crate::hostlist::term::Term;
use crate::hostlist::walk::Walker;
use crate::hostlist::Syntax;

/// The most hosts in one label. Each is held by its name.
const LABEL_LIMIT: u128 = 1 << 24;

#[derive(PartialEq, Eq)]
pub(crate) enum LineKind {
    Answer,
    Blank,
    /// It has no label that names hosts.
    Stray,
}

/// The hosts, numbered in the order in which they first spoke.
struct Speakers<'a> {
    restrictions: Vec<(&'a Set, Keep)>,
    names: StringTable,
    /// `None` for a host that does not count.
    said: Vec<Option<Transcript>>,
    shape: Shape,
}

impl Speakers<'_> {
    #[inline]
    fn number_of(&mut self, name: &[u8]) -> Flow<usize> {
        let number = self.names.intern(name);
        if number == self.said.len() {
            self.admit(name)?;
        }
        Ok(number)
    }

    /// Makes room for a host that speaks for the first time.
    fn admit(&mut self, name: &[u8]) -> Flow {
        if !self.restrictions.is_empty() {
            self.shape.read([name]);
        }
        let allows = |&(set, keep): &(&Set, Keep)| set.has(&self.shape) == (keep == Keep::Members);
        let counts = self.restrictions.iter().all(allows);
        self.said.push(counts.then_some(Transcript::EMPTY));
        check_size(self.names.size() + size_of_val(&self.said[..]))
    }
}

pub(crate) struct Gatherer<'a> {
    speakers: Speakers<'a>,
    transcripts: Transcripts,
    scanner: Scanner,
    builder: SetBuilder,
    walker: Walker,
    /// The last label that was no plain name, and its hosts. Gathered output repeats its labels.
    label: Vec<u8>,
    labelled: Vec<usize>,
}

impl<'a> Gatherer<'a> {
    /// Only the hosts that pass all `restrictions` count.
    pub fn new(syntax: Syntax, restrictions: Vec<(&'a Set, Keep)>) -> Self {
        Gatherer {
            speakers: Speakers {
                restrictions,
                names: StringTable::default(),
                said: Vec::new(),
                shape: Shape::default(),
            },
            transcripts: Transcripts::new(),
            scanner: Scanner::new(syntax, Origin::Operand),
            builder: SetBuilder::default(),
            walker: Walker::default(),
            label: Vec::new(),
            labelled: Vec::new(),
        }
    }

    /// Takes a line without its line end.
    #[inline]
    pub fn add_line(&mut self, line: &[u8]) -> Flow<LineKind> {
        let Some((label, text, is_plain)) = split_at_label(line) else {
            return Ok(match without_blanks(line).is_empty() {
                true => LineKind::Blank,
                false => LineKind::Stray,
            });
        };
        let text = text.strip_prefix(b" ").unwrap_or(text);
        if matches!(label, b"clush" | b"srun") || label.starts_with(b"pdsh@") {
            return Ok(LineKind::Stray);
        }
        if !is_plain || !(1..=NAME_LIMIT).contains(&label.len()) {
            return self.add_for_list(label, text);
        }
        let host = self.speakers.number_of(label)?;
        if let Some(said) = &mut self.speakers.said[host] {
            *said = self.transcripts.extend(*said, text)?;
        }
        Ok(LineKind::Answer)
    }

    fn add_for_list(&mut self, label: &[u8], text: &[u8]) -> Flow<LineKind> {
        if label != self.label {
            label.clone_into(&mut self.label);
            self.labelled.clear();
            match self.read_label(label) {
                Ok(()) | Err(Stop::Fault(_)) => {}
                Err(error) => return Err(error),
            }
        }
        let mut line = None;
        for &host in &self.labelled {
            let Some(said) = &mut self.speakers.said[host] else {
                continue;
            };
            let number = line.map_or_else(|| self.transcripts.number_of(text), Ok)?;
            (line, *said) = (
                Some(number),
                self.transcripts.extend_by_number(*said, number)?,
            );
        }
        Ok(match self.labelled.is_empty() {
            true => LineKind::Stray,
            false => LineKind::Answer,
        })
    }

    fn read_label(&mut self, label: &[u8]) -> Flow {
        if label.iter().copied().any(is_white_space) {
            return Ok(());
        }
        let mut count = Counter::default();
        self.scanner.scan_whole(label, &mut count)?;
        if count.0 > LABEL_LIMIT {
            let message = format!("too many hosts: a label has at most {LABEL_LIMIT}");
            return Err(Diagnostic::new(message).into());
        }
        self.builder.clear();
        self.scanner.scan_whole(label, &mut self.builder)?;
        self.builder.seal()?.replay(&mut |term: &Term| {
            self.walker.names(term, &mut |name| {
                self.labelled.push(self.speakers.number_of(name)?);
                Ok(())
            })
        })
    }

    pub fn first_host(&self) -> Option<&[u8]> {
        let names = &self.speakers.names;
        (names.count() > 0).then(|| names.get(0))
    }

    pub fn finish(self) -> Answers {
        let Speakers { names, said, .. } = self.speakers;
        Answers::new(names, &said, self.transcripts)
    }
}

/// The label, what follows its colon, and whether the label has only the bytes of ordinary names.
#[inline]
fn split_at_label(line: &[u8]) -> Option<(&[u8], &[u8], bool)> {
    // Nearly every line starts with a plain name and its colon, and one scan finds both.
    if let (name, [b':', text @ ..]) = line.split_at(lanes::count_leading(line, is_ordinary)) {
        return Some((name, text, true));
    }
    let colon = memchr(b':', line)?;
    let label = &line[without_blanks(&line[..colon])];
    let is_plain = label.iter().copied().all(is_ordinary);
    Some((label, &line[colon + 1..], is_plain))
}
