//! Loading trees, and `--resolve`.

use super::{findings, pdi, with_tree};

fn resolves(tree: &str, expected: &str) {
    let run = pdi(&["--resolve", "-Di=3"]).stdin(tree);
    run.run().prints(&format!("{{\"plugins\":{expected}}}\n"));
}

#[test]
fn a_tree_may_end_in_a_block_scalar_without_a_newline() {
    resolves("plugins:\n  a: |\n    x", r#"{"a":"x"}"#);
}

#[test]
fn tags_are_ignored_even_before_a_comma() {
    let tree = "plugins: {a: [!!str 1, !t, 'no!, yes', a!b, !<x>, c]}";
    resolves(tree, r#"{"a":[1,null,"no!, yes","a!b",null,"c"]}"#);
}

#[test]
fn places_count_characters_and_hold_after_a_hidden_tag() {
    let tree = "x: ['\u{e9}!,']\rdata: {'\u{e9}!,': nope}";
    let found = findings(pdi(&["--check", "--json"]).stdin(tree));
    assert_eq!(found, ["-:2:15 error unknown-type"]);
}

#[test]
fn a_merge_key_is_an_ordinary_key() {
    resolves(
        "x: &x {b: 1}\nplugins: {a: {<<: *x}}",
        r#"{"a":{"<<":{"b":1}}}"#,
    );
}

#[test]
fn an_operation_may_be_written_over_several_lines() {
    resolves(
        "plugins:\n  a:\n    when: |\n      $i > 1\n      & $i < 5\n",
        r#"{"a":{"when":true}}"#,
    );
}

#[test]
fn text_that_yaml_would_misread_is_refused() {
    let fails = |tree: &[u8], words| pdi(&["--layout"]).stdin(tree).run().fails_with(words);
    fails(
        b"  types: {}\ndata: {a: int}\n",
        &["stdin:2:1", "indentation"],
    );
    fails(
        b"data:\n\xc2\xa0\xc2\xa0a: int\n",
        &["stdin:2:1", "no-break space"],
    );
    fails(b"data: {a: int} # caf\xe9\n", &["stdin:1:21", "iconv"]);
    fails(b"data:\n\ta: int\n", &["stdin:2:1", "spaces"]);
    fails(b"data: {a: {size: $n[0]}}", &["stdin:1:20", "quotes"]);
    fails(b"data:\n  a:\xc2\xa0int\n  b: int", &["no-break space"]);
    fails(b"data: {[a]: int}", &["stdin:1:8", "scalar"]);
    fails(b"a: &a [*a]", &["stdin:1:8", "anchor"]);
    fails(b"a: \"\\", &["invalid YAML"]);
}

#[test]
fn an_include_is_tried_from_the_working_directory_and_then_beside_its_includer() {
    let run = pdi(&["--layout", "-t", "sub/t.yml"])
        .file("sub/t.yml", "include: [a.yml, b.yml, ./a.yml]")
        .file("a.yml", "data: {outer: char}")
        .file("sub/a.yml", "data: {hidden: char}")
        .file("sub/b.yml", "data: {beside: int}");
    let expected = "outer: char, 1 byte, align 1\nbeside: int, 4 bytes, align 4\n";
    run.run().prints(expected);
}

#[test]
fn a_file_may_include_another_part_of_itself_but_not_the_same_part() {
    let tree = "include: {file: t.yml, subtree: .more}\nmore: {data: {a: int}}";
    let run = with_tree(tree, &["--resolve"]).run();
    run.prints("{\"data\":{\"a\":\"int\"}}\n");
    let tree = "pdi: {include: {file: ./t.yml, subtree: .pdi}}";
    let found = findings(with_tree(tree, &["--check", "--json"]));
    assert_eq!(found, ["t.yml:1:23 error include"]);
}

#[test]
fn an_include_needs_both_of_its_keys() {
    let found = findings(with_tree("include: {file: a}", &["--check", "--json"]));
    assert_eq!(found, ["t.yml:1:1 error bad-shape"]);
}

#[test]
fn a_root_that_is_missing_or_malformed_is_refused() {
    let fails = |root, words| {
        with_tree("sim: [1]", &["--root", root, "1"])
            .run()
            .fails_with(words)
    };
    fails(".smi", &["no '.smi'", "'sim'"]);
    fails(".sim[1]", &["no '.sim[1]'"]);
    fails("sim", &["is no path"]);
}

#[test]
fn a_root_that_seems_to_be_the_wrong_one_draws_a_warning_that_is_no_finding() {
    for (tree, place, hint) in [
        ("n: 1\nPDI: {data: {a: x}}", "2:1", "--root '.PDI'"),
        ("pdi: {io: {data: {a: x}}}", "1:7", "--root '.pdi.io'"),
        ("n: 1\nmetdata: [a]", "2:1", "did you mean 'metadata'?"),
        ("nx: 128", "1:1", "--values"),
        ("pdi: {data: {a: x}}\nplugins:", "1:1", "--root .pdi"),
    ] {
        for (mode, output) in [("--check", ""), ("--resolve", "{}\n")] {
            let outcome = with_tree(tree, &[mode, "--json"]).run();
            assert_eq!((outcome.status, outcome.stdout), (0, output.into()));
            let start = format!("pdi-eval: t.yml:{place}: warning: ");
            assert!(outcome.stderr.starts_with(&start), "{}", outcome.stderr);
            assert!(outcome.stderr.contains(hint), "{}", outcome.stderr);
            assert_eq!(outcome.stderr.matches("warning").count(), 1);
        }
    }
}

#[test]
fn a_root_that_is_empty_or_chosen_on_purpose_draws_no_warning() {
    for tree in [
        "",
        "n: 1\npdi:",
        "pdi: {}",
        "logging: debug",
        "n: 1\ndata:",
        "pdi: 1.6\ndata:",
        "pdi: {data: }\ninclude: {file: t.yml, subtree: .pdi}",
    ] {
        with_tree(tree, &["--check"]).run().prints("");
    }
    let chosen = with_tree("pdi: {data: }\ndata:", &["--check", "--root", ".pdi"]);
    chosen.run().prints("");
}

#[test]
fn a_merge_key_in_a_datatype_gets_a_hint() {
    for datatype in [
        "{<<: {type: int}}",
        "{type: pointer, <<: {subtype: int}}",
        "{type: real, <<: {kind: 8}}",
    ] {
        let outcome = with_tree(&format!("data: {{a: {datatype}}}"), &["--check"]).run();
        let hints = outcome.stderr.matches("does not merge").count();
        assert_eq!(hints, outcome.stderr.matches("pdi-eval: ").count());
        assert_ne!(hints, 0);
    }
}

#[test]
fn a_file_in_the_place_of_a_name_gets_a_hint() {
    let run = pdi(&["--layout", "sim.yml"]).file("sim.yml", "data: {a: int}");
    run.run().fails_with(&["put -t before"]);
}
