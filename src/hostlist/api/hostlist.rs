//! The public ordered list.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use super::error::ParseError;
use super::hosts::Hosts;
use crate::base::diag::Fault;
use crate::base::output::Writer;
use crate::hostlist::dialect::Dialect;
use crate::hostlist::flow::Flow;
use crate::hostlist::fold::Folder;
use crate::hostlist::list::{List, NameCursor};
use crate::hostlist::parse::Scanner;
use crate::hostlist::select::{Chain, Sort, Stage, Unique};
use crate::hostlist::set::Repeats;
use crate::hostlist::sink::{Counter, Printing};
use crate::hostlist::walk::Walker;

/// An ordered list of host names, which may repeat.
///
/// Ranges are held as ranges, so a list of a trillion hosts takes a few bytes. Displaying a list
/// folds it, in the dialect that it was read in.
///
/// ```
/// use hpc_filters::hostlist::{Dialect, Hostlist};
///
/// let racks = Hostlist::parse("r1n1 r1n2 r2n1 r2n2", Dialect::Slurm)?;
/// assert_eq!(racks.to_string(), "r[1-2]n[1-2]");
///
/// let huge: Hostlist = "n[1-1000000000000]-ib0".parse()?;
/// assert_eq!(huge.len(), 1_000_000_000_000);
/// # Ok::<(), hpc_filters::hostlist::ParseError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Hostlist {
    pub(super) list: List,
    pub(super) dialect: Dialect,
}

/// The result of a flow that can fail only by passing the limit on what is held.
pub(super) fn within_limit<T>(flow: Flow<T>) -> T {
    flow.unwrap_or_else(|_| panic!("too many separate hosts: holding them takes over 512 MiB"))
}

impl Hostlist {
    /// Reads names and expressions that are separated by commas, blanks or line ends.
    ///
    /// # Errors
    ///
    /// If `text` is not a hostlist, or passes a limit that `man 7 hostlist` states.
    ///
    /// ```
    /// use hpc_filters::hostlist::{Dialect, Hostlist};
    ///
    /// let error = Hostlist::parse("gpu[16-9]", Dialect::Rfc29).unwrap_err();
    /// assert_eq!(error.span(), 4..8);
    /// ```
    pub fn parse(text: &str, dialect: Dialect) -> Result<Self, ParseError> {
        let list = List::default();
        let mut hosts = Hostlist { list, dialect };
        hosts.push(text).map(|()| hosts)
    }

    /// Appends a name, or all the hosts of a hostlist.
    ///
    /// # Errors
    ///
    /// As [`Hostlist::parse`]. If `hosts` is no hostlist, nothing of it is appended.
    ///
    /// ```
    /// # use hpc_filters::hostlist::Hostlist;
    /// let mut hosts = Hostlist::default();
    /// hosts.push("n1")?;
    /// hosts.push("n[2-3]")?;
    /// assert!(hosts.push("n4,n[5").is_err());
    /// assert_eq!(hosts.to_string(), "n[1-3]");
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn push(&mut self, hosts: &str) -> Result<(), ParseError> {
        let (mut scanner, text) = (Scanner::for_dialect(self.dialect), hosts.as_bytes());
        let mut total = Counter(self.list.count());
        let pushed = scanner
            .parse(text, &mut total)
            .and_then(|()| match u64::try_from(total.0) {
                Ok(_) => scanner.parse(text, &mut self.list),
                Err(_) => Err(Fault::new(0..text.len(), "more than 2^64-1 hosts")),
            });
        pushed.map_err(|fault| ParseError::new(&fault, hosts))
    }

    /// The number of hosts, repeats included.
    pub fn len(&self) -> u64 {
        self.list.count() as u64
    }

