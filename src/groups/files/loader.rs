//! What the readers of all kinds of file have in common.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::rc::Rc;

use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::text::{is_blank, line_end, next_line, without_blanks, Span};
use crate::groups::catalog::Catalog;
use crate::groups::traced_text::GroupFile;
use crate::hostlist::parse::Scanner;
use crate::hostlist::sink::Counter;

/// Gives the text of a file, or of standard input for `-`.
pub(crate) type ReadFile<'a> = &'a mut dyn FnMut(&Path) -> Result<Vec<u8>>;

pub(super) struct Loader<'a> {
    read_file: ReadFile<'a>,
    pub catalog: Catalog,
}

impl<'a> Loader<'a> {
    pub fn new(read_file: ReadFile<'a>) -> Self {
        let catalog = Catalog::default();
        Loader { read_file, catalog }
    }

    pub fn open(&mut self, path: &Path) -> Result<Rc<GroupFile>> {
        let name = match path.as_os_str().as_bytes() {
            b"-" => b"stdin".to_vec(),
            name => name.to_vec(),
        };
        let bytes = (self.read_file)(path)?;
        Ok(Rc::new(GroupFile { name, bytes }))
    }

    /// Lets `reader` add the groups of a file to the catalog.
    pub fn read<T>(
        &mut self,
        path: &Path,
        reader: fn(&Rc<GroupFile>, &mut Catalog) -> Result<T, Fault>,
    ) -> Result<T> {
        let file = self.open(path)?;
        reader(&file, &mut self.catalog).map_err(|fault| file.place(fault).into())
    }
}

/// The lines of `text`, without their line ends.
pub(super) fn lines(text: &[u8]) -> impl Iterator<Item = Span> + '_ {
    let mut start = 0;
    std::iter::from_fn(move || {
        let line = (start < text.len()).then(|| start..line_end(text, start))?;
        start = next_line(text, line.end);
        Some(line)
    })
}

/// `span` without the blanks at its ends.
pub(super) fn trimmed(text: &[u8], span: Span) -> Span {
    let inner = without_blanks(&text[span.clone()]);
    span.start + inner.start..span.start + inner.end
}

/// The pieces of `span` between the bytes that are separators, empty ones too.
pub(super) fn split(
    text: &[u8],
    span: Span,
    is_separator: fn(u8) -> bool,
) -> impl Iterator<Item = Span> + '_ {
    let mut start = span.start;
    text[span]
        .split(move |&byte| is_separator(byte))
        .map(move |piece| {
            let span = start..start + piece.len();
            start = span.end + 1;
            span
        })
}

pub(super) fn words(text: &[u8], span: Span) -> impl Iterator<Item = Span> + '_ {
    split(text, span, is_blank).filter(|word| !word.is_empty())
}

/// The hostlist at `span`, if it is valid.
pub(super) fn hostlist(text: &[u8], span: Span, scanner: &mut Scanner) -> Result<Rc<[u8]>, Fault> {
    let list = &text[span.clone()];
    match scanner.parse(list, &mut Counter::default()) {
        Ok(()) => Ok(list.into()),
        Err(fault) => Err(fault.shifted(span.start)),
    }
}
