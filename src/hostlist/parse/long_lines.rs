//! Where a very long line can be cut, so that it need not be held whole.

use memchr::{memchr2, memchr3, memrchr, memrchr2};

use super::expression::ExpressionParser;
use super::scanner::Scanner;
use super::warnings::Origin;
use crate::base::diag::Fault;
use crate::hostlist::dialect::{Dialect, Syntax};
use crate::hostlist::flow::Stop;
use crate::hostlist::sink::Counter;

/// A line that had no fault up to this length is not scanned for one again until it is whole.
const LONGEST_TRIED: usize = 4 << 20;

/// How much of `line`, which is unfinished, can be scanned now: all but its last expression, or
/// everything if that expression is wrong however it goes on.
pub(crate) fn separable_length(line: &[u8]) -> usize {
    if is_open_bracket(line) {
        return 0;
    }
    if let Some(separator) = memrchr2(b' ', b'\t', line).or_else(|| last_free_comma(line)) {
        return separator + 1;
    }
    match ExpressionParser::default().parse(line, 0, Syntax::default()) {
        Ok(parsed) if parsed.span.end < line.len() => parsed.span.end + 1,
        Err(fault) if is_final(&fault, line) => line.len(),
        _ => 0,
    }
}

/// For a line that has to be scanned whole: its length if it is wrong however it goes on, with
/// `--strict` and without, and otherwise 0.
pub(crate) fn broken_line_length(line: &[u8]) -> usize {
    let fails = |strict| {
        let dialect = Dialect::default();
        let mut scanner = Scanner::new(Syntax { dialect, strict }, Origin::File);
        let flow = scanner.scan_whole(line, &mut Counter::default());
        matches!(flow, Err(Stop::Fault(fault)) if is_final(&fault, line))
    };
    usize::from(line.len() < LONGEST_TRIED && fails(false) && fails(true)) * line.len()
}

/// Whether `line` is one expression so far, and ends among the items of its first bracket. That is
/// no runaway input, so it is not worth parsing before it is whole.
fn is_open_bracket(line: &[u8]) -> bool {
    let is_of_items = |byte: &u8| byte.is_ascii_digit() || b",-/".contains(byte);
    let are_items = |end: &[u8; 64]| end.contains(&b',') && end.iter().all(is_of_items);
    line.last_chunk().is_some_and(are_items)
        && memchr2(b'[', b',', line).is_some_and(|at| line[at] == b'[')
        && memchr3(b']', b' ', b'\t', line).is_none()
}

/// Whether more text cannot mend `fault`. The margin allows for a character that is cut in two.
fn is_final(fault: &Fault, line: &[u8]) -> bool {
    fault.span().end + 4 < line.len()
}

/// The last comma that is not in a bracket.
fn last_free_comma(line: &[u8]) -> Option<usize> {
    let open = memrchr2(b'[', b']', line).filter(|&at| line[at] == b'[');
    let mut end = open.unwrap_or(line.len());
    loop {
        let found = memrchr2(b',', b']', &line[..end])?;
        if line[found] == b',' {
            return Some(found);
        }
        end = memrchr(b'[', &line[..found])?;
    }
}
