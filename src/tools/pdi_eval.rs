//! The `pdi-eval` command.
