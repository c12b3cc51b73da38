//! Idsets (Flux RFC 22): ascending lists such as `0-3,8`.

use super::cursor::{CountCursor, CountError, WrittenNumber};
use super::run::SteppedRun;
use crate::base::decimal;

/// The checked text of an idset. Its items are read again whenever they are wanted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Idset<'a> {
    items: &'a [u8],
}

impl<'a> Idset<'a> {
    /// Reads a set of ids, which unlike a count may hold 0, one item or none.
    pub fn parse(text: &'a [u8]) -> Result<Self, CountError> {
        Idset::parse_with(text, |_| Ok(()))
    }

    /// Reads an idset whose first id has to pass `check_first`.
    pub(super) fn parse_with(
        text: &'a [u8],
        check_first: fn(&WrittenNumber) -> Result<(), CountError>,
    ) -> Result<Self, CountError> {
        let mut cursor = CountCursor::new(text, 0);
        let is_bracketed = cursor.try_take(b'[');
        let start = cursor.at;
        let mut previous = None;
        let mut has_more = !matches!(cursor.peek(), None | Some(b']'));
        while has_more {
            let first = cursor.number()?;
            match previous {
                None => check_first(&first)?,
                Some(previous) if first.value <= previous => return Err(out_of_order(&first)),
                Some(_) => {}
            }
            previous = Some(last_of_item(&mut cursor, first.value)?);
            has_more = cursor.try_take(b',');
        }
        if let Some(b':' | b'+') = cursor.peek() {
            let error = cursor.unexpected("an item of an idset is a number or a-b");
            return Err(error.hint("it cannot be open, and takes no operand"));
        }
        let items = &text[start..cursor.at];
        cursor.finish(is_bracketed, "expected ',' or the end of the idset")?;
        Ok(Idset { items })
    }

    /// The longest runs of consecutive ids, ascending.
    pub fn runs(self) -> impl Iterator<Item = SteppedRun> + 'a {
        let items = self.items.split(|&byte| byte == b',').filter_map(|item| {
            let mut ends = item.split(|&byte| byte == b'-').map(decimal::parse);
            let first = ends.next()??;
            Some(SteppedRun::consecutive(
                first,
                ends.next().unwrap_or(Some(first))?,
            ))
        });
        join_neighbours(items)
    }
}

fn out_of_order(number: &WrittenNumber) -> CountError {
    let error = number.error("an item must start above the end of the one before it");
    error.hint("an idset ascends; rangestr --infer sorts plain numbers")
}

fn last_of_item(cursor: &mut CountCursor, first: u64) -> Result<u64, CountError> {
    if !cursor.try_take(b'-') {
        return Ok(first);
    }
    match cursor.number()? {
        last if last.value > first => Ok(last.value),
        last => Err(last.error("in an item a-b, b must be above a")),
    }
}

/// Joins ascending `runs` that leave no gap: 1-3 and 4-6 become 1-6.
pub(super) fn join_neighbours(
    runs: impl Iterator<Item = SteppedRun>,
) -> impl Iterator<Item = SteppedRun> {
    let mut runs = runs.peekable();
    std::iter::from_fn(move || {
        let mut run = runs.next()?;
        while let Some(next) = runs.next_if(|next| next.first - 1 == run.last) {
            run.last = next.last;
        }
        Some(run)
    })
}
