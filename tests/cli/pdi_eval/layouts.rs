//! `--layout` and `--decode`.

use super::with_tree;

#[test]
fn the_table_shows_nested_members_and_holes_by_offset() {
    let tree = "
types:
  cell: {type: struct, members: [tag: char, pos: {type: array, subtype: double, size: 2}]}
data:
  r:
    type: record
    buffersize: 64
    members:
      cells: {disp: 8, type: array, subtype: cell, size: 2, start: 1, subsize: 1}
      t: {disp: 0, type: tuple, elements: [{type: integer, kind: 2}]}
";
    with_tree(tree, &["--layout"]).run().prints(
        "\
cell: struct, 24 bytes (17 of data), align 8
  offset  size
       0     1  tag: char
       1     7  (padding)
       8    16  pos: double[2]
r: record, 64 bytes (19 of data), align 8
  offset  size
       0     2  t: tuple
       0     2    [0]: integer*2
       2     6  (padding)
       8    48  cells: cell[1:2 of 2]
       8     1    tag: char
       9     7    (padding)
      16    16    pos: double[2]
      56     8  (padding)
",
    );
}

#[test]
fn a_name_that_cannot_be_laid_out_does_not_stop_the_others() {
    let tree = "
types:
  unused: {type: array, subtype: int, size: [2, 2], subsize: 1}
data:
  a: {type: array, subtype: int, size: $n}
  b: {type: pointer, subtype: {type: array, subtype: int, size: $n}}
";
    let outcome = with_tree(tree, &["--layout"]).run();
    let outcome = outcome.fails_with(&["'unused'", "has length 1", "t.yml:5:40", "-D n="]);
    assert_eq!(outcome.stdout, "b: pointer, 8 bytes, align 8\n");
}

#[test]
fn an_empty_member_does_not_cut_a_hole_in_two() {
    let member = "{disp: 2, type: array, subtype: char, size: 0}";
    let tree = format!("data: {{r: {{type: record, buffersize: 4, members: {{m: {member}}}}}}}");
    let json = with_tree(&tree, &["--layout", "--json"]).run().text();
    assert!(json.ends_with("\"holes\":[[0,4]]}\n"), "{json}");
}

#[test]
fn only_arrays_of_characters_decode_as_text() {
    let tree = "
types: {letter: char}
data:
  t:
    type: tuple
    elements:
    - {type: array, subtype: letter, size: 2}
    - {type: array, subtype: uint8, size: 2}
    - {type: array, subtype: {type: character, kind: 2}, size: 1}
";
    let run = with_tree(tree, &["--decode", "t"]).stdin("hihih\0");
    run.run().prints("[\"hi\",[104,105],[104]]\n");
}

#[test]
fn a_buffer_may_be_longer_than_one_read() {
    let tree = "data: {a: {type: array, subtype: int8, size: 300000}}";
    let run = with_tree(tree, &["--decode", "a"]).stdin(vec![0xff; 600_000]);
    let line = format!("[{}]\n", ["-1"; 300_000].join(","));
    assert!(run.run().text() == line.repeat(2));
}

#[test]
fn scalars_that_json_has_no_number_for_are_refused() {
    let fails = |kind: &str, words| {
        let tree = format!("data: {{a: {{type: real, kind: {kind}}}}}");
        with_tree(&tree, &["--decode", "a"]).run().fails_with(words)
    };
    fails("2", &["fewer than 4 bytes"]);
    fails("10", &["16 bytes"]);
}
