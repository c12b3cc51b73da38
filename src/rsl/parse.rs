//! The grammar of RSL, by recursive descent. The limit on nesting bounds every recursion.

use super::scan::{starts_literal, Scanner, END};
use super::slips::{self, Wanted};
use super::tree::{
    is_spelling, Combiner, Comparison, Document, Extent, Kind, Node, Part, Relation,
};
use crate::base::diag::Fault;

/// The most parentheses that may be open at once.
const DEPTH_LIMIT: usize = 100;

/// Reads `source` into `document`, which has no root if there are only white space and comments.
pub(crate) fn parse(source: &[u8], document: &mut Document) -> Result<(), Fault> {
    document.doubt = None;
    document.nodes.clear();
    document.parts.clear();
    document.text.clear();
    let reserved = document.text.try_reserve(source.len());
    reserved.map_err(|_| Fault::at(0, "out of memory"))?;
    document.text.extend_from_slice(source);
    let mut parser = Parser {
        scanner: Scanner::new(source, &mut document.text, &mut document.doubt)?,
        nodes: &mut document.nodes,
        parts: &mut document.parts,
    };
    match parser.scanner.skip_gap()? {
        END => Ok(()),
        b'(' => parser.request(Combiner::All, Nesting::OUTSIDE),
        _ => parser.specification(Nesting::OUTSIDE),
    }
}

/// The parentheses that are open at some place.
#[derive(Clone, Copy)]
struct Nesting {
    depth: usize,
    /// The offset of the last of them.
    innermost: usize,
}

impl Nesting {
    const OUTSIDE: Nesting = Nesting {
        depth: 0,
        innermost: 0,
    };
}

/// Each method starts at a token. One that reads a list also reads the `)` that ends it.
struct Parser<'a> {
    scanner: Scanner<'a>,
    nodes: &'a mut Vec<Node>,
    parts: &'a mut Vec<Part>,
}

