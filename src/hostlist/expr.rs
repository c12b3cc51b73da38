//! The grammar of one expression: text mixed with groups such as `[1,4-16/4]`.
//!
//! An expression is checked once and then kept as its text. Its items are parsed again whenever
//! they are walked, which is faster than storing them and takes no memory.

use super::run::{Run, DIGIT_LIMIT, NAME_LIMIT};
use super::uniform::{count_uniform, each_uniform_batch, FEW_ITEMS};
use super::{Dialect, Syntax};
use crate::base::decimal::{self, digit_count};
use crate::base::diag::Fault;
use crate::base::sequence::Sequence;
use crate::base::text::Span;
use crate::base::wording::describe;

const GROUP_LIMIT: usize = 16;

/// The kinds of byte, as bits so that a text can be summed up in one.
pub(super) mod class {
    pub const DIGIT: u8 = 1;
    /// Allowed in a name, but not found in real host names.
    pub const ODD: u8 = 2;
    /// One of ClusterShell's set operators.
    pub const OPERATOR: u8 = 4;
    pub const EQUALS: u8 = 8;
    /// Not part of the text of a name.
    pub const STOP: u8 = 16;

    pub static OF: [u8; 256] = {
        let mut classes = [STOP; 256];
        let mut byte = b'!';
        while byte <= b'~' {
            classes[byte as usize] = match byte {
                b'[' | b']' | b',' => STOP,
                b'0'..=b'9' => DIGIT,
                b'a'..=b'z' | b'A'..=b'Z' | b'.' | b'-' | b'_' => 0,
                b'!' | b'&' | b'^' => ODD | OPERATOR,
                b'=' => ODD | EQUALS,
                _ => ODD,
            };
            byte += 1;
        }
        classes
    };
}

/// A valid expression with at least one group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr<'a> {
    pub(super) text: &'a [u8],
    pub(super) dialect: Dialect,
    /// Each item gives only a few runs: there is one group, with no step and no digit near it.
    pub(super) is_plain: bool,
}

/// What parsing found out about an expression.
#[derive(Default)]
pub(super) struct Parsed {
    pub end: usize,
    pub groups: usize,
    /// The number of hosts, or `u128::MAX` if there are more.
    pub count: u128,
    /// The classes of all the bytes outside groups.
    pub classes: u8,
    /// The first item that RFC 29 pads and the other dialects do not.
    pub disputed: Option<Span>,
    pub is_plain: bool,
    longest_name: usize,
}

/// Checks the expression that starts at `start`, and finds its end.
#[inline]
pub(super) fn parse(text: &[u8], start: usize, syntax: Syntax) -> Result<Parsed, Fault> {
    let mut parsed = Parsed {
        end: start,
        count: 1,
        is_plain: true,
        ..Parsed::default()
    };
    loop {
        let (length, classes) = name_text(&text[parsed.end..]);
        parsed.end += length;
        parsed.longest_name += length;
        parsed.classes |= classes;
        parsed.is_plain &= parsed.groups == 0 || classes & class::DIGIT == 0;
        if parsed.longest_name > NAME_LIMIT {
            let message = format!("name too long: it has more than {NAME_LIMIT} bytes");
            return Err(Fault::new(start..parsed.end, message));
        }
        match text.get(parsed.end) {
            None | Some(b',' | b' ' | b'\t' | b'\n' | b'\r') => return Ok(parsed),
            Some(b'[') => parse_group(text, syntax, &mut parsed)?,
            Some(_) => return Err(stray_byte(text, parsed.end)),
        }
    }
}

/// The length and classes of the text that starts `bytes`. It stops just past the limit.
#[inline]
fn name_text(bytes: &[u8]) -> (usize, u8) {
    let bytes = &bytes[..bytes.len().min(NAME_LIMIT + 1)];
    let mut classes = 0;
    for (length, &byte) in bytes.iter().enumerate() {
        match class::OF[usize::from(byte)] {
            class::STOP => return (length, classes),
            class => classes |= class,
        }
    }
    (bytes.len(), classes)
}

