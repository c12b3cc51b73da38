//! A quantity of any kind, and the rules for comparing one kind with another.

use std::cmp::Ordering;

use super::amount::{parse_days_and_hours, parse_duration, parse_size, Billionths, MINUTE, ONE};
use super::number::PlainNumber;
use super::time;
use crate::records::schedulers::{Unit, INFINITE, UNSET};

/// The least plain number that is taken as seconds since 1970, a time in 1973. A smaller one, such
/// as 2026, is surely meant as something else.
const EARLIEST_TIME: f64 = 100_000_000.0;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Quantity {
    Plain(PlainNumber),
    Size(Billionths),
    Duration(Billionths),
    Time(Billionths),
    Infinite,
    /// An item such as `N/A`.
    Unset,
}

/// How an item compares with a quantity in the query.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Known(Ordering),
    /// The item says that it has no value, so a comparison rightly fails.
    ItemUnset,
    /// They are of different kinds, or one needs a unit that we do not know.
    Incomparable,
}

fn is_among(text: &[u8], words: &[&str]) -> bool {
    words
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word.as_bytes()))
}

pub(crate) fn is_unset(text: &[u8]) -> bool {
    is_among(text, UNSET)
}

impl Quantity {
    pub fn parse_in_query(text: &[u8]) -> Option<Quantity> {
        let duration = || parse_duration(text).or_else(|| parse_days_and_hours(text));
        (PlainNumber::parse(text).map(Quantity::Plain))
            .or_else(|| parse_size(text).map(Quantity::Size))
            .or_else(|| duration().map(Quantity::Duration))
            .or_else(|| time::parse_in_query(text).map(Quantity::Time))
            .or_else(|| is_among(text, INFINITE).then_some(Quantity::Infinite))
    }

    #[inline(always)]
    pub fn parse_item(text: &[u8]) -> Option<Quantity> {
        match PlainNumber::parse(text) {
            Some(number) => Some(Quantity::Plain(number)),
            None => Quantity::parse_other_item(text),
        }
    }

    fn parse_other_item(text: &[u8]) -> Option<Quantity> {
        match text {
            // `sinfo` prints `250+` for the least of several numbers. `sacct` prints `4Gn` for a
            // size per node, and `4Gc` for one per CPU.
            [b'0'..=b'9', .., b'+'] => {
                PlainNumber::parse(&text[..text.len() - 1]).map(Quantity::Plain)
            }
            [b'0', b'n' | b'c' | b'?'] => Some(Quantity::Size(0)),
            [b'0'..=b'9', .., b'n' | b'c' | b'?'] => {
                parse_size(&text[..text.len() - 1]).map(Quantity::Size)
            }
            [b'0'..=b'9', ..] => parse_duration(text)
                .map(Quantity::Duration)
                .or_else(|| parse_size(text).map(Quantity::Size))
                .or_else(|| time::parse_in_record(text).map(Quantity::Time)),
            _ if is_unset(text) => Some(Quantity::Unset),
            _ if is_among(text, INFINITE) => Some(Quantity::Infinite),
            _ => time::parse_in_record(text).map(Quantity::Time),
        }
    }

    pub fn is_size_or_duration(self) -> bool {
        matches!(self, Quantity::Size(_) | Quantity::Duration(_))
    }

    /// Compares this item with `other`, from the query, in a field whose plain numbers have `unit`.
    #[inline]
    pub fn compare(self, other: Quantity, unit: Option<Unit>) -> Order {
        use Quantity::*;
        let ordering = match (self, other) {
            (Plain(item), Plain(other)) => item.compare(other),
            (Unset, _) => return Order::ItemUnset,
            // Slurm's JSON has 0 for a job that has not started.
            (Plain(item), Time(_)) if item.rounded() == 0.0 => return Order::ItemUnset,
            (Infinite, Infinite) => Some(Ordering::Equal),
            (Infinite, _) => Some(Ordering::Greater),
            (_, Infinite) => Some(Ordering::Less),
            (Size(item), Size(other))
            | (Duration(item), Duration(other))
            | (Time(item), Time(other)) => Some(item.cmp(&other)),
            (Plain(item), Size(amount) | Duration(amount) | Time(amount)) => {
                other.convert(item, unit).map(|item| item.cmp(&amount))
            }
            (Size(amount) | Duration(amount) | Time(amount), Plain(other)) => {
                self.convert(other, unit).map(|other| amount.cmp(&other))
            }
            _ => None,
        };
        ordering.map_or(Order::Incomparable, Order::Known)
    }

    /// What the plain `number` amounts to as a quantity of this kind.
    fn convert(self, number: PlainNumber, unit: Option<Unit>) -> Option<Billionths> {
        let factor = match (self, unit) {
            _ if number.rounded() == 0.0 => 1,
            (Quantity::Size(_), Some(Unit::Mebibytes)) => 1 << 20,
            (Quantity::Duration(_), Some(Unit::Minutes)) => MINUTE,
            (Quantity::Duration(_), Some(Unit::Seconds)) => 1,
            (Quantity::Time(_), _) if number.rounded() >= EARLIEST_TIME => 1,
            _ => return None,
        };
        let billionths = match number {
            PlainNumber::Integer(integer) => integer * ONE,
            PlainNumber::Float(float) => {
                // In two parts, since a product as large as a time would lose digits.
                let fraction = (float.fract() * ONE as f64).round() as i128;
                (float as i128).saturating_mul(ONE).saturating_add(fraction)
            }
        };
        Some(billionths.saturating_mul(factor))
    }
}
