//! The grammar of RSL, by recursive descent. The limit on nesting bounds every recursion.

use super::lex::{starts_literal, Lexer, END};
use super::messages::{self, Wanted};
use super::tree::{
    is_substitution, Document, Node, NodeKind, Relation, RelationOperator, RequestOperator,
    TemplatePart,
};
use crate::base::diag::Fault;
use crate::base::extent::Extent;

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
        lexer: Lexer::new(source, &mut document.text, &mut document.warning)?,
        nodes: &mut document.nodes,
        parts: &mut document.parts,
        depth: 0,
        open: [0; DEPTH_LIMIT],
        relation: 0,
        first_touch: None,
    };
    match parser.lexer.skip_gap()? {
        END => {}
        b'(' => parser.request(RequestOperator::All)?,
        _ => parser.specification()?,
    }
    document.may_hold_quotes = parser.lexer.may_hold_quotes;
    // This warning comes last. Other mistakes also make literals touch, and their warnings say
    // more.
    if let Some(at) = parser.first_touch {
        document
            .warning
            .get_or_insert_with(|| messages::touching_literals(at));
    }
    Ok(())
}

/// Each method starts at a token. A method that reads a list also reads the `)` that ends it.
struct Parser<'a> {
    lexer: Lexer<'a>,
    nodes: &'a mut Vec<Node>,
    parts: &'a mut Vec<TemplatePart>,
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
        let operator = match self.lexer.skip_gap()? {
            b'&' => RequestOperator::All,
            b'|' => RequestOperator::Any,
            b'+' => RequestOperator::Multi,
            byte if starts_literal(byte) => return self.relation(),
            _ => return Err(self.unexpected(Wanted::Specification)),
        };
        self.lexer.at += 1;
        self.request(operator)
    }

    fn request(&mut self, operator: RequestOperator) -> Result<(), Fault> {
        if self.lexer.skip_gap()? != b'(' {
            return Err(self.unexpected(Wanted::FirstClause));
        }
        let index = self.start_node(NodeKind::Request(operator));
        while self.lexer.skip_gap()? == b'(' {
            self.open(1)?;
            self.specification()?;
        }
        self.end_node(index);
        self.close(Wanted::Clause)
    }

    #[inline(always)]
    fn relation(&mut self) -> Result<(), Fault> {
        let attribute = self.lexer.literal()?;
        self.lexer.skip_gap()?;
        let Some(operator) = self.lexer.operator() else {
            return Err(self.unexpected(Wanted::Comparison));
        };
        let is_definition =
            operator == RelationOperator::Equal && is_substitution(attribute.of(self.lexer.text));
        let relation = Relation {
            attribute,
            operator,
            is_definition,
            is_certain: true,
        };
        self.relation = self.start_node(NodeKind::Relation(relation));
        self.values(self.relation, is_definition)
    }

    /// Reads the values of the relation or sequence whose node is at `index`.
    fn values(&mut self, index: usize, are_pairs: bool) -> Result<(), Fault> {
        loop {
            let byte = self.lexer.skip_gap()?;
            let (start, first) = (self.lexer.at, self.nodes.len());
            if byte == b'(' {
                self.open(1)?;
                self.start_node(NodeKind::Sequence);
                self.values(first, false)?;
            } else if starts_part(byte) {
                self.simple_value()?;
            } else {
                break;
            }
            if are_pairs && !is_pair(&self.nodes[first..]) {
                let value = self.lexer.source[start..self.lexer.at].trim_ascii_end();
                return Err(messages::bad_definition(start..start + value.len()));
            }
        }
        self.end_node(index);
        self.close(Wanted::Value)
    }

    #[inline(always)]
    fn simple_value(&mut self) -> Result<(), Fault> {
        let first = self.parts.len();
        if self.lexer.peek() != b'$' {
            let literal = self.lexer.literal()?;
            if !self.continues_value(false)? {
                self.nodes.push(Node::new(NodeKind::String(literal), 0));
                return Ok(());
            }
            self.parts.push(TemplatePart::Literal(literal));
        }
        self.joined_parts()?;
        let parts = Extent::new(first..self.parts.len());
        self.nodes.push(Node::new(NodeKind::Template(parts), 0));
        Ok(())
    }

    /// Moves from the end of a part to the next token, and returns whether that belongs to the same
    /// value. It does after a `#`, and where a reference touches its neighbour, as in
    /// `$(DIR)/file`.
    fn joined_parts(&mut self) -> Result<(), Fault> {
        loop {
            let is_reference = self.lexer.peek() == b'$';
            if is_reference {
                self.reference()?;
            } else {
                self.parts
                    .push(TemplatePart::Literal(self.lexer.literal()?));
            }
            if !self.continues_value(is_reference)? {
                return Ok(());
            }
        }
    }

    /// Moves from the end of a part to the next token, and tells whether that is joined to it.
    #[inline(always)]
    fn continues_value(&mut self, after_reference: bool) -> Result<bool, Fault> {
        let touching = self.lexer.peek();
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
        if self.lexer.skip_gap()? != b'#' {
            return Ok(false);
        }
        self.lexer.at += 1;
        match starts_part(self.lexer.skip_gap()?) {
            true => Ok(true),
            false => Err(self.unexpected(Wanted::Part)),
        }
    }

    #[cold]
    fn note_touching_literals(&mut self) {
        self.first_touch.get_or_insert(self.lexer.at);
        if let NodeKind::Relation(relation) = &mut self.nodes[self.relation].kind {
            relation.is_certain = false;
        }
    }

    #[inline(always)]
    fn reference(&mut self) -> Result<(), Fault> {
        let at = self.lexer.at;
        if self.lexer.byte(at + 1) != b'(' {
            return Err(messages::lone_dollar(self.lexer.source, at));
        }
        self.open(2)?;
        if !starts_literal(self.lexer.skip_gap()?) {
            return Err(self.unexpected(Wanted::Name));
        }
        let name = self.lexer.literal()?;
        let reference = |default_length: usize| TemplatePart::Reference {
            at: at as u32,
            name,
            default_length: default_length as u32,
        };
        let (index, name_end) = (self.parts.len(), self.lexer.at);
        self.parts.push(reference(0));
        if starts_part(self.lexer.skip_gap()?) && self.lexer.at > name_end {
            self.joined_parts()?;
            self.parts[index] = reference(self.parts.len() - index - 1);
        }
        self.close(Wanted::ReferenceEnd)
    }

    /// Passes `(` or `$(`, which has the given `length`.
    #[inline(always)]
    fn open(&mut self, length: usize) -> Result<(), Fault> {
        let at = self.lexer.at;
        if self.depth >= DEPTH_LIMIT {
            let message = format!("nested too deeply: the limit is {DEPTH_LIMIT} open parentheses");
            return Err(Fault::new(at..at + length, message));
        }
        self.lexer.at += length;
        self.open[self.depth] = at as u32;
        self.depth += 1;
        Ok(())
    }

    /// Passes the `)` that has to come next, or the end of the source if none is open.
    #[inline(always)]
    fn close(&mut self, wanted: Wanted) -> Result<(), Fault> {
        let closer = if self.depth == 0 { END } else { b')' };
        if self.lexer.peek() != closer {
            return Err(self.unexpected(wanted));
        }
        self.lexer.at += 1;
        self.depth = self.depth.saturating_sub(1);
        Ok(())
    }

    #[inline(always)]
    fn start_node(&mut self, kind: NodeKind) -> usize {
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
        let Lexer { source, at, .. } = self.lexer;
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
            NodeKind::Relation(relation) => relation.attribute.of(self.lexer.text),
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
    let is_simple = |node: &Node| !matches!(node.kind, NodeKind::Sequence);
    matches!(nodes, [_, name, value] if is_simple(name) && is_simple(value))
}
