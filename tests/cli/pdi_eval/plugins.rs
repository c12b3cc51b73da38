//! What `--check` and `--resolve` know of plugins. The recorded cases have one example of each
//! finding.

use super::{findings, pdi, with_tree};

const DECLARATIONS: &str = "\
types: {row: {type: array, subtype: int, size: 4}}
metadata: {step: int, t: float, n: uint32, small: int8, pair: {type: array, subtype: int, size: 9, subsize: 2}}
data: {rho: {type: array, subtype: row, size: 4}, odd: {type: array, subtype: int, size: $n}}
";

/// The codes of the findings for these plugins.
fn codes(plugins: &str, values: &[&str]) -> Vec<String> {
    let tree = format!("{DECLARATIONS}plugins: {{{plugins}}}\n");
    let found = findings(with_tree(&tree, &[&["--check", "--json"], values].concat()));
    let code = |finding: &String| finding.split(" warning ").nth(1).unwrap().to_owned();
    found.iter().map(code).collect()
}

fn condition_codes(condition: &str, values: &[&str]) -> Vec<String> {
    codes(&format!("json: {{file: f, when: '{condition}'}}"), values)
}

fn resolved_plugins(plugins: &str) -> String {
    let tree = format!("plugins: {plugins}");
    let printed = with_tree(&tree, &["--resolve", "-Dn=4"]).run().text();
    printed["{\"plugins\":".len()..printed.len() - 2].to_owned()
}

#[test]
fn names_events_and_python_are_resolved_as_written() {
    let resolved =
        resolved_plugins("{decl_hdf5: {file: &a 2*3, on_event: [*a, 010], write: [$n]}}");
    assert_eq!(
        resolved,
        r#"{"decl_hdf5":{"file":6,"on_event":["2*3","010"],"write":["$n"]}}"#
    );
    let resolved = resolved_plugins("{pycall: {on_data: {n: f($n)}}, other: {write: [$n]}}");
    assert_eq!(
        resolved,
        r#"{"pycall":{"on_data":{"n":"f($n)"}},"other":{"write":[4]}}"#
    );
}

#[test]
fn a_name_of_the_users_own_is_no_keyword() {
    let plugins = "decl_hdf5: {file: f, write: {rho: {attributes: {when: today, logger: $nope}}}}";
    assert_eq!(codes(plugins, &[]), ["undeclared"]);
}

#[test]
fn the_rank_of_an_array_includes_that_of_its_subtype() {
    let selecting = |size| {
        format!("decl_hdf5: {{file: f, read: {{rho: {{memory_selection: {{size: {size}}}}}}}}}")
    };
    assert_eq!(codes(&selecting("4"), &[]), ["bad-selection"]);
    for size in ["[4, 4]", "[]", "~"] {
        assert!(codes(&selecting(size), &[]).is_empty(), "{size}");
    }
}

#[test]
fn a_variable_is_selected_from_by_its_own_type_if_it_has_one() {
    let file = |variables, name| {
        let write = format!("{{rho: {{variable: {name}, variable_selection: {{start: [0]}}}}}}");
        codes(
            &format!("decl_netcdf: {{file: f, variables: {variables}, write: {write}}}"),
            &[],
        )
    };
    assert!(file("{v: row}", "v").is_empty());
    assert!(file("{rho: {type: row, deflate: 1}}", "v").is_empty());
    assert!(file("{}", "v$step").is_empty());
    assert_eq!(file("{v: {deflate: 1}}", "v"), ["bad-selection"]);
}

#[test]
fn the_sizes_of_a_dataset_are_measured_like_any_others() {
    let plugins = "decl_hdf5: {file: f, datasets: {d: {type: array, subtype: int, size: $step-2}}}";
    assert!(codes(plugins, &["-Dstep=2"]).is_empty());
    assert_eq!(codes(plugins, &["-Dstep=1"]), ["bad-size"]);
}

#[test]
fn a_literal_index_has_to_lie_in_the_part_that_is_in_use() {
    for wrong in ["$pair[2]", "$pair[-1]", "$rho[0][4]"] {
        assert_eq!(condition_codes(wrong, &[]), ["bad-ref"], "{wrong}");
    }
    assert!(condition_codes("$pair[1] + $rho[3][3] + $odd[99]", &[]).is_empty());
}

#[test]
fn a_float_stays_one_through_arithmetic_but_not_through_a_comparison() {
    for wrong in ["($t + 1) % 2", "$step % (2 * $t)", "$step / $t % 2"] {
        assert_eq!(condition_codes(wrong, &[]), ["bad-ref"], "{wrong}");
    }
    assert!(condition_codes("($t > 1) % 2 + $step % 2 * $t", &[]).is_empty());
}

#[test]
fn arithmetic_follows_the_conversions_of_c() {
    let values = ["-Dstep=-65536", "-Dn=1", "-Dsmall=100", "-Dt=2"];
    for differs in [
        "$step < $n",
        "$n - $small",
        "$step * $step / $t",
        "1 / ($step * $step)",
    ] {
        assert_eq!(
            condition_codes(differs, &values),
            ["pdi-differs"],
            "{differs}"
        );
        assert!(condition_codes(differs, &[]).is_empty());
    }
    for agrees in [
        "$small * $small",
        "$n - 2",
        "$t * $step * $step",
        "$n - $small + $small",
    ] {
        assert!(condition_codes(agrees, &values).is_empty(), "{agrees}");
    }
}

#[test]
fn a_section_is_absent_if_its_own_file_lacks_it() {
    let run = with_tree("include: b.yml\nplugins: {}\n", &["--check", "--json"]);
    let found = findings(run.file("b.yml", "plugin: {trace: ~}\n"));
    assert_eq!(found, ["b.yml:1:1 warning unknown-key"]);
}

#[test]
fn a_misspelt_only_section_is_reported_once() {
    let outcome = with_tree("metdata: {a: int}", &["--check"]).run();
    let warnings = outcome.stderr.matches("warning").count();
    assert_eq!((outcome.status, warnings), (1, 1));
}

#[test]
fn a_last_block_scalar_gains_no_newline() {
    for (block, value) in [
        ("|\n  x", "x"),
        (">\n  x\n  y", "x y"),
        ("|\n  x\n  ", "x\\n"),
        ("|\n  x\n   ", "x\\n "),
        ("|+\n  x\n\n  ", "x\\n\\n"),
        ("|\n  x\n# end", "x\\n"),
    ] {
        let run = pdi(&["--values", "-", "--json", "$a"]).stdin(format!("a: {block}"));
        run.run().prints(&format!("\"{value}\"\n"));
    }
}
