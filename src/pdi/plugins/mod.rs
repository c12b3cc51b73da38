//! What the plugins that come with PDI take as their configuration.
//!
//! `tables` describes each plugin as plain data, with the types from `schema`. `survey` checks a
//! configuration against that description.

mod schema;
mod survey;
mod tables;

pub(super) use self::schema::{is_vacant, Meaning, Role, Schema};
pub(super) use self::survey::{PluginScalar, PluginType, Survey};
pub(super) use self::tables::{names, schema_of, MPI_NAMES};
