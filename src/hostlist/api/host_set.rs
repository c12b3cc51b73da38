//! The public set.

use std::borrow::Cow;
use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Sub};
use std::str::FromStr;

use super::error::ParseError;
use super::hostlist::{within_limit, Hostlist};
use super::hosts::Hosts;
use crate::base::diag::Fault;
use crate::base::output::Writer;
use crate::hostlist::dialect::Dialect;
use crate::hostlist::flow::Flow;
use crate::hostlist::fold::{print_compact, Folder};
use crate::hostlist::list::List;
use crate::hostlist::name::{is_allowed, SplitName};
use crate::hostlist::set::{Operator, Set, SetBuilder};

/// A set of host names. Its operations cost by ranges, wherever in the names those stand.
///
/// ```
/// use hpc_filters::hostlist::HostSet;
///
/// let all: HostSet = "n[1-1000000000]-ib[0-1]".parse()?;
/// let down: HostSet = "n7-ib1".parse()?;
/// let up = &all - &down;
/// assert_eq!(up.to_string(), "n[1-1000000000]-ib0,n[1-6,8-1000000000]-ib1");
/// # Ok::<(), hpc_filters::hostlist::ParseError>(())
/// ```
///
/// # Panics
///
/// A set takes at most 512 MiB, which is tens of millions of scattered hosts. Parsing a larger one
/// is an error, and making one in any other way panics.
#[derive(Clone, Debug, Default)]
pub struct HostSet {
    set: Set,
    /// For displaying. The result of an operation has that of its left side.
    dialect: Dialect,
}

impl HostSet {
    fn of(hosts: &Hostlist) -> Flow<Self> {
        let mut builder = SetBuilder::default();
        hosts.list.replay(&mut builder)?;
        let (set, dialect) = (builder.into_set()?, hosts.dialect);
        Ok(HostSet { set, dialect })
    }

    /// The number of hosts, or `u64::MAX` for a union that has more.
    ///
    /// ```
    /// # use hpc_filters::hostlist::HostSet;
    /// assert_eq!("n[1-3],n[2-4]".parse::<HostSet>()?.len(), 4);
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn len(&self) -> u64 {
        u64::try_from(self.set.count()).unwrap_or(u64::MAX)
    }

    /// Whether there is no host.
    pub fn is_empty(&self) -> bool {
        self.set.is_empty()
    }

    /// Whether the host `name` is in the set.
    ///
    /// ```
    /// # use hpc_filters::hostlist::HostSet;
    /// let hosts: HostSet = "n[01-64]".parse()?;
    /// assert!(hosts.contains("n07") && !hosts.contains("n7"));
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn contains(&self, name: &str) -> bool {
        let mut split = SplitName::default();
        split.read_name(name.as_bytes());
        name.bytes().all(is_allowed) && self.set.has(&split)
    }

