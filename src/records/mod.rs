//! What `cq -m` reads, and the matcher over it.
//!
//! A [`Filter`] is a query prepared once. A [`RecordStream`] cuts an input into records, and a
//! [`Selector`] tests and prints each. No tree is built for a record: one pass over it notes where
//! the fields that the filter wants are, and the tests read them in place.
//!
//! Each part imports only from those below it.
//!
//! | part | job |
//! | --- | --- |
//! | `stream`, `detect` | take an input in pieces; tell its format from its first lines |
//! | `formats` | cut each format into records, and note their keys |
//! | `selector`, `summary`, `print`, `filter` | test a record, count it, and print it |
//! | `matcher` | the tests that a query is made of, and the warnings about them |
//! | `fields` | find a field by its name, and list its items |
//! | `quantity`, `hosts` | numbers, sizes, durations and times; hostlists |
//! | `schedulers` | all that we know of particular fields, as tables |

mod detect;
mod fields;
mod filter;
mod formats;
mod hosts;
mod matcher;
mod print;
mod quantity;
mod schedulers;
mod selector;
mod stream;
mod summary;

pub(crate) use self::detect::detect;
pub(crate) use self::filter::Filter;
pub(crate) use self::formats::Format;
pub(crate) use self::selector::Selector;
pub(crate) use self::stream::RecordStream;
