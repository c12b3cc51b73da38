//! Rows that are lined up with blanks, in which a cell may be empty or hold blanks.
//!
//! There are three ways to tell which words belong to which column: by the dashes under the
//! heading, by where the words stand under the titles, and by counting them.

use bstr::ByteSlice;
use memchr::memchr2;

use super::cells::{Cells, RowShape, Word};
use super::column::Column;
use crate::base::text::{is_blank, Span};

const EMPTY: Span = 0..0;

/// The runs of bytes in `line` that are not blanks.
#[inline]
pub(super) fn words(line: &[u8]) -> impl Iterator<Item = Span> + '_ {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + line[end..].iter().position(|&byte| !is_blank(byte))?;
        let length = line[start..].iter().position(|&byte| is_blank(byte));
        end = length.map_or(line.len(), |length| start + length);
        Some(start..end)
    })
}

/// Adds its position in characters to each of the `spans` of `line`, which must ascend.
pub(super) fn with_character_spans<'a>(
    line: &'a [u8],
    spans: impl Iterator<Item = Span> + 'a,
) -> impl Iterator<Item = Word> + 'a {
    let is_ascii = line.is_ascii();
    let (mut offset, mut count) = (0, 0);
    let mut characters_before = move |end: usize| match is_ascii {
        true => end,
        false => {
            count += line[offset..end].chars().count();
            offset = end;
            count
        }
    };
    spans.map(move |bytes| Word {
        characters: characters_before(bytes.start)..characters_before(bytes.end),
        bytes,
    })
}

/// The words of `row`. A note in parentheses, such as `(Nodes are down)`, counts as one word.
fn words_and_notes(row: &[u8]) -> impl Iterator<Item = Span> + '_ {
    let note_end = |start: usize| {
        let inside = row[start..].strip_prefix(b"(")?;
        let end = start + 2 + memchr2(b'(', b')', inside)?;
        let ends_word = row.get(end).map_or(true, |&byte| is_blank(byte));
        (row[end - 1] == b')' && ends_word).then_some(end)
    };
    let mut words = words(row);
    std::iter::from_fn(move || {
        let mut word = words.next()?;
        let end = note_end(word.start).unwrap_or(word.end);
        while word.end < end {
            word.end = words.next()?.end;
        }
        Some(word)
    })
}

/// Cuts `row` by the runs of `dashes` under the heading. Fails if some word is not within a run.
/// This counts bytes, not characters, because that is how Slurm pads a cell.
#[inline(never)]
pub(super) fn try_cut_by_dashes(row: &[u8], dashes: &[Span], cells: &mut Vec<Span>) -> bool {
    cells.clear();
    let mut column = 0;
    words(row).all(|word| {
        while dashes.get(column).is_some_and(|run| run.end < word.end) {
            column += 1;
        }
        let is_within = dashes
            .get(column)
            .is_some_and(|run| run.start <= word.start);
        if is_within {
            extend_cell(cells, column, word);
        }
        is_within
    })
}

/// Adds `part` to the cell of `column`, which is the last cell so far or a later one.
fn extend_cell(cells: &mut Vec<Span>, column: usize, part: Span) {
    match cells.get_mut(column) {
        Some(cell) => cell.end = part.end,
        None => {
            cells.resize(column, EMPTY);
            cells.push(part);
        }
    }
}

/// Cuts aligned rows for which there are no dashes, or which do not fit the dashes.
pub(super) struct AlignedCutter<'a> {
    pub columns: &'a [Column],
    /// The free-text column, if there is exactly one.
    pub sole_free_text: Option<usize>,
    /// A tab has no known width, so nothing can be said to stand under a title.
    pub heading_has_tab: bool,
}

