//! The result of cutting a row into cells.

use crate::base::text::Span;

/// How the number of cells in a row compares with the number of columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RowShape {
    /// Every cell has found its column.
    Regular,
    TooShort,
    TooLong,
}

/// A run of bytes other than blanks, in an aligned row.
#[derive(Clone, Debug)]
pub(super) struct Word {
    pub bytes: Span,
    pub characters: Span,
}

/// The cells of one row, in storage that is reused for the next.
#[derive(Default)]
pub(crate) struct Cells {
    /// One for each column, but the empty cells at the end may be left out.
    pub spans: Vec<Span>,
    pub(super) words: Vec<Word>,
    /// The cells by the positions of the words, to compare with those found by counting words.
    pub(super) by_position: Vec<Span>,
}
