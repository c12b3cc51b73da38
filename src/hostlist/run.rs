//! Hosts as runs of ids, the form in which they travel from the scanner to a printer.
//!
//! A *number* is a maximal run of at most 19 digits. The digits of a name's last numbers, as many
//! numbers as fit in 19 digits, are read together as its *id*. The name with those digits blanked
//! out is its *family*: `r12n007` is the id 12007 of the family `r__n___`. Every name has exactly
//! one such form, so sets, sorting and folding can all work on ranges of integers.

use super::slice::Slice;
use crate::base::decimal::POWERS;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::error::Error;
use crate::base::text::Span;

/// The most bytes in a name.
pub(super) const NAME_LIMIT: usize = 1024;
/// The most digits in a number, so that each fits 64 bits.
pub(super) const DIGIT_LIMIT: usize = 19;
/// What a family has in the place of a digit of the id. No name holds this byte.
pub(super) const PLACE: u8 = 1;

/// A name with the digits of its id replaced by [`PLACE`]. A name without a number is its own
/// family, and has the id 0.
pub(crate) type Family<'a> = &'a [u8];

/// Consecutive ids, both ends included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Run {
    pub first: u64,
    pub last: u64,
}

impl Run {
    pub fn single(id: u64) -> Run {
        Run {
            first: id,
            last: id,
        }
    }

    /// Ids are below 10^19, so this cannot overflow.
    pub fn count(self) -> u64 {
        self.last - self.first + 1
    }
}

/// How many hosts `runs` stand for.
pub(super) fn count(runs: &[Run]) -> u128 {
    runs.iter().map(|run| u128::from(run.count())).sum()
}

/// Turns a name into its family, and returns its id.
pub(super) fn extract_id(name: &mut [u8]) -> u64 {
    let (mut id, mut digits, mut end) = (0, 0, name.len());
    while let Some(number) = last_number(&name[..end]) {
        if digits + number.len() > DIGIT_LIMIT {
            break;
        }
        end = number.start;
        for byte in name[number].iter_mut().rev() {
            id += u64::from(*byte - b'0') * POWERS[digits];
            digits += 1;
            *byte = PLACE;
        }
    }
    id
}

/// Writes the digits of `id` into `name` wherever `family` has a place for one.
pub(super) fn insert_id(name: &mut [u8], family: Family, mut id: u64) {
    for (byte, &pattern) in name.iter_mut().zip(family).rev() {
        if pattern == PLACE {
            *byte = b'0' + (id % 10) as u8;
            id /= 10;
        }
    }
}

/// Where the last number of a name or of a family is.
#[inline]
pub(super) fn last_number(mut text: &[u8]) -> Option<Span> {
    let is_digit = |&byte: &u8| byte.is_ascii_digit() || byte == PLACE;
    loop {
        let end = text.iter().rposition(is_digit)? + 1;
        let before = text[..end].iter().rposition(|byte| !is_digit(byte));
        let start = before.map_or(0, |at| at + 1);
        if end - start <= DIGIT_LIMIT {
            return Some(start..end);
        }
        text = &text[..start];
    }
}

/// Why hosts stopped flowing.
#[derive(Debug)]
pub(crate) enum Halt {
    /// The sink has all that it wants. This is no error.
    Satisfied,
    /// The text being scanned is wrong.
    Fault(Fault),
    Error(Error),
}

pub(crate) type Flow<T = ()> = Result<T, Halt>;

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Halt::Fault(fault)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Error(error)
    }
}

impl From<Diagnostic> for Halt {
    fn from(diagnostic: Diagnostic) -> Self {
        Halt::Error(diagnostic.into())
    }
}

/// A count of hosts as a position or a total, which has to fit 64 bits.
pub(crate) fn countable(count: u128) -> Flow<u64> {
    let too_many = |_| Diagnostic::new("too many hosts: a counted list has at most 2^64-1").into();
    u64::try_from(count).map_err(too_many)
}

/// Takes hosts in order.
pub(crate) trait Sink {
    /// Takes one or more runs of one family.
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow;

    /// Takes the hosts of an expression. A sink overrides this if arithmetic can do its job.
    fn slice(&mut self, slice: Slice) -> Flow {
        slice.each_batch(|family, runs| self.runs(family, runs))
    }
}

/// A closure as a sink.
pub(crate) struct EachBatch<F>(pub F);

impl<F: FnMut(Family, &[Run]) -> Flow> Sink for EachBatch<F> {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        (self.0)(family, runs)
    }
}

/// Counts hosts, by arithmetic.
#[derive(Default)]
pub(crate) struct Counter(pub u128);

impl Sink for Counter {
    fn runs(&mut self, _: Family, runs: &[Run]) -> Flow {
        self.0 = self.0.saturating_add(count(runs));
        Ok(())
    }

    fn slice(&mut self, slice: Slice) -> Flow {
        self.0 = self.0.saturating_add(slice.window.take);
        Ok(())
    }
}

/// Gathers the runs of one family, so that a sink is called once for many.
pub(super) struct Batch<const SIZE: usize = 64> {
    runs: [Run; SIZE],
    length: usize,
}

impl Batch {
    pub fn new() -> Self {
        Batch::with_size()
    }
}

impl<const SIZE: usize> Batch<SIZE> {
    pub fn with_size() -> Self {
        Batch {
            runs: [Run::default(); SIZE],
            length: 0,
        }
    }

    #[inline]
    pub fn push(&mut self, run: Run, family: Family, sink: &mut (impl Sink + ?Sized)) -> Flow {
        self.runs[self.length] = run;
        self.length += 1;
        match self.length < self.runs.len() {
            true => Ok(()),
            false => self.flush(family, sink),
        }
    }

    /// Pushes each id of `run` so many `times` in a row.
    #[inline]
    pub fn repeat(&mut self, run: Run, times: u64, family: Family, sink: &mut dyn Sink) -> Flow {
        match times {
            0 => Ok(()),
            1 => self.push(run, family, sink),
            _ => (run.first..=run.last).try_for_each(|id| {
                (0..times).try_for_each(|_| self.push(Run::single(id), family, sink))
            }),
        }
    }

    pub fn flush(&mut self, family: Family, sink: &mut (impl Sink + ?Sized)) -> Flow {
        match std::mem::take(&mut self.length) {
            0 => Ok(()),
            length => sink.runs(family, &self.runs[..length]),
        }
    }
}
