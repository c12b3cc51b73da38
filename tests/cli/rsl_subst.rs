//! The rules of `rsl-subst`.
