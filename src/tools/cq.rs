//! The `cq` command.
