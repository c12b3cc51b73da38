//! The grammar of a query.
//!
//! ```text
//! any = all { OR all }    all = one { [AND] one }    one = NOT one | "(" any ")" | [ "-" ] word
//! ```

use super::lex::{next_token, Token};
use super::syntax::QuerySyntax;
use super::term;
use super::tree::{Constraint, Form, NodeId};
use super::warning::{QueryWarning, WarningKind};
use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::base::wording::{quote, LATIN_1_HINT};

/// How deep parentheses and `not` may nest in a query.
pub(super) const NESTING_LIMIT: usize = 128;

/// Adds the nodes of `query` to `tree`, and gives their root.
pub(super) fn read(
    query: &[u8],
    syntax: &QuerySyntax,
    tree: &mut Constraint,
    warn: &mut dyn FnMut(QueryWarning),
) -> Result<NodeId, Fault> {
    if let Err(error) = std::str::from_utf8(query) {
        let fault = Fault::at(error.valid_up_to(), "the query is not UTF-8");
        return Err(fault.hint(LATIN_1_HINT));
    }
    if query.is_empty() {
        return Err(
            Fault::at(0, "the query is empty").hint("{} is the constraint that always holds")
        );
    }
    let mut parser = Parser {
        query,
        syntax,
        tree,
        warn,
        token: Token::End,
        span: 0..0,
        depth: 0,
    };
    parser.advance()?;
    let root = parser.any()?;
    match parser.token {
        Token::End => Ok(root),
        _ => Err(Fault::new(parser.span, "')' has no '('")),
    }
}

struct Parser<'a> {
    query: &'a [u8],
    syntax: &'a QuerySyntax,
    tree: &'a mut Constraint,
    warn: &'a mut dyn FnMut(QueryWarning),
    /// The next token, and its place.
    token: Token,
    span: Span,
    depth: usize,
}

impl Parser<'_> {
    fn advance(&mut self) -> Result<(), Fault> {
        (self.token, self.span) = next_token(self.query, self.span.end)?;
        if let Some(warning) = QueryWarning::about_token(self.query, self.token, self.span.clone())
        {
            (self.warn)(warning);
        }
        Ok(())
    }

    fn any(&mut self) -> Result<NodeId, Fault> {
        let mut left = self.all(false)?;
        while self.token == Token::Or {
            self.advance()?;
            let right = self.all(true)?;
            left = self.join(Form::Or, left, right);
        }
        Ok(left)
    }

    /// `follows_or` is for the warning about `a|b c`, which Flux reads as `(a|b) c`.
    fn all(&mut self, follows_or: bool) -> Result<NodeId, Fault> {
        let mut follows_not = self.token == Token::Not;
        let mut left = self.one()?;
        loop {
            match self.token {
                Token::Or | Token::Close | Token::End => return Ok(left),
                Token::And => self.advance()?,
                Token::Word | Token::Open if follows_or => self.warn_of_grouping(),
                Token::Minus | Token::Not if follows_not => self.warn_of_grouping(),
                _ => {}
            }
            follows_not = self.token == Token::Not;
            let right = self.one()?;
            match self.can_combine(left, right) {
                true => self.tree.append_children(left, right),
                false => left = self.join(Form::And, left, right),
            }
        }
    }

    fn one(&mut self) -> Result<NodeId, Fault> {
        let negated = match self.token {
            Token::Open => return self.parenthesised(),
            Token::Not => self.nested(Self::one)?,
            Token::Minus => {
                self.advance()?;
                if self.token == Token::Open {
                    let fault = Fault::new(self.span.clone(), "'-' negates one term, not a group");
                    return Err(fault.hint("write not (...)"));
                }
                self.term()?
            }
            _ => return self.term(),
        };
        Ok(self.tree.wrap(Form::Not, negated))
    }

    fn parenthesised(&mut self) -> Result<NodeId, Fault> {
        let open = self.span.clone();
        let inner = self.nested(Self::any)?;
        if self.token != Token::Close {
            return Err(Fault::new(open, "'(' is never closed"));
        }
        self.advance().map(|()| inner)
    }

    /// Takes a `(` or a `not`, and then what it governs.
    fn nested(&mut self, rule: fn(&mut Self) -> Result<NodeId, Fault>) -> Result<NodeId, Fault> {
        if self.depth == NESTING_LIMIT {
            let message = format!("parentheses and 'not' nest more than {NESTING_LIMIT} deep");
            return Err(Fault::new(self.span.clone(), message));
        }
        self.advance()?;
        self.depth += 1;
        let inner = rule(self);
        self.depth -= 1;
        inner
    }

    fn term(&mut self) -> Result<NodeId, Fault> {
        if self.token != Token::Word {
            return Err(self.missing_term());
        }
        let term = term::add(self.query, self.span.clone(), self.syntax, self.tree)?;
        self.advance().map(|()| term)
    }

    fn missing_term(&self) -> Fault {
        let (span, found) = (self.span.clone(), &self.query[self.span.clone()]);
        let Some(first) = found.first() else {
            return Fault::new(span, "expected a term, but the query ends");
        };
        let fault = Fault::new(span, format!("expected a term, not {}", quote(found)));
        match first {
            b'-' | b'a'..=b'z' => fault.hint("if it starts a word, put that word in quotes"),
            _ => fault,
        }
    }

    /// Joins two nodes by `form`. If `left` already has that form, `right` is appended to it.
    fn join(&mut self, form: Form, mut left: NodeId, right: NodeId) -> NodeId {
        if self.tree.node(left).form() != form {
            left = self.tree.wrap(form, left);
        }
        self.tree.append(left, right);
        left
    }

    /// Whether `left` and `right` are terms with the same `--combine` operator.
    fn can_combine(&self, left: NodeId, right: NodeId) -> bool {
        let (left, right) = (self.tree.node(left), self.tree.node(right));
        (left.form(), right.form()) == (Form::Term, Form::Term)
            && left.text() == right.text()
            && self.syntax.combined.contains(left.text())
    }

    fn warn_of_grouping(&mut self) {
        if self.syntax.is_for_flux {
            (self.warn)(QueryWarning {
                kind: WarningKind::Grouping,
                span: self.span.clone(),
            });
        }
    }
}
