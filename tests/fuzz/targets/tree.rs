//! Any text can be checked, laid out and resolved as a tree, and the results are JSON.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{assert_json_lines, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // An include would read this machine's files.
    if input.windows(7).any(|word| word == b"include") {
        return;
    }
    run(Tool::PDI_EVAL, &["-Dn=3", "--layout"], input);
    for mode in ["--check", "--layout", "--resolve"] {
        let output = run(Tool::PDI_EVAL, &["-Dn=3", "--json", mode], input);
        assert_json_lines(&output.unwrap_or_default());
    }
});
