//! `$`-expressions in parsed form, and what can be known of them without values.
//!
//! An expression is an *operation*, such as `$nx * 2`, or else a *string*, such as
//! `out_${iter:05d}.h5`, which is literal text with references and `$( )` in it.

pub(super) mod c_types;
pub(super) mod eval;
mod literal;
mod parse;

use super::format::Format;
use super::value::{window, WINDOW};
use crate::base::text::Span;
use crate::base::wording::quote;

/// A parsed expression. It can be parsed into again, which reuses its storage.
#[derive(Default)]
pub(crate) struct Expr {
    text: Vec<u8>,
    nodes: Vec<ExprNode>,
    /// The operation that is the whole expression. Without one, it is a string.
    root: Option<NodeId>,
    /// The pieces of its result as text. An operation has one, with no literal text.
    parts: Vec<TextPart>,
    difference: Option<PdiDifference>,
}

type NodeId = usize;

/// The rest of a chain such as `1 + 2 + 3`, and the steps of a reference such as `$a.b[0]`, are
/// linked lists. So recursion goes only as deep as the brackets, however long a sum is.
struct ExprNode {
    kind: ExprKind,
    span: Span,
    /// The next link of the list that this node is in.
    next: Option<NodeId>,
}

impl ExprNode {
    fn format(&self) -> Option<&Format> {
        match &self.kind {
            ExprKind::Reference(reference) => reference.format.as_ref(),
            _ => None,
        }
    }
}

enum ExprKind {
    Integer(i64),
    Float(f64),
    /// A literal that 64 bits cannot hold. It is well formed, and fails when evaluated.
    OutOfRange,
    Reference(Reference),
    /// The first operand, and the first of the `Apply` links that are applied to it from left to
    /// right.
    Chain(NodeId, NodeId),
    /// A link of a chain: an operator, at the start of the span, and its right operand.
    Apply(Operator, NodeId),
    /// A link of a reference; the span is the member's name.
    Member,
    /// A link of a reference.
    Index(NodeId),
}

struct Reference {
    name: Span,
    /// See [`Expr::bind`].
    slot: usize,
    steps: Option<NodeId>,
    format: Option<Format>,
    has_braces: bool,
    /// Whether it is an operand or an index.
    is_number: bool,
}

/// Some literal text, and the value that follows it.
struct TextPart {
    literal: Span,
    /// The start of the literal text, for copying at a fixed size.
    head: [u8; WINDOW],
    value: Option<NodeId>,
    /// The slot of the value, if that is a bound name without steps or format.
    slot: Option<usize>,
}

impl TextPart {
    fn new(text: &[u8], literal: Span, value: Option<NodeId>) -> TextPart {
        TextPart {
            head: window(&text[literal.clone()]),
            literal,
            value,
            slot: None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Or,
    And,
    Equal,
    Less,
    Greater,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    fn from_byte(byte: u8) -> Option<Operator> {
        Some(match byte {
            b'|' => Operator::Or,
            b'&' => Operator::And,
            b'=' => Operator::Equal,
            b'<' => Operator::Less,
            b'>' => Operator::Greater,
            b'+' => Operator::Add,
            b'-' => Operator::Subtract,
            b'*' => Operator::Multiply,
            b'/' => Operator::Divide,
            b'%' => Operator::Remainder,
            _ => return None,
        })
    }

    /// Whether it gives a number, rather than true or false.
    fn is_arithmetic(self) -> bool {
        self.precedence() >= Operator::Add.precedence()
    }

    /// A greater one binds tighter.
    fn precedence(self) -> u8 {
        match self {
            Operator::Or => 0,
            Operator::And => 1,
            Operator::Equal => 2,
            Operator::Less | Operator::Greater => 3,
            Operator::Add | Operator::Subtract => 4,
            Operator::Multiply | Operator::Divide | Operator::Remainder => 5,
        }
    }
}

/// A spelling that the PDI library does not read as its specification says.
#[derive(Clone, Copy)]
pub(super) enum PdiDifference {
    EscapedDollar,
    BlankAfterReference,
    MarkAfterReference,
    DivisionBeforePoint,
}

/// A reference, as a check of declarations sees it.
pub(super) struct ReferenceUse<'e> {
    expr: &'e Expr,
    reference: &'e Reference,
    pub name: &'e [u8],
    /// All of it, as written.
    pub text: &'e [u8],
    /// Whether it is the whole expression.
    pub is_alone: bool,
    /// Whether it is an operand or an index.
    pub is_number: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Step<'e> {
    Member(&'e [u8]),
    /// With its value, if it is a literal.
    Index(Option<i64>),
}

impl<'e> ReferenceUse<'e> {
    /// Each step, with the text of the reference before it.
    pub fn steps(&self) -> impl Iterator<Item = (Step<'e>, &'e [u8])> + '_ {
        let expr = self.expr;
        expr.links(self.reference.steps).map(move |link| {
            let step = match link.kind {
                ExprKind::Index(index) => Step::Index(expr.integer_at(index)),
                _ => Step::Member(expr.text_of(link)),
            };
            (step, expr.path_before(self.reference, link))
        })
    }

    pub fn has_braces(&self) -> bool {
        self.reference.has_braces
    }
}

/// The hint for a `.` that was probably meant as text, as in `f_$i.h5`.
pub(super) fn braces_hint(path: &[u8], member: &[u8]) -> String {
    let mended = [b"${", path, b"}.", member].concat();
    let mended = quote(mended);
    format!("if the point is text, end the reference with braces: {mended}")
}

impl Expr {
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    pub(super) fn is_string(&self) -> bool {
        self.root.is_none()
    }

