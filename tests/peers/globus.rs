//! libglobus-rsl reads what rsl-subst prints as the tree that rsl-subst shows in JSON.

use hpc_filters::Tool;
use serde_json::Value;

use crate::support::{in_process, project_path, shell, tool, Folder, Outcome};

fn rsl_subst(options: &[&str], source: &str) -> Outcome {
    in_process(Tool::RSL_SUBST, options, source.as_bytes())
}

/// The specifications of the recorded cases, and one with every ASCII character.
fn sources() -> Vec<String> {
    let cases = std::fs::read_to_string(project_path("tests/cases/rsl-subst.jsonl")).unwrap();
    let sources = cases.lines().filter_map(|line| {
        let case: Value = serde_json::from_str(line).unwrap();
        let last_argument = case["cmd"].as_array().unwrap().last().unwrap();
        Some(
            case.get("stdin")
                .unwrap_or(last_argument)
                .as_str()?
                .to_owned(),
        )
    });
    let ascii: String = ('\x01'..='\x7f').collect();
    let everything = format!("&(^§{ascii}§=^§{ascii}§)");
    sources.chain([everything]).collect()
}

/// Globus has no empty relations or sequences.
fn has_empty_list(tree: &Value) -> bool {
    match tree {
        Value::Array(items) => items.is_empty() || items.iter().any(has_empty_list),
        Value::Object(members) => members.values().any(has_empty_list),
        _ => false,
    }
}

fn globus_trees(specifications: &[String]) -> Vec<Value> {
    let folder = Folder::new();
    let program = folder.0.join("globus-tree");
    let build = r#"cc -Wall -Wextra -Werror "$0" -o "$1" \
        $(pkg-config --cflags --libs globus-rsl globus-common)"#;
    let source = project_path("tests/peers/globus_tree.c");
    shell(build).arg(source).arg(&program).run().prints("");
    let run = tool(program.to_str().unwrap(), &[]).stdin(specifications.join("\0"));
    let trees = run.run().text();
    let trees = trees
        .lines()
        .map(|line| serde_json::from_str(line).unwrap());
    trees.collect()
}

#[test]
#[ignore = "needs cc, pkg-config and libglobus-rsl-dev"]
fn globus_reads_plain_and_pretty_output_as_the_same_tree() {
    let (mut printed, mut expected) = (Vec::new(), Vec::new());
    for source in sources() {
        // Some cases are meant to be refused, and print nothing.
        let tree = serde_json::from_slice(&rsl_subst(&["--json"], &source).stdout);
        let Some(tree) = tree.ok().filter(|tree| !has_empty_list(tree)) else {
            continue;
        };
        for options in [&[][..], &["--pretty"]] {
            printed.push(rsl_subst(options, &source).stdout.to_string());
            expected.push(tree.clone());
        }
    }
    assert!(printed.len() > 400, "{}", printed.len());
    let trees = globus_trees(&printed);
    assert_eq!(trees.len(), printed.len());
    for ((text, tree), expected) in printed.iter().zip(trees).zip(expected) {
        assert_eq!(tree, expected, "{text}");
    }
}
