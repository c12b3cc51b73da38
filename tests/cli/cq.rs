//! The rules of `cq`.
