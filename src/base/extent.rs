//! A range in half the space of a `Span`, for the nodes of trees that are held in flat arrays.

use super::text::{push_window, Span};

/// A range of a text or of a list. The limits on input keep both below 4 GiB.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extent {
    start: u32,
    end: u32,
}

impl Extent {
    #[inline]
    pub fn new(range: Span) -> Self {
        Extent {
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    #[inline]
    pub fn range(self) -> Span {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    #[inline]
    pub fn of<T>(self, items: &[T]) -> &[T] {
        &items[self.range()]
    }

    /// Appends this part of `text` to `out`. Up to `N` bytes are copied with [`push_window`].
    #[inline(always)]
    pub fn push<const N: usize>(self, text: &[u8], out: &mut Vec<u8>) {
        match self.window::<N>(text) {
            Some(window) => push_window(out, window, self.len()),
            None => out.extend_from_slice(self.of(text)),
        }
    }

    /// Like [`Extent::push`], but appends to `text` itself.
    #[inline(always)]
    pub fn push_within<const N: usize>(self, text: &mut Vec<u8>) {
        match self.window::<N>(text) {
            Some(&window) => push_window(text, &window, self.len()),
            None => text.extend_from_within(self.range()),
        }
    }

    /// The `N` bytes from the start of this extent, if `text` has that many and they cover it.
    #[inline(always)]
    fn window<const N: usize>(self, text: &[u8]) -> Option<&[u8; N]> {
        let start = self.start as usize;
        text.get(start..start + N)?
            .first_chunk()
            .filter(|_| self.len() <= N)
    }
}
