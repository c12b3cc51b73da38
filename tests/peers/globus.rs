//! libglobus-rsl reads what rsl-subst writes.