impl Parser<'_> {
    fn specification(&mut self, nesting: Nesting) -> Result<(), Fault> {
        let combiner = match self.scanner.skip_gap()? {
            b'&' => Combiner::All,
            b'|' => Combiner::Any,
            b'+' => Combiner::Multi,
            byte if starts_literal(byte) => return self.relation(nesting),
            _ => return Err(self.unexpected(Wanted::Specification, nesting)),
        };
        self.scanner.at += 1;
        self.request(combiner, nesting)
    }

    fn request(&mut self, combiner: Combiner, nesting: Nesting) -> Result<(), Fault> {
        if self.scanner.skip_gap()? != b'(' {
            return Err(self.unexpected(Wanted::FirstClause, nesting));
        }
        let index = self.start_node(Kind::Request(combiner));
        while self.scanner.skip_gap()? == b'(' {
            let inner = self.open(1, nesting)?;
            self.specification(inner)?;
        }
        self.end_node(index);
        self.close(Wanted::Clause, nesting)
    }

    fn relation(&mut self, nesting: Nesting) -> Result<(), Fault> {
        let attribute = self.scanner.literal()?;
        self.scanner.skip_gap()?;
        let Some(comparison) = self.scanner.comparison() else {
            return Err(self.unexpected(Wanted::Comparison, nesting));
        };
        let is_definition = comparison == Comparison::Equal
            && is_spelling(attribute.of(self.scanner.text), b"rslsubstitution");
        let relation = Relation {
            attribute,
            comparison,
            is_definition,
        };
        self.values(Kind::Relation(relation), is_definition, nesting)
    }

    /// Reads the values of a relation or a sequence.
    fn values(&mut self, kind: Kind, are_pairs: bool, nesting: Nesting) -> Result<(), Fault> {
        let index = self.start_node(kind);
        loop {
            let byte = self.scanner.skip_gap()?;
            let (start, first) = (self.scanner.at, self.nodes.len());
            if byte == b'(' {
                let inner = self.open(1, nesting)?;
                self.values(Kind::Sequence, false, inner)?;
            } else if starts_part(byte) {
                self.simple_value(nesting)?;
            } else {
                break;
            }
            if are_pairs && !is_pair(&self.nodes[first..]) {
                let value = self.scanner.source[start..self.scanner.at].trim_ascii_end();
                return Err(slips::bad_definition(start..start + value.len()));
            }
        }
        self.end_node(index);
        self.close(Wanted::Value, nesting)
    }

    #[inline]
    fn simple_value(&mut self, nesting: Nesting) -> Result<(), Fault> {
        let first = self.parts.len();
        self.joined_parts(nesting)?;
        let kind = match self.parts[first..] {
            [Part::Literal(literal)] => {
                self.parts.pop();
                Kind::String(literal)
            }
            _ => Kind::Template(Extent::new(first..self.parts.len())),
        };
        self.nodes.push(Node::new(kind, 0));
        Ok(())
    }

    /// Reads one simple value into the parts, and the gap after it.
    #[inline]
    fn joined_parts(&mut self, nesting: Nesting) -> Result<(), Fault> {
        loop {
            let is_reference = self.scanner.peek() == b'$';
            if is_reference {
                self.reference(nesting)?;
            } else {
                self.parts.push(Part::Literal(self.scanner.literal()?));
            }
            let touching = self.scanner.peek();
            if touching == b'$' || (is_reference && starts_literal(touching)) {
                continue;
            }
            if self.scanner.skip_gap()? != b'#' {
                return Ok(());
            }
            self.scanner.at += 1;
            if !starts_part(self.scanner.skip_gap()?) {
                return Err(self.unexpected(Wanted::Part, nesting));
            }
        }
    }

    fn reference(&mut self, outer: Nesting) -> Result<(), Fault> {
        let at = self.scanner.at;
        if self.scanner.byte(at + 1) != b'(' {
            return Err(slips::lone_dollar(self.scanner.source, at));
        }
        let nesting = self.open(2, outer)?;
        if !starts_literal(self.scanner.skip_gap()?) {
            return Err(self.unexpected(Wanted::Name, nesting));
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
            self.joined_parts(nesting)?;
            self.parts[index] = reference(self.parts.len() - index - 1);
        }
        self.close(Wanted::ReferenceEnd, nesting)
    }

    /// Passes `(` or `$(`, which has the given `length`.
    #[inline]
    fn open(&mut self, length: usize, outer: Nesting) -> Result<Nesting, Fault> {
        let at = self.scanner.at;
        if outer.depth == DEPTH_LIMIT {
            let message = format!("nested too deeply: the limit is {DEPTH_LIMIT} open parentheses");
            return Err(Fault::new(at..at + length, message));
        }
        self.scanner.at += length;
        Ok(Nesting {
            depth: outer.depth + 1,
            innermost: at,
        })
    }

    /// Passes the `)` that has to come next, or the end of the source if none is open.
    #[inline]
    fn close(&mut self, wanted: Wanted, nesting: Nesting) -> Result<(), Fault> {
        let closer = if nesting.depth == 0 { END } else { b')' };
        if self.scanner.peek() != closer {
            return Err(self.unexpected(wanted, nesting));
        }
        self.scanner.at += 1;
        Ok(())
    }

    #[inline]
    fn start_node(&mut self, kind: Kind) -> usize {
        self.nodes.push(Node::new(kind, 0));
        self.nodes.len() - 1
    }

    /// Makes all nodes after the one at `index` its descendants.
    #[inline]
    fn end_node(&mut self, index: usize) {
        self.nodes[index] = Node::new(self.nodes[index].kind, self.nodes.len() - index - 1);
    }

    #[cold]
    fn unexpected(&self, wanted: Wanted, nesting: Nesting) -> Fault {
        let open = (nesting.depth > 0).then_some(nesting.innermost);
        slips::unexpected(self.scanner.source, self.scanner.at, wanted, open)
    }
}

#[inline]
fn starts_part(byte: u8) -> bool {
    starts_literal(byte) || byte == b'$'
}

/// Whether the nodes of one value are a sequence of two simple values.
fn is_pair(nodes: &[Node]) -> bool {
    let is_simple = |node: &Node| !matches!(node.kind, Kind::Sequence);
    matches!(nodes, [_, name, value] if is_simple(name) && is_simple(value))
}
