//! Expressions: grouping, arithmetic and numbers that read back.

use fastrand::Rng;

use super::{jumble, pdi};

/// The operators, from those that bind loosest to those that bind tightest.
const LEVELS: [&str; 6] = ["|", "&", "=", "<>", "+-", "*/%"];

fn operators() -> impl Iterator<Item = (char, usize)> + Clone {
    let levels = LEVELS.iter().enumerate();
    levels.flat_map(|(level, operators)| operators.chars().map(move |operator| (operator, level)))
}

fn apply(left: Option<i64>, operator: char, right: Option<i64>) -> Option<i64> {
    let (left, right) = (i128::from(left?), i128::from(right?));
    let result = match operator {
        '|' => (left != 0 || right != 0).into(),
        '&' => (left != 0 && right != 0).into(),
        '=' => (left == right).into(),
        '<' => (left < right).into(),
        '>' => (left > right).into(),
        '+' => left + right,
        '-' => left - right,
        '*' => left * right,
        '/' => left.checked_div(right)?,
        _ => left.checked_rem(right)?,
    };
    result.try_into().ok()
}

#[test]
fn every_pair_of_operators_groups_as_specified() {
    let values = [-3, 0, 1, 2, 7];
    let triples = (0..125).map(|n| [n / 25, n / 5 % 5, n % 5].map(|digit| values[digit]));
    let (mut input, mut expected) = (String::new(), String::new());
    for (first, first_level) in operators() {
        for (second, second_level) in operators() {
            for [a, b, c] in triples.clone() {
                let result = match first_level >= second_level {
                    true => apply(apply(Some(a), first, Some(b)), second, Some(c)),
                    false => apply(Some(a), first, apply(Some(b), second, Some(c))),
                };
                if let Some(result) = result {
                    input += &format!("{a}{first}{b}{second}{c}\n");
                    expected += &format!("{result}\n");
                }
            }
        }
    }
    assert!(pdi(&[], input).text() == expected);
}

/// An operation with only the brackets that it needs at `level`, and its value.
fn random_operation(rng: &mut Rng, depth: usize, level: usize) -> (String, Option<i64>) {
    if depth == 0 || rng.u8(..5) == 0 {
        let value = rng.i64(..) >> [0, 31, 56, 60, 60, 60][rng.usize(..6)];
        return (value.to_string(), Some(value));
    }
    let (operator, own) = operators().nth(rng.usize(..10)).unwrap();
    let (left_text, left) = random_operation(rng, depth - 1, own);
    let (right_text, right) = random_operation(rng, depth - 1, own + 1);
    let blank = if rng.bool() { " " } else { "" };
    let text = format!("{left_text}{blank}{operator}{blank}{right_text}");
    let text = if own < level {
        format!("({text})")
    } else {
        text
    };
    (text, apply(left, operator, right))
}

#[test]
fn an_operation_has_its_exact_value_or_fails() {
    let mut rng = Rng::with_seed(61);
    for _ in 0..3000 {
        let (text, value) = random_operation(&mut rng, 4, 0);
        let outcome = pdi(&["--", &text], "");
        let expected = value.map_or((2, String::new()), |value| (0, format!("{value}\n")));
        assert_eq!(
            (outcome.status, outcome.stdout.to_string()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn every_way_to_print_a_float_reads_back_exactly() {
    let mut rng = Rng::with_seed(62);
    let floats = std::iter::repeat_with(|| f64::from_bits(rng.u64(..)));
    let floats: Vec<f64> = floats.filter(|f| f.is_finite()).take(2000).collect();
    let input: String = floats
        .iter()
        .map(|f| format!("{{\"v\":{f:e}}}\n"))
        .collect();
    for arguments in [&["-l", "$v"][..], &["-l", "${v:}"], &["-l", "--json", "$v"]] {
        let output = pdi(arguments, &input).text();
        let read: Vec<f64> = output.lines().map(|line| line.parse().unwrap()).collect();
        assert!(read == floats, "{arguments:?}");
    }
}

#[test]
fn any_text_gives_a_result_or_a_message() {
    const PIECES: &[&str] = &[
        "$", "$a", "${", "${a", "${s", "$(", "}", "(", ")", "[", "]", "[0]", ".", ".k", ":", "\\",
        " ", "0", "1", "9", "0x", "e", "f", "-", "+", "/", "%", "<", "^", "#", "\u{e9}", "$l",
        "$m",
    ];
    let values = [
        "-Da=2.5",
        "-Ds=\u{e9}t\u{e9}",
        "-Dl=[1,null]",
        "-Dm={k: [1e999]}",
    ];
    let mut rng = Rng::with_seed(63);
    for _ in 0..3000 {
        let text = jumble(&mut rng, PIECES, 7);
        let mode = ["-j1", "--json", "-q"][rng.usize(..3)];
        let outcome = pdi(&[&values[..], &[mode, "--", &text]].concat(), "");
        assert_eq!(outcome.status == 2, !outcome.stderr.is_empty(), "{text}");
    }
}
