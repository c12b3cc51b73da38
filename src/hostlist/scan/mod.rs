//! Cuts text into expressions, and skips what else people's files hold.

mod alike;
mod split;
mod warnings;

use self::alike::Alike;
pub(crate) use self::split::{hopeless_length, separable_length};
pub(crate) use self::warnings::{Warning, Warnings};
use super::expr::{self, class, Expr, Parsed};
use super::run::{extract_id, Flow, Run, Sink};
use super::slice::{Slice, Window};
use super::{Dialect, Syntax};
use crate::base::diag::Fault;
use crate::base::text::{is_blank, is_line_end, line_end, without_blanks};

/// What Slurm prints for a job that has no nodes.
const PLACEHOLDERS: [&[u8]; 2] = [b"None assigned", b"(null)"];

/// Only files have comments and attributes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Operand,
    File,
}

/// What the current line has held so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineState {
    /// Nothing but blanks.
    Start,
    /// Commas, but no host.
    NoHost,
    AfterHost,
    /// A host, and just now a blank.
    AfterBlank,
    InComment,
    InAttribute,
}

/// Reads hostlists. It can be fed a long line in the parts that [`separable_length`] gives.
pub(crate) struct Scanner {
    syntax: Syntax,
    origin: Origin,
    pub state: LineState,
    /// The warnings still to be given.
    pub warnings: Warnings,
    /// The family and id of the last plain name.
    family: Vec<u8>,
    id: u64,
    alike: Alike,
}

impl Scanner {
    pub fn new(syntax: Syntax, origin: Origin) -> Self {
        Scanner {
            syntax,
            origin,
            state: LineState::Start,
            warnings: Warnings::NONE,
            family: Vec::new(),
            id: 0,
            alike: Alike::default(),
        }
    }

    /// Gives `sink` the hosts of a text that stands alone, without warnings.
    pub fn scan_whole(&mut self, text: &[u8], sink: &mut dyn Sink) -> Flow {
        self.state = LineState::Start;
        self.warnings = Warnings::NONE;
        self.scan(text, &mut 0, sink).map(drop)
    }

    /// Gives `sink` the hosts from offset `at` on. To give a warning it stops short, and is then
    /// to be called again with the same `at`, which it has advanced.
    pub fn scan(
        &mut self,
        text: &[u8],
        at: &mut usize,
        sink: &mut dyn Sink,
    ) -> Flow<Option<Warning>> {
        *at = self.skip_ignored(text, *at);
        let mut previous_name = None;
        while let Some(&byte) = text.get(*at) {
            if self.pass_separator(byte) {
                *at += 1;
            } else if let Some(end) = self.end_of_other_word(text, *at) {
                *at = end;
            } else if let Some(start) = previous_name.take() {
                *at = (self.alike).scan(text, start..*at, &self.family, self.id, sink)?;
            } else {
                let parsed = self.parse(text, *at)?;
                if let Some(warning) = self.warnings.check(text, *at, &parsed, self.origin) {
                    return Ok(Some(warning));
                }
                self.state = LineState::AfterHost;
                self.emit(&text[*at..parsed.end], &parsed, sink)?;
                let has_number = parsed.groups == 0 && parsed.classes & class::DIGIT != 0;
                previous_name = has_number.then_some(*at);
                *at = parsed.end;
            }
        }
        Ok(None)
    }

    /// Whether `byte` separates expressions. If so, notes that it has been passed.
    #[inline]
    fn pass_separator(&mut self, byte: u8) -> bool {
        use LineState::{AfterBlank, AfterHost, NoHost, Start};
        self.state = match (byte, self.state) {
            (b'\n' | b'\r', _) => {
                self.warnings.end_line();
                Start
            }
            (b',', Start | NoHost) => NoHost,
            (b',', _) => AfterHost,
            (b' ' | b'\t', Start | NoHost) => self.state,
            (b' ' | b'\t', _) => AfterBlank,
            _ => return false,
        };
        true
    }

    /// If a comment, an attribute or a placeholder starts at `at`, where it ends.
    #[inline]
    fn end_of_other_word(&mut self, text: &[u8], at: usize) -> Option<usize> {
        let rest = &text[at..];
        let in_file = self.origin == Origin::File;
        self.state = match (self.state, rest[0]) {
            _ if self.syntax.strict => return None,
            (_, b'#') if in_file => LineState::InComment,
            (LineState::AfterBlank, _) if in_file && is_attribute(rest) => LineState::InAttribute,
            (LineState::Start, b'N' | b'(') => return placeholder_length(rest).map(|n| at + n),
            _ => return None,
        };
        Some(self.skip_ignored(text, at))
    }

    /// The end of the comment or attribute that `at` lies in, if it lies in one.
    fn skip_ignored(&self, text: &[u8], at: usize) -> usize {
        match self.state {
            LineState::InComment => line_end(text, at),
            LineState::InAttribute => {
                let length = text[at..].iter().position(|&byte| ends_word(byte));
                length.map_or(text.len(), |length| at + length)
            }
            _ => at,
        }
    }

    #[inline]
    fn parse(&self, text: &[u8], at: usize) -> Result<Parsed, Fault> {
        let parsed = expr::parse(text, at, self.syntax)?;
        if parsed.classes & class::EQUALS == 0 || self.origin != Origin::File || self.syntax.strict
        {
            return Ok(parsed);
        }
        let equals = text[at..].iter().take_while(|&&byte| byte != b'=').count();
        let hint = "an attribute such as slots=4 follows a host and a blank; \
                    to take hosts out of other text, use cut or --field";
        Err(Fault::at(at + equals, "a host name in a file cannot hold '='").hint(hint))
    }

    #[inline]
    fn emit(&mut self, text: &[u8], parsed: &Parsed, sink: &mut dyn Sink) -> Flow {
        if parsed.groups > 0 {
            let expr = Expr {
                text,
                // Where all dialects agree, no item depends on the first of its group.
                dialect: match parsed.disputed {
                    Some(_) => self.syntax.dialect,
                    None => Dialect::Flux,
                },
                is_plain: parsed.is_plain,
            };
            let take = parsed.count;
            let window = Window { skip: 0, take };
            return sink.slice(Slice { expr, window });
        }
        if parsed.classes & class::DIGIT == 0 {
            return sink.runs(text, &[Run::single(0)]);
        }
        self.family.clear();
        self.family.extend_from_slice(text);
        self.id = extract_id(&mut self.family);
        sink.runs(&self.family, &[Run::single(self.id)])
    }
}

fn ends_word(byte: u8) -> bool {
    is_blank(byte) || is_line_end(byte)
}

/// Whether `text` starts with a word such as `slots=4`.
fn is_attribute(text: &[u8]) -> bool {
    let in_key = |byte: &&u8| byte.is_ascii_alphabetic() || matches!(byte, b'_' | b'-');
    let key = text.iter().take_while(in_key).count();
    key > 0 && matches!(text[key..], [b'=', value, ..] if !ends_word(value))
}

/// The length of the line that starts `text`, if it is a placeholder.
fn placeholder_length(text: &[u8]) -> Option<usize> {
    PLACEHOLDERS.iter().find(|word| text.starts_with(word))?;
    let line = &text[..line_end(text, 0)];
    PLACEHOLDERS
        .contains(&&line[without_blanks(line)])
        .then_some(line.len())
}
