//! Which column of a table has the hosts, and how far the search for it has come.

use super::options::Key;
use crate::base::error::Result;
use crate::base::opts::{Args, Argument};
use crate::base::text::{Position, Source, Text};
use crate::table::{FieldFinder, Separator};

/// What `--field` and `--sep` say.
pub(super) struct TableLayout<'a> {
    column: ColumnChoice<'a>,
    pub separator: Option<Separator>,
}

#[derive(Clone, Copy)]
enum ColumnChoice<'a> {
    /// From 0.
    Index(usize),
    Name(&'a [u8]),
}

impl<'a> TableLayout<'a> {
    /// `None` if the input is not a table.
    pub fn new(args: &'a Args<Key>) -> Result<Option<Self>> {
        let Some(field) = args.last(Key::Field) else {
            return Ok(None);
        };
        let column = match field.bytes() {
            digits if digits.iter().all(u8::is_ascii_digit) => {
                ColumnChoice::Index(usize::try_from(field.number(1)? - 1).unwrap_or(usize::MAX))
            }
            name => ColumnChoice::Name(name),
        };
        let separator = args.last(Key::Sep).map(separator).transpose()?;
        Ok(Some(TableLayout { column, separator }))
    }

    /// The index of the column, unless it is chosen by name.
    pub fn index(&self) -> Option<usize> {
        match self.column {
            ColumnChoice::Index(index) => Some(index),
            ColumnChoice::Name(_) => None,
        }
    }

    /// Whether it is that of `host: answer`, as pdsh writes it.
    pub fn is_of_pdsh(&self) -> bool {
        self.index() == Some(0) && self.separator.is_some_and(|it| it.byte == b':')
    }

    pub fn start(&self) -> Phase<'a> {
        match self.column {
            ColumnChoice::Index(index) => Phase::Rows(FieldFinder::by_index(index, self.separator)),
            ColumnChoice::Name(name) => Phase::BeforeHeading(name),
        }
    }
}

fn separator(value: &Argument) -> Result<Separator> {
    match value.bytes() {
        b"\\t" => Ok(Separator::new(b'\t')),
        &[byte] if byte.is_ascii() => Ok(Separator::new(byte)),
        _ => Err(value.refuse("one ASCII character, or \\t for a tab").into()),
    }
}

/// How far a file has been read. The operands together are read like one more file.
pub(super) enum Phase<'a> {
    /// The name is that of the wanted column.
    BeforeHeading(&'a [u8]),
    /// The next line may be dashes, which can change what the columns are.
    AfterHeading(HeadingLine<'a>),
    Rows(FieldFinder),
}

pub(super) struct HeadingLine<'a> {
    pub name: &'a [u8],
    pub bytes: Vec<u8>,
    pub place: (Source<'a>, Position),
    /// It is the first heading of all, which is the only one to be printed.
    pub is_first: bool,
    pub is_printed: bool,
}

impl HeadingLine<'_> {
    pub fn finder(
        &self,
        dashes: Option<&[u8]>,
        separator: Option<Separator>,
    ) -> Result<FieldFinder> {
        let (bytes, (source, start)) = (&self.bytes[..], self.place);
        let line = Text {
            bytes,
            source,
            start,
        };
        let finder = FieldFinder::by_name(self.name, bytes, dashes, separator);
        finder.map_err(|fault| fault.within(line).into())
    }
}
