//! Properties of `cq`.

use std::io::Read;

use fastrand::Rng;
use hpc_filters::Tool;
use serde_json::{json, Value};

use crate::support::{in_process, project_path, Outcome};

fn cq(arguments: &[&str], input: &str) -> Outcome {
    in_process(Tool::CQ, arguments, input.as_bytes())
}

fn pick<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    words[rng.usize(..words.len())]
}

/// Words that each need another kind of quoting.
const WORDS: &[&str] = &[
    "a", "b", "and", "not-x", "-v", "a b", "it's", "'\"", "a:", "", "(x)", "OR",
];
const PROPERTIES: &[&str] = &["gpu", "ssd", "or", "a b"];

fn random_constraint(rng: &mut Rng, depth: usize) -> Value {
    let operator = match depth == 0 || rng.u8(..4) == 0 {
        true => pick(rng, &["name", "x", "properties"]),
        false => pick(rng, &["and", "or", "not"]),
    };
    let elements = (0..rng.usize(1..4)).map(|_| match operator {
        "name" | "x" => json!(pick(rng, WORDS)),
        "properties" => json!(format!(
            "{}{}",
            pick(rng, &["", "^"]),
            pick(rng, PROPERTIES)
        )),
        _ => random_constraint(rng, depth - 1),
    });
    json!({operator: elements.collect::<Value>()})
}

fn random_record(rng: &mut Rng) -> Value {
    let properties: Vec<_> = PROPERTIES.iter().filter(|_| rng.bool()).collect();
    json!({"name": pick(rng, WORDS), "x": pick(rng, WORDS), "properties": properties})
}

/// The meaning of a random constraint, said plainly.
fn holds(constraint: &Value, record: &Value) -> bool {
    let (operator, elements) = constraint.as_object().unwrap().iter().next().unwrap();
    let mut elements = elements.as_array().unwrap().iter();
    let has = |name: &str| {
        record["properties"]
            .as_array()
            .unwrap()
            .contains(&json!(name))
    };
    match operator.as_str() {
        "and" => elements.all(|part| holds(part, record)),
        "or" => elements.any(|part| holds(part, record)),
        "not" => !elements.all(|part| holds(part, record)),
        "properties" => elements.map(|name| name.as_str().unwrap()).all(|name| {
            name.strip_prefix('^')
                .map_or_else(|| has(name), |rest| !has(rest))
        }),
        field => elements.any(|value| *value == record[field]),
    }
}

#[test]
fn decompiling_then_compiling_keeps_the_truth_on_random_records() {
    let mut rng = Rng::with_seed(35);
    let records: Vec<Value> = (0..40).map(|_| random_record(&mut rng)).collect();
    let input = json!(records).to_string();
    for _ in 0..400 {
        let constraint = random_constraint(&mut rng, 3);
        let satisfying = records.iter().filter(|record| holds(&constraint, record));
        let expected: String = satisfying.map(|record| format!("{record}\n")).collect();
        let syntax = pick(
            &mut rng,
            &[
                "--default=name",
                "--default=",
                "--preset=requires",
                "--split=x",
            ],
        );
        let query = cq(&[syntax, "--decompile"], &constraint.to_string()).text();
        let compiled = cq(&[syntax], &query).text();
        for form in [constraint.to_string(), query, compiled] {
            assert_eq!(
                cq(&[syntax, "-m", &form], &input).stdout,
                expected,
                "{form}"
            );
        }
    }
}

#[test]
fn every_pair_of_operators_groups_by_precedence_and_then_from_the_left() {
    const ANDS: [&str; 4] = [" ", "&", "&&", " and "];
    const ORS: [&str; 3] = ["|", "||", " or "];
    let compiled = |query: &str| cq(&[], query).text();
    for first in ANDS.iter().chain(&ORS) {
        for second in ANDS.iter().chain(&ORS) {
            for signs in 0..27 {
                let term = |name: &str, place: usize| {
                    format!("{}{name}", ["", "-", "not "][signs / place % 3])
                };
                let (a, b, c) = (term("a", 1), term("b", 3), term("c", 9));
                let grouped = match ORS.contains(first) && ANDS.contains(second) {
                    true => format!("({a}){first}(({b}){second}({c}))"),
                    false => format!("(({a}){first}({b})){second}({c})"),
                };
                assert_eq!(
                    compiled(&format!("{a}{first}{b}{second}{c}")),
                    compiled(&grouped)
                );
            }
        }
    }
}

