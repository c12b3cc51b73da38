//! The `rangestr` command.