    /// The names, in sort order.
    ///
    /// ```
    /// # use hpc_filters::hostlist::HostSet;
    /// let hosts: HostSet = "n10,n9,gpu1".parse()?;
    /// assert_eq!(hosts.iter().collect::<Vec<_>>(), ["gpu1", "n9", "n10"]);
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn iter(&self) -> Hosts<'_> {
        let mut list = List::default();
        within_limit(self.set.replay(&mut list));
        Hosts::new(Cow::Owned(list))
    }

    /// The hosts that are in either set. `&a | &b` is the same.
    ///
    /// ```
    /// # use hpc_filters::hostlist::HostSet;
    /// let (a, b): (HostSet, HostSet) = ("n[1-4]".parse()?, "n[3-6]".parse()?);
    /// assert_eq!(a.union(&b).to_string(), "n[1-6]");
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn union(&self, other: &HostSet) -> HostSet {
        self.combine(Operator::Union, other)
    }

    /// The hosts that are in both sets. `&a & &b` is the same.
    ///
    /// ```
    /// # use hpc_filters::hostlist::HostSet;
    /// let (a, b): (HostSet, HostSet) = ("n[1-4]".parse()?, "n[3-6]".parse()?);
    /// assert_eq!(a.intersection(&b).to_string(), "n[3-4]");
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn intersection(&self, other: &HostSet) -> HostSet {
        self.combine(Operator::Intersection, other)
    }

    /// The hosts that are in this set and not in `other`. `&a - &b` is the same.
    ///
    /// ```
    /// # use hpc_filters::hostlist::HostSet;
    /// let (a, b): (HostSet, HostSet) = ("n[1-4]".parse()?, "n[3-6]".parse()?);
    /// assert_eq!(a.difference(&b).to_string(), "n[1-2]");
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn difference(&self, other: &HostSet) -> HostSet {
        self.combine(Operator::Difference, other)
    }

    /// The hosts that are in just one of the sets. `&a ^ &b` is the same.
    ///
    /// ```
    /// # use hpc_filters::hostlist::HostSet;
    /// let (a, b): (HostSet, HostSet) = ("n[1-4]".parse()?, "n[3-6]".parse()?);
    /// assert_eq!(a.symmetric_difference(&b).to_string(), "n[1-2,5-6]");
    /// # Ok::<(), hpc_filters::hostlist::ParseError>(())
    /// ```
    pub fn symmetric_difference(&self, other: &HostSet) -> HostSet {
        self.combine(Operator::Xor, other)
    }

    fn combine(&self, operator: Operator, other: &HostSet) -> HostSet {
        let set = within_limit(operator.apply(&self.set, &other.set));
        HostSet {
            set,
            dialect: self.dialect,
        }
    }
}

/// Reads a hostlist in the default dialect.
impl FromStr for HostSet {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let too_large = |_| Fault::new(0..text.len(), "hostlist too large to hold");
        (HostSet::of(&text.parse()?).map_err(too_large))
            .map_err(|fault| ParseError::new(&fault, text))
    }
}

/// The set is displayed in the dialect of the list.
///
/// ```
/// # use hpc_filters::hostlist::{Dialect, HostSet, Hostlist};
/// let list = Hostlist::parse("r2n[1-2],r1n[2,1]", Dialect::Slurm)?;
/// assert_eq!(HostSet::from(&list).to_string(), "r[1-2]n[1-2]");
/// # Ok::<(), hpc_filters::hostlist::ParseError>(())
/// ```
impl From<&Hostlist> for HostSet {
    fn from(hosts: &Hostlist) -> Self {
        within_limit(HostSet::of(hosts))
    }
}

/// A short hostlist, as `hl-compress --compact` prints it.
impl fmt::Display for HostSet {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (mut folder, mut out) = (Folder::new(self.dialect), Writer::memory());
        print_compact(&self.set, &mut folder, &mut out).map_err(|_| fmt::Error)?;
        formatter.pad(&String::from_utf8_lossy(out.buffer()))
    }
}

/// Two sets are equal if they have the same hosts, whatever their dialects.
impl PartialEq for HostSet {
    fn eq(&self, other: &Self) -> bool {
        self.set.count() == other.set.count() && self.difference(other).is_empty()
    }
}

impl Eq for HostSet {}

impl<'a> IntoIterator for &'a HostSet {
    type Item = String;
    type IntoIter = Hosts<'a>;

    fn into_iter(self) -> Hosts<'a> {
        self.iter()
    }
}

macro_rules! operators {
    ($($name:ident::$function:ident = $method:ident),*) => {$(
        impl $name for &HostSet {
            type Output = HostSet;

            fn $function(self, other: &HostSet) -> HostSet {
                self.$method(other)
            }
        }
    )*};
}

operators!(
    BitOr::bitor = union,
    BitAnd::bitand = intersection,
    Sub::sub = difference,
    BitXor::bitxor = symmetric_difference
);
