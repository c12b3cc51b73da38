//! Parsing an expression: first as an operation, and failing that as a string.

use memchr::{memchr, memchr2, memrchr};

use super::{
    literal, name_length, Expr, ExprKind, ExprNode, NodeId, Operator, PdiDifference, Reference,
    TextPart,
};
use crate::base::diag::{Fault, Refusal};
use crate::base::text::Span;
use crate::base::wording::describe;
use crate::pdi::format::{BadFormat, Format};

const DEPTH_LIMIT: usize = 64;
/// Keeps the parsed form of the longest text that can be read well under a gigabyte.
const PIECE_LIMIT: usize = 4_000_000;

/// Why the parser stopped. Every string first fails as an operation, so a message is built only if
/// one is needed.
#[derive(Clone, Copy)]
enum ParseStop {
    Expected(&'static str),
    LoneDollar,
    Backslash,
    Format,
    Limit(&'static str),
}

impl Expr {
    pub fn new(text: &[u8]) -> Result<Expr, Refusal> {
        let mut expr = Expr::default();
        expr.parse(text).map(|()| expr)
    }

    /// Replaces this expression by that of `text`.
    pub fn parse(&mut self, text: &[u8]) -> Result<(), Refusal> {
        self.text.clear();
        self.text.extend_from_slice(text);
        let mut parser = Parser {
            text,
            at: 0,
            depth: 0,
            last_point: memrchr(b'.', text).unwrap_or(0),
            expr: self,
        };
        parser.expression().map_err(|stop| match stop {
            ParseStop::Limit(_) => Refusal::Limit(explain(stop, text, parser.at)),
            _ => Refusal::Malformed(explain(stop, text, parser.at)),
        })
    }
}

fn explain(stop: ParseStop, text: &[u8], at: usize) -> Fault {
    let found = describe(&text[at..]);
    match stop {
        ParseStop::Expected(wanted) => {
            let fault = Fault::at(at, format!("expected {wanted}, not {found}"));
            match wanted == TERM && name_length(&text[at..]) > 0 {
                true => fault.hint("write $ before a name"),
                false => fault,
            }
        }
        ParseStop::LoneDollar => Fault::at(at, "this $ starts no reference")
            .hint("write $name, ${name} or $(operation), or \\$ for a dollar sign"),
        ParseStop::Backslash => Fault::at(at, "a backslash can only stand before \\ or $")
            .hint("write \\\\ for a backslash"),
        ParseStop::Format => Fault::at(
            at,
            format!("malformed format: it cannot go on with {found}"),
        )
        .hint("a format is [[fill]align][sign][#][0][width][.precision][type], as in 05d"),
        ParseStop::Limit(message) => Fault::at(at, message),
    }
}

const TERM: &str = "a number, a reference or '('";

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    /// How many brackets are open.
    depth: usize,
    /// The offset of the last `.` in the text, or 0.
    last_point: usize,
    expr: &'a mut Expr,
}

/// A linked list that is being built.
#[derive(Default)]
struct LinkList {
    first: Option<NodeId>,
    last: Option<NodeId>,
}

impl Parser<'_> {
    fn expression(&mut self) -> Result<(), ParseStop> {
        self.restart();
        match self.operation(0) {
            Ok(root) if self.rest().is_empty() => {
                self.expr.root = Some(root);
                self.expr
                    .parts
                    .push(TextPart::new(self.text, 0..0, Some(root)));
            }
            Err(limit @ ParseStop::Limit(_)) => return Err(limit),
            _ => {
                self.restart();
                self.string()?;
            }
        }
        Ok(())
    }

    fn restart(&mut self) {
        (self.at, self.depth) = (0, 0);
        self.expr.nodes.clear();
        self.expr.parts.clear();
        self.expr.root = None;
        self.expr.difference = None;
    }