fn parse_group(text: &[u8], syntax: Syntax, parsed: &mut Parsed) -> Result<(), Fault> {
    let open = parsed.end;
    parsed.groups += 1;
    if parsed.groups > 1 && syntax.strict {
        return Err(Fault::at(open, "RFC 29 allows one group in a name").hint("drop --strict"));
    }
    if parsed.groups > GROUP_LIMIT {
        let message = format!("too many groups: a name has at most {GROUP_LIMIT}");
        return Err(Fault::at(open, message));
    }
    parsed.is_plain &= parsed.groups == 1 && !text[..open].last().is_some_and(u8::is_ascii_digit);
    let padding = padding_of_group(&text[open + 1..]);
    let (mut at, mut count, mut widest, mut greatest) = (open, 0, 0, 0);
    let mut items = 0;
    while text[at] != b']' {
        let start = at + 1;
        let item;
        (item, at) =
            parse_item(text, start, syntax.strict).map_err(|slip| slip.fault(text, open))?;
        if !matches!(text.get(at), Some(b',' | b']')) {
            return Err(Slip::Expected(at, "a comma or ']'").fault(text, open));
        }
        if item.width < padding {
            parsed.disputed.get_or_insert(start..at);
        }
        parsed.is_plain &= item.step == 1;
        count += u128::from(item_count(item));
        widest = widest.max(item.width);
        greatest = greatest.max(item.last);
        items += 1;
        if items > FEW_ITEMS && text[at] == b',' {
            // Items of the same width as this one can change nothing but the count.
            let (hosts, length) = count_uniform(&text[at + 1..], item.width);
            (count, at) = (count + u128::from(hosts), at + length);
        }
    }
    parsed.end = at + 1;
    parsed.count = parsed.count.saturating_mul(count);
    parsed.longest_name += widest.max(digit_count(greatest));
    Ok(())
}

/// The width of a group's first id if it is padded, or else 0.
fn padding_of_group(items: &[u8]) -> usize {
    match items {
        [b'0', b'0'..=b'9', ..] => decimal::run_length(items),
        _ => 0,
    }
}

#[inline]
pub(super) fn item_count(item: Sequence) -> u64 {
    match item.step {
        1 => item.last - item.first + 1,
        step => (item.last - item.first) / step + 1,
    }
}

/// The item at `start`, and its end. Its `last` is a value that it reaches.
#[inline]
fn parse_item(text: &[u8], start: usize, strict: bool) -> Result<(Sequence, usize), Slip> {
    let (first, mut end) = parse_id(text, start)?;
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
    (item.last, end) = parse_id(text, dash + 1)?;
    if item.last < first {
        return Err(Slip::Downward(start, dash, end));
    }
    if text.get(end) == Some(&b'/') {
        let slash = end;
        if strict {
            return Err(Slip::StrictStep(slash));
        }
        (item.step, end) = parse_id(text, slash + 1)?;
        let beyond = (item.last - first).checked_rem(item.step);
        item.last -= beyond.ok_or(Slip::ZeroStep(slash + 1, end))?;
    }
    Ok((item, end))
}

#[inline]
fn parse_id(text: &[u8], start: usize) -> Result<(u64, usize), Slip> {
    match decimal::leading(text, start) {
        (_, 0) => Err(Slip::Expected(start, "a number")),
        (value, length @ 1..=DIGIT_LIMIT) => Ok((value, start + length)),
        _ => Err(Slip::LongId(start)),
    }
}

/// The items of a valid group, with the widths that the dialect gives them.
#[derive(Clone)]
pub(super) struct Items<'a> {
    /// The group's text between its brackets.
    text: &'a [u8],
    at: usize,
    /// The width of the last item, as it was written.
    digits: usize,
    least_width: usize,
}

impl Items<'_> {
    /// Skips the next items that are of the last one's width and have no step, for as long as
    /// `visit` accepts them. It gets them as runs, with `base` added.
    pub fn skip_uniform(&mut self, base: u64, visit: impl FnMut(&[Run]) -> bool) {
        if self.digits >= self.least_width && self.text.len() > self.at + FEW_ITEMS * self.digits {
            self.at += each_uniform_batch(&self.text[self.at..], self.digits, base, visit);
        }
    }
}

