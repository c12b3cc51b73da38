//! Where a very long line can be cut, so that it need not be held whole.

use memchr::{memrchr, memrchr2};

use super::{Origin, Scanner};
use crate::base::diag::Fault;
use crate::hostlist::run::{Counter, Halt};
use crate::hostlist::{expr, Dialect, Syntax};

/// How much of `line`, which is unfinished, can be scanned now: all but its last expression, or
/// everything if that expression is wrong however it goes on.
pub(crate) fn separable_length(line: &[u8]) -> usize {
    if let Some(separator) = memrchr2(b' ', b'\t', line).or_else(|| last_free_comma(line)) {
        return separator + 1;
    }
    match expr::parse(line, 0, Syntax::default()) {
        Ok(parsed) if parsed.end < line.len() => parsed.end + 1,
        Err(fault) if is_final(&fault, line) => line.len(),
        _ => 0,
    }
}

/// For a line that has to be scanned whole: its length if it is wrong however it goes on, with
/// `--strict` and without, and otherwise 0.
pub(crate) fn hopeless_length(line: &[u8]) -> usize {
    let fails = |strict| {
        let dialect = Dialect::default();
        let mut scanner = Scanner::new(Syntax { dialect, strict }, Origin::File);
        let flow = scanner.scan_whole(line, &mut Counter::default());
        matches!(flow, Err(Halt::Fault(fault)) if is_final(&fault, line))
    };
    usize::from(fails(false) && fails(true)) * line.len()
}

/// Whether more text cannot mend `fault`. The margin allows for a character that is cut in two.
fn is_final(fault: &Fault, line: &[u8]) -> bool {
    fault.span().end + 4 < line.len()
}

/// The last comma that is not in a group.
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
