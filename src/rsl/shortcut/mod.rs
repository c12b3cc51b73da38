//! Turns an everyday specification into its compact RSL in one pass, with no tree.
//!
//! It knows `&` and `|` requests, bare attributes, unquoted and simply double-quoted literals,
//! joins, and references with no default. At anything else, or at anything wrong or doubtful, it
//! gives up, and the caller takes the general way, which needs about twice the time.

use super::byte_set::ByteSet;
use super::parse::DEPTH_LIMIT;
use super::print::BARE;
use super::scan::{self, END, SIMPLY_QUOTED, SPACE};
use super::substitute::Rules;
use super::tree::{is_substitution, Comparison, Extent};

/// The size of the source and result buffers. Being constant, it makes bounds checks cheap.
const ROOM: usize = 16 << 10;
/// A string up to this long is copied as one block, which is quicker than a call of `memcpy`.
const BLOCK: usize = 32;
/// Bindings are searched one by one, so there must not be many.
const MOST_BINDINGS: usize = 32;

/// Without `*`, which may open a comment, and without what may be a pasted quote or space.
const UNQUOTED: ByteSet = scan::UNQUOTED.without(b"*").only_ascii();

/// The storage that is reused from one specification to the next.
pub(crate) struct Shortcut<'a> {
    rules: &'a Rules,
    source: Box<[u8; ROOM]>,
    result: Box<[u8; ROOM]>,
    bindings: Vec<Binding>,
}

/// A name and a value, as they stand in the result.
struct Binding {
    name: Extent,
    value: Extent,
}

impl<'a> Shortcut<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        Shortcut {
            rules,
            source: Box::new([0; ROOM]),
            result: Box::new([0; ROOM]),
            bindings: Vec::new(),
        }
    }

    /// What parsing, substituting and printing `source` would give, if that is easy to tell.
    pub fn rewrite(&mut self, source: &[u8]) -> Option<&[u8]> {
        (source.len() + BLOCK < ROOM).then_some(())?;
        self.source[..source.len()].copy_from_slice(source);
        self.source[source.len()] = END;
        self.bindings.clear();
        let mut pass = Pass {
            rules: self.rules,
            source: &self.source,
            at: 0,
            result: &mut self.result,
            end: 0,
            bindings: &mut self.bindings,
            inserted: 0,
        };
        pass.requests()?;
        let (at, end, inserted) = (pass.at, pass.end, pass.inserted as u64);
        (at == source.len() && inserted <= self.rules.max_expansion).then(|| &self.result[..end])
    }
}

/// Its methods are all inlined and none is recursive, so that the two cursors stay in registers.
struct Pass<'a> {
    rules: &'a Rules,
    source: &'a [u8; ROOM],
    at: usize,
    result: &'a mut [u8; ROOM],
    end: usize,
    bindings: &'a mut Vec<Binding>,
    /// How many bytes references have inserted.
    inserted: usize,
}

