//! Making values of plain scalars, YAML and JSON.

use super::{Kind, Node, Run, Store};
use crate::base::decimal::run_length;
use crate::base::diag::Fault;
use crate::base::json::{self, Scanner};
use crate::pdi::number::{exponent_length, parse_float, parse_integer, sign_length};
use crate::pdi::yaml::{self, Body};
use crate::pdi::NODE_LIMIT;

/// What an unquoted scalar means.
fn classify(text: &[u8]) -> Kind {
    let integer = |digits, radix| {
        parse_integer(digits, radix, text[0] == b'-').map_or(Kind::OutOfRange, Kind::Integer)
    };
    let unsigned = &text[sign_length(text)..];
    match text {
        _ if !unsigned.is_empty() && run_length(unsigned) == unsigned.len() => {
            integer(unsigned, 10)
        }
        [b'0', b'x', digits @ ..] if is_hexadecimal(digits) => integer(digits, 16),
        _ if is_float(unsigned) => parse_float(text).map_or(Kind::OutOfRange, Kind::Float),
        b"true" => Kind::Integer(1),
        b"false" => Kind::Integer(0),
        b"null" => Kind::Null,
        _ => Kind::String,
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
    pub fn read_plain(&mut self, text: &[u8]) -> Node {
        Node::new(classify(text), self.keep(text))
    }

    pub fn read_yaml(&mut self, node: &yaml::Node) -> Node {
        let opened = self.open();
        match &node.body {
            Body::Scalar { text, is_plain } if *is_plain => self.read_plain(text.as_bytes()),
            Body::Scalar { text, .. } => Node::new(Kind::String, self.keep(text.as_bytes())),
            Body::List(items) => {
                for item in items {
                    let item = self.read_yaml(item);
                    self.add(Run::default(), item);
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
    }

    /// Takes the next value from a scanner of the text that [`Store::start_json`] was given.
    #[inline(always)]
    pub fn read_json(&mut self, scanner: &mut Scanner) -> Result<Node, Fault> {
        if let Some(b'[' | b'{') = scanner.peek() {
            return self.read_json_parts(scanner);
        }
        let scalar = scanner.value()?;
        let kind = match scalar.kind {
            json::Kind::String => Kind::String,
            _ => classify(scalar.raw),
        };
        Ok(Node::new(kind, self.json_text(scalar)))
    }

    fn read_json_parts(&mut self, scanner: &mut Scanner) -> Result<Node, Fault> {
        let opened = self.open();
        if scanner.peek() == Some(b'[') {
            scanner.open_array()?;
            while scanner.has_element()? {
                self.add_json(Run::default(), scanner)?;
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

    fn add_json(&mut self, key: Run, scanner: &mut Scanner) -> Result<(), Fault> {
        if (self.nodes.len() + self.pending.len()) as u64 >= NODE_LIMIT {
            let message = "the values have more than 1,000,000 parts";
            return Err(Fault::at(scanner.offset(), message));
        }
        let part = self.read_json(scanner)?;
        self.add(key, part);
        Ok(())
    }

    #[inline(always)]
    fn json_text(&mut self, scalar: json::Value) -> Run {
        if let Some(text) = scalar.plain_text() {
            let start = scalar.offset + usize::from(scalar.kind == json::Kind::String);
            return Run::new(start, start + text.len());
        }
        let start = self.text.len();
        scalar.push_text(&mut self.text);
        Run::new(start, self.text.len())
    }
}