impl Iterator for Items<'_> {
    type Item = Sequence;

    #[inline]
    fn next(&mut self) -> Option<Sequence> {
        let (mut item, end) = parse_item(self.text, self.at, false).ok()?;
        (self.at, self.digits) = (end + 1, item.width);
        item.width = item.width.max(self.least_width);
        Some(item)
    }
}

/// Cuts a valid expression, or the end of one, into the text before its first group, that
/// group's items, and the rest.
pub(super) fn first_group(text: &[u8], dialect: Dialect) -> Option<(&[u8], Items<'_>, &[u8])> {
    let open = text.iter().position(|&byte| byte == b'[')?;
    let close = open + memchr::memchr(b']', &text[open..])?;
    let inside = &text[open + 1..close];
    let items = Items {
        text: inside,
        at: 0,
        digits: 0,
        least_width: match dialect {
            Dialect::Rfc29 => padding_of_group(inside),
            _ => 0,
        },
    };
    Some((&text[..open], items, &text[close + 1..]))
}

/// A mistake in a group, by its offsets. It is put into words only if it is reported.
enum Slip {
    Expected(usize, &'static str),
    LongId(usize),
    /// The start, the dash and the end of the range.
    Downward(usize, usize, usize),
    StrictStep(usize),
    ZeroStep(usize, usize),
}

impl Slip {
    #[cold]
    fn fault(self, text: &[u8], open: usize) -> Fault {
        match self {
            Slip::Expected(at, _) if matches!(text.get(at), None | Some(b'\n' | b'\r')) => {
                Fault::new(open..at, "'[' is not closed").hint("end the group with ']'")
            }
            Slip::Expected(at, wanted) => {
                let found = describe(&text[at..]);
                let fault = Fault::at(at, format!("expected {wanted}, found {found}"));
                fault.hint(hint_in_group(text[at - 1], text[at]))
            }
            Slip::LongId(start) => Fault::new(
                start..start + DIGIT_LIMIT + 1,
                format!("number too long: it has more than {DIGIT_LIMIT} digits"),
            ),
            Slip::Downward(start, dash, end) => {
                let [high, low] = [start..dash, dash + 1..end].map(|id| text[id].escape_ascii());
                Fault::new(start..end, "range runs downward").hint(format!("write {low}-{high}"))
            }
            Slip::StrictStep(slash) => {
                Fault::at(slash, "RFC 29 has no steps").hint("drop --strict")
            }
            Slip::ZeroStep(start, end) => Fault::new(start..end, "a step is at least 1"),
        }
    }
}

fn hint_in_group(previous: u8, found: u8) -> &'static str {
    match (previous, found) {
        (_, b' ' | b'\t') => "a group holds no blanks, and ends with ']'",
        (_, b'+') => "sacct cuts a long field short with '+', unless it is given -P",
        (_, b'[') => "groups do not nest",
        (b'0'..=b'9', b'.' | b':') => "a range is written 1-4",
        (b'0'..=b'9', b'/') => "a step follows a range, as in 1-9/2",
        (b'-', b',' | b']') => "a range needs both ends, as in 1-4",
        (_, b'a'..=b'z' | b'A'..=b'Z') => "only numbers go in brackets, as in n[1-4]",
        _ => "a group is written [1,4-6]",
    }
}

#[cold]
fn stray_byte(text: &[u8], at: usize) -> Fault {
    if text[at] == b']' {
        return Fault::at(at, "']' closes no group");
    }
    let fault = Fault::at(
        at,
        format!("a host name cannot hold {}", describe(&text[at..])),
    );
    match text[at] {
        0 => fault.hint("for names that end with NUL, use tr '\\0' '\\n'"),
        0x1b => fault.hint("turn off colour in the program that wrote this"),
        _ => fault.hint("names are printable ASCII"),
    }
}
