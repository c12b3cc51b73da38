//! PDI specification trees.
