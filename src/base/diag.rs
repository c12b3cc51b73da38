//! Messages: place, cause, the text with a caret, and a hint.
//!
//! A parser returns a [`Fault`], which knows only offsets. The tool that holds the [`Text`] turns
//! it into a [`Diagnostic`].

use std::fmt::Write;

use bstr::ByteSlice;
use memchr::memrchr2;

use super::text::{line_end, Position, Source, Span, Text};
use super::wording::{escape, lookalike};

/// How many characters of a long line are shown.
const EXCERPT_WIDTH: usize = 76;
/// How many of those come before the caret, if the line goes on far enough after it.
const WIDTH_BEFORE_CARET: usize = 36;

/// Something wrong with a text, at offsets into it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault(Box<FaultParts>);

/// Boxed, so that a parser's `Result` stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct FaultParts {
    span: Span,
    message: String,
    hint: Option<String>,
}

impl Fault {
    #[cold]
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Fault(Box::new(FaultParts {
            span,
            message: message.into(),
            hint: None,
        }))
    }

    /// A fault at one character.
    #[cold]
    pub fn at(offset: usize, message: impl Into<String>) -> Self {
        Fault::new(offset..offset + 1, message)
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    pub fn hint_if_any(self, hint: Option<impl Into<String>>) -> Self {
        match hint {
            Some(hint) => self.hint(hint),
            None => self,
        }
    }

    /// The same fault, for a larger text in which the parsed one starts at `offset`.
    pub fn shifted(mut self, offset: usize) -> Self {
        self.0.span = self.0.span.start + offset..self.0.span.end + offset;
        self
    }

    pub fn span(&self) -> Span {
        self.0.span.clone()
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The same fault, at another span.
    pub fn moved_to(mut self, span: Span) -> Self {
        self.0.span = span;
        self
    }

    /// The same fault, with another message.
    pub fn reworded(mut self, message: impl Into<String>) -> Self {
        self.0.message = message.into();
        self
    }

    /// Places the fault in `text`. A pasted dash, space or quote there is named in the hint.
    #[cold]
    pub fn within(self, text: Text) -> Diagnostic {
        Placer::new(text).place(self)
    }

    fn into_diagnostic(self, text: Text, position: Position) -> Diagnostic {
        let FaultParts {
            span,
            message,
            hint,
        } = *self.0;
        let start = span.start.min(text.bytes.len());
        let marked = &text.bytes[start..span.end.saturating_add(3).clamp(start, text.bytes.len())];
        let pasted = marked
            .char_indices()
            .take(EXCERPT_WIDTH)
            .take_while(|&(at, ..)| at < span.len().max(1))
            .find_map(|(at, ..)| lookalike(&marked[at..]))
            .map(|found| match message.contains(found.name) {
                true => found.cure.to_owned(),
                false => format!("there is {} here; {}", found.name, found.cure),
            });
        Diagnostic {
            place: Some(describe_place(text.source, position)),
            excerpt: Some(Excerpt::new(text, start..span.end.max(start))),
            hint: pasted.or(hint),
            ..Diagnostic::new(message)
        }
    }
}

/// Why a parser refused a text. Some callers go on after bad syntax, but none after a limit.
pub(crate) enum Refusal {
    Malformed(Fault),
    Limit(Fault),
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Refusal {
        Refusal::Malformed(fault)
    }
}

impl Refusal {
    pub fn into_fault(self) -> Fault {
        let (Refusal::Malformed(fault) | Refusal::Limit(fault)) = self;
        fault
    }
}

/// Places many faults in one text, in any order, and walks the text only once.
pub(crate) struct Placer<'a> {
    text: Text<'a>,
    /// The offset and position of about every [`Placer::STRIDE`]th byte, as far as the text has
    /// been walked.
    checkpoints: Vec<(usize, Position)>,
}

impl<'a> Placer<'a> {
    const STRIDE: usize = 1024;

    pub fn new(text: Text<'a>) -> Self {
        let checkpoints = vec![(0, text.start)];
        Placer { text, checkpoints }
    }

    /// See [`Fault::within`].
    pub fn place(&mut self, fault: Fault) -> Diagnostic {
        let position = self.position(fault.span().start);
        fault.into_diagnostic(self.text, position)
    }

    pub fn position(&mut self, offset: usize) -> Position {
        let bytes = &self.text.bytes[..offset.min(self.text.bytes.len())];
        let passed = self
            .checkpoints
            .partition_point(|&(at, _)| at <= bytes.len());
        let (mut at, mut position) = self.checkpoints[passed - 1];
        // A checkpoint must not fall inside a character, or between a CR and its LF.
        let can_start = |&at: &usize| match bytes[at] {
            b'\n' => bytes[at - 1] != b'\r',
            byte => !matches!(byte, 0x80..=0xbf),
        };
        while let Some(next) = (at + Self::STRIDE..bytes.len()).find(can_start) {
            (at, position) = (next, position.after(&bytes[at..next]));
            self.checkpoints.push((at, position));
        }
        position.after(&bytes[at..])
    }
}

fn describe_place(source: Source, Position { line, column }: Position) -> String {
    match source {
        Source::Named(name) => format!("{}:{line}:{column}", escape(name)),
        Source::Argument(number) if line == 1 => format!("argument {number}:{column}"),
        Source::Argument(number) => format!("argument {number}:{line}:{column}"),
    }
}

