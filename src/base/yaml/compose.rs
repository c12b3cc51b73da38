//! Building nodes from the parser's events, within the limits.

use std::collections::HashMap;
use std::sync::Arc;

use bstr::ByteSlice;
use libyaml_safer::{Encoding, EventData, Mark, Parser, ScalarStyle};

use super::guard::{Guarded, ParserInput};
use super::node::{Body, Entry, Node, Place};
use crate::base::diag::{Fault, Refusal};
use crate::base::text::is_blank;
use crate::base::wording::{describe, quote};

/// How deep lists and mappings may nest.
pub(crate) const NESTING_LIMIT: u16 = 128;
/// The most nodes in a document, with its aliases expanded.
pub(crate) const NODE_LIMIT: u64 = 1_000_000;
/// The most text that the aliases of a document may repeat. Counting nodes alone would let a
/// million aliases stand for one long scalar.
const REPEAT_LIMIT: u64 = 64 << 20;

/// See [`super::parse`].
pub(super) fn parse(text: &[u8], file: usize) -> Result<Arc<Node>, Refusal> {
    let guarded = Guarded::new(text)?;
    let mut parser = Parser::new();
    parser.set_input(guarded.input());
    parser.set_encoding(Encoding::Utf8);
    let mut composer = Composer {
        text,
        file,
        guarded: &guarded,
        parser,
        event_end: 0,
        anchors: HashMap::new(),
        nodes: 0,
        bytes: 0,
        repeated_bytes: 0,
    };
    composer.document()
}

/// A node that has an anchor, with its size when all aliases in it are expanded.
#[derive(Clone)]
struct Anchored {
    node: Arc<Node>,
    height: u16,
    nodes: u64,
    bytes: u64,
}

struct Composer<'a> {
    text: &'a [u8],
    file: usize,
    guarded: &'a Guarded<'a>,
    parser: Parser<ParserInput<'a>>,
    /// Where the latest event ends in the guarded text.
    event_end: u64,
    anchors: HashMap<String, Anchored>,
    /// How many nodes and bytes of text there have been, with aliases expanded.
    nodes: u64,
    bytes: u64,
    repeated_bytes: u64,
}

