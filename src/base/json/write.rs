//! Writing JSON: strings, arrays and objects, and the compact and indented forms of a value.

use bstr::ByteSlice;

use crate::base::error::Result;
use crate::base::output::Writer;

use super::token::{is_space, space_end, string_end};

/// Appends `text` as a JSON string. Bytes that are not UTF-8 become U+FFFD.
pub(crate) fn push_string(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    if text.is_ascii() {
        push_escaped(out, text);
    } else {
        for chunk in ByteSlice::utf8_chunks(text) {
            push_escaped(out, chunk.valid().as_bytes());
            if !chunk.invalid().is_empty() {
                out.extend_from_slice("\u{fffd}".as_bytes());
            }
        }
    }
    out.push(b'"');
}

fn push_escaped(out: &mut Vec<u8>, mut text: &[u8]) {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    let needs_escape = |&byte: &u8| byte < b' ' || byte == b'"' || byte == b'\\';
    while let Some(at) = text.iter().position(needs_escape) {
        out.extend_from_slice(&text[..at]);
        out.push(b'\\');
        match text[at] {
            b'\n' => out.push(b'n'),
            b'\r' => out.push(b'r'),
            b'\t' => out.push(b't'),
            byte @ (b'"' | b'\\') => out.push(byte),
            byte => {
                out.extend_from_slice(b"u00");
                out.extend([byte >> 4, byte & 15].map(|digit| HEX[usize::from(digit)]));
            }
        }
        text = &text[at + 1..];
    }
    out.extend_from_slice(text);
}

/// Appends a JSON array.
pub(crate) fn push_array<T, E>(
    out: &mut Vec<u8>,
    items: impl IntoIterator<Item = T>,
    mut push_item: impl FnMut(&mut Vec<u8>, T) -> Result<(), E>,
) -> Result<(), E> {
    out.push(b'[');
    for (index, item) in items.into_iter().enumerate() {
        out.extend((index > 0).then_some(b','));
        push_item(out, item)?;
    }
    out.push(b']');
    Ok(())
}

/// Appends a JSON object. `push_value` is also given the key.
pub(crate) fn push_object<'k, T, E>(
    out: &mut Vec<u8>,
    members: impl IntoIterator<Item = (&'k [u8], T)>,
    mut push_value: impl FnMut(&mut Vec<u8>, &'k [u8], T) -> Result<(), E>,
) -> Result<(), E> {
    out.push(b'{');
    for (index, (key, value)) in members.into_iter().enumerate() {
        out.extend((index > 0).then_some(b','));
        push_string(out, key);
        out.push(b':');
        push_value(out, key, value)?;
    }
    out.push(b'}');
    Ok(())
}

/// The parts of `valid` JSON that lie between the white space outside its strings.
pub(crate) fn compact_parts(valid: &[u8]) -> impl Iterator<Item = &[u8]> {
    // JSON Lines are mostly compact already, which vector instructions tell at once.
    let is_compact = valid.iter().fold(u8::MAX, |least, &byte| least.min(byte)) > b' ';
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = space_end(valid, at);
        at = if is_compact { valid.len() } else { start };
        while let Some(&byte) = valid.get(at).filter(|&&byte| !is_space(byte)) {
            at = match byte {
                b'"' => string_end(valid, at).map_or(valid.len(), |(end, _)| end),
                _ => at + 1,
            };
        }
        (start < at).then(|| &valid[start..at])
    })
}

/// Appends `valid` JSON without the white space outside its strings.
pub(crate) fn push_compact(out: &mut Vec<u8>, valid: &[u8]) {
    compact_parts(valid).for_each(|part| out.extend_from_slice(part));
}

/// Writes one valid, `compact` JSON value, indented by two spaces a level. That can make it a
/// thousand times as long, so it is not held whole.
pub(crate) fn write_indented(writer: &mut Writer, compact: &[u8]) -> Result<()> {
    let break_line = |out: &mut Vec<u8>, depth: usize| {
        out.push(b'\n');
        out.resize(out.len() + 2 * depth, b' ');
    };
    let mut depth = 0;
    let mut bytes = compact.iter().copied().peekable();
    while let Some(byte) = bytes.next() {
        writer.spill()?;
        let out = writer.buffer();
        if matches!(byte, b']' | b'}') {
            depth -= 1;
            break_line(out, depth);
        }
        out.push(byte);
        match byte {
            b'"' => copy_rest_of_string(out, &mut bytes),
            b':' => out.push(b' '),
            b',' => break_line(out, depth),
            b'[' | b'{' => match bytes.next_if(|next| matches!(next, b']' | b'}')) {
                Some(close) => out.push(close),
                None => {
                    depth += 1;
                    break_line(out, depth);
                }
            },
            _ => {}
        }
    }
    Ok(())
}

fn copy_rest_of_string(out: &mut Vec<u8>, bytes: &mut impl Iterator<Item = u8>) {
    while let Some(byte) = bytes.next() {
        out.push(byte);
        match byte {
            b'"' => return,
            b'\\' => out.extend(bytes.next()),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_written_so_that_serde_json_reads_it_back() {
        let bytes: Vec<u8> = (0..=255).chain("\u{e9}".bytes()).collect();
        let mut out = Vec::new();
        push_string(&mut out, &bytes);
        let read: String = serde_json::from_slice(&out).unwrap();
        assert_eq!(read, String::from_utf8_lossy(&bytes));
    }

    #[test]
    fn indenting_agrees_with_serde_json() {
        let value = serde_json::json!({"a": [1, {}, [], "x\\\"[,:"], "b": {"c": null}});
        let mut out = Writer::memory();
        write_indented(&mut out, value.to_string().as_bytes()).unwrap();
        assert_eq!(*out.buffer(), serde_json::to_vec_pretty(&value).unwrap());
    }
}
