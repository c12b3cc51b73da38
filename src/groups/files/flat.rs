//! Lines of the form `NAME: EXPR`, as in ClusterShell's `groups` and `local.cfg`.

use std::rc::Rc;

use super::loader::{lines, trimmed};
use crate::base::diag::Fault;
use crate::base::text::is_blank;
use crate::groups::catalog::{Catalog, Definition, SourceId};
use crate::groups::traced_text::{GroupFile, TracedText};

pub(super) const SOURCE: &[u8] = b"local";

/// Returns the source, if the file has a group.
pub(super) fn read(file: &Rc<GroupFile>, catalog: &mut Catalog) -> Result<Option<SourceId>, Fault> {
    let (text, mut source) = (&file.bytes[..], None);
    for line in lines(text) {
        let starts_comment =
            |&at: &usize| text[at] == b'#' && (at == line.start || is_blank(text[at - 1]));
        let end = line.clone().find(starts_comment).unwrap_or(line.end);
        let line = trimmed(text, line.start..end);
        if line.is_empty() {
            continue;
        }
        let colon = line.clone().find(|&at| text[at] == b':');
        let Some(colon) = colon.filter(|&colon| colon > line.start) else {
            let hint = "for another kind of file, put yaml:, genders: or slurm: before its path";
            return Err(Fault::new(line, "expected NAME: HOSTS").hint(hint));
        };
        let (name, value) = (trimmed(text, line.start..colon), colon + 1..line.end);
        let mut traced = TracedText::new(file);
        traced.push(&text[value.clone()], value);
        let source = *source.get_or_insert_with(|| catalog.add_source(SOURCE));
        catalog.define(source, &text[name], Definition::Expression(traced.into()));
    }
    Ok(source)
}