/// The part of a line round a fault, ready to print.
#[derive(Clone, Debug)]
struct Excerpt {
    line: String,
    indent: usize,
    carets: usize,
}

impl Excerpt {
    fn new(text: Text, span: Span) -> Self {
        // No character takes more than four bytes, so a long line is never walked whole.
        let reach = 4 * (EXCERPT_WIDTH + 1);
        let before = &text.bytes[span.start.saturating_sub(reach)..span.start];
        let line_start = memrchr2(b'\n', b'\r', before).map(|end| end + 1);
        let before = &before[line_start.unwrap_or(0)..];
        let after = &text.bytes[span.start..text.bytes.len().min(span.start + reach)];
        let after = &after[..line_end(after, 0)];

        let lead = WIDTH_BEFORE_CARET.max(EXCERPT_WIDTH.saturating_sub(after.chars().count()));
        let cut = before.char_indices().nth_back(lead);
        let before = &before[cut.map_or(0, |(_, end, _)| end)..];
        let continued = cut.is_some() || (line_start.is_none() && text.start.column > 1);
        let room = EXCERPT_WIDTH - before.chars().count();
        let end = after.char_indices().nth(room).map(|(start, ..)| start);
        let after = &after[..end.unwrap_or(after.len())];
        let marked = after.char_indices().take_while(|&(at, ..)| at < span.len());
        let marked = &after[..marked.last().map_or(0, |(_, end, _)| end)];

        let ellipsis = |wanted: bool| if wanted { "..." } else { "" };
        let head = format!("{}{}", ellipsis(continued), escape(before));
        Excerpt {
            indent: head.chars().count(),
            carets: escape(marked).chars().count().max(1),
            line: format!("{head}{}{}", escape(after), ellipsis(end.is_some())),
        }
    }
}

/// A complete message for standard error.
#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    is_warning: bool,
    place: Option<String>,
    message: String,
    excerpt: Option<Excerpt>,
    hint: Option<String>,
}

impl Diagnostic {
    /// A message with no place, such as a usage error.
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic {
            is_warning: false,
            place: None,
            message: message.into(),
            excerpt: None,
            hint: None,
        }
    }

    /// A message about an input as a whole.
    pub fn about(source: Source, message: impl Into<String>) -> Self {
        let place = match source {
            Source::Named(name) => escape(name),
            Source::Argument(number) => format!("argument {number}"),
        };
        Diagnostic {
            place: Some(place),
            ..Diagnostic::new(message)
        }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Puts `words` before the message.
    pub fn prefaced(mut self, words: &str) -> Self {
        self.message.insert_str(0, words);
        self
    }

    pub fn warning(mut self) -> Self {
        self.is_warning = true;
        self
    }

    /// The lines to print, with terminal colours if `colour` is set.
    pub fn render(&self, tool: &str, colour: bool) -> String {
        let paint = |code: &str, text: &str| match colour {
            true => format!("\x1b[{code}m{text}\x1b[0m"),
            false => text.to_owned(),
        };
        let accent = if self.is_warning { "1;33" } else { "1;31" };
        let mut lines = format!("{tool}: ");
        if let Some(place) = &self.place {
            lines += &paint("1", &format!("{place}: "));
        }
        if self.is_warning {
            lines += &paint(accent, "warning: ");
        }
        lines += &escape(self.message.as_bytes());
        // Writing to a String cannot fail.
        if let Some(excerpt) = &self.excerpt {
            let indent = " ".repeat(excerpt.indent);
            let carets = paint(accent, &"^".repeat(excerpt.carets));
            let _ = write!(lines, "\n  {}\n  {indent}{carets}", excerpt.line);
        }
        if let Some(hint) = &self.hint {
            let label = paint("1;36", "hint:");
            let _ = write!(lines, "\n  {label} {}", escape(hint.as_bytes()));
        }
        lines + "\n"
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(bytes: &[u8], fault: Fault) -> String {
        let text = Text::new(bytes, Source::Named(b"f"));
        fault.within(text).render("tool", false)
    }

    #[test]
    fn a_message_has_place_caret_and_hint() {
        let fault = Fault::new(10..14, "downward").hint("turn it");
        let expected = "tool: f:2:7: downward\n  gpu[1,16-9]\n        ^^^^\n  hint: turn it\n";
        assert_eq!(shown(b"n1\r\ngpu[1,16-9]\nn2", fault), expected);
    }

    #[test]
    fn a_long_line_is_shown_as_a_window_round_the_caret() {
        let line = format!("{}!{}", "a".repeat(500), "b".repeat(500));
        let message = shown(line.as_bytes(), Fault::at(500, "bad"));
        let lines: Vec<&str> = message.lines().collect();
        assert_eq!(lines[1].len(), 2 + 3 + EXCERPT_WIDTH + 3);
        assert_eq!(lines[1].find('!'), lines[2].find('^'));
    }

    #[test]
    fn a_pasted_dash_is_named() {
        let message = shown("1\u{2013}4".as_bytes(), Fault::at(1, "bad"));
        assert!(message.contains("an en dash"), "{message}");
    }
}
