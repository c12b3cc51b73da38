//! The public iterator over names.

use std::borrow::Cow;
use std::fmt;

use crate::hostlist::list::{List, NameCursor};

/// The names of a [`Hostlist`](crate::hostlist::Hostlist) or a
/// [`HostSet`](crate::hostlist::HostSet).
pub struct Hosts<'a> {
    list: Cow<'a, List>,
    cursor: NameCursor,
}

impl<'a> Hosts<'a> {
    pub(super) fn new(list: Cow<'a, List>) -> Self {
        let cursor = NameCursor::default();
        Hosts { list, cursor }
    }
}

impl Iterator for Hosts<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let name = self.cursor.next(&self.list)?;
        Some(String::from_utf8_lossy(name).into_owned())
    }
}

impl fmt::Debug for Hosts<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Hosts").finish_non_exhaustive()
    }
}
