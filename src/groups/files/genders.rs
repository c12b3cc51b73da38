//! Lines of the form `HOSTLIST ATTRIBUTE[=VALUE],...`, as in `/etc/genders`.

use std::rc::Rc;

use bstr::ByteSlice;

use super::loader::{hostlist, lines, split, words};
use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::groups::catalog::{Catalog, Definition, GroupId, GroupPerHost, SourceId, FILE_DIALECT};
use crate::groups::traced_text::GroupFile;
use crate::hostlist::parse::Scanner;

pub(super) fn read(file: &Rc<GroupFile>, catalog: &mut Catalog) -> Result<(), Fault> {
    let (text, source) = (&file.bytes[..], catalog.add_source(b"genders"));
    let mut scanner = Scanner::for_dialect(FILE_DIALECT);
    for line in lines(text) {
        let length = text[line.clone()].find_byte(b'#').unwrap_or(line.len());
        let mut words = words(text, line.start..line.start + length);
        let Some(hosts) = words.next() else { continue };
        let (hosts, attributes) = (hostlist(text, hosts, &mut scanner)?, words.next());
        if let Some(third) = words.next() {
            let message = "a line of a genders file has two words: hosts and attributes";
            return Err(Fault::new(third, message).hint("join attributes with commas, not blanks"));
        }
        catalog[GroupId::star(source)].push(Definition::Hostlist(hosts.clone()));
        for item in attributes
            .into_iter()
            .flat_map(|all| split(text, all, |byte| byte == b','))
        {
            define(text, item, &hosts, source, catalog)?;
        }
    }
    Ok(())
}

/// Adds `hosts` to the groups of the `ATTRIBUTE[=VALUE]` at `span`.
fn define(
    text: &[u8],
    span: Span,
    hosts: &Rc<[u8]>,
    source: SourceId,
    catalog: &mut Catalog,
) -> Result<(), Fault> {
    let item = &text[span.clone()];
    let (attribute, rest) = item.split_at(item.find_byte(b'=').unwrap_or(item.len()));
    if attribute.is_empty() || rest == b"=" {
        let part = if attribute.is_empty() {
            "an attribute"
        } else {
            "a value"
        };
        let hint = "write ATTRIBUTE or ATTRIBUTE=VALUE, with commas between them";
        return Err(Fault::new(span, format!("{part} is missing")).hint(hint));
    }
    let definition = || Definition::Hostlist(hosts.clone());
    catalog.define(source, attribute, definition());
    match name_parts(attribute, rest) {
        _ if rest.is_empty() => {}
        parts if parts.len() == 1 => catalog.define(source, &parts[0], definition()),
        name_parts => {
            let hostlist = hosts.clone();
            catalog.define_per_host(
                source,
                GroupPerHost {
                    name_parts,
                    hostlist,
                },
            );
        }
    }
    Ok(())
}

/// `attribute` and its `=VALUE`, cut at each `%n` of the value, and with `%` for each `%%`.
fn name_parts(attribute: &[u8], mut rest: &[u8]) -> Vec<Vec<u8>> {
    let (mut parts, mut part) = (Vec::new(), attribute.to_vec());
    loop {
        rest = match rest {
            [] => break,
            [b'%', b'n', after @ ..] => {
                parts.push(std::mem::take(&mut part));
                after
            }
            [byte @ b'%', b'%', after @ ..] | [byte, after @ ..] => {
                part.push(*byte);
                after
            }
        };
    }
    parts.push(part);
    parts
}
