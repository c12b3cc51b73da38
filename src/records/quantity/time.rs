//! Points in time, as billionths of a second since 1970.

use std::ops::Range;
use std::sync::OnceLock;

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use super::amount::{leading_decimals, minutes_or_seconds, parse_duration, Billionths};
use crate::base::decimal;
use crate::table::date_line;

/// Loading the zone takes longer than a whole small run, so it is loaded on first use.
fn local_zone() -> &'static TimeZone {
    static ZONE: OnceLock<TimeZone> = OnceLock::new();
    ZONE.get_or_init(TimeZone::system)
}

/// A local time that the clocks showed twice is taken as the first.
fn from_local(time: DateTime) -> Option<Billionths> {
    Some(local_zone().to_timestamp(time).ok()?.as_nanosecond())
}

/// A time as a record may hold it: `2026-03-01T08:00:00`, or `Sun Mar  1 08:00:00 2026`.
pub(super) fn parse_in_record(text: &[u8]) -> Option<Billionths> {
    parse_iso(text).or_else(|| from_local(date_line(text)?))
}

/// A time as a query may hold it: `2026-03-01T08:00`, `now-6h` or `today`.
pub(super) fn parse_in_query(text: &[u8]) -> Option<Billionths> {
    match text.strip_prefix(b"now") {
        Some(shift) => Some(parse_shift(shift)?.saturating_add(Timestamp::now().as_nanosecond())),
        None => parse_iso(text).or_else(|| from_local(parse_today(text)?)),
    }
}

/// The times of the day that `text` names, as `2026-03-01`, `today` and `today-1d` do.
pub(crate) fn whole_day(text: &[u8]) -> Option<Range<Billionths>> {
    let start = parse_date(text).map(DateTime::from);
    let start = start.or_else(|| parse_today(text))?;
    let end = DateTime::from(start.date().tomorrow().ok()?);
    (start.time() == Time::midnight()).then_some(from_local(start)?..from_local(end)?)
}

/// The shift is made on the local clock, so that `today-1w` is a midnight even if the clocks have
/// changed since.
fn parse_today(text: &[u8]) -> Option<DateTime> {
    let shift = parse_shift(text.strip_prefix(b"today")?)?;
    let today = local_zone().to_datetime(Timestamp::now()).start_of_day();
    let shift = SignedDuration::from_nanos(shift.try_into().ok()?);
    today.checked_add(shift).ok()
}

fn parse_shift(text: &[u8]) -> Option<Billionths> {
    match text {
        [] => Some(0),
        [b'+', duration @ ..] => parse_duration(duration),
        [b'-', duration @ ..] => Some(-parse_duration(duration)?),
        _ => None,
    }
}

/// `YYYY-MM-DD`, perhaps with `T` or a space, `HH:MM[:SS]` and a zone.
fn parse_iso(text: &[u8]) -> Option<Billionths> {
    let (date, rest) = text.split_at_checked(10)?;
    let date = parse_date(date)?;
    let (hour, rest) = match rest {
        [] => return from_local(date.into()),
        [b'T' | b' ', rest @ ..] => rest.split_at_checked(2)?,
        _ => return None,
    };
    let (minute, rest) = minutes_or_seconds(rest)?;
    let (second, (fraction, zone)) = match minutes_or_seconds(rest) {
        Some((second, rest)) => (second, leading_decimals(rest)),
        None => (0, (0, rest)),
    };
    let hour = decimal::parse(hour)? as i8;
    let clock = Time::new(hour, minute as i8, second as i8, fraction as i32).ok()?;
    match zone {
        [] => from_local(date.to_datetime(clock)),
        zone => {
            let time = parse_offset(zone)?.to_timestamp(date.to_datetime(clock));
            Some(time.ok()?.as_nanosecond())
        }
    }
}

fn parse_date(text: &[u8]) -> Option<Date> {
    let [_, _, _, _, b'-', _, _, b'-', _, _] = text else {
        return None;
    };
    let number = |digits: Range<usize>| decimal::parse(&text[digits]);
    let (year, month, day) = (number(0..4)?, number(5..7)?, number(8..10)?);
    Date::new(year as i16, month as i8, day as i8).ok()
}

/// `Z`, `+02:00` or `-0500`.
fn parse_offset(text: &[u8]) -> Option<Offset> {
    let (sign, hours, minutes) = match *text {
        [b'Z'] => return Some(Offset::UTC),
        [sign, a, b, b':', c, d] | [sign, a, b, c, d] => (sign, [a, b], [c, d]),
        _ => return None,
    };
    let minutes = decimal::parse(&minutes).filter(|&minutes| minutes < 60)?;
    let seconds = (3600 * decimal::parse(&hours)? + 60 * minutes) as i32;
    match sign {
        b'+' => Offset::from_seconds(seconds).ok(),
        b'-' => Offset::from_seconds(-seconds).ok(),
        _ => None,
    }
}
