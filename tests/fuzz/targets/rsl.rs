//! What rsl-subst prints is a fixed point, and is the same by line as whole.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{assert_json_lines, rerun, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let limit = "--max-expansion=20000";
    run(Tool::RSL_SUBST, &[limit, "--check", "--split"], input);
    for service in ["--service=arc", "--service=gram"] {
        run(Tool::RSL_SUBST, &[limit, "--check", service], input);
    }
    let by_line = run(Tool::RSL_SUBST, &[limit, "-l"], input);
    let Some(plain) = run(Tool::RSL_SUBST, &[limit], input) else {
        return;
    };
    if input.is_ascii() && !input.contains(&b'\n') && !input.contains(&b'\r') {
        assert_eq!(by_line.as_ref(), Some(&plain));
    }
    assert_eq!(rerun(Tool::RSL_SUBST, &[], &plain), plain);
    if let Some(pretty) = run(Tool::RSL_SUBST, &[limit, "--pretty"], input) {
        assert_eq!(rerun(Tool::RSL_SUBST, &[], &pretty), plain);
    }
    let json = run(Tool::RSL_SUBST, &[limit, "--json", "--split"], input);
    assert_json_lines(&json.unwrap_or_default());
});
