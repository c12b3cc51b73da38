//! An expression gives the same with values from `-D` as from a JSON line.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{assert_json_lines, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    const LINE: &[u8] = br#"{"i":7,"x":-2.5,"s":"ab","a":[1,[2]],"m":{"k":3}}"#;
    const VALUES: [&str; 5] = ["-Di=7", "-Dx=-2.5", "-Ds=ab", "-Da=[1,[2]]", "-Dm={k: 3}"];
    let lines = run(Tool::PDI_EVAL, &["-l", "--json", "$i", "${s}_$x"], input);
    assert_json_lines(&lines.unwrap_or_default());
    let expression = &*String::from_utf8_lossy(input);
    for style in [&["--", expression][..], &["--json", "--", expression]] {
        if expression != "-" {
            let defined = run(Tool::PDI_EVAL, &[&VALUES, style].concat(), b"");
            assert_eq!(
                run(Tool::PDI_EVAL, &[&["-l"], style].concat(), LINE),
                defined
            );
        }
    }
});
