//! The rules of `rangestr`.
