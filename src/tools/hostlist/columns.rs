//! Finds the host field in the rows of a table.

use bstr::ByteSlice;
use memchr::memchr;

use super::options::Key;
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::opts::{Args, Value};
use crate::base::text::{is_blank, without_blanks, Span};
use crate::base::wording::{nearest, quote};

/// Which column holds the hosts.
pub(super) enum Wanted<'a> {
    /// From 0.
    Index(usize),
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
                Wanted::Index(usize::try_from(field.number(1)? - 1).unwrap_or(usize::MAX))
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

    /// The index of the first column of `heading` that has this `name`.
    pub fn index_of(&self, name: &[u8], heading: &[u8]) -> Result<usize, Fault> {
        let mut names = Vec::new();
        for field in self.fields(heading) {
            let found = bare_name(&heading[field?.content]);
            if found.eq_ignore_ascii_case(bare_name(name)) {
                return Ok(names.len());
            }
            names.push(found.to_str().unwrap_or_default());
        }
        let hint = match nearest(&name.to_str_lossy(), names.iter().copied()) {
            Some(guess) => format!("did you mean {}?", quote(guess)),
            None => {
                "the first line has to be the heading; --sep says what separates columns".into()
            }
        };
        let message = format!("no column is named {}", quote(name));
        Err(Fault::new(0..heading.len(), message).hint(hint))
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
