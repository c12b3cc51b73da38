//! The limits, and inputs so large that anything but linear time would never finish.

use std::fmt::Write;

use super::run;

#[test]
fn a_hundred_parentheses_of_any_kind_may_be_open() {
    for (start, open, inner) in [("a=", "(", ""), ("a=", "$(V ", "x"), ("", "&(", "a=1")] {
        let nested = |depth| format!("{start}{}{inner}{}", open.repeat(depth), ")".repeat(depth));
        run("--check", nested(100)).prints("");
        run("", nested(101)).fails_with(&["100 open parentheses"]);
        run("", nested(100_000)).fails_with(&["100 open parentheses"]);
    }
}

#[test]
fn expansion_counts_the_inserted_values_of_one_specification() {
    let line = "&(rsl_substitution=(A ab))(a=$(A)$(D)$(NO default)text)\n";
    run("-l --get a -DD=c --max-expansion 3", line.repeat(2)).prints(&"abcdefaulttext\n".repeat(2));
    for options in ["", "-l"] {
        let options = format!("{options} -DD=c --max-expansion 2");
        run(&options, line).fails_with(&["stdin:1:34:", "--max-expansion"]);
    }
}

#[test]
fn definitions_that_double_are_stopped_at_sixteen_mebibytes() {
    let doubled = |times| format!("rsl_substitution=(A ab){}", "(A $(A)$(A))".repeat(times));
    run("--check", doubled(22)).prints("");
    run("--check", doubled(60)).fails_with(&["16777216 bytes"]);
}

#[test]
fn two_hundred_thousand_definitions_are_all_found() {
    let mut source = "&(+(a=$(V200000)$(V1)))(rsl_substitution=(V0 x)".to_owned();
    for number in 1..=200_000 {
        write!(source, "(V{number} $(V{})$(NO))", number / 2).unwrap();
    }
    run("--get a", source + ")").prints("xx\n");
}

#[test]
fn joins_are_not_limited() {
    let source = format!("a=x{}", "#x".repeat(200_000));
    run("--get a", source).prints(&("x".repeat(200_001) + "\n"));
}

#[test]
fn shared_clauses_are_not_read_again_for_every_piece() {
    let clauses = "(count=1)".repeat(50_000);
    let source = format!("&{clauses}(+{clauses}(a=x)){clauses}");
    run("--split --check", &source).prints("");
    run("--split --get a", &source).prints("x\n");
}
