//! Finds the host field in the rows of a table.

use bstr::ByteSlice;
use memchr::memchr;

use super::options::Key;
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::opts::{Args, Value};
use crate::base::text::{is_blank, without_blanks, Span};
use crate::base::wording::{nearest, quote};

/// The column that holds the hosts.
#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    /// From 0.
    pub index: usize,
    /// A heading has shown that no column follows it.
    is_last: bool,
}

pub(super) enum Wanted<'a> {
    Known(Column),
    Name(&'a [u8]),
}

pub(super) struct Columns<'a> {
    pub wanted: Wanted<'a>,
    /// Without one, runs of blanks separate the fields.
    pub separator: Option<u8>,
}

/// A field of a row.
pub(super) struct Field {
    pub whole: Span,
    /// The field without its quotes, if it has any.
    pub content: Span,
}

impl<'a> Columns<'a> {
    /// The table that `--field` and `--sep` describe, if they are given.
    pub fn new(args: &'a Args<Key>) -> Result<Option<Self>> {
        let Some(field) = args.last(Key::Field) else {
            return Ok(None);
        };
        let wanted = match field.bytes() {
            digits if digits.iter().all(u8::is_ascii_digit) => {
                let index = usize::try_from(field.number(1)? - 1).unwrap_or(usize::MAX);
                Wanted::Known(Column {
                    index,
                    is_last: false,
                })
            }
            name => Wanted::Name(name),
        };
        let separator = args.last(Key::Sep).map(separator).transpose()?;
        Ok(Some(Columns { wanted, separator }))
    }

    /// The field with this `index`. Those after it are not looked at.
    #[inline]
    pub fn field(&self, row: &[u8], index: usize) -> Result<Option<Field>, Fault> {
        for (number, field) in self.fields(row).enumerate() {
            let field = field?;
            if number == index {
                return Ok(Some(field));
            }
        }
        Ok(None)
    }

    /// The first column of `heading` that has this `name`.
    pub fn find(&self, name: &[u8], heading: &[u8]) -> Result<Column, Fault> {
        let mut names = Vec::new();
        let mut fields = self.fields(heading);
        while let Some(field) = fields.next() {
            let found = bare_name(&heading[field?.content]);
            if found.eq_ignore_ascii_case(bare_name(name)) {
                let (index, is_last) = (names.len(), fields.next().is_none());
                return Ok(Column { index, is_last });
            }
            names.push(found.to_str().unwrap_or_default());
        }
        let mut others = b"|;,\t"
            .iter()
            .filter(|&&byte| Some(byte) != self.separator.or(Some(b'\t')));
        let other = others.find(|byte| heading.contains(byte));
        let hint = match (other, nearest(&name.to_str_lossy(), names)) {
            (Some(&byte), _) => {
                format!("if it separates the columns, give --sep {}", quote([byte]))
            }
            (_, Some(guess)) => format!("did you mean {}?", quote(guess)),
            _ => "the first line has to be the heading".into(),
        };
        let message = format!("no column is named {}", quote(name));
        Err(Fault::new(0..heading.len(), message).hint(hint))
    }

    /// A sign, in the rest of `row`, that the hosts of a row are not where they are looked for.
    #[inline]
    pub fn doubt(&self, row: &[u8], field: &Field, column: Column) -> Option<Fault> {
        let rest = row.get(field.whole.end + 1..)?;
        let span = field.whole.end + 1..row.len();
        if column.is_last && !rest.trim_ascii().is_empty() {
            let message = "this row has more fields than the heading, so its hosts may be missed";
            let hint =
                "an earlier field may hold a separator; print the table with one that none has";
            return Some(Fault::new(span, message).hint(hint));
        }
        self.separator
            .filter(|&byte| byte == b',' && rest.contains(&b'"'))?;
        let message = "a quoted field seems to go on, but the next line is read as a new row";
        let is_open = |fault: &Fault| row[fault.span().start] == b'"';
        let fault = self.fields(row).find_map(Result::err).filter(is_open)?;
        Some(Fault::new(fault.span(), message).hint("remove the line break from the field"))
    }

    #[inline]
    fn fields<'r>(&self, row: &'r [u8]) -> impl Iterator<Item = Result<Field, Fault>> + 'r {
        let separator = self.separator;
        let mut at = 0;
        std::iter::from_fn(move || {
            let rest = row.get(at..)?;
            let whole = match separator {
                Some(b',') if rest.starts_with(b"\"") => {
                    let field = quoted_field(row, at);
                    at = field.as_ref().map_or(row.len(), |field| field.whole.end) + 1;
                    return Some(field);
                }
                Some(byte) => at..at + memchr(byte, rest).unwrap_or(rest.len()),
                None => {
                    let start = at + rest.iter().position(|&byte| !is_blank(byte))?;
                    let length = row[start..].iter().take_while(|&&byte| !is_blank(byte));
                    start..start + length.count()
                }
            };
            at = whole.end + 1;
            let content = whole.clone();
            Some(Ok(Field { whole, content }))
        })
    }
}

fn separator(value: &Value) -> Result<u8> {
    match value.bytes() {
        b"\\t" => Ok(b'\t'),
        &[byte] if byte.is_ascii() => Ok(byte),
        _ => Err(value.refuse("one ASCII character, or \\t for a tab").into()),
    }
}

/// The CSV field whose opening quote is at `start`.
fn quoted_field(row: &[u8], start: usize) -> Result<Field, Fault> {
    let mut at = start + 1;
    loop {
        let unclosed = || Fault::at(start, "this quote is not closed on its line");
        at += memchr(b'"', &row[at..]).ok_or_else(unclosed)? + 1;
        match row.get(at) {
            Some(b'"') => at += 1,
            None | Some(b',') => {
                let (whole, content) = (start..at, start + 1..at - 1);
                return Ok(Field { whole, content });
            }
            Some(_) => {
                let fault = Fault::at(at, "text follows the closing quote");
                return Err(fault.hint("a quote inside a quoted field is written twice"));
            }
        }
    }
}

/// `NODELIST` for squeue's `NODELIST(REASON)`.
fn bare_name(name: &[u8]) -> &[u8] {
    let name = &name[..memchr(b'(', name).unwrap_or(name.len())];
    &name[without_blanks(name)]
}
