//! A name is a *shape* and its ids: `r17n03-ib` is the shape `r#n#-ib` with 17 and 03.

use super::id::{self, Id, Run, DIGIT_LIMIT};
use crate::base::decimal::{self, digits_of_word, from_eight_digits, word_at};
use crate::base::lanes::{self, Class, LANES};
use crate::base::text::Span;

/// The most bytes in a name.
pub(crate) const NAME_LIMIT: usize = 1024;

/// What a shape has in the place of a number. It is below every byte of a name, so shapes compare
/// as their texts do, one by one.
pub(crate) const NUMBER: u8 = 1;

/// Stands among the ids of a [`SplitName`] for a bracket. It is no valid id.
const UNKNOWN: Id = 0;

/// The bytes that real host names have: letters, digits, `.`, `-` and `_`.
pub(crate) const ORDINARY: Class<5> = [
    b'a'..=b'z',
    b'A'..=b'Z',
    b'0'..=b'9',
    b'-'..=b'.',
    b'_'..=b'_',
];

pub(crate) fn is_ordinary(byte: u8) -> bool {
    ORDINARY.iter().any(|range| range.contains(&byte))
}

/// Whether a name may hold `byte`.
#[inline]
pub(crate) fn is_allowed(byte: u8) -> bool {
    byte.is_ascii_graphic() && !matches!(byte, b'[' | b']' | b',')
}

/// A name of up to this many bytes can be read by the shape of the name before it.
const SHORT_NAME: usize = u8::MAX as usize;
/// The room for such a name, and for wide loads at its end.
const PADDED: usize = SHORT_NAME + LANES;

/// A name that has been taken apart. It keeps its storage from one name to the next.
#[derive(Default)]
pub(crate) struct SplitName {
    pub shape: Vec<u8>,
    pub ids: Vec<Id>,
    /// The same shape, in a form that is quick to hold a name against.
    segments: Vec<Segment>,
    /// Where a name is put together, with a 0 after it.
    padded: Vec<u8>,
}

/// Up to sixteen bytes of text in a shape.
struct Segment {
    bytes: [u8; LANES],
    length: u8,
    /// A bit for each of `bytes` that is not in use.
    unused: u16,
    is_before_number: bool,
}

impl SplitName {
    #[inline]
    pub fn read_name(&mut self, name: &[u8]) {
        self.read_parts([name]);
    }

    /// Like [`SplitName::read_name`] for the first `length` bytes of `text`, which need no copying
    /// if more follow them. The next byte must be no digit.
    #[inline(always)]
    pub fn read_start(&mut self, text: &[u8], length: usize) {
        match text.first_chunk() {
            Some(padded) if try_read_ids(padded, length, &self.segments, &mut self.ids) => {}
            Some(_) => self.read_new_shape(&[&text[..length]]),
            None => self.read_name(&text[..length]),
        }
    }

    /// Takes apart a regular term. Each of its brackets gets the id [`UNKNOWN`].
    #[inline]
    pub fn read_term(&mut self, head: &[u8], tails: &[u8]) {
        self.read_parts([head, &[NUMBER], tails]);
    }

    #[inline(always)]
    fn read_parts<const N: usize>(&mut self, parts: [&[u8]; N]) {
        self.padded.resize(PADDED, 0);
        let mut length = 0;
        for part in parts {
            if let Some(place) = self.padded.get_mut(length..length + part.len()) {
                place.copy_from_slice(part);
            }
            length += part.len();
        }
        self.padded[length.min(SHORT_NAME)] = 0;
        let padded = self.padded.first_chunk();
        if !padded.is_some_and(|name| try_read_ids(name, length, &self.segments, &mut self.ids)) {
            self.read_new_shape(&parts);
        }
    }

    /// Takes apart the name that `parts` make up. No number goes on from one part into the next.
    fn read_new_shape(&mut self, parts: &[&[u8]]) {
        self.shape.clear();
        self.ids.clear();
        for mut rest in parts.iter().copied() {
            while let Some(&byte) = rest.first() {
                let digits = decimal::run_length(rest);
                let taken;
                (taken, rest) = rest.split_at(digits.max(1));
                match digits {
                    0 => {
                        self.shape.push(byte);
                        self.ids.extend((byte == NUMBER).then_some(UNKNOWN));
                    }
                    1..=DIGIT_LIMIT => {
                        self.shape.push(NUMBER);
                        self.ids.push(id_of(taken));
                    }
                    _ => self.shape.extend_from_slice(taken),
                }
            }
        }
        self.segments.clear();
        let mut rest = &self.shape[..];
        while !rest.is_empty() {
            let mut bytes = [0; LANES];
            let before_number = rest.iter().take_while(|&&byte| byte != NUMBER);
            let length = bytes
                .iter_mut()
                .zip(before_number)
                .map(|(to, from)| *to = *from)
                .count();
            let is_before_number = rest.get(length) == Some(&NUMBER);
            self.segments.push(Segment {
                bytes,
                length: length as u8,
                unused: lanes::bits_from(0, length),
                is_before_number,
            });
            rest = &rest[length + usize::from(is_before_number)..];
        }
    }
}