impl Composer<'_> {
    fn document(&mut self) -> Result<Arc<Node>, Refusal> {
        let _stream_start = self.event()?;
        let (_document_start, place) = self.event()?;
        let Some((root, _)) = self.node(0)? else {
            let body = Body::Mapping(Vec::new());
            return Ok(Arc::new(Node { place, body }));
        };
        // Without `---`, text after the root is not a second document, but a mistake in indentation
        // or brackets. Reading one more event makes the parser report it.
        if let (EventData::DocumentEnd { implicit: true }, _) = self.event()? {
            self.event()?;
        }
        Ok(root)
    }

    /// The next node and its height, or `None` at the end of the `depth` collections round it.
    fn node(&mut self, depth: u16) -> Result<Option<(Arc<Node>, u16)>, Refusal> {
        let (nodes_before, bytes_before) = (self.nodes, self.bytes);
        let (event, place) = self.event()?;
        let (anchor, (body, height)) = match event {
            EventData::Alias { anchor } => return self.alias(&anchor, place, depth).map(Some),
            EventData::Scalar {
                anchor,
                value,
                style,
                ..
            } => (anchor, (self.scalar(value, style, place)?, 0)),
            EventData::SequenceStart { anchor, .. } => (anchor, self.list(place, depth + 1)?),
            EventData::MappingStart { anchor, .. } => (anchor, self.mapping(place, depth + 1)?),
            _ => return Ok(None),
        };
        self.count(1, place)?;
        let node = Arc::new(Node { place, body });
        if let Some(anchor) = anchor {
            let anchored = Anchored {
                node: node.clone(),
                height,
                nodes: self.nodes - nodes_before,
                bytes: self.bytes - bytes_before,
            };
            self.define(anchor, anchored)?;
        }
        Ok(Some((node, height)))
    }

    fn scalar(&mut self, value: String, style: ScalarStyle, place: Place) -> Result<Body, Fault> {
        let is_plain = style == ScalarStyle::Plain;
        let text = self
            .guarded
            .restore(value, style, self.event_end)
            .ok_or_else(|| {
                let fault = place.fault("invalid YAML: a comma in a tag");
                fault.hint("put text that starts with ! in quotes")
            })?;
        self.bytes += text.len() as u64;
        Ok(Body::Scalar { text, is_plain })
    }

    fn list(&mut self, place: Place, depth: u16) -> Result<(Body, u16), Refusal> {
        check_depth(depth, place)?;
        let (mut items, mut tallest) = (Vec::new(), 0);
        while let Some((item, height)) = self.node(depth)? {
            items.push(item);
            tallest = tallest.max(height);
        }
        Ok((Body::List(items), tallest + 1))
    }

    fn mapping(&mut self, place: Place, depth: u16) -> Result<(Body, u16), Refusal> {
        check_depth(depth, place)?;
        let (mut entries, mut tallest) = (Vec::new(), 0);
        while let Some((key, _)) = self.node(depth)? {
            let (place, key) = (key.place, key_text(&key)?.to_owned());
            let Some((value, height)) = self.node(depth)? else {
                break;
            };
            entries.push(Entry { key, place, value });
            tallest = tallest.max(height);
        }
        Ok((Body::Mapping(entries), tallest + 1))
    }

    fn define(&mut self, anchor: String, anchored: Anchored) -> Result<(), Fault> {
        if self.anchors.contains_key(&anchor) {
            let message = format!("the anchor {} is defined twice", quote(&anchor));
            return Err(anchored
                .node
                .place
                .fault(message)
                .hint("libyaml refuses that; rename one"));
        }
        self.anchors.insert(anchor, anchored);
        Ok(())
    }

    fn alias(&mut self, name: &str, place: Place, depth: u16) -> Result<(Arc<Node>, u16), Refusal> {
        let Some(anchored) = self.anchors.get(name).cloned() else {
            let message = format!("no anchor named {} ends before this alias", quote(name));
            let hint = "define it first, or put text that starts with * in quotes";
            return Err(place.fault(message).hint(hint).into());
        };
        check_depth(depth + anchored.height, place)?;
        self.count(anchored.nodes, place)?;
        self.bytes += anchored.bytes;
        self.repeated_bytes += anchored.bytes;
        if self.repeated_bytes > REPEAT_LIMIT {
            let message = "aliases repeat more than 64 MiB of text";
            return Err(Refusal::Limit(place.fault(message)));
        }
        Ok((anchored.node, anchored.height))
    }

    fn count(&mut self, nodes: u64, place: Place) -> Result<(), Refusal> {
        self.nodes += nodes;
        if self.nodes > NODE_LIMIT {
            let message = "the document has more than 1,000,000 nodes, with aliases expanded";
            return Err(Refusal::Limit(place.fault(message)));
        }
        Ok(())
    }

    fn event(&mut self) -> Result<(EventData, Place), Fault> {
        let event = self.parser.parse().map_err(|error| self.explain(&error))?;
        self.event_end = event.end_mark.index;
        let place = Place {
            file: self.file,
            start: self.offset(event.start_mark),
            end: self.offset(event.end_mark),
        };
        Ok((event.data, place))
    }

    fn offset(&self, mark: Mark) -> usize {
        self.guarded
            .original_offset(mark.index)
            .min(self.text.len())
    }

    fn explain(&self, error: &libyaml_safer::Error) -> Fault {
        let at = error.problem_mark().map_or(0, |mark| self.offset(mark));
        let mut message = format!("invalid YAML: {}", error.problem());
        if let (Some(context), Some(mark)) = (error.context(), error.context_mark()) {
            message += &format!(" {context} that starts in line {}", mark.line + 1);
        }
        let fault = Fault::at(at, message);
        let follows_text = self.text[..at].last().is_some_and(|&byte| !is_blank(byte));
        match self.text.get(at) {
            Some(b'\t') => fault.hint("indent with spaces, not tabs"),
            Some(b'[' | b'{') if follows_text && error.problem().contains("','") => {
                fault.hint("within [ ] or { }, put an expression that has brackets in quotes")
            }
            _ if self.text[..at].contains_str(":\u{a0}") => {
                fault.hint("above, a no-break space follows a colon; write a plain space")
            }
            _ if error.problem().contains("<document start>") => {
                fault.hint("the top node ended before this; check the indentation and brackets")
            }
            _ => fault,
        }
    }
}

fn key_text(key: &Node) -> Result<&str, Fault> {
    let is_false_indent = |first: char| first.is_whitespace() && !first.is_ascii();
    match &key.body {
        // YAML would take a no-break space for a part of the key, and so put the key one level too
        // high.
        Body::Scalar { text, is_plain } if *is_plain && text.starts_with(is_false_indent) => {
            let found = describe(text.as_bytes());
            Err(key
                .place
                .fault(format!("this key is indented with {found}")))
        }
        Body::Scalar { text, .. } => Ok(text),
        _ => {
            let message = format!("a key has to be a scalar, not {}", key.describe());
            Err(key.place.fault(message).hint("put it in quotes"))
        }
    }
}

fn check_depth(depth: u16, place: Place) -> Result<(), Refusal> {
    if depth > NESTING_LIMIT {
        let message = "YAML nests more than 128 levels deep";
        return Err(Refusal::Limit(place.fault(message)));
    }
    Ok(())
}
