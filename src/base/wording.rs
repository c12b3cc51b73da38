//! Pieces of messages: quoting input, naming a byte, and suggesting a spelling.

use bstr::ByteSlice;
use strsim::osa_distance;

const LONGEST_QUOTE: usize = 60;
/// For text that has to be UTF-8, and is not.
pub(crate) const LATIN_1_HINT: &str =
    "if this is Latin-1, convert it with iconv -f LATIN1 -t UTF-8";

/// Appends one character, or one sequence that is not UTF-8, in a form that cannot drive a
/// terminal.
fn push_escaped(shown: &mut String, bytes: &[u8], character: char) {
    match character {
        '\t' => shown.push_str("\\t"),
        '\n' => shown.push_str("\\n"),
        '\r' => shown.push_str("\\r"),
        _ if character.is_ascii_control() || !bytes.is_utf8() => {
            shown.extend(bytes.iter().map(|byte| format!("\\x{byte:02x}")));
        }
        // More controls, and characters that are invisible or reverse the direction of the text.
        '\u{80}'..='\u{9f}'
        | '\u{200b}'..='\u{200f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{2060}'..='\u{2069}'
        | '\u{feff}' => shown.extend(character.escape_unicode()),
        _ => shown.push(character),
    }
}

/// `bytes` as text, with control bytes and broken UTF-8 escaped.
pub(crate) fn escape(bytes: &[u8]) -> String {
    let mut shown = String::with_capacity(bytes.len());
    for (start, end, character) in bytes.char_indices() {
        push_escaped(&mut shown, &bytes[start..end], character);
    }
    shown
}

/// `text` escaped, in single quotes, and cut short if it is long.
pub(crate) fn quote(text: impl AsRef<[u8]>) -> String {
    let bytes = text.as_ref();
    match bytes.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, ..)) => format!("'{}...'", escape(&bytes[..cut])),
        None => format!("'{}'", escape(bytes)),
    }
}

/// A character that word processors and web pages put in the place of an ASCII one.
pub(crate) struct Lookalike {
    pub name: &'static str,
    pub cure: &'static str,
}

/// The lookalike that `bytes` starts with, if any, in UTF-8 or in Windows-1252.
pub(crate) fn lookalike(bytes: &[u8]) -> Option<Lookalike> {
    let character = match bstr::decode_utf8(bytes) {
        (Some(character), _) => character,
        (None, _) => match bytes.first()? {
            0xa0 => '\u{a0}',
            0x91 | 0x92 => '\u{2019}',
            0x93 | 0x94 => '\u{201d}',
            0x96 => '\u{2013}',
            0x97 => '\u{2014}',
            _ => return None,
        },
    };
    let (name, cure) = match character {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", "write a plain space"),
        '\u{2000}'..='\u{200a}' | '\u{3000}' => ("a typographic space", "write a plain space"),
        '\u{2010}' | '\u{2011}' => ("a typographic hyphen", "write a plain -"),
        '\u{2012}' | '\u{2013}' => ("an en dash", "write a plain -"),
        '\u{2014}' => ("an em dash", "write a plain -"),
        '\u{2212}' => ("a minus sign", "write a plain -"),
        '\u{2018}' | '\u{2019}' => ("a curly quote", "write a straight '"),
        '\u{201c}'..='\u{201e}' => ("a curly quote", "write a straight \""),
        '\u{ad}' => ("a soft hyphen", "delete it"),
        '\u{200b}'..='\u{200d}' | '\u{2060}' => ("a zero-width character", "delete it"),
        '\u{feff}' => ("a byte-order mark", "delete it; were two files joined?"),
        _ => return None,
    };
    Some(Lookalike { name, cure })
}

/// Names the first character of `bytes` for a message: `'x'`, `a blank`, `an en dash`.
pub(crate) fn describe(bytes: &[u8]) -> String {
    if let Some(lookalike) = lookalike(bytes) {
        return lookalike.name.to_owned();
    }
    match bstr::decode_utf8(bytes) {
        (None, 0) => "the end of the text".to_owned(),
        (None, _) => format!("byte 0x{:02x} (not UTF-8)", bytes[0]),
        (Some(' ' | '\t'), _) => "a blank".to_owned(),
        (Some('\n' | '\r'), _) => "the end of the line".to_owned(),
        (Some('\0'), _) => "a NUL byte".to_owned(),
        (Some(_), length) => quote(&bytes[..length]),
    }
}

/// The candidate that `word` most likely misspells or abbreviates, if any is close. This is for
/// hints, so it is generous: it allows an edit for every three characters. An edit adds, drops or
/// changes a character, or swaps two neighbours.
pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    if word.len() > LONGEST_QUOTE {
        return None;
    }
    let word = word.to_ascii_lowercase();
    let allowed = (word.len() + 1) / 3;
    let scored = candidates.into_iter().filter_map(|candidate| {
        let lower = candidate.to_ascii_lowercase();
        let abbreviates = word.len() >= 3 && lower.starts_with(&word);
        if !abbreviates && lower.len().abs_diff(word.len()) > allowed {
            return None;
        }
        let distance = osa_distance(&word, &lower);
        (abbreviates || distance <= allowed).then_some((distance, candidate))
    });
    let (_, best) = scored.min_by_key(|&(distance, _)| distance)?;
    Some(best)
}

/// The known name that `word` almost certainly misspells: one edit from a name of four or more
/// characters, or two from one of eight or more. This is stricter than [`nearest`], for deciding
/// whether to warn at all.
pub(crate) fn near_miss<'a>(
    word: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let length = word.chars().count();
    let scored = known.into_iter().filter_map(|name| {
        let allowed = (name.len() / 4).min(2);
        let is_in_reach = length.abs_diff(name.len()) <= allowed;
        let distance = is_in_reach.then(|| osa_distance(word, name))?;
        (distance <= allowed).then_some((distance, name))
    });
    let (distance, best) = scored.min_by_key(|&(distance, _)| distance)?;
    (distance > 0).then_some(best)
}

/// `a, b or c`.
pub(crate) fn either(words: &[&str]) -> String {
    match words {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// A hint that names the candidate [`nearest`] to `word`, if one is close.
pub(crate) fn did_you_mean<'a>(
    word: &[u8],
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let found = nearest(std::str::from_utf8(word).ok()?, candidates)?;
    Some(format!("did you mean {}?", quote(found)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_word_forgives_a_swap_or_an_abbreviation_but_not_another_word() {
        let known = ["float", "unique", "delimiter"];
        assert_eq!(nearest("flaot", known), Some("float"));
        assert_eq!(nearest("delim", known), Some("delimiter"));
        assert_eq!(nearest("bogus", known), None);
    }

    #[test]
    fn escaping_disarms_controls_and_keeps_other_text() {
        assert_eq!(escape(b"\x1b[2J\xff\xc3\xa9"), "\\x1b[2J\\xff\u{e9}");
    }
}
