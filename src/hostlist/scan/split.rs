//! Where a very long line can be cut, so that it need not be held whole.

use memchr::{memrchr, memrchr2};

use crate::hostlist::expr;
use crate::hostlist::Syntax;

/// How much of `line`, which is unfinished, can be scanned now: all but its last expression, or
/// everything if that expression is wrong however it goes on.
pub(crate) fn separable_length(line: &[u8]) -> usize {
    if let Some(separator) = memrchr2(b' ', b'\t', line).or_else(|| last_free_comma(line)) {
        return separator + 1;
    }
    match expr::parse(line, 0, Syntax::default()) {
        Ok(parsed) if parsed.end < line.len() => parsed.end + 1,
        // The margin leaves out a last character that is cut in two.
        Err(fault) if fault.span().end + 4 < line.len() => line.len(),
        _ => 0,
    }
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
