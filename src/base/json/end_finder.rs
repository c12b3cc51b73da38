//! Decides when a value that arrives in parts is worth scanning again.

use crate::base::decimal::word_at;

/// A text this short is cheap to scan again each time that it grows.
const SHORT: usize = 1024;
/// From this length on, a text is scanned again only when its brackets close.
const LONG: usize = 4 << 20;
/// Brackets are counted in blocks of this many bytes.
const BLOCK: usize = 64;

/// Counts the brackets of an unfinished object or array, which is much quicker than scanning it.
///
/// The value is worth scanning again as soon as its brackets close. Until then it is scanned each
/// time that it has grown eightfold, which finds an error early and keeps the total time linear.
#[derive(Default)]
pub(crate) struct EndFinder {
    /// How many bytes have been looked at.
    seen: usize,
    depth: usize,
    is_in_string: bool,
    /// The length at which the text is next scanned for errors.
    next_check: usize,
}

impl EndFinder {
    /// `text` starts with the value. It must be the text of the last call, with more added.
    pub fn is_worth_scanning(&mut self, text: &[u8]) -> bool {
        if text.len() < SHORT {
            return true;
        }
        if (self.next_check..LONG).contains(&text.len()) {
            self.next_check = 8 * text.len();
            return true;
        }
        self.reaches_end(text)
    }

    fn reaches_end(&mut self, text: &[u8]) -> bool {
        while self.seen < text.len() {
            let block = text[self.seen..].first_chunk();
            if !block.is_some_and(|block| self.try_skip_block(block))
                && self.reaches_end_by_byte(&text[..text.len().min(self.seen + BLOCK)])
            {
                return true;
            }
        }
        false
    }

    fn reaches_end_by_byte(&mut self, text: &[u8]) -> bool {
        while let Some(&byte) = text.get(self.seen) {
            self.seen += 1;
            match (byte, self.is_in_string) {
                (b'"', _) => self.is_in_string = !self.is_in_string,
                (b'\\', true) => self.seen += 1,
                (b'{' | b'[', false) => self.depth += 1,
                (b'}' | b']', false) if self.depth <= 1 => return true,
                (b'}' | b']', false) => self.depth -= 1,
                _ => {}
            }
        }
        false
    }

    /// Skips a whole block, unless it holds an escape or the end of the value.
    fn try_skip_block(&mut self, block: &[u8; BLOCK]) -> bool {
        const ONES: u64 = u64::from_le_bytes([1; 8]);
        // A bit of its own for each kind of byte, in a loop that the compiler vectorizes.
        let mut kinds = [0; BLOCK];
        for (kind, &byte) in kinds.iter_mut().zip(block) {
            *kind = u8::from(byte == b'"')
                | u8::from(byte | 0x20 == b'{') << 1
                | u8::from(byte | 0x20 == b'}') << 2
                | u8::from(byte == b'\\') << 3;
        }
        let (mut depth, mut in_string) = (self.depth as u64, u64::from(self.is_in_string));
        for index in 0..BLOCK / 8 {
            let word = word_at(&kinds, 8 * index).unwrap_or(0);
            let [quotes, opening, closing, escapes] = [0, 1, 2, 3].map(|bit| word >> bit & ONES);
            // Multiplying by ONES gives each byte the sum of those up to it.
            let quoted = (quotes + in_string).wrapping_mul(ONES);
            let count = |marks: u64| (marks & !quoted).wrapping_mul(ONES) >> 56;
            let closed = count(closing);
            if closed >= depth || escapes != 0 {
                return false;
            }
            depth = depth - closed + count(opening);
            in_string = (quoted >> 56) & 1;
        }
        (self.depth, self.is_in_string) = (depth as usize, in_string == 1);
        self.seen += BLOCK;
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skipping_blocks_finds_the_end_that_single_bytes_do() {
        let mut rng = fastrand::Rng::with_seed(7);
        for _ in 0..2000 {
            let alphabet = &b"{[{[}]}]\"\"xx; \\"[..rng.usize(13..=15)];
            let mut text = vec![b'['; rng.usize(1..12)];
            text.extend((0..rng.usize(..900)).map(|_| alphabet[rng.usize(..alphabet.len())]));
            let (mut fast, mut plain) = (EndFinder::default(), EndFinder::default());
            let first_part = &text[..rng.usize(..text.len())];
            let reaches_end = fast.reaches_end(first_part) || fast.reaches_end(&text);
            assert_eq!(reaches_end, plain.reaches_end_by_byte(&text));
            assert_eq!((fast.seen, fast.depth), (plain.seen, plain.depth));
        }
    }
}