    /// An escape starts a new part, whose literal text begins with the escaped character.
    fn string(&mut self) -> Result<(), ParseStop> {
        while !self.rest().is_empty() {
            self.check_length()?;
            let is_escaped = self.try_take_escape()?;
            let start = self.at - usize::from(is_escaped);
            self.at += memchr2(b'$', b'\\', self.rest()).unwrap_or(self.rest().len());
            let literal = start..self.at;
            let has_value = self.rest().starts_with(b"$");
            let value = has_value.then(|| self.substitution()).transpose()?;
            self.expr
                .parts
                .push(TextPart::new(self.text, literal, value));
        }
        Ok(())
    }

    /// Takes `\\` or `\$`, if one is next.
    fn try_take_escape(&mut self) -> Result<bool, ParseStop> {
        match *self.rest() {
            [b'\\', escaped @ (b'\\' | b'$'), ..] => {
                self.note_difference_if(escaped == b'$', PdiDifference::EscapedDollar);
                self.at += 2;
                Ok(true)
            }
            [b'\\', ..] => Err(ParseStop::Backslash),
            _ => Ok(false),
        }
    }

    /// A reference or `$( )` within a string.
    fn substitution(&mut self) -> Result<NodeId, ParseStop> {
        let opening = self.rest().get(1).copied();
        let value = if opening == Some(b'(') {
            self.at += 1;
            self.bracketed(b')')?
        } else {
            self.reference()?
        };
        let next = self.rest().first().copied().unwrap_or(0);
        self.note_difference_if(
            next.is_ascii_whitespace(),
            PdiDifference::BlankAfterReference,
        );
        let is_open = !matches!(opening, Some(b'(' | b'{'));
        let is_mark = matches!(next, b':' | b'.');
        self.note_difference_if(is_open && is_mark, PdiDifference::MarkAfterReference);
        Ok(value)
    }

    /// Terms joined by operators of at least the precedence `least`, and the blanks round them.
    fn operation(&mut self, least: u8) -> Result<NodeId, ParseStop> {
        self.skip_blanks();
        let start = self.at;
        let first = self.term()?;
        let mut links = LinkList::default();
        while let Some(operator) = self.operator().filter(|next| next.precedence() >= least) {
            let at = self.at;
            self.at += 1;
            let operand = self.operation(operator.precedence() + 1)?;
            self.want_number(first);
            self.want_number(operand);
            self.append(&mut links, ExprKind::Apply(operator, operand), at..self.at);
        }
        Ok(match links.first {
            Some(link) => self.add(ExprKind::Chain(first, link), start..self.at),
            None => first,
        })
    }

    /// Skips blanks, and looks at the operator after them.
    fn operator(&mut self) -> Option<Operator> {
        self.skip_blanks();
        Operator::from_byte(*self.rest().first()?)
    }

    fn term(&mut self) -> Result<NodeId, ParseStop> {
        self.check_length()?;
        match self.rest().first() {
            Some(b'(') => self.bracketed(b')'),
            Some(b'$') => self.reference(),
            _ => self.literal(),
        }
    }

    fn literal(&mut self) -> Result<NodeId, ParseStop> {
        let (kind, length) = literal::number(self.rest()).ok_or(ParseStop::Expected(TERM))?;
        let span = self.at..self.at + length;
        self.at = span.end;
        if matches!(kind, ExprKind::Integer(_)) && self.last_point >= span.end {
            let before = self.text[..span.start].trim_ascii_end().last();
            let after = self.rest().trim_ascii_start().first();
            let divides = |byte| matches!(byte, Some(&(b'/' | b'%')));
            let is_divided = divides(before) || divides(after);
            self.note_difference_if(is_divided, PdiDifference::DivisionBeforePoint);
        }
        Ok(self.add(kind, span))
    }

    /// The operation between the bracket that is next and `close`.
    fn bracketed(&mut self, close: u8) -> Result<NodeId, ParseStop> {
        if self.depth == DEPTH_LIMIT {
            return Err(ParseStop::Limit("brackets are nested more than 64 deep"));
        }
        self.at += 1;
        self.depth += 1;
        let inner = self.operation(0)?;
        self.depth -= 1;
        match close {
            _ if self.try_take(close) => Ok(inner),
            b')' => Err(ParseStop::Expected("an operator or ')'")),
            _ => Err(ParseStop::Expected("an operator or ']'")),
        }
    }

