//! The shortcut against its plain twin: parsing, substituting and printing.

use bstr::{BString, ByteSlice};
use fastrand::Rng;

use super::{Shortcut, MOST_BINDINGS, ROOM};
use crate::rsl::{parse, Document, Printer, Rules, Substituter};

fn rules(is_strict: bool, max_expansion: u64) -> Rules {
    let predefined = [("D", "given"), ("Q", "a\"b")];
    Rules {
        predefined: predefined
            .map(|(name, value)| (name.into(), value.into()))
            .into(),
        is_strict,
        max_expansion,
    }
}

/// The result, unless there is any message.
fn general_way(source: &[u8], rules: &Rules) -> Option<BString> {
    let (mut document, mut out) = (Document::default(), Vec::new());
    parse(source, &mut document).ok()?;
    Substituter::new(rules).substitute(&mut document).ok()?;
    Printer::new(&document, &mut out).compact(document.root()?);
    document.doubt.is_none().then(|| out.into())
}

/// Asserts that the shortcut is right if it answers, and tells whether it does.
fn is_taken(shortcut: &mut Shortcut, source: &[u8]) -> bool {
    let expected = general_way(source, shortcut.rules);
    let answer = shortcut.rewrite(source).map(BString::from);
    assert!(
        answer.is_none() || answer == expected,
        "{}",
        source.as_bstr()
    );
    answer.is_some()
}

fn any(rng: &mut Rng, choices: &str) -> String {
    let choices: Vec<&str> = choices.split(',').collect();
    choices[rng.usize(..choices.len())].to_owned()
}

fn several(rng: &mut Rng, item: impl Fn(&mut Rng) -> String) -> String {
    let items = (0..rng.usize(1..4)).map(|_| item(rng) + &any(rng, ",, ,\t "));
    items.collect()
}

fn string(rng: &mut Rng) -> String {
    let parts = "a,/a/path/that/is/longer/than/a/block,\"x (y)\",$(A),$(B),$(D),$(A)#b,\"\" # $(B)";
    any(rng, parts) + &any(rng, ",,$(A),$(B)/x,$(B)\"é\"")
}

fn request(rng: &mut Rng, depth: usize) -> String {
    let pair = |rng: &mut Rng| format!("({} {})", any(rng, "A,B,\"A\",$(B)"), string(rng));
    let clause = |rng: &mut Rng| match rng.u8(..5) {
        0 if depth > 0 => format!("({})", request(rng, depth - 1)),
        1 | 2 => {
            let start = any(
                rng,
                "rsl_substitution=, RSLsubstitution = ,rsl_substitution>=",
            );
            format!("({start}{})", several(rng, pair))
        }
        3 => format!("(a{}{})", any(rng, "=,!=,<, <= ,>"), several(rng, string)),
        _ => format!("(B_2=({}(){}))", string(rng), several(rng, pair)),
    };
    any(rng, "&,|,& ") + &several(rng, clause)
}

#[test]
fn it_agrees_with_the_general_way_on_good_and_damaged_sources() {
    const DAMAGE: &[u8] = b"\0 ()&|+=<>!\"'^#$*\\Q\xa0";
    let mut rng = Rng::with_seed(7);
    for rules in [
        rules(false, 1 << 20),
        rules(true, 1 << 20),
        rules(false, 40),
    ] {
        let mut shortcut = Shortcut::new(&rules);
        let mut taken = 0;
        for _ in 0..1_500 {
            let mut source = request(&mut rng, 2).into_bytes();
            taken += usize::from(is_taken(&mut shortcut, &source));
            for _ in 0..2 {
                let at = rng.usize(..source.len());
                let new = rng.bool().then(|| DAMAGE[rng.usize(..DAMAGE.len())]);
                source.splice(at..at + rng.usize(..2), new);
                is_taken(&mut shortcut, &source);
            }
            is_taken(&mut shortcut, &source[..rng.usize(..source.len())]);
        }
        assert!(taken > 20, "{taken}");
    }
}

#[test]
fn it_agrees_with_the_general_way_at_the_edges_of_its_limits() {
    let rules = rules(false, 1 << 20);
    let mut shortcut = Shortcut::new(&rules);
    let mut agrees = |source: String| is_taken(&mut shortcut, source.as_bytes());
    for depth in 95..103 {
        let close = ")".repeat(depth);
        for inner in ["", "x", "$(D)", "(A b)", "(A $(D))"] {
            agrees(format!("&(a={}{inner}{close})", "(".repeat(depth)));
            agrees(format!(
                "{}(rsl_substitution={inner}){close}",
                "(&".repeat(depth)
            ));
        }
    }
    for length in ROOM - 60..ROOM + 2 {
        agrees(format!("&(a={})", "x".repeat(length)));
        agrees(format!("&(a={}$(D))", "x ".repeat(length / 4)));
        agrees(format!(
            "(rsl_substitution=(A {}))(a=$(A))",
            "x".repeat(length / 2)
        ));
    }
    let definitions = |count| format!("&(rsl_substitution={})", "(A $(A)x)".repeat(count));
    assert!(agrees(definitions(MOST_BINDINGS)));
    assert!(!agrees(definitions(MOST_BINDINGS + 1)));
}
