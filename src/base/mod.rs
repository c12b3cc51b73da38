//! The byte-level core that every tool shares. It knows no language.

pub(crate) mod decimal;
pub(crate) mod diag;
pub(crate) mod error;
pub(crate) mod extent;
pub(crate) mod input;
pub(crate) mod json;
pub(crate) mod lanes;
pub(crate) mod marks;
pub(crate) mod opts;
pub(crate) mod output;
pub(crate) mod sequence;
pub(crate) mod strings;
pub(crate) mod text;
pub(crate) mod wording;
pub(crate) mod yaml;
