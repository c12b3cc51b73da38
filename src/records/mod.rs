//! What `cq -m` reads, and the matcher over it.
//!
//! A [`Filter`] is a query prepared once. A [`Stream`] cuts an input into records, and a [`Sieve`]
//! tests and prints each. No tree is built for a record: one pass over it notes where the fields
//! that the filter wants are, and the tests read them in place.

mod alternative;
mod condition;
mod datum;
mod fields;
mod json_records;
mod key_value;
mod number;
mod resource_set;
mod sieve;
mod slots;
mod stream;
mod tally;

use self::condition::Condition;
use self::fields::{FieldId, Fields, KeyId};
pub(crate) use self::sieve::Sieve;
pub(crate) use self::stream::{Format, Stream};
use crate::base::diag::Fault;
use crate::base::error::Error;
use crate::base::json::Flaw;
use crate::hostlist::Dialect;
use crate::query::Node;

/// A query, and what to do with the records that satisfy it.
pub(crate) struct Filter {
    condition: Condition,
    fields: Fields,
    dialect: Dialect,
    output: Output,
    /// The array of each JSON object that holds the records.
    each: Option<Vec<u8>>,
    /// The key that may make a record an R.
    execution: KeyId,
}

enum Output {
    Records,
    Fields(Vec<FieldId>),
    Nothing,
}

impl Filter {
    /// A filter that prints whole records, or else a fault for each value that cannot be used.
    pub fn new(constraint: Node, dialect: Dialect) -> Result<Filter, Vec<Fault>> {
        let mut fields = Fields::new();
        Ok(Filter {
            condition: Condition::new(constraint, dialect, &mut fields)?,
            execution: fields.want_key(b"execution"),
            fields,
            dialect,
            output: Output::Records,
            each: None,
        })
    }

    /// Sets the hint for the case that the query tests the field `name` and no record has it.
    pub fn advise(&mut self, name: &[u8], advice: String) {
        self.fields.advise(name, advice);
    }

    pub fn print_fields<'a>(&mut self, names: impl Iterator<Item = &'a [u8]>) {
        self.output = Output::Fields(names.map(|name| self.fields.want(name)).collect());
    }

    pub fn print_nothing(&mut self) {
        self.output = Output::Nothing;
    }

    pub fn look_inside(&mut self, array: &[u8]) {
        self.each = Some(array.to_vec());
    }
}

/// Why the records of a text are not all taken.
enum Halt {
    /// There are as many matches as were asked for.
    Enough,
    Flaw(Flaw),
    Fault(Fault),
    Output(Error),
}

impl From<Flaw> for Halt {
    fn from(flaw: Flaw) -> Self {
        Halt::Flaw(flaw)
    }
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Halt::Fault(fault)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Output(error)
    }
}
