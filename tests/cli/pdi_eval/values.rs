//! Values from `-D`, `--values` and `-l`, and how they are held to their datatypes.

use super::{eval, pdi, with_tree};

const TREE: &str = "
metadata:
  n: uint8
  x: float
  list: {type: array, subtype: double, size: $n}
  name: {type: array, subtype: character, size: 24}
  pair: {type: tuple, elements: [int, byte]}
  cell: {type: struct, members: [at: {type: array, subtype: short, size: [1, 2]}, w: double]}
";

#[test]
fn a_declared_type_converts_the_value() {
    let values = [
        "-Dx=0.1",
        "-Dlist=[1,2]",
        "-Dname=0x10",
        "-Dpair=[1,{a: b}]",
    ];
    let arguments = [&values[..], &["--json", "$x", "$list", "$name", "$pair"]].concat();
    let expected = "0.10000000149011612\n[1.0,2.0]\n\"0x10\"\n[1,{\"a\":\"b\"}]\n";
    with_tree(TREE, &arguments).run().prints(expected);
}

#[test]
fn a_misfit_names_the_part_that_is_wrong() {
    let run = with_tree(TREE, &["-Dcell={w: 1, at: [[1, 40000]]}", "$cell.w"]);
    run.run().fails_with(&["'cell.at[0][1]'", "32767", "40000"]);
    let run = with_tree(TREE, &["-Dx=1e39", "$x"]);
    run.run().fails_with(&["32-bit float"]);
}

#[test]
fn a_huge_integer_is_an_error_only_where_it_is_used_as_one() {
    let huge = "99999999999999999999";
    eval(&[&format!("-Da={huge}"), "1"]).prints("1\n");
    eval(&[&format!("-Da={huge}"), "$a"]).fails_with(&["64 bits"]);
    let as_text = with_tree(TREE, &[&format!("-Dname={huge}"), "$name"]);
    as_text.run().prints(&format!("{huge}\n"));
}

#[test]
fn a_values_file_may_be_json_that_is_not_yaml() {
    let run = pdi(&["--values", "v", "$a"]).file("v", r#"{"a": "\ud83d\ude00"}"#);
    run.run().prints("\u{1f600}\n");
}

#[test]
fn of_repeated_keys_the_first_wins() {
    eval(&["--json", "-Da={z: 1, b: 2, z: 3}", "$a"]).prints("{\"z\":1,\"b\":2}\n");
    let lines = pdi(&["-l", "$a"]).stdin("{\"a\":1,\"a\":2}\n{\"a\":3,\"a\":4}\n");
    lines.run().prints("1\n3\n");
}

#[test]
fn a_line_changes_the_length_that_a_given_list_must_have() {
    let run = with_tree(TREE, &["-Dlist=[1,2]", "-Dn=2", "-l", "$list[1]/4"]);
    let outcome = run.stdin("{}\n{\"n\":2}\n{\"n\":3}\n").run();
    let outcome = outcome.fails_with(&["stdin:3:1", "a list of 3"]);
    assert_eq!(outcome.stdout, "0.5\n0.5\n");
}

#[test]
fn null_on_a_line_hides_the_given_value() {
    let outcome = pdi(&["-Da=1", "-l", "$a"])
        .stdin("{}\n{\"a\":null}\n")
        .run();
    assert_eq!(outcome.fails_with(&["stdin:2:1", "no value"]).stdout, "1\n");
}

#[test]
fn expressions_for_lines_may_come_from_a_file() {
    let run = pdi(&["-l", "-f", "e"]).file("e", "$a+1\n\nx$a\n");
    run.stdin("{\"a\":1}").run().prints("2\tx1\n");
}
