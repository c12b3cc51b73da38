//! Labelled output. What has been gathered stays as it is.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{rerun, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // Each host of a label is held, and a few digits can stand for more than there is time for.
    let has_many_digits =
        |line: &[u8]| line.iter().filter(|byte| byte.is_ascii_digit()).count() > 6;
    let mut lines = input.split(|&byte| byte == b'\n');
    if lines.any(|line| line.contains(&b'[') && has_many_digits(line)) {
        return;
    }
    run(Tool::HL_COMPRESS, &["-b", "-x", "n[1-2]"], input);
    let Some(gathered) = run(Tool::HL_COMPRESS, &["-bl"], input) else {
        return;
    };
    // A CR at the end of a text becomes part of the line end, and a host may be named as a launcher.
    let holds = |word: &[u8]| gathered.windows(word.len()).any(|bytes| bytes == word);
    if !["\r\n", "srun", "clush", "pdsh@", "(null)"]
        .iter()
        .any(|word| holds(word.as_bytes()))
    {
        assert_eq!(rerun(Tool::HL_COMPRESS, &["-bl"], &gathered), gathered);
    }
});
