//! Records in every format. They are the same however the input arrives, and as JSON they read back
//! as themselves.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{assert_json_lines, rerun, run, run_slowly};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let query = "a.b:1+ | state:idle* | properties:gpu | ranks:0-3 | hostlist:n[1-9999/2] | x:>1.5";
    // The last term always holds, so that a resource set of endless ranks reaches the limit.
    let query = &format!("{query} | ngpus:9 | partition:accelerated | -absent:absent");
    let fields = "--print=hostname,a.b,reason,name";
    run(Tool::CQ, &["-m", query, fields, "--limit=99"], input);
    run(
        Tool::CQ,
        &["-m", query, "--each=nodes", "--limit=99"],
        input,
    );
    let all = ["-m", "{}", "--limit=99", "--json"];
    let records = run(Tool::CQ, &all, input);
    assert_eq!(run_slowly(Tool::CQ, &all, input), records);
    if let Some(records) = records {
        assert_json_lines(&records);
        assert_eq!(rerun(Tool::CQ, &all, &records), records);
    }
});
