//! From plain numbers to the one count that has exactly those values.

use super::count::Count;
use super::cursor::Cursor;
use super::idset::join_neighbours;
use super::progression::{Operator, Range};
use super::run::Run;
use super::spell::push_idset;
use crate::base::diag::Fault;

/// How many different numbers are sure to be accepted. To bound memory, repeats are dropped
/// whenever twice this many numbers are held.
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
    let mut cursor = Cursor::new(text, 0);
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
    let mut ranges = Operator::ALL.into_iter();
    let mut spelling = Vec::new();
    match ranges.find_map(|operator| range_of(&numbers, operator)) {
        Some(range) => Count::Range(range).push_full(&mut spelling),
        None => {
            let runs = numbers.iter().map(|&id| Run::consecutive(id, id));
            push_idset(&mut spelling, join_neighbours(runs));
        }
    }
    spelling
}

fn range_of(ascending: &[u64], operator: Operator) -> Option<Range> {
    // Two numbers show no pattern.
    let &[min, second, .., max] = ascending else {
        return None;
    };
    let operand = match operator {
        Operator::Add => second - min,
        Operator::Multiply => second / min,
        Operator::Power => second.checked_ilog(min)?.into(),
    };
    let follows = |pair: &[u64]| operator.apply(pair[0], operand) == Some(pair[1]);
    ascending.windows(2).all(follows).then_some(Range {
        min,
        max: Some(max),
        operand,
        operator,
    })
}
