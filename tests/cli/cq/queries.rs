//! Compiling, checking and decompiling.

use crate::support::{tool, Outcome};

fn cq(arguments: &[&str]) -> Outcome {
    tool("cq", arguments).run()
}

fn piped(arguments: &[&str], input: &str) -> Outcome {
    tool("cq", arguments).stdin(input).run()
}

#[test]
fn the_examples_of_the_rfc_compile() {
    for (query, shape) in [
        ("A", "<A>"),
        ("A B", r#"{"and":[<A>,<B>]}"#),
        (
            "A B state:started",
            r#"{"and":[<A>,<B>,{"state":["started"]}]}"#,
        ),
        ("A|B|C", r#"{"or":[<A>,<B>,<C>]}"#),
        ("A|B&C", r#"{"or":[<A>,{"and":[<B>,<C>]}]}"#),
        ("(A|B)&C", r#"{"and":[{"or":[<A>,<B>]},<C>]}"#),
        ("(A|-B)&C", r#"{"and":[{"or":[<A>,{"not":[<B>]}]},<C>]}"#),
    ] {
        let json = shape.replace('<', r#"{"name":[""#).replace('>', r#""]}"#);
        cq(&[query]).prints(&format!("{json}\n"));
    }
}

#[test]
fn an_argument_is_options_only_if_it_is_made_of_option_letters() {
    cq(&["--decompile", "-fast", "-j2", "-j", "2"]).prints("not fast and not j2\n");
    piped(&["-qcm", "a:1"], "a=1").prints("");
}

#[test]
fn split_keeps_empty_values_and_an_alias_is_applied_once() {
    cq(&["--alias", "a=b", "--alias", "b=c", "--split", "b", "a:,x,"])
        .prints("{\"b\":[\"\",\"x\",\"\"]}\n");
}

#[test]
fn a_constraint_in_json_is_printed_as_it_is() {
    piped(&[], " {\"n\": [1.50,\n true]}\n").prints("{\"n\":[1.50,true]}\n");
    cq(&["--pretty", "a"]).prints("{\n  \"name\": [\n    \"a\"\n  ]\n}\n");
}

#[test]
fn a_slip_gets_its_place_and_a_hint() {
    for (query, place, words) in [
        ("-(a|b)", "argument 1:2:", "not (...)"),
        ("a x:'b c", "argument 1:5:", "never closed"),
        ("a (b|c", "argument 1:3:", "never closed"),
        ("a b)", "argument 1:4:", "has no '('"),
        ("x: b", "argument 1:1:", "''"),
        ("gpu,host:n1", "argument 1:4:", "the first ':'"),
        ("{a}", "argument 1:2:", "quotes"),
        (r#"{"ranks":"4"}"#, "argument 1:10:", "array"),
    ] {
        cq(&[query]).fails_with(&[query, place, words]);
    }
}

#[test]
fn each_kind_of_warning_is_given_once_and_changes_nothing() {
    for (queries, words) in [
        ("not-ready\na OR b\n", "'not' is a keyword"),
        ("a OR b\nnot-ready\n", "write or"),
        ("a|b c\nnot a -b\n", "Flux would group"),
        ("not a not b\na|b (c)\n", "Flux would group"),
        ("\u{2013}old\na\u{a0}b\n", "en dash"),
    ] {
        let outcome = piped(&["--preset", "requires"], queries);
        assert_eq!(outcome.status, 0);
        assert_eq!(outcome.stderr.matches("warning:").count(), 1, "{queries}");
        assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
    }
}

#[test]
fn queries_that_are_read_as_meant_get_no_warning() {
    let queries = "a|b&c\nc a|b\na|b -c\nnot a b\n(a|b) c\n'OR'\nnot'a'\n'\u{2013}'\n";
    piped(&["--preset", "requires", "--check"], queries).prints("");
    cq(&["--check", "a|b c"]).prints("");
}

#[test]
fn check_reports_every_value_that_matching_would_refuse() {
    cq(&["--check", "ranks:3,1 n:1,>x properties:a,!b hostlist:n[2-"])
        .fails_with(&["2:9:", "2:15:", "2:31:", "n[2-"]);
}

#[test]
fn parentheses_and_not_nest_128_deep_between_them() {
    let nested = format!("{}a{}", "not (".repeat(64), ")".repeat(64));
    cq(&["--check", &nested]).prints("");
    cq(&["not", &nested]).fails_with(&["128"]);
    piped(&[], &"(".repeat(1_000_000)).fails_with(&["128"]);
}

#[test]
fn json_nests_1024_levels_but_is_not_decompiled_past_what_can_be_read_back() {
    let nested = |pairs: usize| {
        format!(
            "{}{{\"a\":[1]}}{}",
            r#"{"not":["#.repeat(pairs),
            "]}".repeat(pairs)
        )
    };
    cq(&["--check", &nested(511)]).prints("");
    cq(&["--check", &nested(512)]).fails_with(&["1024"]);
    cq(&["--decompile", &nested(128)]).prints(&format!("{}a:1\n", "not ".repeat(128)));
    let outcome = cq(&["--decompile", &nested(129)]).fails_with(&["128"]);
    assert_eq!(outcome.stdout, "");
}

#[test]
fn a_query_with_200_000_terms_goes_there_and_back() {
    let terms: Vec<String> = (0..200_000).map(|number| format!("n{number}")).collect();
    let query = terms.join(" or ") + "\n";
    piped(&["--decompile"], &piped(&[], &query).text()).prints(&query);
    piped(&["--check"], &query).prints("");
}

#[test]
fn a_constraint_with_too_many_values_is_refused() {
    let query = ",".repeat(8_000_000);
    piped(&["--split", "name"], &query).fails_with(&["stdin:1:1:", "8000000"]);
}

#[test]
fn a_wrong_character_in_an_operator_gets_the_hint_that_suits_it() {
    cq(&["!state:idle"]).fails_with(&["-state:idle"]);
    cq(&["CPUs/Task:64"]).fails_with(&["--alias cpt=CPUs/Task"]);
    cq(&["/scratch:old"]).fails_with(&["name:a:b"]);
    cq(&["--alias", "cpt=CPUs/Task", "cpt:64"]).prints("{\"CPUs/Task\":[\"64\"]}\n");
}
