//! Properties of `pdi-eval`.
