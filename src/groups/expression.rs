//! The grammar of a set expression. The hostlists in it are left to the hostlist scanner.

use crate::base::diag::Fault;
use crate::base::text::{is_blank, is_line_end, trim_end, trim_start, Span};
use crate::base::wording::describe;
use crate::hostlist::name::is_ordinary;
use crate::hostlist::parse::is_placeholder;
use crate::hostlist::set::Operator;

/// How deep parentheses may nest, and likewise groups.
pub(super) const NESTING_LIMIT: usize = 128;

/// What an operator applies to.
pub(super) enum Operand {
    Hosts(Span),
    /// Hosts with `*` or `?`.
    Pattern(Span),
    Group(GroupReference),
}

/// `@SOURCE:NAME` or `@NAME`.
pub(super) struct GroupReference {
    pub span: Span,
    pub source: Option<Span>,
    pub name: Span,
}

/// An operand or a `(` comes with the operator before it. Where none is written, that is a union.
pub(super) enum Token {
    Operand(Operator, Operand),
    Open(Operator),
    Close,
}

/// An expression whose operators and parentheses have been checked.
pub(crate) struct SetExpression<'a> {
    pub(super) text: &'a [u8],
    pub(super) tokens: Vec<Token>,
}

impl<'a> SetExpression<'a> {
    pub fn parse(text: &'a [u8]) -> Result<Self, Fault> {
        let mut parser = Parser {
            text,
            at: 0,
            open: Vec::new(),
            tokens: Vec::new(),
        };
        let content = trim_end(trim_start(text));
        if !content.is_empty() && !is_placeholder(content) {
            parser.expression()?;
        }
        let tokens = parser.tokens;
        Ok(SetExpression { text, tokens })
    }

    /// Whether group files have to be read for it.
    pub fn needs_groups(&self) -> bool {
        self.tokens.iter().any(|token| {
            matches!(
                token,
                Token::Operand(_, Operand::Pattern(_) | Operand::Group(_))
            )
        })
    }
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    /// Where the parentheses are that have yet to be closed.
    open: Vec<usize>,
    tokens: Vec<Token>,
}

impl Parser<'_> {
    fn expression(&mut self) -> Result<(), Fault> {
        let mut next = Some(Operator::Union);
        while let Some(operator) = next {
            self.operand(operator)?;
            next = self.operator()?;
        }
        match self.open.pop() {
            Some(at) => Err(Fault::at(at, "'(' is not closed")),
            None => Ok(()),
        }
    }

    /// Skips blanks and line ends, and returns the byte after them.
    fn peek(&mut self) -> Option<u8> {
        let rest = &self.text[self.at..];
        self.at += rest.iter().take_while(|&&byte| is_space(byte)).count();
        self.text.get(self.at).copied()
    }

    /// Reads an operand, and the parentheses that open before it.
    fn operand(&mut self, mut operator: Operator) -> Result<(), Fault> {
        while self.peek() == Some(b'(') {
            if self.open.len() == NESTING_LIMIT {
                let message = format!("parentheses nest more than {NESTING_LIMIT} deep");
                return Err(Fault::at(self.at, message));
            }
            self.open.push(self.at);
            self.tokens.push(Token::Open(operator));
            (operator, self.at) = (Operator::Union, self.at + 1);
        }
        let span = self.at..word_end(self.text, self.at);
        let word = &self.text[span.clone()];
        self.at = span.end;
        let operand = match word.first() {
            Some(b'@') => Operand::Group(reference(self.text, span)?),
            Some(byte) if byte.is_ascii_alphanumeric() || b"[*?".contains(byte) => {
                match word.iter().copied().any(is_wildcard) {
                    true => Operand::Pattern(span),
                    false => Operand::Hosts(span),
                }
            }
            _ => return Err(missing_operand(self.text, span.start)),
        };
        self.tokens.push(Token::Operand(operator, operand));
        Ok(())
    }

    /// Reads the parentheses that close after an operand, and the operator after them, if any.
    fn operator(&mut self) -> Result<Option<Operator>, Fault> {
        while self.peek() == Some(b')') {
            self.open
                .pop()
                .ok_or_else(|| Fault::at(self.at, "')' closes nothing"))?;
            self.tokens.push(Token::Close);
            self.at += 1;
        }
        let operator = match self.peek() {
            None => return Ok(None),
            Some(b',') => Operator::Union,
            Some(b'!') => Operator::Difference,
            Some(b'&') => Operator::Intersection,
            Some(b'^') => Operator::Xor,
            Some(_) if is_space(self.text[self.at - 1]) => return Ok(Some(Operator::Union)),
            Some(_) => {
                let found = describe(&self.text[self.at..]);
                let fault = Fault::at(self.at, format!("expected an operator, found {found}"));
                return Err(fault.hint(OPERATORS));
            }
        };
        self.at += 1;
        Ok(Some(operator))
    }
}

const OPERATORS: &str = "the operators are , (union) ! (difference) & (intersection) ^ (xor)";

fn is_space(byte: u8) -> bool {
    is_blank(byte) || is_line_end(byte)
}

pub(super) fn is_wildcard(byte: u8) -> bool {
    matches!(byte, b'*' | b'?')
}

/// Where the operand that starts at `start` ends. Nothing in brackets ends it.
pub(super) fn word_end(text: &[u8], start: usize) -> usize {
    let mut in_brackets = false;
    let length = text[start..].iter().position(|&byte| {
        in_brackets = byte == b'[' || (in_brackets && byte != b']');
        !in_brackets && (is_space(byte) || b",!&^()".contains(&byte))
    });
    length.map_or(text.len(), |length| start + length)
}

fn reference(text: &[u8], span: Span) -> Result<GroupReference, Fault> {
    let start = span.start + 1;
    let word = &text[start..span.end];
    let length = word.iter().take_while(|&&byte| is_ordinary(byte)).count();
    let source = (length > 0 && word.get(length) == Some(&b':')).then(|| start..start + length);
    let name = source.as_ref().map_or(start, |source| source.end + 1)..span.end;
    let wildcard = name.clone().find(|&at| is_wildcard(text[at]));
    match (&text[name.clone()], wildcard) {
        (b"", _) => Err(Fault::new(span, "the name of a group is missing")
            .hint("write @NAME or @SOURCE:NAME, or @* for all hosts")),
        (b"*", _) | (_, None) => Ok(GroupReference { span, source, name }),
        (_, Some(at)) => Err(Fault::at(at, "the name of a group cannot be a pattern")
            .hint("several groups can be named with brackets, as in @rack[1-4]")),
    }
}

fn missing_operand(text: &[u8], at: usize) -> Fault {
    let found = describe(&text[at..]);
    let hint = match text.get(at) {
        Some(b'-' | b'~' | b'\\') => "to leave hosts out, write A!B; all but B is @*!B",
        Some(b'$') => "the shell has not expanded this; check its quotes",
        Some(b'|' | b'+') => OPERATORS,
        _ => "each operator stands between two terms, as in @gpu!n1",
    };
    Fault::at(at, format!("expected hosts or a group, found {found}")).hint(hint)
}
