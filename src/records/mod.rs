//! What `cq -m` reads, and the matcher over it.
//!
//! A [`RecordFilter`] is a query prepared once. A [`RecordStream`] cuts an input into records, and
//! a [`Selector`] tests and prints each. No tree is built for a record: one pass over it notes
//! where the wanted fields are, and the tests read them in place.
//!
//! The query `state:idle,mixed -gpu` has two *terms*. The first tests the *field* `state`, and has
//! two *alternatives*, `idle` and `mixed`. The value `IDLE+DRAIN` has several *items*, among them
//! `IDLE` and `DRAIN`. A term passes if any of its alternatives accepts any item.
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
pub(crate) use self::filter::RecordFilter;
pub(crate) use self::formats::InputFormat;
pub(crate) use self::selector::Selector;
pub(crate) use self::stream::RecordStream;
