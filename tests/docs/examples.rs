//! Runs every `$ ` line of the man pages' literal blocks and the README's console blocks.
//!
//! Lines that start with `> ` continue a command, and the lines after those are its output and
//! messages. The commands of one block share a folder that starts empty.

use std::process::Stdio;

use crate::support::{command, project_path, Folder};

struct Example {
    script: String,
    output: String,
}

/// The text of each block that opens with a line starting `open` and ends with the line `close`.
fn blocks(page: &str, open: &str, close: &str) -> Vec<Vec<String>> {
    let mut lines = page.lines();
    let mut blocks = Vec::new();
    while lines.any(|line| line.starts_with(open)) {
        let block = lines.by_ref().take_while(|line| *line != close);
        blocks.push(block.map(str::to_owned).collect());
    }
    blocks
}

fn examples(block: &[String]) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    for line in block {
        let continuation = line.strip_prefix("> ").or((line == ">").then_some(""));
        match (line.strip_prefix("$ "), examples.last_mut(), continuation) {
            (Some(script), ..) => examples.push(Example {
                script: format!("{script}\n"),
                output: String::new(),
            }),
            (None, Some(last), Some(more)) if last.output.is_empty() => {
                last.script += &format!("{more}\n");
            }
            (None, Some(last), _) => last.output += &format!("{line}\n"),
            (None, None, _) => {}
        }
    }
    examples
}

fn check(page_name: &str, blocks: Vec<Vec<String>>) {
    let mut count = 0;
    for block in blocks {
        let folder = Folder::new();
        for Example { script, output } in examples(&block) {
            let mut shell = command("sh");
            shell.args(["-c", &format!("exec 2>&1\n{script}")]);
            let printed = shell.current_dir(&folder.0).stdin(Stdio::null()).output();
            let printed = String::from_utf8(printed.unwrap().stdout).unwrap();
            assert_eq!(printed, output, "{page_name}: {script}");
            count += 1;
        }
    }
    assert!(count > 0, "{page_name} has no example");
}

fn without_roff_escapes(line: &str) -> String {
    let escapes = [
        ("\\&", ""),
        ("\\(aq", "'"),
        ("\\(dq", "\""),
        ("\\-", "-"),
        ("\\e", "\\"),
    ];
    let replace = |line: String, (escape, text): (&str, &str)| line.replace(escape, text);
    escapes.into_iter().fold(line.to_owned(), replace)
}

#[test]
fn the_examples_in_the_man_pages_print_what_they_show() {
    for file in std::fs::read_dir(project_path("man")).unwrap() {
        let path = file.unwrap().path();
        let page = without_roff_escapes(&std::fs::read_to_string(&path).unwrap());
        let name = path.display().to_string();
        check(&name, blocks(&page, ".Bd -literal", ".Ed"));
    }
}

#[test]
fn the_examples_in_the_readme_print_what_they_show() {
    let page = std::fs::read_to_string(project_path("README.md")).unwrap();
    check("README.md", blocks(&page, "```console", "```"));
}
