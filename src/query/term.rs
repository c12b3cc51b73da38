//! Turns a word of a query into a term: an operator and its values.

use super::lex::{is_operator_byte, is_quote, word_bytes, WordByte};
use super::syntax::{is_connective, QuerySyntax};
use super::tree::{Constraint, Form, NodeId};
use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::base::wording::{describe, quote};

/// Adds the term that is written at `word` in `query`.
pub(super) fn add(
    query: &[u8],
    word: Span,
    syntax: &QuerySyntax,
    tree: &mut Constraint,
) -> Result<NodeId, Fault> {
    let colon = word_bytes(query, word.clone()).find(|it| it.byte == b':');
    let operator = match colon {
        Some(colon) => written_operator(query, word.start..colon.at, syntax, tree)?,
        None => default_operator(query, word.clone(), syntax, tree)?,
    };
    let operand_start = colon.map_or(word.start, |colon| colon.at + 1);
    if operand_start == word.end && !query[word.clone()].iter().copied().any(is_quote) {
        let fault = Fault::new(word, "the term has no operand");
        return Err(fault.hint("put it directly after the ':', and write an empty one as ''"));
    }
    let is_split = syntax.split.contains(tree.stored(operator.clone()));
    let term = tree.add(Form::Term, operator, word.clone());
    let mut operand = word_bytes(query, word.clone()).skip_while(|it| it.at < operand_start);
    let mut has_more = true;
    while has_more {
        has_more = false;
        let value = operand.by_ref().take_while(|it| {
            has_more = is_split && it.byte == b',';
            !has_more
        });
        let value = add_value(value, word.end - 1, tree);
        tree.append(term, value);
        tree.check_size(word.start)?;
    }
    Ok(term)
}

/// Adds a value. An empty one has no bytes in the query, so messages about it point to
/// `fallback_offset`.
fn add_value(
    content: impl Iterator<Item = WordByte>,
    fallback_offset: usize,
    tree: &mut Constraint,
) -> NodeId {
    let mut source: Option<Span> = None;
    let bytes = content.map(|WordByte { byte, at, .. }| {
        source.get_or_insert(at..at).end = at + 1;
        byte
    });
    let text = tree.store(|texts| texts.extend(bytes));
    tree.add(
        Form::Value,
        text,
        source.unwrap_or(fallback_offset..fallback_offset),
    )
}

fn default_operator(
    query: &[u8],
    word: Span,
    syntax: &QuerySyntax,
    tree: &mut Constraint,
) -> Result<Span, Fault> {
    if syntax.default.is_empty() {
        let message = format!("{} has no operator", quote(&query[word.clone()]));
        return Err(Fault::new(word, message).hint("write OPERATOR:OPERAND, or give --default"));
    }
    Ok(tree.store(|texts| texts.extend_from_slice(&syntax.default)))
}

fn written_operator(
    query: &[u8],
    written: Span,
    syntax: &QuerySyntax,
    tree: &mut Constraint,
) -> Result<Span, Fault> {
    const HINT: &str =
        "the first ':' ends the operator, even in quotes; write the name a:b as name:a:b";
    let content = word_bytes(query, written.clone());
    let is_wrong = |it: &WordByte| !is_operator_byte(it.byte);
    if let Some(WordByte { byte, at, .. }) = content.clone().find(is_wrong) {
        let message = format!("an operator cannot hold {}", describe(&query[at..]));
        let hint = match (byte, at == written.start) {
            (b'!', true) => "to negate a term, put - before it, as in -state:idle",
            (b'/', false) => "reach such a field by another name, as in --alias cpt=CPUs/Task",
            _ => HINT,
        };
        return Err(Fault::at(at, message).hint(hint));
    }
    let stored = tree.store(|texts| texts.extend(content.map(|it| it.byte)));
    match tree.stored(stored.clone()) {
        [] => Err(Fault::at(written.end, "expected an operator before ':'").hint(HINT)),
        name if is_connective(name) => {
            let message = format!("{} cannot be the operator of a term", quote(name));
            Err(Fault::new(written, message))
        }
        name => Ok(match syntax.aliases.get(name) {
            Some(alias) => tree.store(|texts| texts.extend_from_slice(alias)),
            None => stored,
        }),
    }
}
