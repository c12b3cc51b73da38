//! Cuts text into expressions, and skips what else people's files hold.

use super::bulk::{BulkScanner, Entries};
use super::expression::{ExpressionParser, Parsed};
use super::warnings::{Origin, Warning, Warnings, WordKind};
use crate::base::diag::Fault;
use crate::base::text::{is_blank, is_line_end, line_end, without_blanks, Span};
use crate::hostlist::dialect::{Dialect, Syntax};
use crate::hostlist::flow::{Flow, Stop};
use crate::hostlist::sink::Sink;

/// What Slurm prints for a job that has no nodes.
const PLACEHOLDERS: [&[u8]; 2] = [b"None assigned", b"(null)"];
/// With less text than this to come, the fast path is not worth trying.
const FEW_BYTES: usize = 64;
/// A first line that has gone on for this many names is a list, and no heading.
const MOST_HEADINGS: u32 = 1000;

/// What the current line has held so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineState {
    /// Nothing but blanks.
    Start,
    /// Commas, but no host.
    NoHost,
    AfterHost,
    /// A host, and just now blanks. This is what stands right before the blanks.
    AfterBlank(WordKind),
    InComment,
    InAttribute,
}

/// Reads hostlists. It can be fed a long line in the parts that `separable_length` gives.
pub(crate) struct Scanner {
    syntax: Syntax,
    origin: Origin,
    pub state: LineState,
    /// The warnings still to be given.
    pub warnings: Warnings,
    /// How many expressions have been checked for being a heading.
    headings: u32,
    expressions: ExpressionParser,
    bulk: BulkScanner,
}

impl Scanner {
    pub fn new(syntax: Syntax, origin: Origin) -> Self {
        Scanner {
            syntax,
            origin,
            state: LineState::Start,
            warnings: Warnings::NONE,
            headings: 0,
            expressions: ExpressionParser::default(),
            bulk: BulkScanner::default(),
        }
    }

    /// A scanner for texts that stand alone, which it reads as hl-expand reads an operand.
    pub fn for_dialect(dialect: Dialect) -> Self {
        Scanner::new(dialect.into(), Origin::Operand)
    }

    /// Gives `sink` the hosts of a text that stands alone, without warnings.
    pub fn scan_whole(&mut self, text: &[u8], sink: &mut dyn Sink) -> Flow {
        self.state = LineState::Start;
        self.warnings = Warnings::NONE;
        self.scan(text, &mut 0, sink).map(drop)
    }

    /// Like [`Scanner::scan_whole`], for a sink that only holds, counts or tests the hosts.
    pub fn parse(&mut self, text: &[u8], sink: &mut dyn Sink) -> Result<(), Fault> {
        match self.scan_whole(text, sink) {
            Ok(()) | Err(Stop::Enough) => Ok(()),
            Err(Stop::Fault(fault)) => Err(fault),
            Err(Stop::Error(_)) => Err(Fault::new(0..text.len(), "hostlist too large to hold")),
        }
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
        // Where the last plain name ended, until the fast path has been tried after it.
        let mut name_end = None;
        while let Some(&byte) = text.get(*at) {
            if self.pass_separator(byte) {
                *at += 1;
            } else if let Some(end) = self.end_of_other_word(text, *at) {
                *at = end;
            } else if let Some(gap_start) = name_end.take() {
                *at = self.scan_in_bulk(text, gap_start..*at, sink)?;
            } else {
                let parsed = self.parse_expression(text, *at)?;
                if let Some(warning) = self.check(text, &parsed) {
                    return Ok(Some(warning));
                }
                self.expressions.emit(text, &parsed, sink)?;
                *at = parsed.span.end;
                name_end = (!parsed.has_brackets).then_some(*at);
                if parsed.has_brackets && text.len() - *at >= FEW_BYTES {
                    *at = self.scan_like_rows(text, &parsed, sink)?;
                }
                self.state = match text.get(*at) {
                    Some(b' ' | b'\t') => LineState::AfterBlank(WordKind::of(&text[parsed.span])),
                    _ => LineState::AfterHost,
                };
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
            (b' ' | b'\t', Start | NoHost | AfterBlank(_)) => self.state,
            (b' ' | b'\t', _) => AfterBlank(WordKind::Other),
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
            (LineState::AfterBlank(_), _) if in_file && is_attribute(rest) => {
                LineState::InAttribute
            }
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

    /// Reads the names that follow a plain name and its `gap`, for as long as each has that gap
    /// after it too. The state after them is then the same as it is now.
    #[inline]
    fn scan_in_bulk(&mut self, text: &[u8], gap: Span, sink: &mut dyn Sink) -> Flow<usize> {
        let (at, gap) = (gap.end, &text[gap]);
        let minds_numbers =
            self.warnings.has(Warnings::BARE_NUMBER) && gap.iter().all(|&b| is_blank(b));
        let may_warn = self.warnings.has(Warnings::HEADING)
            || (minds_numbers && self.state != LineState::AfterBlank(WordKind::Name));
        if may_warn || text.len() - at < FEW_BYTES {
            return Ok(at);
        }
        let minds_dashes = self.origin != Origin::File && self.warnings.has(Warnings::ODD_NAME);
        let need_letters = minds_numbers || minds_dashes;
        self.bulk.scan(
            Entries {
                text,
                gap,
                need_letters,
            },
            at,
            sink,
        )
    }

    /// Reads the expressions that are like the one just parsed, and have the same comma or newline
    /// after them. Returns the end of the last, before that separator.
    #[inline]
    fn scan_like_rows(&mut self, text: &[u8], parsed: &Parsed, sink: &mut dyn Sink) -> Flow<usize> {
        let source = parsed.span.start..parsed.span.end + 1;
        let is_quiet = parsed.odd_byte.is_none() && !self.warnings.has(Warnings::HEADING);
        match self.expressions.short_row(text, parsed) {
            Some(row) if is_quiet && b",\n".contains(&text[parsed.span.end]) => Ok(self
                .bulk
                .like_rows
                .scan(text, source.clone(), source.len(), &row, sink)?
                - 1),
            _ => Ok(parsed.span.end),
        }
    }

    #[inline]
    fn parse_expression(&mut self, text: &[u8], at: usize) -> Result<Parsed, Fault> {
        let parsed = self.expressions.parse(text, at, self.syntax)?;
        let odd_byte = parsed
            .odd_byte
            .filter(|_| self.origin == Origin::File && !self.syntax.strict);
        let Some(equals) =
            odd_byte.and_then(|odd| (odd..parsed.span.end).find(|&at| text[at] == b'='))
        else {
            return Ok(parsed);
        };
        let hint = "an attribute such as slots=4 follows a host and a blank; \
                    to take hosts out of other text, use cut or --field";
        Err(Fault::at(equals, "a host name in a file cannot hold '='").hint(hint))
    }

    #[inline]
    fn check(&mut self, text: &[u8], parsed: &Parsed) -> Option<Warning> {
        if self.warnings.has(Warnings::HEADING) {
            self.headings += 1;
            if self.headings > MOST_HEADINGS {
                self.warnings = self.warnings.without(Warnings::HEADING);
            }
        }
        let previous = match self.state {
            LineState::AfterBlank(word) => word,
            _ => WordKind::Other,
        };
        self.warnings.check(text, parsed, previous, self.origin)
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
    is_placeholder(line).then_some(line.len())
}

/// Whether `text`, blanks round it aside, is what Slurm prints in the place of an empty list.
pub(crate) fn is_placeholder(text: &[u8]) -> bool {
    PLACEHOLDERS.contains(&&text[without_blanks(text)])
}
