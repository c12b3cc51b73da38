//! The grammar of one expression: text mixed with brackets such as `[1,4-16/4]`.

use super::errors::{stray_byte, BracketError};
use super::item::{parse_item, push_runs};
use super::like_rows::SHORT_ROW;
use super::uniform;
use crate::base::decimal;
use crate::base::diag::Fault;
use crate::base::lanes;
use crate::base::sequence::Sequence;
use crate::base::text::Span;
use crate::hostlist::dialect::{Dialect, Syntax};
use crate::hostlist::flow::Flow;
use crate::hostlist::id::Run;
use crate::hostlist::name::{is_allowed, split_prefix, NAME_LIMIT, NUMBER, ORDINARY};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::{Bracket, Term};
use crate::hostlist::tree::{IdTree, Node};

const BRACKET_LIMIT: usize = 16;
/// A bracket that has gone on for this many bytes is likely to go on with ids of the same width.
const LONG_BRACKET: usize = 128;

/// What parsing found out about an expression.
pub(super) struct Parsed {
    pub span: Span,
    pub has_brackets: bool,
    /// The first byte outside brackets that real host names do not have.
    pub odd_byte: Option<usize>,
    /// The first item that RFC 29 pads and the other dialects do not.
    pub disputed: Option<Span>,
}

/// A bracket of the last expression.
struct ParsedBracket {
    /// From its `[` to just past its `]`.
    span: Span,
    /// In `ExpressionParser::items`.
    items: Span,
}

/// Some neighbouring items of a bracket.
enum Items {
    /// A part of `ExpressionParser::runs`, and their step.
    Runs(Span, u64),
    /// A part of the text, and the width of its ids. Only the first bracket has these.
    Uniform(Span, usize),
}

impl Items {
    /// Each run and its step, for a bracket other than the first.
    fn runs_in<'a>(&self, all: &'a [Run]) -> impl Iterator<Item = (Run, u64)> + Clone + 'a {
        let Items::Runs(runs, step) = self else {
            unreachable!("only the first bracket has uniform items")
        };
        all[runs.clone()]
            .iter()
            .copied()
            .zip(std::iter::repeat(*step))
    }
}

/// Parses an expression into storage that it reuses, and then gives it to a sink.
#[derive(Default)]
pub(super) struct ExpressionParser {
    brackets: Vec<ParsedBracket>,
    runs: Vec<Run>,
    items: Vec<Items>,
    tails: Vec<u8>,
    tree: IdTree,
}

impl ExpressionParser {
    /// Checks the expression that starts at `start`, and finds its end.
    #[inline(always)]
    pub fn parse(&mut self, text: &[u8], start: usize, syntax: Syntax) -> Result<Parsed, Fault> {
        self.brackets.clear();
        self.runs.clear();
        self.items.clear();
        let mut parsed = Parsed {
            span: start..start,
            has_brackets: false,
            odd_byte: None,
            disputed: None,
        };
        let mut longest_name = 0;
        loop {
            longest_name += skip_text(text, &mut parsed);
            if longest_name > NAME_LIMIT {
                let message = format!("name too long: it has more than {NAME_LIMIT} bytes");
                return Err(Fault::new(parsed.span, message));
            }
            match text.get(parsed.span.end) {
                None | Some(b',' | b' ' | b'\t' | b'\n' | b'\r') => return Ok(parsed),
                Some(b'[') => longest_name += self.parse_bracket(text, syntax, &mut parsed)?,
                Some(_) => return Err(stray_byte(text, parsed.span.end)),
            }
        }
    }

    /// Reads the bracket at the end of `parsed`, and returns the width of its widest id.
    #[inline(always)]
    fn parse_bracket(
        &mut self,
        text: &[u8],
        syntax: Syntax,
        parsed: &mut Parsed,
    ) -> Result<usize, Fault> {
        let (open, first_items) = (parsed.span.end, self.items.len());
        if parsed.has_brackets && syntax.strict {
            return Err(Fault::at(open, "RFC 29 allows one group in a name").hint("drop --strict"));
        }
        if self.brackets.len() == BRACKET_LIMIT {
            let message = format!("too many groups: a name has at most {BRACKET_LIMIT}");
            return Err(Fault::at(open, message));
        }
        let padding = padding_of_bracket(&text[open + 1..]);
        let (mut at, mut widest) = (open, 0);
        loop {
            let start = at + 1;
            let (mut item, end) =
                parse_item(text, start, syntax.strict).map_err(|error| error.fault(text, open))?;
            let written_width = item.width;
            if written_width < padding {
                parsed.disputed.get_or_insert(start..end);
                if syntax.dialect == Dialect::Rfc29 {
                    item.width = padding;
                }
            }
            widest = widest.max(self.add_item(item, first_items));
            at = end;
            match text.get(at) {
                Some(b']') => break,
                Some(b',') => {}
                _ => return Err(BracketError::Expected(at, "a comma or ']'").fault(text, open)),
            }
            let may_be_uniform = !parsed.has_brackets && (padding..=8).contains(&written_width);
            if at - open > LONG_BRACKET && may_be_uniform {
                at += self.add_uniform_items(text, at + 1, written_width);
            }
        }
        parsed.span.end = at + 1;
        parsed.has_brackets = true;
        self.brackets.push(ParsedBracket {
            span: open..at + 1,
            items: first_items..self.items.len(),
        });
        Ok(widest)
    }

