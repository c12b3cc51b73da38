//! Sizes, as in `1.5T`, and durations, as in `1d12h` and `1-12:00:00`.

use bstr::ByteSlice;

use crate::base::decimal::{self, POWERS};

/// Billionths of a byte or of a second. With whole numbers, `0.1h` is exactly `6m`.
pub(crate) type Billionths = i128;

pub(super) const ONE: Billionths = 1_000_000_000;
pub(super) const MINUTE: i128 = 60;
const HOUR: i128 = 60 * MINUTE;
const DAY: i128 = 24 * HOUR;

/// Each is 1024 times the one before, and the first is 1024 bytes.
const SIZE_LETTERS: &[u8] = b"KMGTP";

/// The digits at the start of `text`, with any decimals, and the rest.
#[inline]
fn leading_number(text: &[u8]) -> Option<(Billionths, &[u8])> {
    let (whole, rest) = leading_whole(text)?;
    let (fraction, rest) = leading_decimals(rest);
    Some((whole * ONE + fraction, rest))
}

#[inline]
pub(crate) fn parse_size(text: &[u8]) -> Option<Billionths> {
    let (number, unit) = leading_number(text)?;
    let power = match unit {
        [b'B' | b'b'] => 0,
        // A lone `m` means minutes.
        [b'm'] => return None,
        [letter] | [letter, b'i' | b'I' | b'B' | b'b'] | [letter, b'i' | b'I', b'B' | b'b'] => {
            let letter = letter.to_ascii_uppercase();
            1 + SIZE_LETTERS.iter().position(|&known| known == letter)?
        }
        _ => return None,
    };
    Some(number.saturating_mul(1 << (10 * power)))
}

/// Appends `size` in the largest unit that leaves it whole.
pub(crate) fn push_size(out: &mut Vec<u8>, size: Billionths) {
    let (mut number, mut unit) = (size / ONE, b'B');
    for &letter in SIZE_LETTERS {
        if number == 0 || number % 1024 != 0 {
            break;
        }
        (number, unit) = (number / 1024, letter);
    }
    decimal::push(out, number);
    out.push(unit);
}

#[inline]
pub(super) fn parse_duration(text: &[u8]) -> Option<Billionths> {
    parse_clock(text).or_else(|| parse_with_letters(text))
}

/// `90s`, `1.5h` or `1d12h`.
fn parse_with_letters(mut text: &[u8]) -> Option<Billionths> {
    let mut total: Billionths = 0;
    loop {
        let (number, rest) = leading_number(text)?;
        let seconds = match rest.first()? {
            b's' => 1,
            b'm' => MINUTE,
            b'h' => HOUR,
            b'd' => DAY,
            b'w' => 7 * DAY,
            _ => return None,
        };
        total = total.saturating_add(number * seconds);
        text = &rest[1..];
        if text.is_empty() {
            return Some(total);
        }
    }
}

/// `[D-]H:MM:SS` or `M:SS`, with optional decimals.
#[inline]
fn parse_clock(text: &[u8]) -> Option<Billionths> {
    let (first, rest) = leading_whole(text)?;
    let (days, first, rest) = match rest.strip_prefix(b"-") {
        Some(rest) => leading_whole(rest).map(|(hours, rest)| (Some(first), hours, rest))?,
        None => (None, first, rest),
    };
    let (second, rest) = minutes_or_seconds(rest)?;
    let (seconds, rest) = match (minutes_or_seconds(rest), days) {
        (Some((third, rest)), _) => {
            let whole_minutes = days.unwrap_or(0) * DAY + first * HOUR + second * MINUTE;
            (whole_minutes + third, rest)
        }
        (None, None) => (first * MINUTE + second, rest),
        (None, Some(_)) => return None,
    };
    let (fraction, rest) = leading_decimals(rest);
    rest.is_empty().then_some(seconds * ONE + fraction)
}

/// `D-H` or `D-H:MM`, as `sbatch --time` takes them. In a record, `1-4` is more likely a range.
pub(super) fn parse_days_and_hours(text: &[u8]) -> Option<Billionths> {
    let (days, rest) = text.split_once_str("-")?;
    let (hours, rest) = leading_whole(rest)?;
    let (minutes, rest) = minutes_or_seconds(rest).unwrap_or((0, rest));
    let seconds = i128::from(decimal::parse(days)?) * DAY + hours * HOUR + minutes * MINUTE;
    rest.is_empty().then_some(seconds * ONE)
}

#[inline]
fn leading_whole(text: &[u8]) -> Option<(i128, &[u8])> {
    let (digits, rest) = text.split_at(decimal::run_length(text));
    Some((decimal::parse(digits)?.into(), rest))
}

/// The minutes or seconds, `:00` to `:59`, that `text` starts with, and the rest.
#[inline]
pub(super) fn minutes_or_seconds(text: &[u8]) -> Option<(i128, &[u8])> {
    match *text {
        [b':', tens @ b'0'..=b'5', ones @ b'0'..=b'9', ref rest @ ..] => {
            Some((i128::from(10 * (tens - b'0') + (ones - b'0')), rest))
        }
        _ => None,
    }
}

/// The value of a point and digits at the start of `text`, or else 0, and the rest.
#[inline]
pub(super) fn leading_decimals(text: &[u8]) -> (Billionths, &[u8]) {
    let [b'.', b'0'..=b'9', ..] = text else {
        return (0, text);
    };
    let (digits, rest) = text[1..].split_at(decimal::run_length(&text[1..]));
    let digits = &digits[..digits.len().min(9)];
    let value = decimal::parse(digits).unwrap_or(0) * POWERS[9 - digits.len()];
    (value.into(), rest)
}
