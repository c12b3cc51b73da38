//! The rows of a table, gathered by everything but their hosts.

use std::borrow::Cow;

use bstr::ByteSlice;

use super::lines::Row;
use crate::base::error::Result;
use crate::base::output::Writer;
use crate::base::strings::StringTable;
use crate::base::text::{is_blank, Span};
use crate::hostlist::flow::{check_size, into_result};
use crate::hostlist::sink::Ending;

/// A row to be printed.
struct Group {
    /// The first row, in `Groups::rows`.
    row: Span,
    /// Where its host field is in the row.
    field: Span,
    /// The host fields of all its rows, joined by commas; empty for a row that has no hosts.
    hosts: Vec<u8>,
}

pub(super) struct Groups {
    separator: Option<u8>,
    groups: Vec<Group>,
    rows: Vec<u8>,
    /// What makes rows alike, and for each such key the index of its group.
    keys: StringTable,
    group_of_key: Vec<usize>,
    key: Vec<u8>,
    hosts_size: usize,
}

impl Groups {
    pub fn new(separator: Option<u8>) -> Self {
        Groups {
            separator,
            groups: Vec::new(),
            rows: Vec::new(),
            keys: StringTable::default(),
            group_of_key: Vec::new(),
            key: Vec::new(),
            hosts_size: 0,
        }
    }

    /// Adds a row without hosts, which keeps its place and joins no other.
    pub fn add_plain(&mut self, row: &[u8]) -> Result<()> {
        self.start_group(row, 0..0);
        self.check_size()
    }

    /// Adds a row whose `field` holds the valid hostlist `hosts`.
    pub fn add(&mut self, row: &[u8], field: &Span, hosts: &[u8]) -> Result<()> {
        self.key.clear();
        self.extend_key(&row[..field.start]);
        self.key.push(b'\n');
        self.extend_key(&row[field.end..]);
        let key = self.keys.intern(&self.key);
        if key == self.group_of_key.len() {
            self.group_of_key.push(self.groups.len());
            self.start_group(row, field.clone());
        }
        let joined = &mut self.groups[self.group_of_key[key]].hosts;
        joined.extend_from_slice(hosts);
        joined.push(b',');
        self.hosts_size += hosts.len() + 1;
        self.check_size()
    }

    fn extend_key(&mut self, text: &[u8]) {
        if self.separator.is_some() {
            return self.key.extend_from_slice(text);
        }
        for word in text
            .split(|&byte| is_blank(byte))
            .filter(|word| !word.is_empty())
        {
            self.key.extend_from_slice(word);
            self.key.push(b' ');
        }
    }

    fn start_group(&mut self, row: &[u8], field: Span) {
        let start = self.rows.len();
        self.rows.extend_from_slice(row);
        self.groups.push(Group {
            row: start..self.rows.len(),
            field,
            hosts: Vec::new(),
        });
    }

    fn check_size(&self) -> Result<()> {
        let groups = size_of_val(&self.groups[..]) + self.rows.len();
        into_result(check_size(groups + self.keys.size() + self.hosts_size))
    }

    /// Prints each group's first row, with the folded hosts of the group in it.
    pub fn print(&self, work: &mut Row, out: &mut Writer) -> Result<()> {
        let mut folded = Writer::memory();
        for group in &self.groups {
            let row = &self.rows[group.row.clone()];
            folded.reset();
            if !group.hosts.is_empty() {
                work.hosts.clear();
                into_result(work.scanner.scan_whole(&group.hosts, &mut work.hosts))?;
                let ending = work.answer.answer(&work.hosts, &mut folded)?;
                work.answer.warn_of_missing_position(work.reader, out)?;
                out.raise(folded.status());
                if ending == Ending::Complete {
                    continue;
                }
            }
            let hosts = self.as_field(folded.buffer());
            out.push_all([&row[..group.field.start], &hosts, &row[group.field.end..]]);
            out.end_line()?;
        }
        Ok(())
    }

    fn as_field<'a>(&self, hosts: &'a [u8]) -> Cow<'a, [u8]> {
        match self.separator == Some(b',') && hosts.contains(&b',') {
            true => Cow::Owned([b"\"", &hosts.replace("\"", "\"\"")[..], b"\""].concat()),
            false => Cow::Borrowed(hosts),
        }
    }
}
