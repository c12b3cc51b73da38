//! The grammar of one expression: text mixed with groups such as `[1,4-16/4]`.

use super::slips::{stray_byte, Slip};
use crate::base::decimal::{self, digit_count, digits_of_word, from_eight_digits, word_at, POWERS};
use crate::base::diag::Fault;
use crate::base::lanes;
use crate::base::sequence::Sequence;
use crate::base::text::Span;
use crate::hostlist::dialect::{Dialect, Syntax};
use crate::hostlist::flow::Flow;
use crate::hostlist::id::{self, Run, DIGIT_LIMIT};
use crate::hostlist::name::{is_allowed, is_ordinary, split_prefix, NAME_LIMIT, NUMBER};
use crate::hostlist::sink::Sink;
use crate::hostlist::term::{Group, Term};
use crate::hostlist::tree::{Node, Tree};

const GROUP_LIMIT: usize = 16;

/// What parsing found out about an expression.
pub(super) struct Parsed {
    pub span: Span,
    pub has_groups: bool,
    /// The first byte outside groups that real host names do not have.
    pub odd_byte: Option<usize>,
    /// The first item that RFC 29 pads and the other dialects do not.
    pub disputed: Option<Span>,
}

/// A group of the last expression.
struct Brackets {
    /// From its `[` to just past its `]`.
    span: Span,
    /// In `ExpressionParser::runs`.
    runs: Span,
}

/// Parses an expression into storage that it reuses, and then gives it to a sink.
#[derive(Default)]
pub(super) struct ExpressionParser {
    groups: Vec<Brackets>,
    runs: Vec<Run>,
    /// The few runs that have a step, by their index.
    steps: Vec<(usize, u64)>,
    tails: Vec<u8>,
    tree: Tree,
}

impl ExpressionParser {
    /// Checks the expression that starts at `start`, and finds its end.
    #[inline]
    pub fn parse(&mut self, text: &[u8], start: usize, syntax: Syntax) -> Result<Parsed, Fault> {
        self.groups.clear();
        self.runs.clear();
        self.steps.clear();
        let mut parsed = Parsed {
            span: start..start,
            has_groups: false,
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
                Some(b'[') => longest_name += self.parse_group(text, syntax, &mut parsed)?,
                Some(_) => return Err(stray_byte(text, parsed.span.end)),
            }
        }
    }

    /// Reads the group at the end of `parsed`, and returns the width of its widest id.
    #[inline]
    fn parse_group(
        &mut self,
        text: &[u8],
        syntax: Syntax,
        parsed: &mut Parsed,
    ) -> Result<usize, Fault> {
        let (open, first_run) = (parsed.span.end, self.runs.len());
        if parsed.has_groups && syntax.strict {
            return Err(Fault::at(open, "RFC 29 allows one group in a name").hint("drop --strict"));
        }
        if self.groups.len() == GROUP_LIMIT {
            let message = format!("too many groups: a name has at most {GROUP_LIMIT}");
            return Err(Fault::at(open, message));
        }
        let padding = padding_of_group(&text[open + 1..]);
        let (mut at, mut widest, mut usual_width) = (open, 0, 1);
        while text[at] != b']' {
            let start = at + 1;
            let read = parse_item(text, start, usual_width, syntax.strict);
            let mut item;
            (item, at) = read.map_err(|slip| slip.fault(text, open))?;
            if !matches!(text.get(at), Some(b',' | b']')) {
                return Err(Slip::Expected(at, "a comma or ']'").fault(text, open));
            }
            usual_width = item.width;
            if item.width < padding {
                parsed.disputed.get_or_insert(start..at);
                if syntax.dialect == Dialect::Rfc29 {
                    item.width = padding;
                }
            }
            widest = widest.max(self.push_item(item));
        }
        (parsed.span.end, parsed.has_groups) = (at + 1, true);
        self.groups.push(Brackets {
            span: open..at + 1,
            runs: first_run..self.runs.len(),
        });
        Ok(widest)
    }

    /// Adds a run for each width that the ids of `item` have, and returns the last of those.
    #[inline]
    fn push_item(&mut self, item: Sequence) -> usize {
        let Sequence {
            mut first,
            last,
            step,
            mut width,
        } = item;
        loop {
            let mut end = last.min(POWERS[width] - 1);
            if step > 1 {
                end -= (end - first) % step;
                self.steps.push((self.runs.len(), step));
            }
            self.runs.push(Run {
                first: id::zero(width) + first,
                last: id::zero(width) + end,
            });
            if end == last {
                return width;
            }
            first = end + step;
            width = digit_count(first);
        }
    }

    /// Gives `sink` the hosts of the expression that was parsed last.
    #[inline]
    pub fn emit(&mut self, text: &[u8], parsed: &Parsed, sink: &mut dyn Sink) -> Flow {
        let Span { start, end } = parsed.span;
        let Some(first) = self.groups.first() else {
            return sink.term(&Term::name(&text[start..end]));
        };
        let (head, runs) = (&text[start..first.span.start], first.runs.clone());
        let (tails, rest) = match self.groups.len() {
            1 => (&text[first.span.end..end], Node::END),
            _ => {
                let rest = self.build_later_groups(&text[..end])?;
                (&self.tails[..], rest)
            }
        };
        for (runs, step) in stretches(&self.steps, runs) {
            let (runs, tree) = (&self.runs[runs], &self.tree);
            sink.term(&Term::new(
                head,
                Group {
                    runs,
                    step,
                    tails,
                    rest,
                    tree,
                },
            ))?;
        }
        Ok(())
    }

    /// Makes the tails and the node for what follows the first group.
    fn build_later_groups(&mut self, text: &[u8]) -> Flow<Node> {
        self.tails.clear();
        let mut text_start = self.groups[0].span.end;
        for group in &self.groups[1..] {
            // As `n[000-099]`, the ids of `n0[00-99]` are whole numbers, and can stay a run.
            let (before, runs) = (
                &text[text_start..group.span.start],
                &mut self.runs[group.runs.clone()],
            );
            let (before, prefix) = split_prefix(before, runs).unwrap_or((before, None));
            if let Some(prefix) = prefix {
                runs.iter_mut().for_each(|run| *run = run.behind(prefix));
            }
            self.tails.extend_from_slice(before);
            self.tails.push(NUMBER);
            text_start = group.span.end;
        }
        self.tails.extend_from_slice(&text[text_start..]);
        self.tree.clear();
        (self.groups[1..].iter().rev()).try_fold(Node::END, |rest, group| {
            let start = self.tree.start();
            for (runs, step) in stretches(&self.steps, group.runs.clone()) {
                (self.runs[runs].iter())
                    .try_for_each(|&run| self.tree.push(start, run, step, rest))?;
            }
            Ok(self.tree.finish(start).expect("a group has an item"))
        })
    }
}