    /// Whether there is no host.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The names, in order. They are made as they are asked for.
    pub fn iter(&self) -> Hosts<'_> {
        Hosts::new(Cow::Borrowed(&self.list))
    }

    /// The host at `position`, which counts from 0.
    ///
    /// ```
    /// # use hpc_filters::hostlist::Hostlist;
    /// let hosts: Hostlist = "r[1-99]n[1-36]".parse()?;
    /// assert_eq!(hosts.get(37).as_deref(), Some("r2n2"));
    /// assert_eq!(hosts.get(99 * 36), None);
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn get(&self, position: u64) -> Option<String> {
        let (mut host, end) = (List::default(), self.len().min(position.saturating_add(1)));
        let positions = position.min(end)..end;
        self.list
            .replay_part(positions, &mut Walker::default(), &mut host)
            .ok()?;
        Some(String::from_utf8_lossy(NameCursor::default().next(&host)?).into_owned())
    }

    /// Where the host `name` first occurs. This goes through the ranges one by one, so to test
    /// many names make a [`HostSet`](crate::hostlist::HostSet).
    ///
    /// ```
    /// # use hpc_filters::hostlist::Hostlist;
    /// let hosts: Hostlist = "login,n[01-64]-ib0".parse()?;
    /// assert_eq!(hosts.position("n07-ib0"), Some(7));
    /// assert_eq!(hosts.position("n7-ib0"), None);
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn position(&self, name: &str) -> Option<u64> {
        self.list
            .position(name.as_bytes())
            .map(|position| position as u64)
    }

    /// Whether the host `name` is in the list.
    ///
    /// ```
    /// # use hpc_filters::hostlist::Hostlist;
    /// let hosts: Hostlist = "n[1-9/2]".parse()?;
    /// assert!(hosts.contains("n3") && !hosts.contains("n4"));
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn contains(&self, name: &str) -> bool {
        self.position(name).is_some()
    }

    /// Sorts by name, and numbers by value, as `hl-expand -s` does. Repeats stay.
    ///
    /// # Panics
    ///
    /// If holding the hosts takes more than 512 MiB, as for a step through billions of them.
    ///
    /// ```
    /// # use hpc_filters::hostlist::Hostlist;
    /// let mut hosts: Hostlist = "n10,gpu1,n[9,10]".parse()?;
    /// hosts.sort();
    /// assert_eq!(hosts.to_string(), "gpu1,n[9-10,10]");
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn sort(&mut self) {
        self.select(Box::new(Sort::new(Repeats::Kept)));
    }

    /// Keeps the first occurrence of each host, as `hl-expand -u` does. Unlike [`Vec::dedup`], it
    /// also drops repeats that are not neighbours.
    ///
    /// # Panics
    ///
    /// As [`Hostlist::sort`].
    ///
    /// ```
    /// # use hpc_filters::hostlist::Hostlist;
    /// let mut hosts: Hostlist = "n3,n[1-4]".parse()?;
    /// hosts.dedup();
    /// assert_eq!(hosts.to_string(), "n[3,1-2,4]");
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn dedup(&mut self) {
        self.select(Box::<Unique>::default());
    }

    fn select(&mut self, stage: Box<dyn Stage>) {
        let (stages, mut selected) = (&mut [stage], List::default());
        let end = &mut selected;
        let mut chain = Chain { stages, end };
        within_limit(self.list.replay(&mut chain).and_then(|()| chain.finish()));
        self.list = selected;
    }

    /// The list folded in another dialect.
    ///
    /// ```
    /// # use hpc_filters::hostlist::{Dialect, Hostlist};
    /// let hosts: Hostlist = "n[1-2]-ib".parse()?;
    /// assert_eq!(hosts.display(Dialect::Flux).to_string(), "n1-ib,n2-ib");
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn display(&self, dialect: Dialect) -> impl fmt::Display + '_ {
        Folded(&self.list, dialect)
    }
}

struct Folded<'a>(&'a List, Dialect);

impl Folded<'_> {
    fn text(&self) -> Flow<Vec<u8>> {
        let (mut folder, mut out) = (Folder::new(self.1), Writer::memory());
        self.0.replay(&mut Printing(&mut folder, &mut out))?;
        folder.finish(&mut out)?;
        Ok(std::mem::take(out.buffer()))
    }
}

impl fmt::Display for Folded<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&String::from_utf8_lossy(
            &self.text().map_err(|_| fmt::Error)?,
        ))
    }
}

/// Reads a list in the default dialect.
impl FromStr for Hostlist {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        Hostlist::parse(text, Dialect::default())
    }
}

