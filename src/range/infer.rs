//! Finds the count whose values are the given numbers: `2 4 8 16` gives `2-16:2:*`.

use super::count::Count;
use super::cursor::CountCursor;
use super::idset::join_neighbours;
use super::progression::{CountRange, RangeOperator};
use super::run::SteppedRun;
use super::spell::push_idset;
use crate::base::diag::Fault;

/// At least this many different numbers are accepted. To bound memory, repeats are dropped whenever
/// twice this many numbers are held.
const NUMBER_LIMIT: usize = 1 << 25;
const TOO_MANY: &str = "too many numbers: --infer holds about 33 million different ones";

/// Sorts `numbers`, drops repeats, and says how many are left.
fn keep_distinct(numbers: &mut Vec<u64>) -> usize {
    numbers.sort_unstable();
    numbers.dedup();
    numbers.len()
}

/// Appends the numbers in `text`, which blanks, commas and line ends separate.
pub(crate) fn push_numbers(numbers: &mut Vec<u64>, text: &[u8]) -> Result<(), Fault> {
    let is_separator = |byte: u8| byte == b',' || byte.is_ascii_whitespace();
    let mut cursor = CountCursor::new(text, 0);
    while let Some(byte) = cursor.peek() {
        if is_separator(byte) {
            cursor.at += 1;
            continue;
        }
        let number = cursor.number()?;
        if !cursor.peek().map_or(true, is_separator) {
            let error = cursor.unexpected("expected a blank or ',' after the number");
            return Err(error.hint("--infer reads plain whole numbers").into());
        }
        number.refuse_zero()?;
        if numbers.len() == 2 * NUMBER_LIMIT && keep_distinct(numbers) > NUMBER_LIMIT {
            return Err(Fault::new(number.span, TOO_MANY));
        }
        numbers.push(number.value);
    }
    Ok(())
}

/// The spelling of the count whose values are `numbers`; empty if there are none.
pub(crate) fn infer(mut numbers: Vec<u64>) -> Vec<u8> {
    keep_distinct(&mut numbers);
    let mut ranges = RangeOperator::ALL.into_iter();
    let mut spelling = Vec::new();
    match ranges.find_map(|operator| range_of(&numbers, operator)) {
        Some(range) => Count::Range(range).push_full(&mut spelling),
        None => {
            let runs = numbers.iter().map(|&id| SteppedRun::consecutive(id, id));
            push_idset(&mut spelling, join_neighbours(runs));
        }
    }
    spelling
}

fn range_of(ascending: &[u64], operator: RangeOperator) -> Option<CountRange> {
    // Two numbers show no pattern.
    let &[min, second, .., max] = ascending else {
        return None;
    };
    let operand = match operator {
        RangeOperator::Add => second - min,
        RangeOperator::Multiply => second / min,
        RangeOperator::Power => second.checked_ilog(min)?.into(),
    };
    let follows = |pair: &[u64]| operator.apply(pair[0], operand) == Some(pair[1]);
    ascending.windows(2).all(follows).then_some(CountRange {
        min,
        max: Some(max),
        operand,
        operator,
    })
}
