//! The public face of hostlists.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use super::print::{Folder, Printing};
use super::store::List;
use super::{Dialect, Names, Parser};
use crate::base::diag::Fault;
use crate::base::output::Writer;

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
/// let huge: Hostlist = "n[1-1000000000000]".parse()?;
/// assert_eq!(huge.len(), 1_000_000_000_000);
/// # Ok::<(), hpc_filters::hostlist::ParseError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Hostlist {
    list: List,
    dialect: Dialect,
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
        let mut list = List::default();
        let parsed = Parser::new(dialect).parse(text.as_bytes(), &mut list);
        let counted = parsed.and_then(|()| match u64::try_from(list.count()) {
            Ok(_) => Ok(Hostlist { list, dialect }),
            Err(_) => Err(Fault::new(0..text.len(), "more than 2^64-1 hosts")),
        });
        counted.map_err(|fault| ParseError::new(&fault, text))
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
        Hosts {
            list: &self.list,
            names: Names::new(),
        }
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
        let (mut folder, mut out) = (Folder::new(self.dialect), Writer::memory());
        let folded = self.list.replay(&mut Printing(&mut folder, &mut out));
        (folded.and_then(|()| folder.finish(&mut out))).map_err(|_| fmt::Error)?;
        formatter.pad(&String::from_utf8_lossy(out.buffer()))
    }
}

impl<'a> IntoIterator for &'a Hostlist {
    type Item = String;
    type IntoIter = Hosts<'a>;

    fn into_iter(self) -> Hosts<'a> {
        self.iter()
    }
}

/// The names of a [`Hostlist`].
pub struct Hosts<'a> {
    list: &'a List,
    names: Names,
}

impl Iterator for Hosts<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let name = self.names.next(self.list)?;
        Some(String::from_utf8_lossy(name).into_owned())
    }
}

impl fmt::Debug for Hosts<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Hosts").finish_non_exhaustive()
    }
}

/// Why a text is not a hostlist. The wording may change from release to release.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    message: String,
    span: Range<usize>,
}

impl ParseError {
    fn new(fault: &Fault, text: &str) -> Self {
        let boundary = |at: usize| (at..text.len()).find(|&at| text.is_char_boundary(at));
        let Range { start, end } = fault.span();
        ParseError {
            message: fault.message().to_owned(),
            span: start..boundary(end).unwrap_or(text.len()),
        }
    }

    /// The bytes of the text that are wrong.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} (at byte {})", self.message, self.span.start)
    }
}

impl std::error::Error for ParseError {}