impl AlignedCutter<'_> {
    /// If a row has one word for each column, we trust that, since a table typed by hand may line
    /// up by chance. Otherwise we go by the positions of the words. We do so for free text too: a
    /// job name of two words and an empty cell would add up to the right count.
    #[inline(never)]
    pub fn cut(&self, row: &[u8], cells: &mut Cells) -> RowShape {
        let row = row.trim_ascii_end();
        cells.words.clear();
        cells
            .words
            .extend(with_character_spans(row, words_and_notes(row)));
        let shape = self.cut_by_counting(&cells.words, &mut cells.spans);
        let has_free_text = || self.columns.iter().any(|column| column.is_free_text);
        if (shape != RowShape::Regular || has_free_text())
            && self.try_cut_by_position(row, &cells.words, &mut cells.by_position)
            && (shape != RowShape::Regular
                || self.free_text_differs(&cells.spans, &cells.by_position))
        {
            std::mem::swap(&mut cells.spans, &mut cells.by_position);
            return RowShape::Regular;
        }
        shape
    }

    fn free_text_differs(&self, counted: &[Span], by_position: &[Span]) -> bool {
        let mut cells = self.columns.iter().zip(counted).enumerate();
        cells.any(|(index, (column, cell))| {
            column.is_free_text && by_position.get(index) != Some(cell)
        })
    }

    /// Gives each column a word. Any excess goes to the free-text column, or else to the last.
    fn cut_by_counting(&self, words: &[Word], cells: &mut Vec<Span>) -> RowShape {
        let excess = words.len().saturating_sub(self.columns.len());
        let wide_column = self.sole_free_text.unwrap_or(self.columns.len() - 1);
        cells.clear();
        for (index, word) in words.iter().enumerate() {
            let column = index - index.saturating_sub(wide_column).min(excess);
            extend_cell(cells, column, word.bytes.clone());
        }
        if words.len() < self.columns.len() {
            RowShape::TooShort
        } else if excess > 0 && self.sole_free_text.is_none() {
            RowShape::TooLong
        } else {
            RowShape::Regular
        }
    }

    /// Gives each word to the title that it stands under. A word between two titles goes to one of
    /// them. Fails if the row does not look lined up with the heading.
    fn try_cut_by_position(&self, row: &[u8], words: &[Word], cells: &mut Vec<Span>) -> bool {
        if self.heading_has_tab || row.contains(&b'\t') || !has_two_spaces(row) {
            return false;
        }
        cells.clear();
        let mut try_close_cell = |column: usize, words: &[Word]| {
            let (first, last) = (&words[0], &words[words.len() - 1]);
            let bytes = first.bytes.start..last.bytes.end;
            let title = &self.columns[column].characters;
            let lines_up =
                first.characters.start == title.start || last.characters.end == title.end;
            extend_cell(cells, column, bytes.clone());
            self.columns[column].is_free_text || (lines_up && !has_two_spaces(&row[bytes]))
        };
        // The column of the open cell, and the last of its words that is under the title.
        let mut open: Option<(usize, usize)> = None;
        let (mut first_word, mut column) = (0, 0);
        for (index, Word { characters, .. }) in words.iter().enumerate() {
            let title = |column: usize| self.columns.get(column).map(|it| &it.characters);
            while title(column).is_some_and(|title| title.end <= characters.start) {
                column += 1;
            }
            let is_under = |column| title(column).is_some_and(|it| it.start < characters.end);
            if is_under(column + 1) {
                return false;
            }
            if !is_under(column) {
                continue;
            }
            if let Some((open_column, last_under)) = open.filter(|&(open, _)| open != column) {
                let next_word =
                    last_under + self.words_in_left_cell(&words[last_under..=index], column);
                if !try_close_cell(open_column, &words[first_word..next_word]) {
                    return false;
                }
                first_word = next_word;
            }
            open = Some((column, index));
        }
        open.is_some_and(|(column, _)| try_close_cell(column, &words[first_word..]))
    }

    /// How many of `words` belong to the cell before `next_column`. The first word does, and the
    /// last does not. They are divided at the widest gap; in a tie, a free-text column gets more.
    fn words_in_left_cell(&self, words: &[Word], next_column: usize) -> usize {
        let gap_before = |&index: &usize| words[index].bytes.start - words[index - 1].bytes.end;
        // Of equal gaps, `max_by_key` takes the one that it meets last.
        let widest = match self.columns[next_column].is_free_text {
            true => (1..words.len()).rev().max_by_key(gap_before),
            false => (1..words.len()).max_by_key(gap_before),
        };
        widest.unwrap_or(1)
    }
}

fn has_two_spaces(text: &[u8]) -> bool {
    text.windows(2).any(|pair| pair == b"  ")
}
