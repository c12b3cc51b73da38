//! `pdi-eval`: the recorded cases and the command line here, and a module for each subject.

mod check;
mod expressions;
mod layouts;
mod limits;
mod plugins;
mod trees;
mod values;

use crate::support::{tool, Outcome, Run};

fn pdi(arguments: &[&str]) -> Run {
    tool("pdi-eval", arguments)
}

fn eval(arguments: &[&str]) -> Outcome {
    pdi(arguments).run()
}

/// A run with `tree` in the file `t.yml`.
fn with_tree(tree: &str, arguments: &[&str]) -> Run {
    pdi(&[&["-t", "t.yml"], arguments].concat()).file("t.yml", tree)
}

/// The findings of a `--check --json`, each as `FILE:LINE:COLUMN SEVERITY CODE`.
fn findings(run: Run) -> Vec<String> {
    let stdout = run.run().stdout.to_string();
    let describe = |line: &str| {
        let found: serde_json::Value = serde_json::from_str(line).unwrap();
        let [file, severity, code] =
            ["file", "severity", "code"].map(|key| found[key].as_str().unwrap());
        format!(
            "{file}:{}:{} {severity} {code}",
            found["line"], found["column"]
        )
    };
    stdout.lines().map(describe).collect()
}

#[test]
fn the_recorded_cases_pass() {
    crate::recorded::replay("pdi-eval");
}

#[test]
fn options_that_do_not_go_together_are_refused() {
    eval(&["--check", "--layout"]).fails_with(&["cannot be used with"]);
    eval(&["-l", "--resolve", "1"]).fails_with(&["--lines", "--resolve"]);
    eval(&["-q", "--layout"]).fails_with(&["--quiet"]);
    eval(&["-l"]).fails_with(&["needs an expression"]);
    eval(&["--decode", "x"]).fails_with(&["needs --tree"]);
    eval(&["--root", ".a", "1"]).fails_with(&["needs --tree"]);
    eval(&["--resolve", "t.yml"]).fails_with(&["no operand", "-t"]);
}

#[test]
fn standard_input_serves_only_one_purpose() {
    eval(&["-t", "-", "-l", "1"]).fails_with(&["two things"]);
    eval(&["--values", "-", "--layout"]).fails_with(&["two things"]);
    let from_stdin = pdi(&["--values", "-", "$a"]).stdin("a: 4");
    from_stdin.run().prints("4\n");
}

#[test]
fn an_expression_that_starts_with_a_minus_needs_no_dashes() {
    eval(&["-3*2", "-D", "a=1", "-$a"]).prints("-6\n-1\n");
}

#[test]
fn pretty_implies_json() {
    eval(&["--pretty", "-D", "a=[1]", "$a"]).prints("[\n  1\n]\n");
}