/// Reads the `ids` of the name that is the first `length` bytes of `text`. False if it does not
/// have the shape of these `segments`, is long, or has a number of more than eight digits.
///
/// Neighbours mostly have one shape, but numbers of any width. So the only branch on a width is for
/// single digits, which fill names such as `x1000c0s0b0n0`.
#[inline(always)]
fn try_read_ids(text: &[u8; PADDED], length: usize, segments: &[Segment], ids: &mut [Id]) -> bool {
    // An offset that is cut to a byte needs no check. If that changes it, the last test fails.
    let from = |at: usize| &text[usize::from(at as u8)..];
    let (mut at, mut ids) = (0, ids.iter_mut());
    for segment in segments {
        let bytes = from(at).first_chunk().unwrap_or(&[0; LANES]);
        if lanes::equal(bytes, &segment.bytes) | segment.unused != u16::MAX {
            return false;
        }
        at += usize::from(segment.length);
        if !segment.is_before_number {
            continue;
        }
        let (Some(id), Some(word)) = (ids.next(), word_at(from(at), 0)) else {
            return false;
        };
        if (word as u8).is_ascii_digit() && !((word >> 8) as u8).is_ascii_digit() {
            *id = id::zero(1) + (word & 0xf);
            at += 1;
        } else if let width @ 1.. = decimal::leading_digits_of_word(word) {
            *id = id::zero(width) + from_eight_digits(digits_of_word(word, width).0);
            at += width;
        } else if word as u8 == NUMBER {
            *id = UNKNOWN;
            at += 1;
        } else {
            return false;
        }
    }
    at == length && (1..=SHORT_NAME).contains(&length)
}

/// The `ids` of a term before its next bracket, and those after that bracket if there is one.
#[inline]
pub(super) fn split_at_bracket(ids: &[Id]) -> (&[Id], Option<&[Id]>) {
    let known = ids.iter().take_while(|&&id| id != UNKNOWN).count();
    (&ids[..known], ids.get(known + 1..))
}

/// Compares as names do in the sort order.
pub(crate) type SortKey = (Vec<u8>, Vec<Id>);

pub(crate) fn sort_key(name: &[u8]) -> SortKey {
    let mut split = SplitName::default();
    split.read_name(name);
    (split.shape, split.ids)
}

/// Where the last number of `text` is.
#[inline]
pub(super) fn last_number(mut text: &[u8]) -> Option<Span> {
    loop {
        let end = text.iter().rposition(u8::is_ascii_digit)? + 1;
        let start = end - trailing_digits(&text[..end]);
        if end - start <= DIGIT_LIMIT {
            return Some(start..end);
        }
        text = &text[..start];
    }
}

/// How many numbers `text` has, be they digits or [`NUMBER`].
pub(super) fn count_numbers(text: &[u8]) -> usize {
    let (mut count, mut digits) = (0, 0);
    for &byte in text {
        digits = if byte.is_ascii_digit() { digits + 1 } else { 0 };
        count += usize::from(byte == NUMBER || digits == 1);
        count -= usize::from(digits == DIGIT_LIMIT + 1);
    }
    count
}

#[inline]
pub(super) fn trailing_digits(text: &[u8]) -> usize {
    let digits = text.iter().rev().take_while(|byte| byte.is_ascii_digit());
    digits.count()
}

/// The id of a number.
#[inline]
pub(super) fn id_of(digits: &[u8]) -> Id {
    id::zero(digits.len()) + decimal::leading(digits, 0).0
}

/// Cuts the digits off the end of `text` so that they can go before each id of `runs`: `n0` before
/// `00-99` is `n` before `000-099`. `None` if some number would grow too long.
pub(super) fn split_prefix(
    text: &[u8],
    mut runs: impl Iterator<Item = Run>,
) -> Option<(&[u8], Option<Id>)> {
    let (before, digits) = text.split_at(text.len() - trailing_digits(text));
    if digits.is_empty() {
        return Some((text, None));
    }
    let fits = |run: Run| digits.len() + id::width(run.first) <= DIGIT_LIMIT;
    (runs.all(fits) && digits.len() < DIGIT_LIMIT).then(|| (before, Some(id_of(digits))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_taken_apart_alike_whatever_name_came_before() {
        let mut rng = fastrand::Rng::with_seed(7);
        let texts = ["", "n", "-", ".dc", "a-prefix-of-more-than-sixteen-bytes-"];
        let mut reused = SplitName::default();
        for _ in 0..1000 {
            let parts: Vec<_> = (0..rng.usize(1..9))
                .map(|_| texts[rng.usize(..5)])
                .collect();
            for _ in 0..10 {
                let mut name = String::from(parts[0]);
                for part in &parts[1..] {
                    let digits = [1, 1, 2, 4, 8, 9, 20][rng.usize(..7) >> rng.u32(..2)];
                    name.extend((0..digits).map(|_| rng.digit(10)));
                    name += part;
                }
                let mut plain = SplitName::default();
                plain.read_new_shape(&[name.as_bytes()]);
                match rng.bool() {
                    true => reused.read_name(name.as_bytes()),
                    false => {
                        reused.read_start(format!("{name},{name:9>300}").as_bytes(), name.len())
                    }
                }
                assert_eq!(
                    (&reused.shape, &reused.ids),
                    (&plain.shape, &plain.ids),
                    "{name}"
                );
            }
        }
    }
}