    /// Adds `item` to the bracket that starts with `self.items[first_items]`, and returns the width
    /// of its widest id. Neighbours that have no step make one [`Items`].
    #[inline(always)]
    fn add_item(&mut self, item: Sequence, first_items: usize) -> usize {
        let start = self.runs.len();
        let widest = push_runs(item, &mut self.runs);
        match self.items[first_items..].last_mut() {
            Some(Items::Runs(runs, 1)) if item.step == 1 => runs.end = self.runs.len(),
            _ => self
                .items
                .push(Items::Runs(start..self.runs.len(), item.step)),
        }
        widest
    }

    /// Takes the uniform items at `start` if they are many, and returns their length.
    fn add_uniform_items(&mut self, text: &[u8], start: usize, width: usize) -> usize {
        let length = uniform::length(&text[start..], width);
        if length <= LONG_BRACKET {
            return 0;
        }
        let span = start..start + length;
        self.items.push(Items::Uniform(span, width));
        length
    }

    /// The expression that was parsed last, if it is a regular row of few hosts.
    #[inline(always)]
    pub fn short_row<'a>(&'a self, text: &'a [u8], parsed: &Parsed) -> Option<Term<'a>> {
        let ([ParsedBracket { span, .. }], [Items::Runs(_, 1)]) =
            (&self.brackets[..], &self.items[..])
        else {
            return None;
        };
        if self.runs[0].count(1) > SHORT_ROW as u64 {
            return None;
        }
        let bracket = Bracket::only(&self.runs, &text[span.end..parsed.span.end]);
        let row = Term::new(&text[parsed.span.start..span.start], bracket);
        (row.count() <= SHORT_ROW as u128 && row.is_regular()).then_some(row)
    }

    /// Gives `sink` the hosts of the expression that was parsed last.
    #[inline(always)]
    pub fn emit(&mut self, text: &[u8], parsed: &Parsed, sink: &mut dyn Sink) -> Flow {
        let Span { start, end } = parsed.span;
        let Some(ParsedBracket { span, items }) = self.brackets.first() else {
            return sink.term(&Term::name(&text[start..end]));
        };
        let (span, items) = (span.clone(), items.clone());
        let mut bracket = Bracket::only(&[], &text[span.end..end]);
        if self.brackets.len() > 1 {
            bracket.rest = self.build_later_brackets(&text[..end])?;
            (bracket.tails, bracket.tree) = (&self.tails, &self.tree);
        }
        let head = &text[start..span.start];
        let mut emit = |runs: &[Run], step| {
            sink.term(&Term::new(
                head,
                Bracket {
                    runs,
                    step,
                    ..bracket
                },
            ))
        };
        for items in &self.items[items] {
            match items {
                Items::Runs(runs, step) => emit(&self.runs[runs.clone()], *step)?,
                Items::Uniform(span, width) => {
                    uniform::each_batch(text, span.clone(), *width, &mut |runs| emit(runs, 1))?
                }
            }
        }
        Ok(())
    }

    /// Makes the tails and the node for what follows the first bracket. A node leads to those after
    /// it, so the last bracket comes first, and the tails are gathered backward.
    fn build_later_brackets(&mut self, text: &[u8]) -> Flow<Node> {
        let (mut rest, mut end) = (Node::END, text.len());
        self.tree.clear();
        self.tails.clear();
        for pair in self.brackets.windows(2).rev() {
            let (earlier, bracket) = (&pair[0], &pair[1]);
            let items = &self.items[bracket.items.clone()];
            let runs = items.iter().flat_map(|items| items.runs_in(&self.runs));
            // As `n[000-099]`, the ids of `n0[00-99]` are whole numbers, and can stay a run.
            let before = &text[earlier.span.end..bracket.span.start];
            let (kept, prefix) =
                split_prefix(before, runs.clone().map(|(run, _)| run)).unwrap_or((before, None));
            let start = self.tree.start();
            for (run, step) in runs {
                let run = prefix.map_or(run, |prefix| run.behind(prefix));
                self.tree.push(start, run, step, rest)?;
            }
            rest = self.tree.finish(start).unwrap_or(rest);
            self.tails.extend(text[bracket.span.end..end].iter().rev());
            self.tails.push(NUMBER);
            end = earlier.span.end + kept.len();
        }
        let after_first = &text[self.brackets[0].span.end..end];
        self.tails.extend(after_first.iter().rev());
        self.tails.reverse();
        Ok(rest)
    }
}

/// Extends `parsed` over the text that follows it, and returns the length of that text. It stops
/// just past the limit on a name.
#[inline(always)]
fn skip_text(text: &[u8], parsed: &mut Parsed) -> usize {
    let start = parsed.span.end;
    if text.get(start) == Some(&b',') {
        return 0;
    }
    let bytes = &text[start..text.len().min(start + NAME_LIMIT + 1)];
    let mut length = lanes::count_leading(bytes, ORDINARY);
    if bytes.get(length).copied().is_some_and(is_allowed) {
        parsed.odd_byte.get_or_insert(start + length);
        length += bytes[length..]
            .iter()
            .take_while(|&&byte| is_allowed(byte))
            .count();
    }
    parsed.span.end += length;
    length
}

/// The width of a bracket's first id if it is padded, or else 0.
#[inline]
fn padding_of_bracket(items: &[u8]) -> usize {
    match items {
        [b'0', b'0'..=b'9', ..] => decimal::run_length(items),
        _ => 0,
    }
}
