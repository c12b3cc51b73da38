//! `--check`.

use super::{findings, pdi};

#[track_caller]
fn finds(tree: &str, expected: &[&str]) {
    let found = findings(pdi(&["--check", "--json"]).stdin(tree));
    let found: Vec<&str> = found.iter().map(|line| &line["-:".len()..]).collect();
    assert_eq!(found, expected);
}

#[test]
fn a_tree_that_uses_the_usual_plugins_is_clean() {
    let tree = r#"
duration: 0.75
pdi:
  logging: {level: debug, pattern: "[%T][PDI] *** %^%l%$: %v"}
  types:
    point: {type: struct, members: [x: double, id: int64_t]}
  metadata:
    step: int
    comm: MPI_Comm
    local: {type: array, subtype: size_t, size: 2}
    origin: {type: pointer, subtype: point}
    run_length: int
    run: {type: array, subtype: char, size: $run_length}
  data:
    heat: {type: array, subtype: double, size: ['$local[0]', '$local[1]'], +decl_hdf5.unit: K}
  plugins:
    mpi:
    trace: {logging: {pattern: '%$'}}
    decl_hdf5:
      - file: ${run}_${step:04d}_r${MPI_COMM_WORLD_rank}.h5
        communicator: $comm
        on_event: [save, finish]
        when: '$origin.x < 2 & ($step % 10 = 0 | $step=1)'
        datasets: {heat: {type: array, subtype: double, size: [10, '$local[0]-2']}}
        write:
          heat:
            memory_selection: {size: ['$local[0]-2', '$local[1]-2'], start: [1, 1]}
            dataset_selection: {start: [$step, '($local[0]-2)*$step']}
    pycall:
      on_event:
        save: {with: {field: $heat}, exec: 'print(f"\t${field}")'}
    user_code:
      on_data: {heat: {total: {input: $heat, when: $step=1}}}
    set_value:
      on_init: [{set: [{step: 0}]}, {logger: {pattern: '%$'}}]
    serialize: {origin: flat_origin}
"#;
    pdi(&["--check"]).stdin(tree).run().prints("");
}

#[test]
fn a_finding_shows_its_place_severity_code_and_cure() {
    let outcome = pdi(&["--check"]).stdin("data:\n  a: flaot\n").run();
    let expected = "\
pdi-eval: stdin:2:6: error: no type named 'flaot' [unknown-type]
    a: flaot
       ^^^^^
  hint: did you mean 'float'?
";
    assert_eq!((outcome.status, outcome.stderr.as_str()), (2, expected));
}

#[test]
fn a_misspelt_key_name_or_member_gets_the_nearest() {
    let tree = "
metadata: {iter: int, g: {type: struct, members: [width: int]}}
data: {a: {type: array, subtype: int, size: $itre, subsizes: 1}}
plugins: {json: $g.widht}
";
    let stderr = pdi(&["--check"]).stdin(tree).run().stderr;
    for word in ["iter", "subsize", "width"] {
        assert!(stderr.contains(&format!("mean '{word}'?")), "{stderr}");
    }
}

#[test]
fn one_finding_names_all_that_is_missing_at_its_place() {
    let tree = "data: {a: array}\nplugins: {mine: $x$y$x}";
    finds(tree, &["1:11 error missing-key", "2:17 warning undeclared"]);
    let outcome = pdi(&["--check"]).stdin(tree).run();
    outcome.fails_with(&["'size' and 'subtype'", "'x' or 'y' ["]);
}

#[test]
fn a_node_that_is_used_twice_is_reported_once_at_its_worst() {
    let tree = "types: {t: &t {type: nope}}\ndata: {a: *t, b: *t}";
    finds(tree, &["1:22 error unknown-type"]);
}

#[test]
fn an_unknown_type_gets_no_other_finding() {
    let tree = "data: {a: {type: record, buffersize: 1, members: {m: {type: nope, size: $n}}}}";
    finds(tree, &["1:61 error unknown-type"]);
}

#[test]
fn tests_go_on_round_a_missing_value() {
    let tree = "
metadata: {n: int}
data:
  r:
    type: record
    buffersize: $n
    members:
      a: {disp: 0, type: array, subtype: int, size: 4, subsize: $n}
      b: {disp: $n, type: int}
      c: {disp: 15, type: char}
      d: {disp: 16, type: pointer, subtype: {type: array, subtype: int, size: -1}}
";
    finds(tree, &["10:17 warning overlap", "11:79 warning bad-size"]);
}

#[test]
fn references_are_followed_through_dimensions_pointers_and_names() {
    let tree = "
types: {row: {type: array, subtype: {type: struct, members: [x: int]}, size: [2, 2]}}
metadata: {p: {type: pointer, subtype: row}, t: {type: tuple, elements: [int]}}
plugins:
  mine:
  - $p[0][1].x + $t[0]
  - $p[0].x
  - $p[0][0] + 1
  - $p[0][0][0]
  - $t.x
  - $p[$p]
";
    let bad: Vec<String> = (7..=11).map(|n| format!("{n}:5 warning bad-ref")).collect();
    finds(tree, &Vec::from_iter(bad.iter().map(String::as_str)));
}

#[test]
fn a_subsize_of_the_wrong_rank_is_not_taken_for_the_size() {
    let tree = "data: {a: {type: array, subtype: int, size: 4, subsize: [1, 1], start: 1}}";
    finds(tree, &["1:48 error rank"]);
}

#[test]
fn a_size_past_63_bits_is_reported_at_the_type() {
    let tree = "data: {a: {type: array, subtype: short, size: 0x4000000000000000}}";
    finds(tree, &["1:18 warning bad-size"]);
}

#[test]
fn a_tree_that_cannot_be_read_does_not_stop_the_next() {
    let run = pdi(&["--check", "gone.yml", "b.yml"]).file("b.yml", "plugins: {mine: $x}");
    run.run().fails_with(&["gone.yml", "b.yml:1:17"]);
}
