//! The lines round a heading that are not rows.

use jiff::civil::DateTime;

use crate::base::decimal;

const WEEKDAYS: [&[u8]; 7] = [b"Mon", b"Tue", b"Wed", b"Thu", b"Fri", b"Sat", b"Sun"];
const MONTHS: [&[u8]; 12] = [
    b"Jan", b"Feb", b"Mar", b"Apr", b"May", b"Jun", b"Jul", b"Aug", b"Sep", b"Oct", b"Nov", b"Dec",
];

/// The time in a line such as `Tue Apr  9 15:01:47 2013`, which `squeue -l` prints first.
#[inline]
pub(crate) fn date_line(line: &[u8]) -> Option<DateTime> {
    match line.trim_ascii() {
        line @ [_, _, _, b' ', .., b':', _, _, b' ', _, _, _, _] => parse_date(line),
        _ => None,
    }
}

fn parse_date(line: &[u8]) -> Option<DateTime> {
    let parts = line.split(|&byte| byte == b' ' || byte == b':');
    let mut parts = parts.filter(|part| !part.is_empty());
    let (weekday, month) = (parts.next()?, parts.next()?);
    let month = 1 + MONTHS.iter().position(|&name| name == month)? as i8;
    let mut small_number = || i8::try_from(decimal::parse(parts.next()?)?).ok();
    let (day, hour) = (small_number()?, small_number()?);
    let (minute, second) = (small_number()?, small_number()?);
    let year = i16::try_from(decimal::parse(parts.next()?)?).ok()?;
    let time = DateTime::new(year, month, day, hour, minute, second, 0).ok();
    time.filter(|_| WEEKDAYS.contains(&weekday) && parts.next().is_none())
}

/// Whether `line` would underline a heading: it is dashes and spaces, as `sacct` prints them, or
/// has a `separator` of `|` among long dashes, as in Markdown.
pub(crate) fn is_dashes(line: &[u8], separator: Option<u8>) -> bool {
    let line = line.trim_ascii_end();
    let is_made_of = |allowed: &[u8]| line.iter().all(|byte| allowed.contains(byte));
    let has_long_dash = || line.windows(3).any(|three| three == b"---");
    (!line.is_empty() && is_made_of(b"- "))
        || (separator == Some(b'|') && is_made_of(b"- |+:") && has_long_dash())
}
