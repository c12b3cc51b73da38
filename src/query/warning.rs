//! Things in a valid query that its author may not have meant.

use super::lex::{ends_word, is_capital_keyword, is_quote, word_bytes, Token};
use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::base::wording::{escape, lookalike, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WarningKind {
    /// `not-ready`, which starts with the keyword `not`, or `OR`, which is no keyword.
    Keyword,
    /// An unwritten AND that binds more loosely in Flux, as in `a|b c`.
    Grouping,
    /// A typographic dash, quote or space outside quotes.
    Pasted,
}

/// A warning without its message, which is worked out only for the first of each kind.
pub(crate) struct QueryWarning {
    pub kind: WarningKind,
    pub(super) span: Span,
}

impl QueryWarning {
    /// The warning, if any, that one token draws by itself.
    pub(super) fn about_token(query: &[u8], token: Token, span: Span) -> Option<QueryWarning> {
        let text = &query[span.clone()];
        let is_doubtful_keyword = match token {
            Token::Word => is_capital_keyword(text),
            Token::And | Token::Or | Token::Not if text[0].is_ascii_alphabetic() => query
                .get(span.end)
                .is_some_and(|&next| !ends_word(next) && !is_quote(next)),
            _ => false,
        };
        if is_doubtful_keyword {
            return Some(QueryWarning {
                kind: WarningKind::Keyword,
                span,
            });
        }
        // In UTF-8, a character of several bytes starts with 0xc0 or above.
        let mut bare = word_bytes(query, span).filter(|it| it.byte >= 0xc0 && !it.is_quoted);
        let at = bare.find(|it| lookalike(&query[it.at..]).is_some())?.at;
        Some(QueryWarning {
            kind: WarningKind::Pasted,
            span: at..at + 1,
        })
    }

    pub fn explain(self, query: &[u8]) -> Fault {
        let text = &query[self.span.clone()];
        let (message, hint) = match self.kind {
            WarningKind::Keyword if is_capital_keyword(text) => {
                let (word, keyword) = (quote(text), escape(text).to_lowercase());
                (
                    format!("{word} is a term, since keywords are in lower case"),
                    format!("write {keyword}, or put the word in quotes"),
                )
            }
            WarningKind::Keyword => (
                format!("{} is a keyword here, not the start of a word", quote(text)),
                "put the whole word in quotes, or a blank after the keyword".to_owned(),
            ),
            WarningKind::Grouping => (
                "Flux would group this query differently".to_owned(),
                "write & before this, or add parentheses".to_owned(),
            ),
            // Placing the fault adds a hint that names the character.
            WarningKind::Pasted => {
                return Fault::new(self.span, "this is taken as a part of a word")
            }
        };
        Fault::new(self.span, message).hint(hint)
    }
}
