//! Making values of plain scalars, YAML and JSON.

use super::{Store, StoredKind, StoredValue, WINDOW};
use crate::base::decimal::{self, run_length};
use crate::base::diag::Fault;
use crate::base::extent::Extent;
use crate::base::json::{JsonKind, JsonScanner, JsonValue};
use crate::base::yaml::{self, Body, NODE_LIMIT};
use crate::pdi::number::{exponent_length, parse_float, parse_integer, sign_length};

/// An integer with no more digits than this fits 64 signed bits.
const SURE_DIGITS: usize = 18;

/// What an unquoted scalar means.
fn classify(text: &[u8]) -> StoredKind {
    let integer = |digits, radix| {
        parse_integer(digits, radix, text[0] == b'-')
            .map_or(StoredKind::OutOfRange, StoredKind::Integer)
    };
    let unsigned = &text[sign_length(text)..];
    match text {
        _ if !unsigned.is_empty() && run_length(unsigned) == unsigned.len() => {
            integer(unsigned, 10)
        }
        [b'0', b'x', digits @ ..] if is_hexadecimal(digits) => integer(digits, 16),
        _ if is_float(unsigned) => {
            parse_float(text).map_or(StoredKind::OutOfRange, StoredKind::Float)
        }
        b"true" => StoredKind::Integer(1),
        b"false" => StoredKind::Integer(0),
        b"null" => StoredKind::Null,
        _ => StoredKind::String,
    }
}

fn is_hexadecimal(digits: &[u8]) -> bool {
    !digits.is_empty() && digits.iter().all(u8::is_ascii_hexdigit)
}

fn is_float(unsigned: &[u8]) -> bool {
    let whole = run_length(unsigned);
    let point = usize::from(unsigned.get(whole) == Some(&b'.'));
    let fraction = run_length(&unsigned[whole + point..]);
    let rest = &unsigned[whole + point + fraction..];
    whole + fraction > 0 && exponent_length(rest) == rest.len()
}

impl Store {
    pub fn read_plain(&mut self, text: &[u8]) -> StoredValue {
        StoredValue::new(classify(text), self.keep(text))
    }

    pub fn read_yaml(&mut self, node: &yaml::Node) -> StoredValue {
        let opened = self.open();
        match &node.body {
            Body::Scalar { text, is_plain } if *is_plain => self.read_plain(text.as_bytes()),
            Body::Scalar { text, .. } => {
                StoredValue::new(StoredKind::String, self.keep(text.as_bytes()))
            }
            Body::List(items) => {
                for item in items {
                    let item = self.read_yaml(item);
                    self.add(Extent::default(), item);
                }
                self.close_list(opened)
            }
            Body::Mapping(entries) => {
                for entry in entries {
                    let key = self.keep(entry.key.as_bytes());
                    let member = self.read_yaml(&entry.value);
                    self.add(key, member);
                }
                self.close_mapping(opened)
            }
        }
    }

    /// Empties the store for values from the JSON in `text`. They point into one copy of it.
    #[inline]
    pub fn start_json(&mut self, text: &[u8]) {
        self.clear();
        self.keep(text);
        // Padding, so that a window can be read at any offset. A NUL cannot continue a JSON token.
        self.keep(&[0; WINDOW]);
    }

    /// The value at `at` in the JSON and its end, if it is a string without escapes or a short
    /// unsigned integer. Most values in a log are, and many are only printed again, so the
    /// integer is not converted yet. [`Store::read_json`] is the plain twin.
    #[inline(always)]
    pub fn read_simple_json(&self, at: usize) -> Option<(StoredValue, usize)> {
        let first = *self.text.get(at)?;
        if first == b'"' {
            let string = JsonScanner::new(&self.text, 0)
                .starting_at(at, 0)
                .value()
                .ok()?;
            let end = at + 1 + string.plain_text()?.len();
            return Some((
                StoredValue::new(StoredKind::String, Extent::new(at + 1..end)),
                end + 1,
            ));
        }
        let length = decimal::run_length(&self.text[at..]);
        let is_whole = matches!(self.text.get(at + length), Some(b',' | b'}'));
        let is_json = length == 1 || (2..=SURE_DIGITS).contains(&length) && first != b'0';
        let node = StoredValue::new(StoredKind::Digits, Extent::new(at..at + length));
        (is_whole && is_json).then_some((node, at + length))
    }

    /// Takes the next value into `found`, or only checks it.
    pub fn take_json(
        &mut self,
        scanner: &mut JsonScanner,
        found: Option<&mut Option<StoredValue>>,
    ) -> Result<(), Fault> {
        match found {
            Some(found) => *found = Some(self.read_json(scanner)?),
            None => _ = scanner.value()?,
        }
        Ok(())
    }

    /// Takes the next value from a scanner of the text that [`Store::start_json`] was given.
    #[inline(always)]
    pub fn read_json(&mut self, scanner: &mut JsonScanner) -> Result<StoredValue, Fault> {
        if let Some(b'[' | b'{') = scanner.peek() {
            return self.read_json_parts(scanner);
        }
        let scalar = scanner.value()?;
        let kind = match scalar.kind {
            JsonKind::String => StoredKind::String,
            _ => classify(scalar.raw),
        };
        Ok(StoredValue::new(kind, self.json_text(scalar)))
    }

    fn read_json_parts(&mut self, scanner: &mut JsonScanner) -> Result<StoredValue, Fault> {
        let opened = self.open();
        if scanner.peek() == Some(b'[') {
            scanner.open_array()?;
            while scanner.has_element()? {
                self.add_json(Extent::default(), scanner)?;
            }
            return Ok(self.close_list(opened));
        }
        scanner.open_object()?;
        while let Some(key) = scanner.next_key()? {
            let key = self.json_text(key);
            self.add_json(key, scanner)?;
        }
        Ok(self.close_mapping(opened))
    }

    fn add_json(&mut self, key: Extent, scanner: &mut JsonScanner) -> Result<(), Fault> {
        if (self.nodes.len() + self.pending.len()) as u64 >= NODE_LIMIT {
            let message = "the values have more than 1,000,000 parts";
            return Err(Fault::at(scanner.offset(), message));
        }
        let part = self.read_json(scanner)?;
        self.add(key, part);
        Ok(())
    }

    #[inline(always)]
    fn json_text(&mut self, scalar: JsonValue) -> Extent {
        if let Some(text) = scalar.plain_text() {
            let start = scalar.offset + usize::from(scalar.kind == JsonKind::String);
            return Extent::new(start..start + text.len());
        }
        let start = self.text.len();
        scalar.push_text(&mut self.text);
        Extent::new(start..self.text.len())
    }
}
