//! Properties of `rsl-subst`.
