//! The `rsl-subst` command.
