//! Every spelling of a count has the same values.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{rerun, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    run(Tool::RANGESTR, &["--infer"], input);
    let listing = ["--limit=20", "--max=18446744073709551615"];
    let Some(values) = run(Tool::RANGESTR, &listing, input) else {
        return;
    };
    for form in [&["--short"][..], &["--full"], &["--json", "--pretty"]] {
        let spelt = run(Tool::RANGESTR, form, input).unwrap();
        assert_eq!(rerun(Tool::RANGESTR, &listing, &spelt), values);
    }
});
