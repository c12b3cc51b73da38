//! Things in a valid query that its author may not have meant.

use super::lex::{
    ends_word, is_capital_keyword, is_operator_byte, is_quote, letters, next_token, Token,
};
use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::base::wording::{escape, lookalike, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WarningKind {
    /// A keyword that looks like a part of a word, or a word that looks like a keyword.
    Keyword,
    /// An unwritten AND that binds more loosely in Flux.
    Grouping,
    /// A typographic dash, quote or space outside quotes.
    Pasted,
}

/// Plain data, so that the repeats of a kind cost nothing to drop.
pub(crate) struct Warning {
    pub kind: WarningKind,
    pub(super) span: Span,
}

impl Warning {
    /// What is doubtful about one token by itself.
    pub(super) fn about_token(query: &[u8], token: Token, span: Span) -> Option<Warning> {
        let text = &query[span.clone()];
        let is_doubtful_keyword = match token {
            Token::Word => is_capital_keyword(text),
            Token::And | Token::Or | Token::Not if text[0].is_ascii_alphabetic() => {
                (query.get(span.end)).is_some_and(|&next| !ends_word(next) && !is_quote(next))
            }
            _ => false,
        };
        if is_doubtful_keyword {
            return Some(Warning {
                kind: WarningKind::Keyword,
                span,
            });
        }
        // These are the bytes that start a character of several.
        let mut bare =
            letters(query, span).filter(|letter| letter.byte >= 0xc0 && !letter.is_quoted);
        let at = bare
            .find(|letter| lookalike(&query[letter.at..]).is_some())?
            .at;
        Some(Warning {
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
            // The message names the character in its hint.
            WarningKind::Pasted => {
                return Fault::new(self.span, "this is taken as a part of a word")
            }
        };
        Fault::new(self.span, message).hint(hint)
    }
}

/// What the first word such as `cpus>=64` or `State=IDLE` would be with the colon that it lacks.
pub(crate) fn with_missing_colon(query: &[u8]) -> Option<Vec<u8>> {
    let after = |from| next_token(query, from).ok();
    let tokens = std::iter::successors(after(0), |(_, span)| after(span.end));
    let mut tokens = tokens.take_while(|&(token, _)| token != Token::End);
    tokens.find_map(|(_, span)| with_colon(&query[span]))
}

fn with_colon(word: &[u8]) -> Option<Vec<u8>> {
    let length = word.iter().position(|&byte| !is_operator_byte(byte))?;
    let (field, rest) = word.split_at(length);
    let (sign, operand) = match rest {
        _ if field.is_empty() || rest.contains(&b':') => return None,
        [b'<' | b'>', ..] => ("", rest),
        [b'!', b'=', value @ ..] => ("-", value),
        [b'=', b'=', value @ ..] | [b'=', value @ ..] => ("", value),
        _ => return None,
    };
    Some([sign.as_bytes(), field, b":", operand].concat())
}
