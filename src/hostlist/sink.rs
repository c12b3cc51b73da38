//! What takes hosts.

use memchr::{memchr, memrchr};

use super::flow::Flow;
use super::term::{Bracket, Term};
use crate::base::lanes::length_before;
use crate::base::output::Writer;
use crate::base::text::push_start;

/// Many terms that differ only in their heads, held as one text in which a `gap` follows each head.
///
/// Without a bracket the heads are plain names as they stand in the input, such as
/// `web\ndb2\ngpu7\n`. No two neighbours are equal, or differ in just one number. With a bracket,
/// such as `[0-1]` for the heads `b1n\nb2n\n`, they make rows, and no two neighbours have the same
/// head. Either way only the first and the last term can be folded with other hosts.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    pub text: &'a [u8],
    /// Its first byte is in no name.
    pub gap: &'a [u8],
    pub count: usize,
    /// It makes each head a regular row. If there is one, the gap is a newline.
    pub bracket: Option<Bracket<'a>>,
}

impl<'a> Block<'a> {
    /// A position within a block is found by walking through it, so a block is kept short.
    pub const MOST_TERMS: usize = 256;

    pub fn of_names(text: &'a [u8], gap: &'a [u8], count: usize) -> Self {
        Block {
            text,
            gap,
            count,
            bracket: None,
        }
    }

    pub fn hosts_per_term(&self) -> u128 {
        self.bracket.as_ref().map_or(1, Bracket::count)
    }

    #[inline]
    pub fn terms(self) -> impl Iterator<Item = Term<'a>> {
        let bracket = self.bracket;
        self.heads().map(move |head| Term { head, bracket })
    }

    #[inline]
    pub fn heads(self) -> impl Iterator<Item = &'a [u8]> {
        self.starts().map(|(rest, length)| &rest[..length])
    }

    /// For each head, the text from its start on, and its length.
    #[inline]
    pub fn starts(self) -> impl Iterator<Item = (&'a [u8], usize)> {
        let mut rest = self.text;
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let (start, length) = (rest, length_before(rest, self.gap[0]));
                rest = rest.get(length + self.gap.len()..)?;
                Some((start, length))
            },
        )
    }

    /// The first term, a block of those between, and the last. `None` if none lie between, or if
    /// the gap has its first byte twice, so that it cannot be found from behind.
    pub fn split_ends(self) -> Option<(Term<'a>, Block<'a>, Term<'a>)> {
        let Block {
            text, gap, bracket, ..
        } = self;
        if self.count < 3 || gap[1..].contains(&gap[0]) {
            return None;
        }
        let (first_end, last_end) = (memchr(gap[0], text)?, text.len() - gap.len());
        let last_start = memrchr(gap[0], &text[..last_end])? + gap.len();
        let between = Block {
            text: &text[first_end + gap.len()..last_start],
            count: self.count - 2,
            ..self
        };
        let term = |head| Term { head, bracket };
        Some((
            term(&text[..first_end]),
            between,
            term(&text[last_start..last_end]),
        ))
    }

    /// Appends each head with each of `endings` in turn.
    pub fn push_to(self, text: &mut Vec<u8>, endings: &[impl AsRef<[u8]>]) {
        if let (&[gap], [ending]) = (self.gap, endings) {
            if let &[terminator] = ending.as_ref() {
                let replace = |&byte: &u8| if byte == gap { terminator } else { byte };
                return text.extend(self.text.iter().map(replace));
            }
        }
        for (rest, length) in self.starts() {
            for ending in endings {
                push_start(text, rest, length);
                text.extend_from_slice(ending.as_ref());
            }
        }
    }
}

/// Takes hosts in order.
pub(crate) trait Sink {
    fn term(&mut self, term: &Term) -> Flow;

    fn block(&mut self, block: Block) -> Flow {
        block.terms().try_for_each(|term| self.term(&term))
    }
}

impl<F: FnMut(&Term) -> Flow> Sink for F {
    fn term(&mut self, term: &Term) -> Flow {
        self(term)
    }
}

/// Counts hosts, by arithmetic.
#[derive(Default)]
pub(crate) struct Counter(pub u128);

impl Sink for Counter {
    fn term(&mut self, term: &Term) -> Flow {
        self.0 = self.0.saturating_add(term.count());
        Ok(())
    }

    fn block(&mut self, block: Block) -> Flow {
        self.0 = self
            .0
            .saturating_add(block.count as u128 * block.hosts_per_term());
        Ok(())
    }
}

/// A [`Sink`] that is lent the writer for each call.
pub(crate) trait Printer: Send {
    fn print_term(&mut self, term: &Term, out: &mut Writer) -> Flow;

    fn print_block(&mut self, block: Block, out: &mut Writer) -> Flow;
}

/// A sink is a printer that has no use for the writer.
impl<S: Sink + Send> Printer for S {
    fn print_term(&mut self, term: &Term, _: &mut Writer) -> Flow {
        self.term(term)
    }

    fn print_block(&mut self, block: Block, _: &mut Writer) -> Flow {
        self.block(block)
    }
}

/// A printer together with its writer.
pub(crate) struct Printing<'a, 'w>(pub &'a mut dyn Printer, pub &'a mut Writer<'w>);

impl Sink for Printing<'_, '_> {
    fn term(&mut self, term: &Term) -> Flow {
        self.0.print_term(term, self.1)
    }

    fn block(&mut self, block: Block) -> Flow {
        self.0.print_block(block, self.1)
    }
}

/// How a printer has left the output at the end of a list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Ending {
    /// It has printed nothing, or whole lines.
    #[default]
    Complete,
    /// Its last line still needs a newline.
    OpenLine,
}

impl Ending {
    pub fn open_if(is_open: bool) -> Self {
        match is_open {
            true => Ending::OpenLine,
            false => Ending::Complete,
        }
    }
}