    /// The value of an expression that is one integer literal, without brackets.
    pub(super) fn integer_literal(&self) -> Option<i64> {
        self.integer_at(self.root?)
            .filter(|_| !self.text.contains(&b'('))
    }

    fn integer_at(&self, id: NodeId) -> Option<i64> {
        match self.nodes[id].kind {
            ExprKind::Integer(value) => Some(value),
            _ => None,
        }
    }

    pub(super) fn difference(&self) -> Option<PdiDifference> {
        self.difference
    }

    /// Every reference, those within indices too.
    pub(super) fn uses(&self) -> impl Iterator<Item = ReferenceUse<'_>> {
        (0..self.nodes.len()).filter_map(|id| self.use_of(id))
    }

    fn use_of(&self, id: NodeId) -> Option<ReferenceUse<'_>> {
        let node = &self.nodes[id];
        match &node.kind {
            ExprKind::Reference(reference) => Some(ReferenceUse {
                expr: self,
                reference,
                name: &self.text[reference.name.clone()],
                text: self.text_of(node),
                is_alone: self.root == Some(id),
                is_number: reference.is_number,
            }),
            _ => None,
        }
    }

    /// Gives each name a number, by which a [`eval::Scope`] can find its value without a search.
    pub(super) fn bind(&mut self, mut slot_of: impl FnMut(&[u8]) -> usize) {
        for node in &mut self.nodes {
            if let ExprKind::Reference(reference) = &mut node.kind {
                reference.slot = slot_of(&self.text[reference.name.clone()]);
            }
        }
        for part in &mut self.parts {
            if let Some(ExprKind::Reference(reference)) = part.value.map(|id| &self.nodes[id].kind)
            {
                let is_bare = reference.steps.is_none() && reference.format.is_none();
                part.slot = is_bare.then_some(reference.slot);
            }
        }
    }

    fn links(&self, first: Option<NodeId>) -> impl Iterator<Item = &ExprNode> {
        let node = |id: Option<NodeId>| id.map(|id| &self.nodes[id]);
        std::iter::successors(node(first), move |link| node(link.next))
    }

    fn text_of(&self, node: &ExprNode) -> &[u8] {
        &self.text[node.span.clone()]
    }

    /// The name of a reference and its steps before `step`, as written.
    fn path_before(&self, reference: &Reference, step: &ExprNode) -> &[u8] {
        let path = self.text[reference.name.start..step.span.start].trim_ascii_end();
        path.strip_suffix(b".").unwrap_or(path).trim_ascii_end()
    }
}

/// The length of the name that starts `bytes`; 0 if none does.
pub(super) fn name_length(bytes: &[u8]) -> usize {
    if bytes.first().is_some_and(u8::is_ascii_digit) {
        return 0;
    }
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    bytes.iter().take_while(is_part).count()
}
