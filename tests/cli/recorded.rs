//! Replays the commands in `tests/cases/`, one JSON object a line:
//!
//! | key | meaning |
//! | --- | --- |
//! | `id`, `cmd` | the name, and an argument vector or a line for bash |
//! | `stdin` or `stdin_hex`, `files`, `env` | what the command is given; a file's name may hold folders |
//! | `status` | the exit status; 0 if absent |
//! | `stdout` or `json` | the output: exactly, or as one JSON value a line |
//! | `free_text` | further keys of each JSON value, which may hold any text |
//! | `stderr_has` | words of the message, in any case |
//! | `silent` | true if there must be no message |
//! | `oracle` | the program that gave the result; `spec` or `design` if a rule did |

use serde_json::Value;

use crate::support::{project_path, tool, Outcome};

/// Asserts that every case in `tests/cases/NAME.jsonl` passes.
pub fn replay(name: &str) {
    let cases = std::fs::read_to_string(project_path(&format!("tests/cases/{name}.jsonl")));
    let cases = cases.unwrap();
    assert!(!cases.is_empty());
    let mut failures = Vec::new();
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let outcome = run(&case);
        if !passes(&case, &outcome) {
            failures.push(format!("{line}\n  gave {outcome:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn strings(list: &Value) -> Vec<&str> {
    let items = list.as_array().into_iter().flatten();
    items.map(|item| item.as_str().unwrap()).collect()
}

fn pairs(object: &Value) -> impl Iterator<Item = (&str, &str)> {
    let members = object.as_object().into_iter().flatten();
    members.map(|(key, value)| (key.as_str(), value.as_str().unwrap()))
}

fn run(case: &Value) -> Outcome {
    let words = match case["cmd"].as_str() {
        Some(line) => vec!["bash", "-o", "pipefail", "-c", line],
        None => strings(&case["cmd"]),
    };
    let stdin: Vec<u8> = match case["stdin_hex"].as_str() {
        Some(hex) => (0..hex.len() / 2)
            .map(|index| u8::from_str_radix(&hex[2 * index..][..2], 16).unwrap())
            .collect(),
        None => case["stdin"].as_str().unwrap_or("").into(),
    };
    let run = tool(words[0], &words[1..]).stdin(stdin);
    let run = pairs(&case["files"]).fold(run, |run, (name, text)| run.file(name, text));
    let run = pairs(&case["env"]).fold(run, |run, (name, value)| run.env(name, value));
    run.run()
}

fn passes(case: &Value, outcome: &Outcome) -> bool {
    let message = outcome.stderr.to_lowercase();
    let words = strings(&case["stderr_has"]);
    i64::from(outcome.status) == case["status"].as_i64().unwrap_or(0)
        && (outcome.status != 2 || !message.trim().is_empty())
        && (case["silent"] != true || message.is_empty())
        && words.iter().all(|w| message.contains(&w.to_lowercase()))
        && (case["stdout"].as_str()).map_or(true, |expected| outcome.stdout == expected)
        && (case.get("json")).map_or(true, |json| {
            json_lines(case, outcome).as_ref() == Some(json)
        })
}

/// The output as an array of its lines, less their free text.
fn json_lines(case: &Value, outcome: &Outcome) -> Option<Value> {
    let lines = std::str::from_utf8(&outcome.stdout).ok()?.lines();
    let values = lines.filter(|line| !line.is_empty()).map(|line| {
        let mut value: Value = serde_json::from_str(line).ok()?;
        for key in strings(&case["free_text"]) {
            let text = value.as_object_mut()?.remove(key)?;
            text.as_str().filter(|text| !text.is_empty())?;
        }
        Some(value)
    });
    values.collect::<Option<Vec<Value>>>().map(Value::Array)
}
