//! Compares the scanner with serde_json.

use fastrand::Rng;

use super::*;

const SCALARS: &[&str] = &[
    "null", "true", "false", "0", "-0", "12", "-3.50", "1e5", "2E-2",
];
const PIECES: &[&str] = &[
    "a",
    "long and plain",
    "!#",
    "\u{7f}",
    "\u{e9}",
    "\u{1f600}",
    "\\n",
    "\\\"",
    "\\\\",
    "\\/",
    "\\b\\f\\r\\t",
    "\\u00e9",
    "\\ud83d\\uDE00",
    "{[,:]}",
];
const NOISE: &[u8] = b"\"\\{}[],: \n\t\x00\x0c\x1f0-+.eEudn\x80\xa2\xc3\xdc\xed\xff";

fn random_string(rng: &mut Rng) -> String {
    let pieces = (0..rng.usize(..4)).map(|_| PIECES[rng.usize(..PIECES.len())]);
    format!("\"{}\"", pieces.collect::<String>())
}

fn random_value(rng: &mut Rng, depth: usize) -> String {
    let space = ["", "", " ", "\r\n\t"][rng.usize(..4)];
    let choice = rng.usize(..if depth == 0 { 2 } else { 5 });
    let mut parts = |key: fn(&mut Rng) -> String| {
        let parts = (0..rng.usize(..4)).map(|_| key(rng) + &random_value(rng, depth - 1));
        parts.collect::<Vec<_>>().join(",") + space
    };
    let value = match choice {
        0 => SCALARS[rng.usize(..SCALARS.len())].to_owned(),
        1 => random_string(rng),
        2 => format!("[{}]", parts(|_| String::new())),
        _ => format!("{{{}}}", parts(|rng| random_string(rng) + " :")),
    };
    format!("{space}{value}{space}")
}

fn to_serde(value: JsonValue) -> serde_json::Value {
    let string =
        |value: JsonValue| String::from_utf8(value.text(&mut Vec::new()).to_vec()).unwrap();
    let member = |(key, value)| (string(key), to_serde(value));
    match value.kind {
        JsonKind::String => string(value).into(),
        JsonKind::Array => value.elements().map(to_serde).collect(),
        JsonKind::Object => value.members().map(member).collect(),
        _ => serde_json::from_slice(value.raw).unwrap(),
    }
}

#[test]
fn verdicts_and_values_are_those_of_serde_json() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..30_000 {
        let mut text = random_value(&mut rng, 3).into_bytes();
        for _ in 0..rng.usize(..3) {
            let at = rng.usize(..=text.len());
            let end = text.len().min(at + rng.usize(..2));
            text.splice(at..end, rng.bool().then(|| NOISE[rng.usize(..NOISE.len())]));
        }
        let theirs = serde_json::from_slice::<serde_json::Value>(&text);
        // We keep numbers as text, so none is too large.
        if matches!(&theirs, Err(error) if error.to_string().contains("out of range")) {
            continue;
        }
        let ours = JsonValue::parse(&text, 128).map(to_serde);
        assert_eq!(ours.ok(), theirs.ok(), "{}", text.escape_ascii());
    }
}

#[test]
fn every_beginning_of_a_valid_text_is_unfinished() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..500 {
        let text = format!("[{}]", random_value(&mut rng, 3));
        for length in 0..text.len() {
            let error = JsonValue::parse(&text.as_bytes()[..length], 128).unwrap_err();
            assert!(error.is_unfinished(), "{length} bytes of {text}");
        }
    }
}

#[test]
fn compacting_removes_only_the_white_space_outside_strings() {
    let mut out = Vec::new();
    push_compact(&mut out, b"{ \"a \\\" b\" :\r\n\t[1.50 , \"\\\\\" ] }");
    assert_eq!(out, br#"{"a \" b":[1.50,"\\"]}"#);
}

#[test]
fn nesting_is_refused_just_past_the_limit() {
    let nested = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
    assert!(JsonValue::parse(nested(1024).as_bytes(), 1024).is_ok());
    let error = JsonValue::parse(nested(1025).as_bytes(), 1024).unwrap_err();
    assert_eq!((error.offset, error.is_unfinished()), (1024, false));
}

#[test]
fn the_short_cut_takes_what_the_scanner_would() {
    let mut rng = Rng::with_seed(6);
    let parts = [
        "0",
        "7",
        "123456789",
        ",",
        ",",
        "}",
        "[",
        "]",
        "\"a\"",
        "[\"a\"",
        ", \"b\"",
        "\"",
        " ",
        "\n",
        ".5",
        "e",
        "-",
        "\\",
        "\u{e9}",
        "/",
        ":",
    ];
    for _ in 0..50_000 {
        let text = (0..rng.usize(..6)).map(|_| parts[rng.usize(..parts.len())]);
        let text = text.collect::<String>() + &"}".repeat(rng.usize(..12));
        let mut quick = JsonScanner::new(text.as_bytes(), 1);
        let mut plain = quick.clone();
        let expected = plain.value().map(|it| (it.kind, it.span(), plain.offset()));
        let value = quick.value_span().map(|it| it.within(text.as_bytes()));
        assert_eq!(
            value.map(|it| (it.kind, it.span(), quick.offset())),
            expected,
            "{text}"
        );
    }
}
