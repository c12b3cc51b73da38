//! The short cut for simple documents against libyaml.

use fastrand::Rng;

use super::{compose, simple, Body, Node};

/// All that a node holds.
fn spelt(node: &Node) -> String {
    let body = match &node.body {
        Body::Scalar { text, is_plain } => format!("{text:?} {is_plain}"),
        Body::List(_) => "a list".into(),
        Body::Mapping(entries) => entries
            .iter()
            .map(|e| {
                format!(
                    "{:?} {}..{} {}",
                    e.key,
                    e.place.start,
                    e.place.end,
                    spelt(&e.value)
                )
            })
            .collect::<Vec<_>>()
            .join(", "),
    };
    format!("({}..{} {body})", node.place.start, node.place.end)
}

fn random_line(rng: &mut Rng) -> String {
    let indents = ["", "", "", "  ", "  ", "  ", "   "];
    let keys = [
        "a:", "a:", "b-1.x:", "7:", "a:", "", "# c", "a :", "-", "---", "k",
    ];
    let values = [
        "",
        "",
        "",
        " n[1-2]!n1,x",
        " '@a #'",
        " \"a: 'b'\"",
        " a  b",
        " null",
        " ''",
    ];
    let noise = [
        " ", " # c", "#", ":", ": ", "'", "\"", "\\", "!", "&", "*", "[", "|", "x", "\t",
    ];
    let mut line = [&indents[..], &keys, &values]
        .map(|parts| parts[rng.usize(..parts.len())])
        .concat();
    while rng.u8(..5) == 0 {
        line.insert_str(rng.usize(..=line.len()), noise[rng.usize(..noise.len())]);
    }
    line
}

#[test]
fn the_short_cut_gives_the_nodes_that_libyaml_gives() {
    let (mut rng, mut taken) = (Rng::with_seed(1), 0);
    for _ in 0..100_000 {
        let lines: Vec<String> = (0..rng.usize(1..6))
            .map(|_| random_line(&mut rng))
            .collect();
        let text = lines.join("\n") + ["", "\n"][rng.usize(..2)];
        if let Some(node) = simple::parse(text.as_bytes(), 0) {
            let expected = compose::parse(text.as_bytes(), 0).ok();
            assert_eq!(
                Some(spelt(&node)),
                expected.as_deref().map(spelt),
                "{text:?}"
            );
            taken += 1;
        }
    }
    assert!(taken > 3000, "{taken}");
}
