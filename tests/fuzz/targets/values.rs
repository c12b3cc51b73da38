//! Quantities, states and resource lists, in a record and in a query. The input is a value for the
//! record, a line break, and an operand for the query. A term and its negation never agree.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::run;

const FIELDS: [&str; 9] = [
    "timelimit",
    "reqmem",
    "start",
    "st",
    "gres",
    "gres.gpu",
    "ngpus",
    "reason",
    "user",
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let input = String::from_utf8_lossy(input);
    let (value, operand) = input.split_once('\n').unwrap_or((&input, &input));
    // The clock may pass a time between two runs.
    if operand.contains("now") {
        return;
    }
    let members = FIELDS.iter().filter(|name| !name.contains("gpu"));
    let members = members.map(|&name| (name.to_owned(), value.into()));
    let record = serde_json::Value::Object(members.collect()).to_string();
    for field in FIELDS {
        let term = serde_json::json!({ field: [operand] });
        let negation = serde_json::json!({ "not": [term] });
        let count = |query: &serde_json::Value| {
            run(Tool::CQ, &["-cm", &query.to_string()], record.as_bytes())
        };
        match (count(&term), count(&negation)) {
            (None, None) => {}
            (holds, fails) => assert!(holds.is_some() && fails.is_some() && holds != fails),
        }
    }
});