/// The folded list. It depends on the names alone, not on how they were written.
impl fmt::Display for Hostlist {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Folded(&self.list, self.dialect).fmt(formatter)
    }
}

/// Two lists are equal if they have the same names in the same order, whatever their dialects.
///
/// ```
/// # use hpc_filters::hostlist::Hostlist;
/// assert_eq!("n[1-2]".parse::<Hostlist>()?, "n1 n2".parse()?);
/// assert_ne!("n[1-2]".parse::<Hostlist>()?, "n2 n1".parse()?);
/// # Ok::<(), hpc_filters::hostlist::ParseError>(())
/// ```
impl PartialEq for Hostlist {
    fn eq(&self, other: &Self) -> bool {
        // A fold depends on the names alone, and this dialect gives the shortest.
        let text = |hosts: &Self| Folded(&hosts.list, Dialect::ClusterShell).text().ok();
        self.len() == other.len()
            && match (text(self), text(other)) {
                (Some(left), Some(right)) => left == right,
                _ => self.iter().eq(other),
            }
    }
}

impl Eq for Hostlist {}

/// Equal lists have equal hashes.
///
/// ```
/// # use hpc_filters::hostlist::Hostlist;
/// let lists: [Hostlist; 2] = ["n[1-2]".parse()?, "n1,n2".parse()?];
/// assert_eq!(std::collections::HashSet::from(lists).len(), 1);
/// # Ok::<(), hpc_filters::hostlist::ParseError>(())
/// ```
impl Hash for Hostlist {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Some hosts from all over the list, since there may be too many to go through.
        const SAMPLES: u128 = 16;
        self.len().hash(state);
        let last = u128::from(self.len().saturating_sub(1));
        for sample in 0..=SAMPLES.min(last) {
            let position = sample * last / SAMPLES.min(last).max(1);
            self.get(position as u64).hash(state);
        }
    }
}

impl<'a> IntoIterator for &'a Hostlist {
    type Item = String;
    type IntoIter = Hosts<'a>;

    fn into_iter(self) -> Hosts<'a> {
        self.iter()
    }
}

/// Appends names, or whole hostlists.
///
/// # Panics
///
/// If [`Hostlist::push`] fails. For texts that may be wrong, use that, or parse each first.
///
/// ```
/// # use hpc_filters::hostlist::Hostlist;
/// let mut hosts = Hostlist::default();
/// hosts.extend(["n1", "n2"]);
/// assert_eq!(hosts.to_string(), "n[1-2]");
/// ```
impl<S: AsRef<str>> Extend<S> for Hostlist {
    fn extend<I: IntoIterator<Item = S>>(&mut self, texts: I) {
        for text in texts {
            if let Err(error) = self.push(text.as_ref()) {
                panic!("{:?} is no hostlist: {error}", text.as_ref());
            }
        }
    }
}

/// Appends lists.
///
/// # Panics
///
/// If the result has more than 2^64-1 hosts, or takes more than 512 MiB.
impl Extend<Hostlist> for Hostlist {
    fn extend<I: IntoIterator<Item = Hostlist>>(&mut self, lists: I) {
        for hosts in lists {
            assert!(
                self.len().checked_add(hosts.len()).is_some(),
                "more than 2^64-1 hosts"
            );
            within_limit(hosts.list.replay(&mut self.list));
        }
    }
}

/// Collects whatever [`Extend`] takes, into a list of the default dialect.
///
/// ```
/// # use hpc_filters::hostlist::Hostlist;
/// let made: Hostlist = (1..=3).map(|id| format!("n{id}")).collect();
/// assert_eq!(made.to_string(), "n[1-3]");
///
/// let lines = ["n[1-2]", "n3"].map(str::parse::<Hostlist>);
/// assert_eq!(lines.into_iter().collect::<Result<Hostlist, _>>()?, made);
/// # Ok::<(), hpc_filters::hostlist::ParseError>(())
/// ```
impl<T> FromIterator<T> for Hostlist
where
    Hostlist: Extend<T>,
{
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut hosts = Hostlist::default();
        hosts.extend(items);
        hosts
    }
}
