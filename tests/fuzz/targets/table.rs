//! Tables, positions and task counts. A table that has been expanded stays as it is.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{rerun, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    for separator in [&[][..], &["--sep=,"], &["--sep=|"]] {
        let by = |field| [&["--limit=50", "--strict", "--field", field], separator].concat();
        run(Tool::HL_COMPRESS, &by("host"), input);
        let rows = run(Tool::HL_EXPAND, &by("2"), input);
        // In CSV, a host that starts with a quote would be read as a quoted field.
        if let Some(rows) = rows.filter(|rows| !rows.contains(&b'"')) {
            assert_eq!(rerun(Tool::HL_EXPAND, &by("2"), &rows), rows);
        }
    }
    let value = String::from_utf8_lossy(input);
    for option in ["--nth", "--repeat"] {
        run(
            Tool::HL_EXPAND,
            &[option, &value, "--limit=99", "a[1-3]b[8-11],c"],
            b"",
        );
    }
});
