//! The grammar of one expression: text mixed with brackets such as `[1,4-16/4]`.

use super::errors::{stray_byte, BracketError};
use super::like_rows::SHORT_ROW;
use super::uniform;
use crate::base::decimal::{self, digit_count, POWERS};
use crate::base::diag::Fault;
use crate::base::lanes;
use crate::base::sequence::Sequence;
use crate::base::text::Span;
use crate::hostlist::dialect::{Dialect, Syntax};
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{Run, DIGIT_LIMIT};
use crate::hostlist::name::{is_allowed, split_prefix, NAME_LIMIT, NUMBER, ORDINARY};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::{Bracket, Term};
use crate::hostlist::tree::{IdTree, Node};

const BRACKET_LIMIT: usize = 16;
/// A bracket that has gone on for so many bytes is likely to go on with ids of the same width.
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

/// Some items of a bracket.
enum Items {
    /// A part of `ExpressionParser::runs`, and their step.
    Runs(Span, u64),
    /// A part of the text, and the width of its ids. Only the first bracket has these.
    Uniform(Span, usize),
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
        let (open, first_item) = (parsed.span.end, self.items.len());
        if parsed.has_brackets && syntax.strict {
            return Err(Fault::at(open, "RFC 29 allows one group in a name").hint("drop --strict"));
        }
        if self.brackets.len() == BRACKET_LIMIT {
            let message = format!("too many groups: a name has at most {BRACKET_LIMIT}");
            return Err(Fault::at(open, message));
        }
        let padding = padding_of_bracket(&text[open + 1..]);
        // The runs from `plain` on have no step, and are in none of `self.items` yet.
        let (mut at, mut widest, mut plain) = (open, 0, self.runs.len());
        loop {
            let start = at + 1;
            let mut item;
            (item, at) =
                parse_item(text, start, syntax.strict).map_err(|error| error.fault(text, open))?;
            let width = item.width;
            if width < padding {
                parsed.disputed.get_or_insert(start..at);
                if syntax.dialect == Dialect::Rfc29 {
                    item.width = padding;
                }
            }
            if item.step > 1 {
                self.end_runs(&mut plain, 1);
            }
            widest = widest.max(self.push_item(item));
            if item.step > 1 {
                self.end_runs(&mut plain, item.step);
            }
            match text.get(at) {
                Some(b']') => break,
                Some(b',')
                    if at - open > LONG_BRACKET
                        && !parsed.has_brackets
                        && (padding..=8).contains(&width) =>
                {
                    at += self.skip_uniform(text, at + 1, width, &mut plain);
                }
                Some(b',') => {}
                _ => return Err(BracketError::Expected(at, "a comma or ']'").fault(text, open)),
            }
        }
        self.end_runs(&mut plain, 1);
        (parsed.span.end, parsed.has_brackets) = (at + 1, true);
        let (span, items) = (open..at + 1, first_item..self.items.len());
        self.brackets.push(ParsedBracket { span, items });
        Ok(widest)
    }

    /// Makes items of the runs from `start` on.
    #[inline(always)]
    fn end_runs(&mut self, start: &mut usize, step: u64) {
        if *start < self.runs.len() {
            self.items.push(Items::Runs(*start..self.runs.len(), step));
            *start = self.runs.len();
        }
    }

    /// Takes the uniform items at `start` if they are many, and returns their length.
    fn skip_uniform(
        &mut self,
        text: &[u8],
        start: usize,
        width: usize,
        plain: &mut usize,
    ) -> usize {
        let length = uniform::length(&text[start..], width);
        if length <= LONG_BRACKET {
            return 0;
        }
        self.end_runs(plain, 1);
        self.items
            .push(Items::Uniform(start..start + length, width));
        length
    }

    /// Adds a run for each width that the ids of `item` have, and returns the last of those.
    #[inline(always)]
    fn push_item(&mut self, item: Sequence) -> usize {
        let Sequence {
            mut first,
            last,
            step,
            mut width,
        } = item;
        while last >= POWERS[width] {
            let beyond = if step == 1 {
                0
            } else {
                (POWERS[width] - 1 - first) % step
            };
            self.runs
                .push(Run::of_values(first, POWERS[width] - 1 - beyond, width));
            first = POWERS[width] - 1 - beyond + step;
            width = if step == 1 {
                width + 1
            } else {
                digit_count(first)
            };
        }
        self.runs.push(Run::of_values(first, last, width));
        width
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
        let (head, mut tails, items) = (
            &text[start..span.start],
            &text[span.end..end],
            items.clone(),
        );
        let mut rest = Node::END;
        if self.brackets.len() > 1 {
            rest = self.build_later_brackets(&text[..end])?;
            tails = &self.tails;
        }
        let tree = &self.tree;
        let mut emit = |runs: &[Run], step| {
            sink.term(&Term::new(
                head,
                Bracket {
                    runs,
                    step,
                    tails,
                    rest,
                    tree,
                },
            ))
        };
        self.items[items].iter().try_for_each(|items| match items {
            Items::Runs(runs, step) => emit(&self.runs[runs.clone()], *step),
            Items::Uniform(span, width) => {
                uniform::each_batch(&text[span.start..], span.len(), *width, &mut |runs| {
                    emit(runs, 1)
                })
            }
        })
    }

    /// Makes the tails and the node for what follows the first bracket.
    fn build_later_brackets(&mut self, text: &[u8]) -> Flow<Node> {
        let (mut rest, mut end) = (Node::END, text.len());
        self.tree.clear();
        self.tails.clear();
        // The tails are gathered backward, as the nodes are built.
        for pair in self.brackets.windows(2).rev() {
            let parts = self.items[pair[1].items.clone()]
                .iter()
                .filter_map(|items| match items {
                    Items::Runs(runs, step) => Some((&self.runs[runs.clone()], *step)),
                    Items::Uniform(..) => None,
                });
            let runs = parts.flat_map(|(runs, step)| runs.iter().map(move |&run| (run, step)));
            // As `n[000-099]`, the ids of `n0[00-99]` are whole numbers, and can stay a run.
            let before = &text[pair[0].span.end..pair[1].span.start];
            let (kept, prefix) =
                split_prefix(before, runs.clone().map(|(run, _)| run)).unwrap_or((before, None));
            let start = self.tree.start();
            for (run, step) in runs {
                self.tree.push(
                    start,
                    prefix.map_or(run, |prefix| run.behind(prefix)),
                    step,
                    rest,
                )?;
            }
            rest = self.tree.finish(start).unwrap_or(rest);
            self.tails
                .extend(text[pair[1].span.end..end].iter().rev().chain(&[NUMBER]));
            end = pair[0].span.end + kept.len();
        }
        self.tails
            .extend(text[self.brackets[0].span.end..end].iter().rev());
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

/// The item at `start`, and its end. Its `last` is a value that it reaches.
#[inline(always)]
fn parse_item(text: &[u8], start: usize, strict: bool) -> Result<(Sequence, usize), BracketError> {
    let (first, mut end) = parse_number(text, start)?;
    let mut item = Sequence {
        first,
        last: first,
        step: 1,
        width: end - start,
    };
    if text.get(end) != Some(&b'-') {
        return Ok((item, end));
    }
    let dash = end;
    (item.last, end) = parse_number(text, dash + 1)?;
    if item.last < first {
        return Err(BracketError::Downward(start, dash, end));
    }
    if text.get(end) == Some(&b'/') {
        let slash = end;
        if strict {
            return Err(BracketError::StrictStep(slash));
        }
        (item.step, end) = parse_number(text, slash + 1)?;
        let beyond = (item.last - first).checked_rem(item.step);
        item.last -= beyond.ok_or(BracketError::ZeroStep(slash + 1, end))?;
    }
    Ok((item, end))
}

/// The number at `start`, and its end.
#[inline(always)]
fn parse_number(text: &[u8], start: usize) -> Result<(u64, usize), BracketError> {
    match decimal::leading(text, start) {
        (_, 0) => Err(BracketError::Expected(start, "a number")),
        (value, length @ 1..=DIGIT_LIMIT) => Ok((value, start + length)),
        _ => Err(BracketError::LongId(start)),
    }
}
