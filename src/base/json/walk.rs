//! Reading a whole text as a value, and going through the parts of a value.

use super::error::JsonError;
use super::scan::JsonScanner;
use super::value::{JsonKind, JsonValue};

impl<'a> JsonValue<'a> {
    /// The one value that is all of `text`, white space aside.
    pub fn parse(text: &'a [u8], depth_limit: u16) -> Result<Self, JsonError> {
        let mut scanner = JsonScanner::new(text, depth_limit);
        let value = scanner.value()?;
        scanner.finish().map(|()| value)
    }

    /// The keys and values of an object as written, repeats included; none for anything else.
    #[inline]
    pub fn members(self) -> impl Iterator<Item = (JsonValue<'a>, JsonValue<'a>)> {
        let mut scanner = JsonScanner::new(self.raw, u16::MAX);
        let mut is_open = scanner.open_object().is_ok();
        std::iter::from_fn(move || {
            let key = is_open.then(|| scanner.next_key().ok()?).flatten();
            is_open = key.is_some();
            Some((
                self.with_outer_offset(key?),
                self.with_outer_offset(scanner.value().ok()?),
            ))
        })
    }

    /// The elements of an array; none for anything else.
    #[inline]
    pub fn elements(self) -> impl Iterator<Item = JsonValue<'a>> {
        let mut scanner = JsonScanner::new(self.raw, u16::MAX);
        let mut is_open = scanner.open_array().is_ok();
        std::iter::from_fn(move || {
            is_open = is_open && scanner.has_element() == Ok(true);
            is_open.then(|| Some(self.with_outer_offset(scanner.value().ok()?)))?
        })
    }

    /// Whether `accepts` holds for any leaf: a value that is not an array, or is an empty one. The
    /// leaves of `[1,[2,[]]]` are `1`, `2` and `[]`. However deep arrays nest, they are scanned
    /// once.
    #[inline(always)]
    pub fn any_leaf(self, mut accepts: impl FnMut(JsonValue<'a>) -> bool) -> bool {
        match self.kind {
            JsonKind::Array => self.any_leaf_of_array(accepts),
            _ => accepts(self),
        }
    }

    #[inline(never)]
    fn any_leaf_of_array(self, mut accepts: impl FnMut(JsonValue<'a>) -> bool) -> bool {
        let mut scanner = JsonScanner::new(self.raw, u16::MAX);
        loop {
            while scanner.try_enter_array() {}
            let Ok(leaf) = scanner.value() else {
                return false;
            };
            if accepts(self.with_outer_offset(leaf)) {
                return true;
            }
            loop {
                if scanner.offset() == self.raw.len() {
                    return false;
                }
                if scanner.has_element() != Ok(false) {
                    break;
                }
            }
        }
    }

    /// Gives a part of this value its offset in the whole text.
    #[inline]
    fn with_outer_offset(&self, mut part: JsonValue<'a>) -> JsonValue<'a> {
        part.offset += self.offset;
        part
    }
}
