//! Cuts a query into tokens.

use memchr::memchr;

use crate::base::diag::Fault;
use crate::base::text::{is_white_space, trim_start, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    Minus,
    And,
    Or,
    Not,
    Word,
    End,
}

const KEYWORDS: [(&[u8], Token); 3] = [
    (b"and", Token::And),
    (b"or", Token::Or),
    (b"not", Token::Not),
];

/// The first token at or after `from`, and its place.
pub(super) fn next_token(query: &[u8], from: usize) -> Result<(Token, Span), Fault> {
    let rest = trim_start(&query[from..]);
    let start = query.len() - rest.len();
    let (token, length) = match rest {
        [] => (Token::End, 0),
        [b'(', ..] => (Token::Open, 1),
        [b')', ..] => (Token::Close, 1),
        [b'-', ..] => (Token::Minus, 1),
        [b'&', b'&', ..] => (Token::And, 2),
        [b'&', ..] => (Token::And, 1),
        [b'|', b'|', ..] => (Token::Or, 2),
        [b'|', ..] => (Token::Or, 1),
        _ => match keyword(rest) {
            Some(found) => found,
            None => (Token::Word, word_end(query, start)? - start),
        },
    };
    Ok((token, start..start + length))
}

/// The keyword that `text` starts with, and its length.
pub(super) fn keyword(text: &[u8]) -> Option<(Token, usize)> {
    let goes_on = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    KEYWORDS.iter().find_map(|&(word, token)| {
        let rest = text.strip_prefix(word)?;
        (!rest.first().is_some_and(goes_on)).then_some((token, word.len()))
    })
}

/// Whether `word` is `AND`, `OR` or `NOT`. These are ordinary words, but are likely meant as
/// keywords.
pub(super) fn is_capital_keyword(word: &[u8]) -> bool {
    matches!(word, b"AND" | b"OR" | b"NOT")
}

pub(super) fn is_quote(byte: u8) -> bool {
    byte == b'\'' || byte == b'"'
}

/// Whether `byte` ends a word when it stands outside quotes.
pub(super) fn ends_word(byte: u8) -> bool {
    is_white_space(byte) || matches!(byte, b'(' | b')' | b'|' | b'&')
}

pub(super) fn is_operator_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_.+@-".contains(&byte)
}

fn word_end(query: &[u8], mut at: usize) -> Result<usize, Fault> {
    while let Some(&byte) = query.get(at).filter(|&&byte| !ends_word(byte)) {
        if is_quote(byte) {
            let unclosed = || {
                Fault::at(at, "this quote is never closed")
                    .hint("there are no escapes; put a ' inside \"...\", and a \" inside '...'")
            };
            at += 1 + memchr(byte, &query[at + 1..]).ok_or_else(unclosed)?;
        }
        at += 1;
    }
    Ok(at)
}

/// A byte of a word, once its quotes are removed.
#[derive(Clone, Copy)]
pub(super) struct WordByte {
    pub byte: u8,
    /// Its offset in the query.
    pub at: usize,
    pub is_quoted: bool,
}

/// The bytes of the `word` in `query`, without the quotes that enclose parts of it.
pub(super) fn word_bytes(query: &[u8], word: Span) -> impl Iterator<Item = WordByte> + Clone + '_ {
    let mut open_quote = None;
    word.filter_map(move |at| {
        let byte = query[at];
        match open_quote {
            None if is_quote(byte) => open_quote = Some(byte),
            Some(quote) if byte == quote => open_quote = None,
            _ => {
                return Some(WordByte {
                    byte,
                    at,
                    is_quoted: open_quote.is_some(),
                })
            }
        }
        None
    })
}
