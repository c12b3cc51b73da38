//! Waiting for the rest of a value that arrives in parts.

use memchr::memchr2;

/// A text this short is cheap to scan again each time that it grows.
const SHORT: usize = 1024;

/// Tells when an unfinished object or array is worth scanning again: as soon as its brackets
/// close, and otherwise ever more rarely, so that a flaw is found and the time stays linear.
#[derive(Default)]
pub(crate) struct Watch {
    seen: usize,
    depth: usize,
    is_in_string: bool,
    due: usize,
}

impl Watch {
    /// `text` starts with the value, and goes on from what the last call was given.
    pub fn is_due(&mut self, text: &[u8]) -> bool {
        if text.len() < SHORT {
            return true;
        }
        if text.len() >= self.due {
            self.due = 8 * text.len();
            return true;
        }
        self.closes(text)
    }

    fn closes(&mut self, text: &[u8]) -> bool {
        while let Some(&byte) = text.get(self.seen) {
            self.seen += 1;
            match (byte, self.is_in_string) {
                (b'"', _) => self.is_in_string = !self.is_in_string,
                (b'\\', true) => self.seen += 1,
                (_, true) => {
                    let rest = &text[self.seen..];
                    self.seen += memchr2(b'"', b'\\', rest).unwrap_or(rest.len());
                }
                (b'{' | b'[', false) => self.depth += 1,
                (b'}' | b']', false) if self.depth <= 1 => return true,
                (b'}' | b']', false) => self.depth -= 1,
                _ => {}
            }
        }
        false
    }
}
