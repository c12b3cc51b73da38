//! A query compiles to JSON, and its decompiled form compiles to what decompiles the same.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{assert_json_lines, rerun, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(Tool::CQ, &["--check", "--preset=requires"], input);
    let Some(json) = run(Tool::CQ, &[], input) else {
        return;
    };
    assert_json_lines(&json);
    if let Some(query) = run(Tool::CQ, &["--decompile"], &json) {
        let again = rerun(Tool::CQ, &[], &query);
        assert_eq!(rerun(Tool::CQ, &["--decompile"], &again), query);
    }
});
