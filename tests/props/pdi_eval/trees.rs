//! Random YAML and random trees. A panic, ours or the YAML parser's, fails these.

use fastrand::Rng;

use super::{jumble, pdi, pick};

#[rustfmt::skip]
const YAML: &[&str] = &[
    "[", "]", "{", "}", ",", ", ", ":", ": ", "- ", "? ", "\n", "\n", "\n  ", "\r", " ", "\t", "a",
    "data", "#", "'", "\"", "\\", "\\u", "\\x4", "|", ">", "|+2", "!", "!!", "!a", "!<", ">,",
    "%41", "%c3", "&a ", "*a", "---", "...", "%TAG ! ", "%YAML 1.", "1", "\u{e9}", "\u{85}",
    "\u{2028}", "\u{feff}", "\u{fdd0}", "\u{ff01}", "\0",
];

#[test]
fn any_text_is_a_tree_or_gets_a_message() {
    let mut rng = Rng::with_seed(65);
    for _ in 0..6000 {
        let opening = pick(&mut rng, &["", "[", "a: {b: [", "a:\n  "]);
        let text = opening.to_owned() + &jumble(&mut rng, YAML, 10);
        let outcome = pdi(&["--check"], &text);
        let lines = outcome.stderr.lines();
        let mut messages = lines.filter(|line| line.starts_with("pdi-eval: "));
        let has_finding = messages.any(|line| !line.contains("warning: the tree is empty"));
        assert_eq!(outcome.status != 0, has_finding, "{text:?}");
    }
}

#[test]
fn marks_that_look_like_tags_survive_within_a_scalar() {
    let mut rng = Rng::with_seed(66);
    for _ in 0..500 {
        let text = jumble(&mut rng, &["!", "!<", ">", ",", "a", " ", "\u{e9}"], 12);
        let output = pdi(&["--resolve"], format!("plugins: {{exec: ['x{text}']}}"));
        output.prints(&format!("{{\"plugins\":{{\"exec\":[\"x{text}\"]}}}}\n"));
    }
}

#[rustfmt::skip]
const SIZES: &[&str] = &[
    "0", "1", "2", "2", "4", "8", "16", "-1", "$n", "$gone", "'$v[0]'", "''", "no", "[1, 2]", "{}",
    "0x7fffffffffffffff", "'${'",
];

fn random_datatype(rng: &mut Rng, depth: usize) -> String {
    let name = match depth {
        0 => pick(rng, &["char", "int", "double", "real", "byte", "t", "u"]),
        _ => pick(rng, &["array", "struct", "record", "tuple", "pointer"]),
    };
    let mut text = format!("{{type: {name}");
    for key in ["size", "subsize", "start", "buffersize", "disp", "kind"] {
        if rng.u8(..8)
            < if ["subsize", "start"].contains(&key) {
                1
            } else {
                7
            }
        {
            let sound_or_any = if rng.u8(..4) == 0 { SIZES } else { &SIZES[..7] };
            text += &format!(", {key}: {}", pick(rng, sound_or_any));
        }
    }
    if depth == 0 {
        return text + "}";
    }
    let [a, b] = [depth - 1, 0].map(|depth| random_datatype(rng, depth));
    text + &match name {
        "struct" => format!(", members: [a: {a}, b: {b}]}}"),
        "record" => format!(", members: {{a: {a}, b: {b}}}}}"),
        "tuple" => format!(", elements: [{a}, {b}]}}"),
        _ => format!(", subtype: {a}}}"),
    }
}

#[test]
fn a_tree_is_laid_out_unless_the_check_says_why_not() {
    const OBSTACLES: [&str; 5] = [
        "error:",
        "bad-size",
        "out-of-bounds",
        "not-integer",
        "undeclared",
    ];
    let folder = crate::support::Folder::new();
    let mut rng = Rng::with_seed(67);
    let mut decoded = 0;
    for _ in 0..600 {
        let [t, v] = [1, rng.usize(..3)].map(|depth| random_datatype(&mut rng, depth));
        let tree = format!("types: {{t: {t}, u: short}}\ndata: {{n: int, v: {v}}}");
        let path = folder.write("t.yml", &tree);
        let run = |mode: &[&str], stdin: &[u8]| {
            let common = ["-Dn=3", "-Dv=[1]", "-t", path.to_str().unwrap()];
            pdi(&[&common, mode].concat(), stdin)
        };
        let (check, layout) = (
            run(&["--check"], b""),
            run(&["--layout", "--json", "v"], b""),
        );
        if layout.status != 0 {
            let is_explained = OBSTACLES.iter().any(|code| check.stderr.contains(code));
            assert!(is_explained, "{tree}\n{}", layout.stderr);
            continue;
        }
        assert!(!check.stderr.contains("error:"), "{tree}");
        run(&["--layout", "v"], b"").text();
        let layout: serde_json::Value = serde_json::from_slice(&layout.stdout).unwrap();
        let size = layout["buffersize"].as_u64().unwrap();
        // A vast number of empty elements takes no bytes, but for ever to print.
        if size < 10_000 && !tree.contains("0x7") {
            let output = run(&["--decode", "v"], &vec![0x41; size as usize]).stdout;
            decoded += usize::from(serde_json::from_slice::<serde_json::Value>(&output).is_ok());
        }
    }
    assert!(decoded > 40, "{decoded}");
}
