//! Joins the rows of a table that are equal but for one field.

use std::borrow::Cow;

use bstr::ByteSlice;

use super::aligned::words;
use super::separated::Separator;
use crate::base::strings::StringTable;
use crate::base::text::Span;

/// The rows that are equal but for the field.
struct EqualRows {
    /// The first of its rows, in [`JoinedRows::rows`].
    row: Span,
    /// Where the field is in that row.
    field: Span,
    list: Vec<u8>,
}

/// A row that stands for all that are like it.
pub(crate) struct JoinedRow<'a> {
    /// The first such row, before and after its field.
    pub before: &'a [u8],
    pub after: &'a [u8],
    /// The fields of them all, each with a comma after it; empty for a row that joins no other.
    pub list: &'a [u8],
}

pub(crate) struct JoinedRows {
    separator: Option<Separator>,
    entries: Vec<EqualRows>,
    rows: Vec<u8>,
    /// A *key* is a row without its field.
    keys: StringTable,
    /// For each key, its index in `entries`.
    entry_of_key: Vec<usize>,
    key: Vec<u8>,
    lists_size: usize,
}

impl JoinedRows {
    /// Rows are compared byte by byte if there is a `separator`, and otherwise word by word.
    pub fn new(separator: Option<Separator>) -> Self {
        JoinedRows {
            separator,
            entries: Vec::new(),
            rows: Vec::new(),
            keys: StringTable::default(),
            entry_of_key: Vec::new(),
            key: Vec::new(),
            lists_size: 0,
        }
    }

    /// Adds a row that keeps its place and joins no other.
    pub fn add_alone(&mut self, row: &[u8]) {
        self.add_entry(row, 0..0);
    }

    /// Adds a row whose `field` holds `value`.
    pub fn add(&mut self, row: &[u8], field: &Span, value: &[u8]) {
        self.key.clear();
        self.extend_key(&row[..field.start]);
        self.key.push(b'\n');
        self.extend_key(&row[field.end..]);
        let key = self.keys.intern(&self.key);
        if key == self.entry_of_key.len() {
            self.entry_of_key.push(self.entries.len());
            self.add_entry(row, field.clone());
        }
        let list = &mut self.entries[self.entry_of_key[key]].list;
        list.extend_from_slice(value);
        list.push(b',');
        self.lists_size += value.len() + 1;
    }

    fn extend_key(&mut self, text: &[u8]) {
        if self.separator.is_some() {
            return self.key.extend_from_slice(text);
        }
        for word in words(text) {
            self.key.extend_from_slice(&text[word]);
            self.key.push(b' ');
        }
    }

    fn add_entry(&mut self, row: &[u8], field: Span) {
        let start = self.rows.len();
        self.rows.extend_from_slice(row);
        self.entries.push(EqualRows {
            row: start..self.rows.len(),
            field,
            list: Vec::new(),
        });
    }

    /// The bytes in use.
    pub fn size(&self) -> usize {
        size_of_val(&self.entries[..]) + self.rows.len() + self.keys.size() + self.lists_size
    }

    /// In the order in which each first came.
    pub fn iter(&self) -> impl Iterator<Item = JoinedRow<'_>> {
        self.entries.iter().map(|entry| {
            let row = &self.rows[entry.row.clone()];
            JoinedRow {
                before: &row[..entry.field.start],
                after: &row[entry.field.end..],
                list: &entry.list,
            }
        })
    }

    /// `value` as it has to be written in the field: in quotes, if it would be cut otherwise.
    pub fn as_field<'a>(&self, value: &'a [u8]) -> Cow<'a, [u8]> {
        match self
            .separator
            .is_some_and(|it| it.allows_quotes() && value.contains(&it.byte))
        {
            true => Cow::Owned([b"\"", &value.replace("\"", "\"\"")[..], b"\""].concat()),
            false => Cow::Borrowed(value),
        }
    }
}
