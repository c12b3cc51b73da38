//! The grammar of RSL, by recursive descent. The limit on nesting bounds every recursion.

use super::messages::{self, Wanted};
use super::scan::{starts_literal, Scanner, END};
use super::tree::{
    is_substitution, Combiner, Comparison, Document, Extent, Kind, Node, Part, Relation,
};
use crate::base::diag::Fault;

/// The most parentheses that may be open at once.
const DEPTH_LIMIT: usize = 100;

/// Reads `source` into `document`, which has no root if there are only white space and comments.
pub(crate) fn parse(source: &[u8], document: &mut Document) -> Result<(), Fault> {
    document.warning = None;
    document.nodes.clear();
    document.parts.clear();
    document.text.clear();
    document.text.extend_from_slice(source);
    let mut parser = Parser {
        scanner: Scanner::new(source, &mut document.text, &mut document.warning)?,
        nodes: &mut document.nodes,
        parts: &mut document.parts,
        depth: 0,
        open: [0; DEPTH_LIMIT],
        relation: 0,
        first_touch: None,
    };
    match parser.scanner.skip_gap()? {
        END => {}
        b'(' => parser.request(Combiner::All)?,
        _ => parser.specification()?,
    }
    document.may_hold_quotes = parser.scanner.may_hold_quotes;
    // This comes last, since other warnings also show as literals that touch, and say more.
    if let Some(at) = parser.first_touch {
        (document.warning).get_or_insert_with(|| messages::touching_literals(at));
    }
    Ok(())
}

/// Each method starts at a token. One that reads a list also reads the `)` that ends it.
struct Parser<'a> {
    scanner: Scanner<'a>,
    nodes: &'a mut Vec<Node>,
    parts: &'a mut Vec<Part>,
    /// How many parentheses are open, and the offset of each.
    depth: usize,
    open: [u32; DEPTH_LIMIT],
    /// The node of the latest relation.
    relation: usize,
    /// Where a literal first starts right at the end of another.
    first_touch: Option<usize>,
}

