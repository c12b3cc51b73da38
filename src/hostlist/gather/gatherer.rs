//! Reads lines, and notes what each host has said.

use super::blocks::Answers;
use super::hosts::AnsweringHosts;
use super::transcripts::Transcripts;
use crate::base::diag::Diagnostic;
use crate::base::lanes;
use crate::base::text::{is_white_space, without_blanks};
use crate::hostlist::flow::{Flow, Stop};
use crate::hostlist::name::{is_ordinary, NAME_LIMIT};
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

pub(crate) struct Gatherer<'a> {
    hosts: AnsweringHosts<'a>,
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
            hosts: AnsweringHosts::new(restrictions),
            transcripts: Transcripts::new(),
            scanner: Scanner::new(syntax, Origin::Operand),
            builder: SetBuilder::default(),
            walker: Walker::default(),
            label: Vec::new(),
            labelled: Vec::new(),
        }
    }

    /// Takes a line without its line end.
    #[inline(always)]
    pub fn add_line(&mut self, line: &[u8]) -> Flow<LineKind> {
        // Most lines come from a host that has just answered, and need none of the checks below.
        let colon = lanes::length_before(line, b':');
        if let (label, [b':', b' ', text @ ..]) = line.split_at(colon) {
            if let Some(host) = self.hosts.find_recent(label) {
                return self.add_for_host(host, text);
            }
        }
        self.add_any_line(line, colon)
    }

    /// `colon` is where the first one is, or else the length of the line.
    fn add_any_line(&mut self, line: &[u8], colon: usize) -> Flow<LineKind> {
        if colon == line.len() {
            return Ok(match without_blanks(line).is_empty() {
                true => LineKind::Blank,
                false => LineKind::Stray,
            });
        }
        let (label, text) = (&line[without_blanks(&line[..colon])], &line[colon + 1..]);
        let text = text.strip_prefix(b" ").unwrap_or(text);
        if is_launcher(label) {
            return Ok(LineKind::Stray);
        }
        if !(1..=NAME_LIMIT).contains(&label.len()) || !label.iter().copied().all(is_ordinary) {
            return self.add_for_list(label, text);
        }
        let host = self.hosts.number_of(label)?;
        self.hosts.remember(host);
        self.add_for_host(host, text)
    }

    #[inline(always)]
    fn add_for_host(&mut self, host: usize, text: &[u8]) -> Flow<LineKind> {
        if let Some(said) = &mut self.hosts.said[host] {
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
        // The text is kept only if one of the hosts counts.
        let mut line = None;
        for &host in &self.labelled {
            let Some(said) = &mut self.hosts.said[host] else {
                continue;
            };
            let number = line.map_or_else(|| self.transcripts.number_of(text), Ok)?;
            line = Some(number);
            *said = self.transcripts.extend_by_number(*said, number)?;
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
                self.labelled.push(self.hosts.number_of(name)?);
                Ok(())
            })
        })
    }

    pub fn first_host(&self) -> Option<&[u8]> {
        let names = &self.hosts.names;
        (names.count() > 0).then(|| names.get(0))
    }

    pub fn finish(self) -> Answers {
        let AnsweringHosts { names, said, .. } = self.hosts;
        Answers::new(names, &said, self.transcripts)
    }
}

/// Whether `label` starts a message of the program that ran the command.
fn is_launcher(label: &[u8]) -> bool {
    matches!(label, b"clush" | b"srun") || label.starts_with(b"pdsh@")
}
