//! What the plugins that come with PDI take as their configuration.
//!
//! `tables` says it as plain data, in the terms that `schema` defines. `survey` is the one walk
//! that holds a configuration to its schema.

mod schema;
mod survey;
mod tables;

pub(super) use self::schema::{is_vacant, Meaning, Role, Schema};
pub(super) use self::survey::{PluginType, Scalar, Survey};
pub(super) use self::tables::{names, schema_of, MPI_NAMES};
