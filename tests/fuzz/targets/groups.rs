//! Set expressions, and each kind of group file.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{rerun, run};

const GROUPS: &[u8] = b"a: n[1-9]\nb: @a!n5,r[1-2]n[08-11]\nr1: n1\nr2: @b&@a\nc: @c\n";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // A few digits can stand for more scattered hosts than there is time for.
    let has_long_number = input
        .windows(4)
        .any(|bytes| bytes.iter().all(u8::is_ascii_digit));
    let brackets = |word: &[u8]| word.iter().filter(|&&byte| byte == b'[').count();
    if has_long_number
        || input
            .split(|&byte| byte == b'\n')
            .any(|line| brackets(line) > 2)
    {
        return;
    }
    // With Include, the input could name any file of this machine.
    let has_include = (input.windows(7)).any(|word| word.eq_ignore_ascii_case(b"include"));
    let is_utf16 = matches!(input, [0xfe | 0xff, ..]);
    let slurm = (!has_include && !is_utf16).then_some("slurm:-");
    for location in ["yaml:-", "flat:-", "genders:-"].into_iter().chain(slurm) {
        run(
            Tool::HL_COMPRESS,
            &["--groups", location, "--list-groups"],
            input,
        );
        run(
            Tool::HL_COMPRESS,
            &["--groups", location, "-e", "@*!@a"],
            input,
        );
    }
    let text = String::from_utf8_lossy(input);
    let evaluate = |text: &str| run(Tool::HL_COMPRESS, &["--groups=-", "-e", text], GROUPS);
    if let Some(hosts) = evaluate(&text).filter(|hosts| !hosts.is_empty()) {
        let sorted = rerun(
            Tool::HL_COMPRESS,
            &["-su", "--", &String::from_utf8_lossy(&hosts)],
            b"",
        );
        assert_eq!(sorted, hosts, "the result is a sorted set");
        assert_eq!(
            evaluate(&format!("{text}^({text})")).unwrap_or_default(),
            b""
        );
    }
});
