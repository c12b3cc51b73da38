//! JSON, R and `Key=Value` records. Those printed as JSON read back as themselves.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{assert_json_lines, rerun, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let query = "a.b:1+ | state:idle* | properties:gpu | ranks:0-3 | hostlist:n[1-9999/2] | x:>1.5";
    // The last term always holds, so that an R of endless ranks fills the pipe.
    let query = &format!("{query} | -absent:absent");
    run(
        Tool::CQ,
        &["-m", query, "--print=hostname,a.b", "--limit=99"],
        input,
    );
    run(Tool::CQ, &["-m", query, "--each=jobs", "--limit=99"], input);
    let all = ["-m", "{}", "--limit=99"];
    if let Some(records) = run(Tool::CQ, &all, input).filter(|text| text.starts_with(b"{")) {
        assert_json_lines(&records);
        assert_eq!(rerun(Tool::CQ, &all, &records), records);
    }
});
