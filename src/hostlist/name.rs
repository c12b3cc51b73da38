//! A name is a *shape* and its ids: `r17n03-ib` is the shape `r#n#-ib` with 17 and 03.

use super::id::{self, Id, Run, DIGIT_LIMIT};
use crate::base::decimal::{self, digits_of_word, from_eight_digits, word_at};
use crate::base::lanes::{self, Class, DIGITS, LANES};
use crate::base::text::Span;

/// The most bytes in a name.
pub(crate) const NAME_LIMIT: usize = 1024;

/// What a shape has in the place of a number. It is below every byte of a name, so shapes compare
/// as their texts do, one by one.
pub(crate) const NUMBER: u8 = 1;

/// Stands among the ids of a [`Shape`] for a group. It is no valid id.
pub(super) const UNKNOWN: Id = 0;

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

/// A name that has been taken apart. It keeps its storage from one name to the next.
pub(crate) struct Shape {
    pub text: Vec<u8>,
    pub ids: Vec<Id>,
    /// The short name that `text` was made of, its length, and a bit for each of its digits.
    model: ([u8; PADDED], usize, u64),
}

/// The room for a short name, which has fewer than 64 bytes, and for wide loads at its end.
const PADDED: usize = 96;

impl Default for Shape {
    fn default() -> Self {
        let (text, ids, model) = (Vec::new(), Vec::new(), ([0; PADDED], 0, 0));
        Shape { text, ids, model }
    }
}

impl Shape {
    #[inline]
    pub fn read_name(&mut self, name: &[u8]) {
        if !padded([name]).is_some_and(|padded| self.read_short(&padded, name.len())) {
            self.read_any(name, None);
        }
    }

    /// Like [`Shape::read_name`] for the first `length` bytes of `text`, which need no copying if
    /// more follow them.
    #[inline(always)]
    pub fn read_start(&mut self, text: &[u8], length: usize) {
        if !(text.first_chunk())
            .is_some_and(|padded| length < 64 && self.read_short(padded, length))
        {
            self.read_name(&text[..length]);
        }
    }

    /// Takes apart a regular term, and returns the index of its first group among the numbers.
    #[inline]
    pub fn read_term(&mut self, head: &[u8], tails: &[u8]) -> usize {
        let name = padded([head, b"0", tails]).filter(|_| !tails.contains(&NUMBER));
        if !name.is_some_and(|name| self.read_short(&name, head.len() + 1 + tails.len())) {
            return self.read_any(head, Some(tails));
        }
        let index = numbers(self.model.2 & ((1 << head.len()) - 1)).count();
        self.ids[index] = UNKNOWN;
        index
    }

    fn read_any(&mut self, head: &[u8], tails: Option<&[u8]>) -> usize {
        self.model.1 = usize::MAX;
        self.text.clear();
        self.ids.clear();
        let parts = [
            head,
            tails.map_or(b"", |_| &[NUMBER]),
            tails.unwrap_or_default(),
        ];
        let are_digits = |left: &u8, right: &u8| left.is_ascii_digit() && right.is_ascii_digit();
        for piece in parts.iter().flat_map(|part| part.chunk_by(are_digits)) {
            if piece[0].is_ascii_digit() && piece.len() <= DIGIT_LIMIT {
                self.text.push(NUMBER);
                self.ids.push(id_of(piece));
            } else {
                self.text.extend_from_slice(piece);
                self.ids.extend((piece == [NUMBER]).then_some(UNKNOWN));
            }
        }
        self.ids.iter().take_while(|&&id| id != UNKNOWN).count()
    }

    /// Finds all digits of a short name at once, since a branch for each is often mispredicted.
    /// False if a number has more than eight.
    #[inline(always)]
    fn read_short(&mut self, name: &[u8; PADDED], length: usize) -> bool {
        let (mut digits, mut changed, mut at) = (0, 0, 0);
        while at < length % 64 {
            let [new, old] =
                [name, &self.model.0].map(|name| name[at..].first_chunk().unwrap_or(&[0; LANES]));
            digits |= u64::from(lanes::in_class(new, &DIGITS)) << at;
            changed |= u64::from(!lanes::equal(new, old)) << at;
            at += LANES;
        }
        let (digits, changed) = (digits & ((1 << length) - 1), changed & ((1 << length) - 1));
        // A name that differs from the last only in digits has its text.
        if (length, digits) != (self.model.1, self.model.2) || changed & !digits != 0 {
            self.model = (*name, length, digits);
            self.copy_text(name, length, digits);
        }
        self.ids.clear();
        for Span { start, end } in numbers(digits) {
            let width @ 1..=8 = end.wrapping_sub(start) else {
                return false;
            };
            let word = || digits_of_word(word_at(name, start).unwrap_or(0), width).0;
            self.ids.push(match width {
                1 => id::zero(1) + u64::from(name[start] - b'0'),
                _ => id::zero(width) + from_eight_digits(word()),
            });
        }
        true
    }

    #[inline(always)]
    fn copy_text(&mut self, name: &[u8; PADDED], length: usize, digits: u64) {
        let (mut text, mut start, mut end) = ([0; PADDED + 64], 0, 0);
        // Each copy is of a fixed size, and the next overwrites what it has too much.
        let mut copy = |from: usize, to: usize| {
            text[end % 128..][..LANES].copy_from_slice(&name[from % 64..][..LANES]);
            if to - from > LANES {
                text[end..][..to - from].copy_from_slice(&name[from..to]);
            }
            end += to - from + 1;
            text[(end - 1) % 128] = NUMBER;
        };
        for number in numbers(digits) {
            copy(start, number.start);
            start = number.end;
        }
        copy(start, length);
        self.text.clear();
        self.text.extend_from_slice(&text[..64]);
        self.text.truncate(end - 1);
    }
}

/// The short name that `parts` make up, unless it is long.
#[inline(always)]
fn padded<const N: usize>(parts: [&[u8]; N]) -> Option<[u8; PADDED]> {
    let (mut name, mut length) = ([0; PADDED], 0);
    for part in parts {
        (name[..63].get_mut(length..length + part.len())?).copy_from_slice(part);
        length += part.len();
    }
    Some(name)
}

/// The runs of bits that are set in `digits`, whose highest is not.
#[inline(always)]
fn numbers(digits: u64) -> impl Iterator<Item = Span> {
    let (mut starts, mut ends) = (digits & !(digits << 1), !digits & (digits << 1));
    std::iter::from_fn(move || {
        let span = (starts != 0)
            .then(|| starts.trailing_zeros() as usize % 64..ends.trailing_zeros() as usize % 64)?;
        (starts, ends) = (starts & (starts - 1), ends & (ends - 1));
        Some(span)
    })
}

/// Compares as names do in the sort order.
pub(crate) type SortKey = (Vec<u8>, Vec<Id>);

pub(crate) fn sort_key(name: &[u8]) -> SortKey {
    let mut shape = Shape::default();
    shape.read_name(name);
    (shape.text, shape.ids)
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
    let is_number =
        |part: &&[u8]| part[0] == NUMBER || (part[0].is_ascii_digit() && part.len() <= DIGIT_LIMIT);
    let parts = text.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    parts.filter(is_number).count()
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