/// Cuts the indices of some `runs` into stretches that have one step.
#[inline]
fn stretches(steps: &[(usize, u64)], mut runs: Span) -> impl Iterator<Item = (Span, u64)> + '_ {
    std::iter::from_fn(move || {
        let start = Some(runs.start).filter(|&start| start < runs.end)?;
        let (end, step) = match steps.get(steps.partition_point(|&(index, _)| index < start)) {
            Some(&(index, step)) if index == start => (start + 1, step),
            Some(&(index, _)) => (index.min(runs.end), 1),
            None => (runs.end, 1),
        };
        runs.start = end;
        Some((start..end, step))
    })
}

/// Extends `parsed` over the text that follows it, and returns the length of that text. It stops
/// just past the limit on a name.
#[inline]
fn skip_text(text: &[u8], parsed: &mut Parsed) -> usize {
    let start = parsed.span.end;
    let bytes = &text[start..text.len().min(start + NAME_LIMIT + 1)];
    let mut length = lanes::count_leading(bytes, is_ordinary);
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

/// The width of a group's first id if it is padded, or else 0.
#[inline]
fn padding_of_group(items: &[u8]) -> usize {
    match items {
        [b'0', b'0'..=b'9', ..] => decimal::run_length(items),
        _ => 0,
    }
}

/// The item at `start`, and its end. Its `last` is a value that it reaches.
#[inline]
fn parse_item(
    text: &[u8],
    start: usize,
    usual_width: usize,
    strict: bool,
) -> Result<(Sequence, usize), Slip> {
    let (first, mut end) = parse_number(text, start, usual_width)?;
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
    (item.last, end) = parse_number(text, dash + 1, item.width)?;
    if item.last < first {
        return Err(Slip::Downward(start, dash, end));
    }
    if text.get(end) == Some(&b'/') {
        let slash = end;
        if strict {
            return Err(Slip::StrictStep(slash));
        }
        (item.step, end) = parse_number(text, slash + 1, 1)?;
        let beyond = (item.last - first).checked_rem(item.step);
        item.last -= beyond.ok_or(Slip::ZeroStep(slash + 1, end))?;
    }
    Ok((item, end))
}

/// The number at `start`, and its end. Most are as wide as the one before, and those are read in
/// one piece.
#[inline(always)]
fn parse_number(text: &[u8], start: usize, usual_width: usize) -> Result<(u64, usize), Slip> {
    if let (Some(word), Some(next), 2..=8) = (
        word_at(text, start),
        text.get(start + usual_width),
        usual_width,
    ) {
        let (digits, are_digits) = digits_of_word(word, usual_width);
        if are_digits && !next.is_ascii_digit() {
            return Ok((from_eight_digits(digits), start + usual_width));
        }
    }
    match decimal::leading(text, start) {
        (_, 0) => Err(Slip::Expected(start, "a number")),
        (value, length @ 1..=DIGIT_LIMIT) => Ok((value, start + length)),
        _ => Err(Slip::LongId(start)),
    }
}
