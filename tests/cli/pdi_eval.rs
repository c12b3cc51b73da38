//! The rules of `pdi-eval`.
