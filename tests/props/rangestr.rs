//! Properties of `rangestr`.
