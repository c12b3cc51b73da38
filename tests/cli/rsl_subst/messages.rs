//! Where mistakes are reported, and the hints that go with them.

use super::{rsl_subst, run};

/// Asserts that each source prints nothing, and is refused at that place with those words.
#[track_caller]
fn refuses(rows: &[(&str, &str, &str)]) {
    for (source, place, words) in rows {
        let outcome = run("", source).fails_with(&[&format!("stdin:{place}: "), words]);
        assert_eq!(outcome.stdout, "");
    }
}

#[test]
fn what_is_unclosed_is_reported_where_it_opens() {
    refuses(&[
        ("&(a=1)\n(b=\"x)\n", "2:4", "unclosed quote"),
        ("&(a=^%x)", "1:5", "unclosed quote"),
        ("a=^", "1:3", "unclosed quote"),
        ("&(a=1)(*)\n(b=2)", "1:7", "unclosed comment"),
        ("&(a=1)\n(b=(x)\n", "2:1", "unclosed parenthesis"),
        ("a=$(V x", "1:3", "unclosed parenthesis"),
        ("&(a=1)\n(b=2\n(c=3)\n", "2:1", "unclosed parenthesis"),
        ("&(a=1\n(|(b=2)(b=3))", "1:2", "unclosed parenthesis"),
    ]);
}

#[test]
fn a_special_character_in_a_value_gets_the_quoted_form() {
    refuses(&[
        ("&(executable=g++)", "1:15", "\"g++\""),
        ("&(arguments=--n=3 x)", "1:16", "\"--n=3\""),
        ("&(environment=(A=1))", "1:17", "\"A=1\""),
        ("&(environment=(A 1)(B=2))", "1:22", "\"B=2\""),
        ("&(arguments=-v n=3)", "1:17", "\"n=3\""),
        ("&(jobname= n=3)", "1:13", "\"n=3\""),
        ("&(jobname=go on!)", "1:16", "\"on!\""),
        ("&(inputfiles=(a n=3))", "1:18", "\"n=3\""),
    ]);
}

#[test]
fn an_operator_of_another_language_gets_the_rsl_one() {
    refuses(&[
        ("(count==4)", "1:7", "write =\n"),
        ("(count=>4)", "1:7", "write >="),
        ("(count =< 4)", "1:8", "write <="),
        ("(count<>4)", "1:7", "write !="),
    ]);
}

#[test]
fn a_relation_among_the_values_of_another_is_not_told_to_take_quotes() {
    let hint = "(count=4)(queue=short)";
    refuses(&[
        ("(count=4 queue=short)", "1:15", hint),
        ("count = 4 memory >= 2", "1:18", hint),
        ("(count=4\nqueue=short)", "2:6", hint),
        ("(queue=short (stdout=o))", "1:21", hint),
        ("(arguments=$(A) (stdout=o))", "1:24", hint),
    ]);
}

#[test]
fn rsl_in_the_place_of_a_file_gets_a_hint() {
    rsl_subst(&["&(count=4)"]).run().fails_with(&["use -e"]);
    let outcome = rsl_subst(&["n=4.xrsl"]).run().fails_with(&["cannot open"]);
    assert!(!outcome.stderr.contains("hint"));
}

#[test]
fn habits_from_the_shell_get_the_rsl_form() {
    refuses(&[
        ("&(a=$HOME/x)", "1:5", "$(HOME)"),
        ("&(a=${HOME})", "1:5", "$(HOME)"),
        (r#"&(a="x\"")"#, "1:5", "a backslash escapes nothing"),
        (
            r#"&(a="\"--n=3\" x")"#,
            "1:11",
            "a backslash escapes nothing",
        ),
        ("# note\n&(a=1)", "1:1", "(* text *)"),
        ("&(a=1) # note", "1:8", "(* text *)"),
        ("&(in=(*.txt \"\"))", "1:6", "\"*.txt\""),
    ]);
}

#[test]
fn an_input_holds_exactly_one_specification() {
    refuses(&[
        ("&(a=1)\n&(b=2)", "2:1", "use -l"),
        ("a=1\nb=2", "2:2", "use -l"),
        ("&(a=1))", "1:7", "closes nothing"),
        ("&(a=1)!(b=2)", "1:7", "found '!'"),
    ]);
    run("", " (* c *)\n").fails_with(&["stdin: no specification"]);
}

#[test]
fn a_broken_rule_of_the_grammar_says_what_was_expected() {
    refuses(&[
        ("&", "1:2", "a clause"),
        ("&(|(a=1) b)", "1:10", "'(' or ')'"),
        ("&((a=1))", "1:3", "an attribute"),
        ("&($(V)=1)", "1:3", "values only"),
        ("&(a ! =1)", "1:5", "after the attribute"),
        ("&(a=1#)", "1:7", "after '#'"),
        ("a=$ (V)", "1:3", "followed by '('"),
        ("a=$($(V))", "1:5", "cannot be computed"),
        ("a=$(V$(W))", "1:6", "end the reference"),
        ("a=$(V 1 2)", "1:9", "end the reference"),
        ("a='x\0'", "1:5", "NUL"),
        ("&\u{a0}(a=1)", "1:2", "no-break space"),
    ]);
}

#[test]
fn a_definition_is_a_pair_of_strings() {
    for value in ["V 1", "()", "(V)", "(V 1 2)", "(V ())", "((V))"] {
        refuses(&[(
            &format!("rsl_substitution={value}"),
            "1:18",
            "a name and one value",
        )]);
    }
}

#[test]
fn what_is_valid_but_seldom_meant_is_printed_with_a_warning() {
    for (source, words, expected) in [
        ("(a=“x y”)", "a curly quote", r#"&(a="“x" "y”")"#),
        ("(a=–n)", "an en dash", r#"&(a="–n")"#),
        (r#"(a="x \"y\"")"#, "backslash", r#"&(a="x \" "y\" "")"#),
        ("(a=(*.c)(* note *))", "opens a comment", "&(a=)"),
        ("(a=$(V:-x))", "$(NAME text)", r#"&(a="")"#),
        (r#"(a=1"2"'3')"#, "touch", r#"&(a="1" "2" "3")"#),
        ("(a=b'(c)')", "touch", r#"&(a="b" "(c)")"#),
        ("(a=b's) (c=d's)", "apostrophe", r#"&(a="b" "s) (c=d" "s")"#),
    ] {
        for options in ["", "-l"] {
            let outcome = run(options, source);
            assert_eq!(outcome.stderr.matches("warning").count(), 1);
            assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
            assert_eq!(
                (outcome.status, outcome.stdout),
                (0, format!("{expected}\n").into())
            );
        }
    }
    run("--check", "(a=\"“x” – y\" é)(* “ *)").prints("");
    run("--check", "(a='(x)(y)' \")(\" $(V :-x))").prints("");
    run("--check -D V:-x=1", "(a=$(V:-x))").prints("");
}