/// A first record is read plainly. For later ones, keys are guessed or passed over.
#[test]
fn records_give_the_same_together_as_each_gives_alone() {
    const KEYS: &[&str] = &[
        "a",
        "A",
        "ba",
        "Ba",
        "b",
        "host",
        "NodeName",
        "a_key_that_is_too_long_to_remember",
    ];
    let mut rng = Rng::with_seed(37);
    let arguments = [
        "-m",
        "{}",
        "--print",
        "a,ba,Ba,hostname,a_key_that_is_too_long_to_remember",
    ];
    for round in 0..200 {
        let mut keys = ["a"; 5];
        let records = (0..12).map(|_| {
            keys[rng.usize(..5)] = pick(&mut rng, KEYS);
            let fields = keys[..rng.usize(3..=5)].iter().map(|key| match round % 2 {
                0 => format!("\"{key}\"{}:{}", pick(&mut rng, &["", "", " "]), rng.u8(..)),
                _ => format!(
                    "{key}={}{}",
                    rng.u8(..),
                    pick(&mut rng, &[" ", "\t", " x/ =a=1 "])
                ),
            });
            let fields: Vec<String> = fields.collect();
            match round % 2 {
                0 => format!("{{{}}}\n", fields.join(",")),
                _ => fields.concat() + "\n",
            }
        });
        let records: Vec<String> = records.collect();
        let alone = records.iter().map(|record| cq(&arguments, record).stdout);
        assert_eq!(
            cq(&arguments, &records.concat()).stdout,
            bstr::concat(alone)
        );
    }
}

/// Gives its bytes in reads of random sizes.
struct Trickle<'a> {
    bytes: &'a [u8],
    rng: Rng,
    most: usize,
}

impl Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> std::io::Result<usize> {
        let length = self.rng.usize(1..=self.most).min(into.len());
        self.bytes.read(&mut into[..length])
    }
}

/// Records numbered from 0 in the field `n`, in each layout that streams.
fn layouts(count: usize) -> Vec<String> {
    let each = |layout: &str, between: &str| {
        let records = (0..count).map(|number| layout.replace('#', &number.to_string()));
        records.collect::<Vec<_>>().join(between)
    };
    let line = r#"{"n":#,"text":"a } \" \u00e9 é and some more text to fill the line"}"#;
    vec![
        each(line, "\n"),
        each(line, ""),
        format!("[{}]", each(line, ",")),
        format!("[\n{}\n]", each(line, "\r\n,\r\n")),
        each(
            "{\n  \"text\": \"laid out over several lines\",\n  \"n\": #\n}",
            "\r",
        ),
        // The inner objects start lines, as records would.
        each(
            "{\"n\":#,\"inner\":\n{\"n\":3},\"more\":[\n{\"n\":6}\n,\n{\"n\":9}]}",
            "\n",
        ),
        each("Name=a long name that fills the line N=# State=IDLE", "\n"),
        each(
            "Name=a\r\n   Reason=over\r\n   two lines\r\n   N=#",
            "\r\n\r\n",
        ),
        each(" N=# Reason=indented, but after a blank line", "\r\n\n"),
        each(
            "Name=a N=#\n   Comment=over\n\nthree\nlines N=3\n   B=1",
            "\n\n",
        ),
        each("node#\n    note = wrapped\n\there\n\n    n = #", "\r\n\r\n"),
        each("Name = \"a name that fills the line\"\nN = #", "\n \n"),
        format!(
            "JobName|N\n{}",
            each("a long name with a | in it|#", "\r\n")
        ),
        format!(
            "note,n\n{}",
            each("\"a long note, in \"\"quotes\"\"\",#", "\r")
        ),
        format!(
            "COMMENT N\n------- -\n{}",
            each("a long comment that overflows #", "\n")
        ),
    ]
}

