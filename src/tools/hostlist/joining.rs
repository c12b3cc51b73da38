//! `hl-compress --field`: prints the rows that are alike as one, with their hosts folded.

use super::host_field::HostField;
use super::lines::ListWorkspace;
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::output::Writer;
use crate::base::text::Text;
use crate::hostlist::flow::{check_size, into_result};
use crate::hostlist::list::NameCursor;
use crate::hostlist::parse::Warnings;
use crate::hostlist::set::NameTable;
use crate::hostlist::sink::Ending;
use crate::table::{JoinedRows, Separator};

/// In the search for a repeated host, a longer list than this counts as one name.
const FEW_HOSTS: u128 = 64;

pub(super) struct Joiner {
    rows: JoinedRows,
    /// The hosts so far, while a repeated one would call for a warning.
    hosts: Option<NameTable>,
}

impl Joiner {
    /// In the output of pdsh, a host that is in several rows gave an answer of several lines.
    /// Joining takes such an answer apart, so then there is a warning.
    pub fn new(separator: Option<Separator>, is_from_pdsh: bool) -> Self {
        Joiner {
            rows: JoinedRows::new(separator),
            hosts: is_from_pdsh.then(NameTable::default),
        }
    }

    /// Adds a `line` whose hosts are in `field`, and have been read into `work`.
    pub fn add(
        &mut self,
        line: Text,
        field: &HostField,
        work: &ListWorkspace,
        out: &mut Writer,
    ) -> Result<()> {
        if self.repeats_a_host(field, work) {
            self.hosts = None;
            let message = "this host is in an earlier row too, and each row is joined by itself";
            let hint = "to compare the whole answers of hosts, give -b instead of --field";
            let warning = || {
                Fault::new(field.whole.clone(), message)
                    .hint(hint)
                    .within(line)
            };
            work.reader.warn(Warnings::REPEATED_HOST, warning, out)?;
        }
        self.rows.add(line.bytes, &field.whole, field.hosts());
        self.check_size()
    }

    pub fn add_without_hosts(&mut self, line: &[u8]) -> Result<()> {
        self.rows.add_alone(line);
        self.check_size()
    }

    fn repeats_a_host(&mut self, field: &HostField, work: &ListWorkspace) -> bool {
        let Some(hosts) = &mut self.hosts else {
            return false;
        };
        let text = field.hosts().trim_ascii();
        if work.hosts.count() > FEW_HOSTS || !text.iter().any(|byte| b"[, \t".contains(byte)) {
            return !hosts.insert(text);
        }
        // A host that is twice in this row is no sign of several lines.
        let (mut earlier, mut new) = (NameCursor::default(), NameCursor::default());
        while let Some(name) = earlier.next(&work.hosts) {
            if hosts.contains(name) {
                return true;
            }
        }
        while let Some(name) = new.next(&work.hosts) {
            hosts.insert(name);
        }
        false
    }

    fn check_size(&self) -> Result<()> {
        into_result(check_size(self.rows.size()))
    }

    pub fn print(&self, work: &mut ListWorkspace, out: &mut Writer) -> Result<()> {
        let mut folded = Writer::memory();
        for row in self.rows.iter() {
            folded.reset();
            if !row.list.is_empty() {
                work.hosts.clear();
                into_result(work.scanner.scan_whole(row.list, &mut work.hosts))?;
                let ending = work.pipeline.run(&work.hosts, &mut folded)?;
                work.pipeline.warn_of_missing_position(work.reader, out)?;
                out.raise(folded.status());
                // Selection has left no host.
                if ending == Ending::Complete {
                    continue;
                }
            }
            out.push_all([row.before, &self.rows.as_field(folded.buffer()), row.after]);
            out.end_line()?;
        }
        Ok(())
    }
}