    fn reference(&mut self) -> Result<NodeId, ParseStop> {
        let start = self.at;
        let has_braces = self.rest().starts_with(b"${");
        if !has_braces && name_length(&self.rest()[1..]) == 0 {
            return Err(ParseStop::LoneDollar);
        }
        self.at += 1 + usize::from(has_braces);
        let name = self.name()?;
        let steps = self.steps(has_braces)?;
        let has_format = has_braces && self.try_take(b':');
        let format = has_format.then(|| self.format()).transpose()?;
        if has_braces && !self.try_take(b'}') {
            return Err(ParseStop::Expected("'}'"));
        }
        let reference = Reference {
            name,
            slot: 0,
            steps,
            format,
            has_braces,
            is_number: false,
        };
        Ok(self.add(ExprKind::Reference(reference), start..self.at))
    }

    fn name(&mut self) -> Result<Span, ParseStop> {
        self.skip_blanks();
        let start = self.at;
        self.at += name_length(self.rest());
        match self.at > start {
            true => Ok(start..self.at),
            false => Err(ParseStop::Expected("a name")),
        }
    }

    fn steps(&mut self, has_braces: bool) -> Result<Option<NodeId>, ParseStop> {
        let mut steps = LinkList::default();
        loop {
            self.check_length()?;
            if has_braces {
                self.skip_blanks();
            }
            let start = self.at;
            match self.rest() {
                [b'[', ..] => {
                    let index = self.bracketed(b']')?;
                    self.want_number(index);
                    self.append(&mut steps, ExprKind::Index(index), start..self.at);
                }
                [b'.', after @ ..] if has_braces || name_length(after) > 0 => {
                    self.at += 1;
                    let member = self.name()?;
                    self.append(&mut steps, ExprKind::Member, member);
                }
                _ => return Ok(steps.first),
            }
        }
    }

    fn format(&mut self) -> Result<Format, ParseStop> {
        let length = memchr(b'}', self.rest()).unwrap_or(self.rest().len());
        match Format::parse(&self.rest()[..length]) {
            Ok(format) => {
                self.at += length;
                Ok(format)
            }
            Err(BadFormat::Malformed(offset)) => {
                self.at += offset;
                Err(ParseStop::Format)
            }
            Err(BadFormat::TooWide) => {
                Err(ParseStop::Limit("a width or precision is at most 4096"))
            }
        }
    }

    fn rest(&self) -> &[u8] {
        &self.text[self.at..]
    }

    fn try_take(&mut self, byte: u8) -> bool {
        let is_next = self.rest().first() == Some(&byte);
        self.at += usize::from(is_next);
        is_next
    }

    /// Line ends count as blanks, since a YAML scalar may be written over several lines.
    fn skip_blanks(&mut self) {
        self.at = self.text.len() - self.rest().trim_ascii_start().len();
    }

    fn check_length(&self) -> Result<(), ParseStop> {
        match self.expr.nodes.len() + self.expr.parts.len() < PIECE_LIMIT {
            true => Ok(()),
            false => Err(ParseStop::Limit(
                "an expression has at most 4,000,000 terms and operators",
            )),
        }
    }

    fn note_difference_if(&mut self, applies: bool, difference: PdiDifference) {
        if applies {
            self.expr.difference.get_or_insert(difference);
        }
    }

    fn want_number(&mut self, id: NodeId) {
        if let ExprKind::Reference(reference) = &mut self.expr.nodes[id].kind {
            reference.is_number = true;
        }
    }

    fn add(&mut self, kind: ExprKind, span: Span) -> NodeId {
        let next = None;
        self.expr.nodes.push(ExprNode { kind, span, next });
        self.expr.nodes.len() - 1
    }

    fn append(&mut self, list: &mut LinkList, kind: ExprKind, span: Span) {
        let id = self.add(kind, span);
        match list.last.replace(id) {
            Some(last) => self.expr.nodes[last].next = Some(id),
            None => list.first = Some(id),
        }
    }
}
