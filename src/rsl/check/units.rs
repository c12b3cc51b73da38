//! Integers, sizes and times as ARC reads them, and what to write for those that it misreads.

use bstr::ByteSlice;

use crate::base::decimal;

const MINUTES_A_DAY: f64 = 24.0 * 60.0;

fn without_spaces(text: &[u8]) -> &[u8] {
    text.trim_with(|character| character == ' ')
}

/// The digits that start `text`, and what follows them.
fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(decimal::run_length(text))
}

/// The digits of an integer, which has no sign and may have spaces round it.
pub(super) fn integer(text: &[u8]) -> Option<&[u8]> {
    let (digits, rest) = split_digits(without_spaces(text));
    (!digits.is_empty() && rest.is_empty()).then_some(digits)
}

pub(super) fn is_megabytes(text: &[u8]) -> bool {
    let (digits, unit) = split_digits(without_spaces(text));
    let is_unit = |name: &&str| without_spaces(unit).eq_ignore_ascii_case(name.as_bytes());
    !digits.is_empty() && ["", "M", "MB", "MiB"].iter().any(is_unit)
}

pub(super) fn is_time(text: &[u8]) -> bool {
    match text.strip_prefix(b"P") {
        Some(period) => is_iso_period(period),
        None => is_time_in_words(without_spaces(text)),
    }
}

/// What follows the `P` of `P1DT2H`.
fn is_iso_period(period: &[u8]) -> bool {
    let (date, time) = period.split_once_str("T").unwrap_or((period, b""));
    let is_amount = |part: &[u8]| match split_digits(part) {
        ([_, ..], [unit]) => b"YMWDHS".contains(unit),
        _ => false,
    };
    let has_amounts = |half: &[u8]| half.split_inclusive(u8::is_ascii_uppercase).all(is_amount);
    date.len() + time.len() > 0 && has_amounts(date) && has_amounts(time)
}

/// Such as `90`, `1h30` or `1 day, 2 hours and 5 min`.
fn is_time_in_words(mut text: &[u8]) -> bool {
    loop {
        let (digits, rest) = split_digits(text);
        let rest = without_spaces(rest);
        if digits.is_empty() || rest.is_empty() {
            return !digits.is_empty();
        }
        let length = rest.iter().take_while(|byte| byte.is_ascii_alphabetic());
        let (word, rest) = rest.split_at(length.count());
        if is_months(word) || minutes_in(word).is_none() {
            return false;
        }
        text = after_fillers(rest);
        if text.is_empty() {
            return true;
        }
    }
}

/// Passes the spaces, commas and `and`s that may follow a unit of time.
fn after_fillers(mut text: &[u8]) -> &[u8] {
    loop {
        text = match text {
            [b' ' | b',', rest @ ..] => rest,
            [b'a' | b'A', b'n' | b'N', b'd' | b'D', rest @ ..] => rest,
            _ => return text,
        }
    }
}

/// ARC goes by a unit's first letter, so it takes months for minutes.
fn is_months(word: &[u8]) -> bool {
    matches!(word, [b'm' | b'M', b'o' | b'O', ..])
}

fn minutes_in(unit: &[u8]) -> Option<f64> {
    match unit.first()?.to_ascii_lowercase() {
        _ if is_months(unit) => Some(30.0 * MINUTES_A_DAY),
        b'w' => Some(7.0 * MINUTES_A_DAY),
        b'd' => Some(MINUTES_A_DAY),
        b'h' => Some(60.0),
        b'm' => Some(1.0),
        b's' => Some(1.0 / 60.0),
        _ => None,
    }
}

/// `1.5 hours` as 1.5 and `hours`.
fn amount_and_unit(text: &[u8]) -> Option<(f64, &[u8])> {
    let text = without_spaces(text);
    let length = text.find_not_byteset(b"0123456789.").unwrap_or(text.len());
    let unit = without_spaces(&text[length..]);
    let amount = text[..length].to_str().ok()?.parse().ok()?;
    unit.iter()
        .all(u8::is_ascii_alphabetic)
        .then_some((amount, unit))
}

/// How a string that ARC misreads comes out, and the plain number that was probably meant.
pub(super) struct Misreading {
    pub read_as: String,
    pub meant: u64,
}

/// For a size such as `4GB` or `1.5 G`.
pub(super) fn misread_size(text: &[u8]) -> Option<Misreading> {
    let (amount, unit) = amount_and_unit(text)?;
    let megabytes = match unit.first().map(u8::to_ascii_lowercase) {
        Some(b'k') => amount / 1024.0,
        Some(b'm') | None => amount,
        Some(b'g') => amount * 1024.0,
        Some(b't') => amount * 1024.0 * 1024.0,
        Some(_) => return None,
    };
    Some(Misreading {
        read_as: format!("{} MB", amount as u64),
        meant: megabytes.ceil() as u64,
    })
}

/// For a time such as `01:30:00`, `1.5 hours` or `2 months`.
pub(super) fn misread_time(text: &[u8]) -> Option<Misreading> {
    // ARC skips what comes before the first digit, so `.5 hours` is not 0 but 5 hours.
    without_spaces(text)
        .first()
        .filter(|it| it.is_ascii_digit())?;
    let (read_as, minutes) = match amount_and_unit(text) {
        Some((amount, unit)) if is_months(unit) && !text.contains(&b'.') => {
            (format!("{amount} minutes"), amount * minutes_in(unit)?)
        }
        Some((amount, b"")) => ("0".to_owned(), amount),
        Some((amount, unit)) => ("0".to_owned(), amount * minutes_in(unit)?),
        None => ("0".to_owned(), clock_minutes(without_spaces(text))?),
    };
    let meant = minutes.ceil() as u64;
    Some(Misreading { read_as, meant })
}

/// `HH:MM:SS` or `DAYS-HH:MM:SS`, as batch systems have them. With one colon the units are unclear.
fn clock_minutes(text: &[u8]) -> Option<f64> {
    let number = |digits: &[u8]| Some(decimal::parse(digits)? as f64);
    let (days, clock) = text.split_once_str("-").unwrap_or((b"0", text));
    let (hours, rest) = clock.split_once_str(":")?;
    let (minutes, seconds) = rest.split_once_str(":")?;
    let whole = number(days)? * MINUTES_A_DAY + number(hours)? * 60.0 + number(minutes)?;
    Some(whole + number(seconds)? / 60.0)
}
