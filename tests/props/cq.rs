//! Properties of `cq`.
