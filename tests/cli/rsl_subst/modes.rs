//! The inputs, and the options that shape the output.

use super::{rewrites, rsl_subst, run};

#[test]
fn inputs_are_independent_and_taken_in_order() {
    let arguments = [
        "-e",
        "rsl_substitution=(V 1)",
        "bad",
        "missing",
        "-",
        "good",
    ];
    let run = rsl_subst(&arguments)
        .file("bad", "&(a=1)(b")
        .file("good", "c=3");
    let outcome = run
        .stdin("a=$(V)")
        .run()
        .fails_with(&["bad:1:7:", "missing: cannot open"]);
    assert_eq!(
        outcome.stdout,
        "rsl_substitution=(\"V\" \"1\")\na=\"\"\nc=\"3\"\n"
    );
}

#[test]
fn options_that_make_no_sense_are_refused() {
    for (options, words) in [
        ("-0", "needs --get"),
        ("-0 --get a --json", "cannot be used"),
        ("-0 --get a -l", "cannot be used"),
        ("-l --split", "cannot be used"),
        ("-l --pretty", "cannot be used"),
        ("--check --get a", "cannot be used"),
        ("--check --json", "cannot be used"),
        ("-D V", "NAME=VALUE"),
        ("-D =1", "NAME=VALUE"),
        ("--max-expansion 1k", "whole number"),
    ] {
        assert_eq!(run(options, "a=1").fails_with(&[words]).stdout, "");
    }
}

#[test]
fn no_defs_also_removes_the_requests_that_it_empties() {
    rewrites(
        "--no-defs",
        &[("&(|(+(rsl_substitution=)))(a=1)", r#"&(a="1")"#)],
    );
    run("--no-defs --json", "&(rsl_substitution=(V 1))").prints("");
}

#[test]
fn split_gives_each_job_the_clauses_round_it() {
    rewrites(
        "--split",
        &[
            ("+(a=)(+(b=)(&(c=)))", "a=\nb=\n&(c=)"),
            (
                "&(a=)(+(&(b=)(+(c=)(d=))(e=))(|(f=)))(g=)",
                "&(a=)(b=)(c=)(e=)(g=)\n&(a=)(b=)(d=)(e=)(g=)\n&(a=)(|(f=))(g=)",
            ),
        ],
    );
}

#[test]
fn split_leaves_other_multi_requests_whole() {
    for source in ["&(+(a=)(b=))(+(c=))", "|(+(a=)(b=))", "&(&(+(a=)(b=)))"] {
        rewrites("--split", &[(source, source)]);
    }
}

#[test]
fn pretty_breaks_requests_and_lists_of_sequences() {
    let expected = r#"&
  (a = "1" "2")
  (b = ("3"))
  (|
    (c >=
      ("4" ("5"))
      "6"
    )
    (d =)
  )"#;
    rewrites(
        "--pretty",
        &[("(a=1 2)(b=(3))(|(c>=(4(5))6)(d=))", expected)],
    );
}

#[test]
fn json_has_attributes_in_normal_form_and_no_numbers() {
    let expected = r#"{"op":"|","requests":[{"attribute":"ab","op":"<","values":["1",["\""]]}]}"#;
    rewrites("--json", &[("|(A_b<1 ('\"'))", expected)]);
    rewrites(
        "--json --pretty --get a",
        &[("a=1 ()", "[\n  \"1\",\n  []\n]")],
    );
}

#[test]
fn get_prints_the_values_of_equals_relations_at_any_depth() {
    let source = "&(In=x (y (z)) ())(in!=no)(+(i_n='a b')(b=))";
    run("--get IN", source).prints("x\ny\tz\n\na b\n");
    run("--get in -0", source).prints("x\0y\0z\0a b\0");
    run("--get in -l", source).prints("x\ty\tz\ta b\n");
    rewrites(
        "--get in --json --split",
        &[(
            source,
            "[\"x\",[\"y\",[\"z\"]],[],\"a b\"]\n[\"x\",[\"y\",[\"z\"]],[]]",
        )],
    );
}

#[test]
fn get_says_no_only_if_no_input_has_the_attribute() {
    assert_eq!(run("--get a -e a>1 -e b=1", "").status, 1);
    assert_eq!(run("--get a -e a= -e b=1", "").status, 0);
    assert_eq!(run("--get a -e b=1 -e b", "").status, 2);
}

#[test]
fn check_reports_each_later_relation_that_differs() {
    let outcome = run(
        "--check",
        "&(count=1)(count='1')\r\n(&(Count=2))\n(count=1)",
    );
    let places: Vec<&str> = outcome.stderr.lines().step_by(4).collect();
    let expected = [
        "rsl-subst: stdin:2:4: contradiction: 'Count' already has the value '1'",
        "rsl-subst: stdin:3:2: contradiction: 'count' already has the value '2'",
    ];
    assert_eq!(places, expected);
    assert_eq!((outcome.status, outcome.stdout.len()), (1, 0));
}

#[test]
fn check_knows_which_attributes_take_one_value() {
    let singular = "count directory executable jobName jobType project queue stderr stdin stdout";
    for attribute in singular.split(' ') {
        let source = format!("({attribute}=a)({attribute}=b)");
        assert_eq!(run("--check", source).status, 1, "{attribute}");
    }
    run("--check", "(runTimeEnvironment=a)(runTimeEnvironment=b)").prints("");
}

#[test]
fn check_compares_across_a_multi_request_only_once_it_is_split() {
    run(
        "--check --split",
        "&(count=1)(count>2)(|(count=2)(count=3))",
    )
    .prints("");
    let source = "&(+(count=1)(count=2))(count=2)";
    run("--check", source).prints("");
    assert_eq!(run("--check --split", source).status, 1);
}

#[test]
fn every_line_gets_one_line_whatever_it_holds() {
    let lines = "a=1\r\n\n(* c *)\r&(a\nrsl_substitution=\n(a=2)";
    for (options, expected) in [
        ("-l", "a=\"1\"\n\n\n\nrsl_substitution=\n&(a=\"2\")\n"),
        (
            "-l --no-defs --get a --json",
            "[\"1\"]\nnull\nnull\nnull\nnull\n[\"2\"]\n",
        ),
        ("-l --check", ""),
    ] {
        let outcome = run(options, lines).fails_with(&["stdin:4:2:"]);
        assert_eq!(outcome.stdout, expected);
    }
    rsl_subst(&["-le", "a=\nb="]).run().prints("a=\nb=\n");
}

#[test]
fn threads_change_neither_output_nor_messages_nor_status() {
    let good = format!("&(count=1)(a={})\n", "x".repeat(200)).repeat(4_000);
    let lines = format!("{good}&(a\n{good}(count=1)(count=2)(b=“)\n{good}");
    for mode in ["", "--check", "--get b"] {
        let alone = run(&format!("-l -j1 {mode}"), &lines).fails_with(&[":4001:", ":8002:"]);
        assert!(alone == run(&format!("-l -j4 {mode}"), &lines), "{mode}");
    }
    assert_eq!(
        run("-l --get b", format!("{good}{good}b=1\n{good}")).status,
        0
    );
}