impl Parser<'_> {
    #[inline(always)]
    fn specification(&mut self) -> Result<(), Fault> {
        let combiner = match self.scanner.skip_gap()? {
            b'&' => Combiner::All,
            b'|' => Combiner::Any,
            b'+' => Combiner::Multi,
            byte if starts_literal(byte) => return self.relation(),
            _ => return Err(self.unexpected(Wanted::Specification)),
        };
        self.scanner.at += 1;
        self.request(combiner)
    }

    fn request(&mut self, combiner: Combiner) -> Result<(), Fault> {
        if self.scanner.skip_gap()? != b'(' {
            return Err(self.unexpected(Wanted::FirstClause));
        }
        let index = self.start_node(Kind::Request(combiner));
        while self.scanner.skip_gap()? == b'(' {
            self.open(1)?;
            self.specification()?;
        }
        self.end_node(index);
        self.close(Wanted::Clause)
    }

    #[inline(always)]
    fn relation(&mut self) -> Result<(), Fault> {
        let attribute = self.scanner.literal()?;
        self.scanner.skip_gap()?;
        let Some(comparison) = self.scanner.comparison() else {
            return Err(self.unexpected(Wanted::Comparison));
        };
        let is_definition =
            comparison == Comparison::Equal && is_substitution(attribute.of(self.scanner.text));
        let relation = Relation {
            attribute,
            comparison,
            is_definition,
            is_certain: true,
        };
        self.relation = self.start_node(Kind::Relation(relation));
        self.values(self.relation, is_definition)
    }

    /// Reads the values of the relation or sequence whose node is at `index`.
    fn values(&mut self, index: usize, are_pairs: bool) -> Result<(), Fault> {
        loop {
            let byte = self.scanner.skip_gap()?;
            let (start, first) = (self.scanner.at, self.nodes.len());
            if byte == b'(' {
                self.open(1)?;
                self.start_node(Kind::Sequence);
                self.values(first, false)?;
            } else if starts_part(byte) {
                self.simple_value()?;
            } else {
                break;
            }
            if are_pairs && !is_pair(&self.nodes[first..]) {
                let value = self.scanner.source[start..self.scanner.at].trim_ascii_end();
                return Err(messages::bad_definition(start..start + value.len()));
            }
        }
        self.end_node(index);
        self.close(Wanted::Value)
    }

    #[inline(always)]
    fn simple_value(&mut self) -> Result<(), Fault> {
        let first = self.parts.len();
        if self.scanner.peek() != b'$' {
            let literal = self.scanner.literal()?;
            if !self.join(false)? {
                self.nodes.push(Node::new(Kind::String(literal), 0));
                return Ok(());
            }
            self.parts.push(Part::Literal(literal));
        }
        self.joined_parts()?;
        let parts = Extent::new(first..self.parts.len());
        self.nodes.push(Node::new(Kind::Template(parts), 0));
        Ok(())
    }

    /// Reads the rest of a simple value into the parts, and the gap after it.
    fn joined_parts(&mut self) -> Result<(), Fault> {
        loop {
            let is_reference = self.scanner.peek() == b'$';
            if is_reference {
                self.reference()?;
            } else {
                self.parts.push(Part::Literal(self.scanner.literal()?));
            }
            if !self.join(is_reference)? {
                return Ok(());
            }
        }
    }

    /// Moves from the end of a part to the next token, and tells whether that is joined to it.
    #[inline(always)]
    fn join(&mut self, after_reference: bool) -> Result<bool, Fault> {
        let touching = self.scanner.peek();
        if touching == b')' {
            return Ok(false);
        }
        if starts_part(touching) {
            let is_joined = after_reference || touching == b'$';
            if !is_joined {
                self.note_touching_literals();
            }
            return Ok(is_joined);
        }
        if self.scanner.skip_gap()? != b'#' {
            return Ok(false);
        }
        self.scanner.at += 1;
        match starts_part(self.scanner.skip_gap()?) {
            true => Ok(true),
            false => Err(self.unexpected(Wanted::Part)),
        }
    }

    #[cold]
    fn note_touching_literals(&mut self) {
        self.first_touch.get_or_insert(self.scanner.at);
        if let Kind::Relation(relation) = &mut self.nodes[self.relation].kind {
            relation.is_certain = false;
        }
    }

    #[inline(always)]
    fn reference(&mut self) -> Result<(), Fault> {
        let at = self.scanner.at;
        if self.scanner.byte(at + 1) != b'(' {
            return Err(messages::lone_dollar(self.scanner.source, at));
        }
        self.open(2)?;
        if !starts_literal(self.scanner.skip_gap()?) {
            return Err(self.unexpected(Wanted::Name));
        }
        let name = self.scanner.literal()?;
        let reference = |default_length: usize| Part::Reference {
            at: at as u32,
            name,
            default_length: default_length as u32,
        };
        let (index, name_end) = (self.parts.len(), self.scanner.at);
        self.parts.push(reference(0));
        if starts_part(self.scanner.skip_gap()?) && self.scanner.at > name_end {
            self.joined_parts()?;
            self.parts[index] = reference(self.parts.len() - index - 1);
        }
        self.close(Wanted::ReferenceEnd)
    }

    /// Passes `(` or `$(`, which has the given `length`.
    #[inline(always)]
    fn open(&mut self, length: usize) -> Result<(), Fault> {
        let at = self.scanner.at;
        if self.depth >= DEPTH_LIMIT {
            let message = format!("nested too deeply: the limit is {DEPTH_LIMIT} open parentheses");
            return Err(Fault::new(at..at + length, message));
        }
        self.scanner.at += length;
        self.open[self.depth] = at as u32;
        self.depth += 1;
        Ok(())
    }

    /// Passes the `)` that has to come next, or the end of the source if none is open.
    #[inline(always)]
    fn close(&mut self, wanted: Wanted) -> Result<(), Fault> {
        let closer = if self.depth == 0 { END } else { b')' };
        if self.scanner.peek() != closer {
            return Err(self.unexpected(wanted));
        }
        self.scanner.at += 1;
        self.depth = self.depth.saturating_sub(1);
        Ok(())
    }

    #[inline(always)]
    fn start_node(&mut self, kind: Kind) -> usize {
        self.nodes.push(Node::new(kind, 0));
        self.nodes.len() - 1
    }

    /// Makes all nodes after the one at `index` its descendants.
    #[inline(always)]
    fn end_node(&mut self, index: usize) {
        let count = self.nodes.len() - index - 1;
        self.nodes[index].set_descendants(count);
    }

    #[cold]
    fn unexpected(&self, wanted: Wanted) -> Fault {
        let Scanner { source, at, .. } = self.scanner;
        let open = self.open[..self.depth].last().map(|&at| at as usize);
        let fault = messages::unexpected(source, at, wanted, open);
        let is_swallowed = |open| self.depth > 1 && messages::is_swallowed_clause(source, open, at);
        if wanted != Wanted::Value {
            fault
        } else if open.is_some_and(is_swallowed) {
            messages::unclosed_parenthesis(source, self.open[self.depth - 2] as usize)
        } else if messages::is_next_relation(source, at, open, self.last_attribute()) {
            fault.hint(messages::CLAUSE_HINT)
        } else {
            fault
        }
    }

    fn last_attribute(&self) -> &[u8] {
        match self.nodes[self.relation].kind {
            Kind::Relation(relation) => relation.attribute.of(self.scanner.text),
            _ => b"",
        }
    }
}

#[inline(always)]
fn starts_part(byte: u8) -> bool {
    starts_literal(byte) || byte == b'$'
}

/// Whether the nodes of one value are a sequence of two simple values.
fn is_pair(nodes: &[Node]) -> bool {
    let is_simple = |node: &Node| !matches!(node.kind, Kind::Sequence);
    matches!(nodes, [_, name, value] if is_simple(name) && is_simple(value))
}
