//! A short cut for documents that are only indented lines of `key: value`.
//!
//! A site's group file has thousands of such lines, and every command reads it again. With libyaml
//! that would take most of the command's time. Any other document, valid or not, is left to
//! libyaml.

use std::sync::Arc;

use memchr::memchr;

use super::node::{Body, Entry, Node, Place};

/// These keep a simple document well within the limits of YAML and of `compose`.
const SIZE_LIMIT: usize = 1 << 20;
const KEY_LIMIT: usize = 128;
const INDENT_LIMIT: usize = 64;

/// The nodes that libyaml would give, or `None` if the document is not simple.
pub(super) fn parse(text: &[u8], file: usize) -> Option<Arc<Node>> {
    // Without an early exit, the compiler can use vector instructions.
    let is_plain = |all: bool, byte: &u8| all & matches!(byte, b' '..=b'~' | b'\n');
    if text.len() > SIZE_LIMIT || !text.iter().fold(true, is_plain) {
        return None;
    }
    let mut lines = SimpleLines {
        text: std::str::from_utf8(text).ok()?,
        file,
        at: if text.starts_with(b"---\n") { 4 } else { 0 },
    };
    (lines.next_indent() == Some(0)).then(|| lines.mapping(0))?
}

struct SimpleLines<'a> {
    text: &'a str,
    file: usize,
    at: usize,
}

impl SimpleLines<'_> {
    fn rest(&self) -> &[u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn count(&self, test: impl Fn(u8) -> bool) -> usize {
        self.rest().iter().take_while(|&&byte| test(byte)).count()
    }

    /// Takes the next `length` bytes.
    fn take(&mut self, length: usize) -> Place {
        let (file, start, end) = (self.file, self.at, self.at + length);
        self.at = end;
        Place { file, start, end }
    }

    fn skip_line(&mut self) {
        self.at += memchr(b'\n', self.rest()).map_or(self.rest().len(), |end| end + 1);
    }

    /// Goes to the start of the next line that has content, and returns its indentation.
    fn next_indent(&mut self) -> Option<usize> {
        loop {
            let indent = self.count(|byte| byte == b' ');
            match self.rest().get(indent)? {
                b'#' | b'\n' => self.skip_line(),
                _ => return Some(indent),
            }
        }
    }

    /// Goes past the end of the line, if that has only blanks and a comment left.
    fn end_line(&mut self) -> Option<()> {
        let blanks = self.count(|byte| byte == b' ');
        match self.rest().get(blanks) {
            None | Some(b'\n') => {}
            Some(b'#') if blanks > 0 => {}
            Some(_) => return None,
        }
        self.skip_line();
        Some(())
    }

    /// The mapping that starts on this line, and whose keys have this `indent`.
    fn mapping(&mut self, indent: usize) -> Option<Arc<Node>> {
        let mut entries = Vec::new();
        while let Some(next) = self.next_indent().filter(|&next| next >= indent) {
            if next > indent || indent > INDENT_LIMIT {
                return None;
            }
            self.at += indent;
            entries.push(self.entry(indent)?);
        }
        let mut place = entries.first()?.place;
        place.end = place.start;
        let body = Body::Mapping(entries);
        Some(Arc::new(Node { place, body }))
    }

    fn entry(&mut self, indent: usize) -> Option<Entry> {
        let length =
            self.count(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.'));
        let (key, after) = self.rest().split_at(length);
        let ends_key = matches!(after, [b':'] | [b':', b' ' | b'\n', ..]);
        if !key.first()?.is_ascii_alphanumeric() || length > KEY_LIMIT || !ends_key {
            return None;
        }
        let place = self.take(length);
        self.at += 1;
        let nothing = self.take(0);
        let value = match self.end_line().map(|()| self.next_indent()) {
            None => self.value()?,
            Some(Some(inner)) if inner > indent => self.mapping(inner)?,
            Some(_) => scalar(nothing, "", true),
        };
        let key = self.text[place.start..place.end].to_owned();
        Some(Entry { key, place, value })
    }

    /// The scalar that makes up the rest of the line.
    fn value(&mut self) -> Option<Arc<Node>> {
        self.at += self.count(|byte| byte == b' ');
        let node = match *self.rest() {
            [quote @ (b'\'' | b'"'), ref inner @ ..] => {
                let length = memchr::memchr3(quote, b'\\', b'\n', inner)?;
                let place = (inner[length] == quote)
                    .then_some(length + 2)
                    .map(|n| self.take(n))?;
                scalar(place, &self.text[place.start + 1..place.end - 1], false)
            }
            [first, ..] if first.is_ascii_alphanumeric() => {
                let length = self.count(|byte| !matches!(byte, b':' | b'#' | b'\n'));
                let place = self.take(self.rest()[..length].trim_ascii_end().len());
                scalar(place, &self.text[place.start..place.end], true)
            }
            _ => return None,
        };
        self.end_line().map(|()| node)
    }
}

fn scalar(place: Place, text: &str, is_plain: bool) -> Arc<Node> {
    let text = text.to_owned();
    let body = Body::Scalar { text, is_plain };
    Arc::new(Node { place, body })
}