impl Pass<'_> {
    /// Copies the outermost request with all that is in it.
    #[inline(always)]
    fn requests(&mut self) -> Option<()> {
        // For each nested request that is open, the number of bindings before it.
        let (mut outer_bindings, mut depth) = ([0u8; DEPTH_LIMIT], 0);
        match self.next_token() {
            b'(' => self.put(b'&')?,
            _ => self.combiner()?,
        }
        loop {
            match self.next_token() {
                b'(' if depth < DEPTH_LIMIT => self.copy_byte()?,
                b')' if depth > 0 => {
                    depth -= 1;
                    self.bindings.truncate(outer_bindings[depth].into());
                    self.copy_byte()?;
                    continue;
                }
                _ => return (depth == 0).then_some(()),
            }
            if BARE.has(self.next_token()) {
                self.relation(depth + 1)?;
            } else {
                self.combiner()?;
                outer_bindings[depth] = self.bindings.len() as u8;
                depth += 1;
            }
        }
    }

    /// Copies a `&` or `|` that has a clause after it.
    #[inline(always)]
    fn combiner(&mut self) -> Option<()> {
        matches!(self.peek(), b'&' | b'|').then_some(())?;
        self.copy_byte()?;
        (self.next_token() == b'(').then_some(())
    }

    /// Copies a relation and its `)`. `depth` counts the open parentheses, here and below.
    #[inline(always)]
    fn relation(&mut self, depth: usize) -> Option<()> {
        let start = self.at;
        self.copy_run(&BARE)?;
        let attribute = &self.source[start..self.at];
        self.next_token();
        let comparison = Comparison::starting(&self.source[self.at..])?;
        self.copy_source(self.at + comparison.symbol().len())?;
        match comparison == Comparison::Equal && is_substitution(attribute) {
            true => self.definitions(depth + 1),
            false => self.values(depth),
        }
    }

    #[inline(always)]
    fn values(&mut self, outside: usize) -> Option<()> {
        let (mut depth, mut is_first) = (outside, true);
        while depth >= outside {
            let token = self.next_token();
            if !is_first && token != b')' {
                self.put(b' ')?;
            }
            is_first = token == b'(';
            match token {
                b'(' if depth < DEPTH_LIMIT => depth += 1,
                b')' => depth -= 1,
                _ => {
                    self.string(depth)?;
                    continue;
                }
            }
            self.copy_byte()?;
        }
        Some(())
    }

    #[inline(always)]
    fn definitions(&mut self, depth: usize) -> Option<()> {
        while self.next_token() == b'(' && self.bindings.len() < MOST_BINDINGS {
            self.copy_byte()?;
            self.next_token();
            let name = self.string(depth)?;
            self.put(b' ')?;
            let value = self.string(depth)?;
            self.bindings.push(Binding { name, value });
            self.expect(b')')?;
            if self.next_token() == b'(' {
                self.put(b' ')?;
            }
        }
        self.expect(b')')
    }

    /// Writes a simple value in quotes, and passes the white space after it.
    #[inline(always)]
    fn string(&mut self, depth: usize) -> Option<Extent> {
        // That leaves room for the parenthesis of a reference.
        (depth < DEPTH_LIMIT).then_some(())?;
        self.put(b'"')?;
        let start = self.end;
        loop {
            let first = self.peek();
            match first {
                b'$' => self.reference()?,
                b'"' => self.quoted()?,
                _ if UNQUOTED.has(first) => self.copy_run(&UNQUOTED)?,
                _ => return None,
            }
            match self.peek() {
                b')' => break,
                b'$' => continue,
                next if first == b'$' && scan::starts_literal(next) => continue,
                _ if self.next_token() != b'#' => break,
                _ => self.at += 1,
            }
            self.next_token();
        }
        self.put(b'"')?;
        Some(Extent::new(start..self.end - 1))
    }

    #[inline(always)]
    fn quoted(&mut self) -> Option<()> {
        self.at += 1;
        self.copy_run(&SIMPLY_QUOTED)?;
        let is_closed = self.peek() == b'"';
        self.at += 1;
        (is_closed && self.peek() != b'"').then_some(())
    }

    #[inline(always)]
    fn reference(&mut self) -> Option<()> {
        (self.source[self.at + 1] == b'(').then_some(())?;
        let end = UNQUOTED.run_end(self.source, self.at + 2);
        let name = &self.source[self.at + 2..end];
        (self.source[end] == b')' && !name.is_empty()).then_some(())?;
        self.at = end + 1;
        let start = self.end;
        let is_named = |binding: &&Binding| binding.name.of(self.result) == name;
        if let Some(binding) = self.bindings.iter().rev().find(is_named) {
            let value = binding.value.range();
            self.end += value.len();
            (self.end <= ROOM).then_some(())?;
            self.result.copy_within(value, start);
        } else if let Some(value) = self.rules.predefined.get(name) {
            (!value.contains(&b'"')).then_some(())?;
            self.end += value.len();
            self.result.get_mut(start..self.end)?.copy_from_slice(value);
        } else if self.rules.is_strict || name.contains(&b':') {
            return None;
        }
        self.inserted += self.end - start;
        Some(())
    }

    #[inline(always)]
    fn peek(&self) -> u8 {
        self.source[self.at]
    }

    /// Passes white space, and gives the byte after it.
    #[inline(always)]
    fn next_token(&mut self) -> u8 {
        while SPACE.has(self.peek()) {
            self.at += 1;
        }
        self.peek()
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8) -> Option<()> {
        (self.peek() == byte).then_some(())?;
        self.copy_byte()
    }

    #[inline(always)]
    fn put(&mut self, byte: u8) -> Option<()> {
        *self.result.get_mut(self.end)? = byte;
        self.end += 1;
        Some(())
    }

    #[inline(always)]
    fn copy_byte(&mut self) -> Option<()> {
        self.put(self.peek())?;
        self.at += 1;
        Some(())
    }

    #[inline(always)]
    fn copy_run(&mut self, set: &ByteSet) -> Option<()> {
        self.copy_source(set.run_end(self.source, self.at))
    }

    #[inline(always)]
    fn copy_source(&mut self, until: usize) -> Option<()> {
        let length = until - self.at;
        let mut copy = |length: usize| {
            let target = self.result.get_mut(self.end..self.end + length)?;
            target.copy_from_slice(&self.source[self.at..self.at + length]);
            Some(())
        };
        match length <= BLOCK {
            true => copy(BLOCK)?,
            false => copy(length)?,
        }
        (self.at, self.end) = (until, self.end + length);
        Some(())
    }
}

#[cfg(test)]
mod tests;
