//! What takes hosts.

use memchr::memchr;

use super::flow::Flow;
use super::term::Term;
use crate::base::output::Writer;

/// Plain names as they stand in the input, each followed by the same `gap`.
///
/// No two neighbours differ in just one number or in none. So only the first and the last can be
/// folded with another name, and the rest can be copied without being looked at.
#[derive(Clone, Copy)]
pub(crate) struct NameBlock<'a> {
    pub text: &'a [u8],
    /// Its first byte is in no name.
    pub gap: &'a [u8],
    pub count: usize,
}

impl<'a> NameBlock<'a> {
    pub fn iter(self) -> impl Iterator<Item = &'a [u8]> {
        let mut rest = self.text;
        std::iter::from_fn(move || {
            let (name, after) = rest.split_at(memchr(self.gap[0], rest)?);
            rest = &after[self.gap.len()..];
            Some(name)
        })
    }

    /// Appends the names, each followed by `terminator`.
    pub fn push_to(self, text: &mut Vec<u8>, terminator: u8) {
        if let &[gap] = self.gap {
            let replace = |&byte: &u8| if byte == gap { terminator } else { byte };
            return text.extend(self.text.iter().map(replace));
        }
        for name in self.iter() {
            text.extend_from_slice(name);
            text.push(terminator);
        }
    }
}

/// Takes hosts in order.
pub(crate) trait Sink {
    fn term(&mut self, term: &Term) -> Flow;

    fn names(&mut self, block: NameBlock) -> Flow {
        (block.iter()).try_for_each(|name| self.term(&Term::name(name)))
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

    fn names(&mut self, block: NameBlock) -> Flow {
        self.0 = self.0.saturating_add(block.count as u128);
        Ok(())
    }
}

/// A [`Sink`] that is lent the writer for each call.
pub(crate) trait Printer: Send {
    fn print_term(&mut self, term: &Term, out: &mut Writer) -> Flow;

    fn print_names(&mut self, block: NameBlock, out: &mut Writer) -> Flow;
}

/// A sink is a printer that has no use for the writer.
impl<S: Sink + Send> Printer for S {
    fn print_term(&mut self, term: &Term, _: &mut Writer) -> Flow {
        self.term(term)
    }

    fn print_names(&mut self, block: NameBlock, _: &mut Writer) -> Flow {
        self.names(block)
    }
}

/// A printer together with its writer.
pub(crate) struct Printing<'a, 'w>(pub &'a mut dyn Printer, pub &'a mut Writer<'w>);

impl Sink for Printing<'_, '_> {
    fn term(&mut self, term: &Term) -> Flow {
        self.0.print_term(term, self.1)
    }

    fn names(&mut self, block: NameBlock) -> Flow {
        self.0.print_names(block, self.1)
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
