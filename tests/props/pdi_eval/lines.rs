//! `-l`: its short cuts and its threads change nothing.

use fastrand::Rng;

use super::{pdi, pick};

const KEYS: &[&str] = &["a", "b", "other", "\\u0061", "a_key_longer_than_one_window"];
const VALUES: &[&str] = &[
    "0",
    "7",
    "1234567",
    "123456789012345678",
    "9999999999999999999",
    "-3",
    "-0",
    "2.50",
    "1e2",
    "true",
    "null",
    "\"\"",
    "\"run\"",
    "\"\u{e9}, }\"",
    "\"a\\nb\"",
    "\"a string longer than one window\"",
    "[1,{\"a\":2}]",
];
const EXPRESSIONS: [&str; 3] = ["$a", "<${b}> and a long literal text $a", "${a:>3}$b"];

/// Lines that mostly have the same keys and blanks, as one program's do.
fn similar_lines(rng: &mut Rng) -> Vec<Vec<u8>> {
    let keys: Vec<&str> = (0..rng.usize(..5)).map(|_| pick(rng, KEYS)).collect();
    let blank = pick(rng, &["", "", " "]);
    let mut line = || {
        let member = |key| format!("\"{key}\":{blank}{}", pick(rng, VALUES));
        let members: Vec<String> = keys.iter().map(member).collect();
        let mut line = format!("{{{}}}", members.join(&format!("{blank},"))).into_bytes();
        if rng.u8(..6) == 0 {
            let at = rng.usize(..=line.len());
            let end = line.len().min(at + rng.usize(..2));
            line.splice(
                at..end,
                rng.bool().then(|| b"0b.\",}\0\xff"[rng.usize(..8)]),
            );
        }
        line
    };
    (0..4).map(|_| line()).collect()
}

#[test]
fn a_line_gives_the_same_after_others_as_alone() {
    let arguments = [&["-Da=A", "-Db=007", "-l"], &EXPRESSIONS[..]].concat();
    let mut rng = Rng::with_seed(64);
    for _ in 0..1200 {
        let lines = similar_lines(&mut rng);
        let (mut status, mut stdout) = (0, Vec::new());
        for line in &lines {
            let alone = pdi(&arguments, line);
            stdout.extend_from_slice(&alone.stdout);
            status = alone.status;
            if status != 0 {
                break;
            }
        }
        let input = lines.join(&b'\n');
        let together = pdi(&arguments, &input);
        let shown = input.escape_ascii();
        assert_eq!(
            (together.status, together.stdout),
            (status, stdout.into()),
            "{shown}"
        );
    }
}

#[test]
fn a_value_on_a_line_prints_as_the_same_value_given_once() {
    for value in VALUES {
        let line = format!("{{\"a\":{value},\"b\":1}}\n");
        let lines = pdi(&["-l", EXPRESSIONS[1]], line.repeat(2));
        let once = pdi(&["--values", "-", EXPRESSIONS[1]], &line);
        assert_eq!(lines.status, once.status, "{value}");
        assert_eq!(lines.stdout, once.stdout.repeat(2), "{value}");
    }
}

#[test]
fn threads_change_nothing_even_with_a_bad_line_in_the_middle() {
    let line = |n: i64| format!("{{\"n\":{},\"padding\":\"{n:050}\"}}\n", n - 15_000);
    let input: String = (0..20_000).map(line).collect();
    let [one, two] = ["-j1", "-j2"].map(|threads| pdi(&[threads, "-l", "9/$n"], &input));
    assert!(one == two);
    one.fails_with(&["stdin:15001:1", "division by zero"]);
}
