//! Testing an item as text, against any number of patterns.

use std::cmp::Ordering;

/// Up to this many patterns are tried in turn. With more, the plain words are found by binary
/// search.
const FEW: usize = 8;

pub(super) struct Patterns {
    tried_in_turn: Vec<Pattern>,
    /// They have no `*` or `?`, and are in the order of [`compare_ignoring_case`].
    words: Vec<Pattern>,
}

impl Patterns {
    /// A pattern with a capital letter heeds case, unless `always_ignores_case`.
    pub fn new(texts: &[&[u8]], always_ignores_case: bool) -> Self {
        let patterns = texts.iter().map(|it| Pattern::new(it, always_ignores_case));
        let is_looked_up =
            |it: &Pattern| texts.len() > FEW && !it.has_star && !it.text.contains(&b'?');
        let (mut words, tried_in_turn): (Vec<_>, _) = patterns.partition(is_looked_up);
        words.sort_by(|a, b| compare_ignoring_case(&a.text, &b.text));
        Patterns {
            tried_in_turn,
            words,
        }
    }

    #[inline(always)]
    pub fn match_any(&self, item: &[u8]) -> bool {
        self.tried_in_turn.iter().any(|it| it.matches(item))
            || (!self.words.is_empty() && self.look_up(item))
    }

    fn look_up(&self, item: &[u8]) -> bool {
        let order = |word: &Pattern| compare_ignoring_case(&word.text, item);
        let first = self.words.partition_point(|word| order(word).is_lt());
        let mut alike = self.words[first..]
            .iter()
            .take_while(|it| order(it).is_eq());
        alike.any(|word| word.matches(item))
    }
}

/// The order of the texts in lower case.
pub(super) fn compare_ignoring_case(left: &[u8], right: &[u8]) -> Ordering {
    let left = left.iter().map(u8::to_ascii_lowercase);
    left.cmp(right.iter().map(u8::to_ascii_lowercase))
}

/// A text in which `*` stands for any bytes and `?` for one.
struct Pattern {
    text: Vec<u8>,
    has_star: bool,
    ignores_case: bool,
}

impl Pattern {
    fn new(text: &[u8], always_ignores_case: bool) -> Self {
        Pattern {
            text: match always_ignores_case {
                true => text.to_ascii_lowercase(),
                false => text.to_vec(),
            },
            has_star: text.contains(&b'*'),
            ignores_case: always_ignores_case || !text.iter().any(u8::is_ascii_uppercase),
        }
    }

    #[inline]
    fn matches(&self, item: &[u8]) -> bool {
        match self.has_star {
            true => self.matches_round_stars(item).is_some(),
            false => self.fits(&self.text, item),
        }
    }

    /// The text before the first star must start the item, and that after the last must end it.
    /// Each part between is placed as early as it fits, which leaves the most room for the rest.
    fn matches_round_stars(&self, item: &[u8]) -> Option<()> {
        let mut parts = self.text.split(|&byte| byte == b'*');
        let (first, last) = (parts.next()?, parts.next_back()?);
        let (head, rest) = item.split_at_checked(first.len())?;
        let (mut rest, tail) = rest.split_at(rest.len().checked_sub(last.len())?);
        (self.fits(first, head) && self.fits(last, tail)).then_some(())?;
        for part in parts.filter(|part| !part.is_empty()) {
            let at = rest
                .windows(part.len())
                .position(|window| self.fits(part, window))?;
            rest = &rest[at + part.len()..];
        }
        Some(())
    }

    /// Whether a `part` without stars matches all of `text`.
    #[inline]
    fn fits(&self, part: &[u8], text: &[u8]) -> bool {
        let agree = |(&wanted, &byte): (&u8, &u8)| {
            wanted == byte
                || wanted == b'?'
                || (self.ignores_case && wanted == byte.to_ascii_lowercase())
        };
        part.len() == text.len() && part.iter().zip(text).all(agree)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn looking_words_up_agrees_with_trying_each() {
        let mut rng = fastrand::Rng::with_seed(3);
        let mut word = |alphabet: &[u8]| -> Vec<u8> {
            let length = rng.usize(..5);
            (0..length)
                .map(|_| alphabet[rng.usize(..alphabet.len())])
                .collect()
        };
        for round in 0..2000 {
            let texts: Vec<_> = (0..20).map(|_| word(b"aaaabbbbAAAB__?")).collect();
            let texts: Vec<_> = texts.iter().map(Vec::as_slice).collect();
            let (item, ignores_case) = (word(b"abAB_"), round % 4 == 0);
            let plain = texts
                .iter()
                .any(|it| Pattern::new(it, ignores_case).matches(&item));
            assert_eq!(Patterns::new(&texts, ignores_case).match_any(&item), plain);
        }
    }
}
