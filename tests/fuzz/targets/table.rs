//! Tables, positions and task counts. A table that has been expanded stays as it is.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{rerun, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    for separator in [&[][..], &["--sep=,"], &["--sep=|"]] {
        let by = |field| [&["--limit=50", "--strict", "--field", field], separator].concat();
        run(Tool::HL_COMPRESS, &by("host"), input);
        // The `-X` changes nothing, except that no row is then ruled out by its text alone.
        let quick = [&["--field=nodelist", "-i", "n[2-11],w2,n03"], separator].concat();
        let plain = [&quick[..], &["-X", ""]].concat();
        let expand = |arguments| run(Tool::HL_EXPAND, arguments, input);
        // A list may have too many scattered hosts to look at them all.
        if !input
            .windows(4)
            .any(|four| four.iter().all(u8::is_ascii_digit))
        {
            assert_eq!(expand(&quick), expand(&plain));
        }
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
