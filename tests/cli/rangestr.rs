//! The rules of `rangestr`.

use crate::recorded;
use crate::support::{shell, tool, Outcome};

fn rangestr(arguments: &[&str]) -> Outcome {
    tool("rangestr", arguments).run()
}

fn piped(arguments: &[&str], input: &str) -> Outcome {
    tool("rangestr", arguments).stdin(input).run()
}

#[test]
fn the_recorded_cases_pass() {
    recorded::replay("rangestr");
}

#[test]
fn each_operator_gives_the_next_value_from_the_last() {
    rangestr(&["-d", " ", "1-10:4", "3-50:2:*", "2-1000:2:^", "[1,4-6]"])
        .prints("1 5 9\n3 6 12 24 48\n2 4 16 256\n1 4 5 6\n");
}

#[test]
fn an_open_range_names_the_options_that_bound_it() {
    rangestr(&["4+"]).fails_with(&["--limit", "--max"]);
    rangestr(&["-c", "4+"]).fails_with(&["--max"]);
    rangestr(&["-d,", "--max", "13", "4+:4"]).prints("4,8,12\n");
}

#[test]
fn a_limit_of_zero_lists_nothing() {
    rangestr(&["-d,", "--limit", "0", "4+"]).prints("");
}

#[test]
fn an_open_range_that_outgrows_64_bits_prints_what_fits_and_fails() {
    let outcome = rangestr(&["-d,", "--limit", "3", "18446744073709551614+"]).fails_with(&["2^64"]);
    assert_eq!(
        outcome.stdout,
        "18446744073709551614,18446744073709551615\n"
    );
}

#[test]
fn questions_about_huge_counts_are_answered_by_arithmetic() {
    let all = "1-18446744073709551615";
    rangestr(&["-c", all]).prints("18446744073709551615\n");
    rangestr(&["--fit", "18446744073709551615", "2+:9999999999:^"]).prints("2\n");
}

#[test]
fn a_count_that_starts_too_high_gives_status_1_and_the_rest_are_answered() {
    let outcome = rangestr(&["--fit", "5", "8-9", "2-9:2"]);
    assert_eq!((outcome.status, outcome.stdout), (1, "4\n".into()));
}

#[test]
fn the_likely_slips_get_a_place_and_a_hint() {
    for (count, place, hint) in [
        ("4:2", "argument 1:2:", "min-max:operand"),
        ("1:2:10", "argument 1:2:", "min-max:operand"),
        ("1-8:*", "argument 1:5:", "1-8:2:*"),
        ("2-", "argument 1:3:", "as in 2+"),
        ("[2-:2]", "argument 1:4:", "as in 2+"),
        ("1-16/2", "argument 1:5:", "1-16:2"),
        ("# sizes", "argument 1:1:", "comments"),
        ("1-4 # few", "argument 1:4:", "comments"),
        (
            r#"{"min":2,"operator":"*"}"#,
            "argument 1:21:",
            "is missing",
        ),
        ("0-7", "argument 1:1:", "start at 1"),
        ("1-8:2:^", "argument 1:1:", "1-8:2:*"),
        (" 3,1", "argument 1:4:", "--infer"),
        ("1\u{2013}4", "argument 1:2:", "en dash"),
        (r#""9-4""#, "argument 1:4:", "ascends"),
        (r#"{"min":2,"maxx":8}"#, "argument 1:10:", r#""max"?"#),
    ] {
        rangestr(&[count]).fails_with(&[count, place, hint]);
    }
}

#[test]
fn an_operand_that_names_a_file_gets_a_hint_unless_it_is_a_count() {
    let beside = |name, arguments| tool("rangestr", arguments).file(name, "1\n").run();
    beside("sizes", &["sizes"]).fails_with(&["put -f before"]);
    beside("sizes", &["--infer", "sizes"]).fails_with(&["put -f before"]);
    beside("4", &["4"]).prints("4\n");
    assert!(!rangestr(&["sizes"]).stderr.contains("-f"));
}

#[test]
fn a_dictionary_has_only_its_four_keys_once_each_and_of_the_right_type() {
    for members in [
        r#""max":2"#,
        r#""min":2,"min":2"#,
        r#""min":2.0"#,
        r#""min":"2""#,
        r#""min":-2"#,
        r#""min":2,"max":null"#,
        r#""min":2,"operator":"*""#,
        r#""min":2,"operand":2,"operator":"*x""#,
    ] {
        rangestr(&["--short", &format!("{{{members}}}")]).fails_with(&["argument 2:"]);
    }
}

#[test]
fn a_dictionary_may_run_over_any_number_of_lines() {
    let input = format!("{{\"min\": 2,{}\"max\": 9}}\n5\n", "\r\n".repeat(200_000));
    piped(&["--short"], &input).prints("2-9\n5\n");
}

#[test]
fn check_reports_a_broken_dictionary_once_and_goes_on() {
    let input = "{\n  \"min\": 2\n  \"max\": 4\n}\n{\"min\":2\n9-4\n";
    let outcome =
        piped(&["--check"], input).fails_with(&["stdin:3:3:", "stdin:6:1:", "stdin:6:3:"]);
    assert_eq!(outcome.stderr.matches("rangestr: ").count(), 3);
}

#[test]
fn json_nested_past_the_limit_is_refused() {
    let input = format!("{{\"min\":{}", "[".repeat(100_000));
    piped(&[], &input).fails_with(&["128 levels"]);
}

#[test]
fn pretty_indents_a_dictionary() {
    rangestr(&["--json", "--pretty", "2+"])
        .prints("{\n  \"min\": 2,\n  \"operand\": 1,\n  \"operator\": \"+\"\n}\n");
}

#[test]
fn infer_needs_three_numbers_to_see_a_step() {
    rangestr(&["--infer", "8", "2"]).prints("2,8\n");
    rangestr(&["--infer", "8", "2,5"]).prints("2-8:3\n");
    rangestr(&["--infer", "--full", "3", "4"]).prints("3-4:1:+\n");
}

#[test]
fn a_closed_pipe_ends_an_endless_list_quietly() {
    shell("rangestr 1-18446744073709551615 | head -n 2")
        .run()
        .prints("1\n2\n");
}