#[test]
fn the_answer_does_not_depend_on_the_layout_the_reads_or_the_threads() {
    for (count, most) in [(50, 5), (22_000, 200_000)] {
        let thirds = (0..count).step_by(3).map(|number| format!("{number}\n"));
        let expected: String = thirds.collect();
        for input in layouts(count) {
            for threads in ["1", "2"] {
                let (bytes, rng) = (input.as_bytes(), Rng::with_seed(36));
                let arguments = ["-m", "n:0+:3", "--print", "n", "-j", threads];
                in_process(Tool::CQ, &arguments, Trickle { bytes, rng, most }).prints(&expected);
            }
        }
    }
}

#[test]
fn threads_change_neither_errors_nor_limits_nor_warnings() {
    let layouts = layouts(25_000);
    let (json, text, table) = (&layouts[0], &layouts[6], &layouts[12]);
    for (options, input, status) in [
        (
            &["-m", "n:0+:3"][..],
            &json.replace(":21000,", ":21000,,"),
            2,
        ),
        (&["-m", "n:0+:3"], &text.replace("N=21000", "\nheading"), 2),
        (&["-m", "n:>20000"], table, 0),
        (
            &["-m", "n:>15000", "--json"],
            &table.replace("000\r", "k0\r"),
            0,
        ),
        (
            &["-m", "n:>1s"],
            &table
                .replace('|', "|1d,")
                .replace("1d,21000", "x")
                .replacen("1d,", "", 1),
            2,
        ),
        (&["-m", "n:=5|n:a=b"], &table.replace("|21000", "|=5"), 0),
        (&["-m", "n:0+:3", "--limit", "7000"], json, 0),
        (
            &["-cm", "late:1|never:1"],
            &json.replace(":21000,", ":0,\"late\":1,"),
            0,
        ),
    ] {
        let with = |threads| cq(&[options, &["-j", threads]].concat(), input);
        let alone = with("1");
        assert_eq!(alone.status, status, "{}", alone.stderr);
        assert_eq!(with("2"), alone);
    }
}

/// The inputs of the recorded cases, each with a few bytes added, dropped or copied.
#[test]
fn a_damaged_input_gives_the_same_however_it_arrives_and_never_a_panic() {
    const BYTES: &[u8] = b"\n\n\r\t  ==|,;\"()[]-+:*@0aN\xc3";
    let cases = std::fs::read_to_string(project_path("tests/cases/cq-records.jsonl")).unwrap();
    let cases = cases
        .lines()
        .map(|line| serde_json::from_str(line).unwrap());
    let mut rng = Rng::with_seed(38);
    for case in cases.collect::<Vec<Value>>() {
        let (Some(words), Some(input)) = (case["cmd"].as_array(), case["stdin"].as_str()) else {
            continue;
        };
        let own: Vec<&str> = words[1..].iter().filter_map(Value::as_str).collect();
        for round in 0..40 {
            let mut input = input.as_bytes().to_vec();
            for _ in 0..rng.usize(1..5) {
                let (at, from) = (rng.usize(..=input.len()), rng.usize(..=input.len()));
                let added = match rng.bool() {
                    true => vec![BYTES[rng.usize(..BYTES.len())]],
                    false => input[from..input.len().min(from + rng.usize(..12))].to_vec(),
                };
                input.splice(at..input.len().min(at + rng.usize(..3)), added);
            }
            let arguments = if round % 2 == 0 {
                &own[..]
            } else {
                &["-m", "{}", "--json"]
            };
            let whole = in_process(Tool::CQ, arguments, &input[..]);
            let (bytes, rng) = (&input[..], rng.fork());
            let slowly = in_process(
                Tool::CQ,
                arguments,
                Trickle {
                    bytes,
                    rng,
                    most: 9,
                },
            );
            let place = |outcome: &Outcome| outcome.stderr.lines().next().map(str::to_owned);
            assert_eq!(
                (whole.status, &whole.stdout, place(&whole)),
                (slowly.status, &slowly.stdout, place(&slowly)),
                "{}",
                input.escape_ascii()
            );
        }
    }
}
