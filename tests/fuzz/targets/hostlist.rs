//! Folding a hostlist and expanding it gives its names, in every dialect. Selecting from it gives
//! what selecting from its names gives.

#![no_main]

use hpc_filters::Tool;
use hpc_filters_fuzz::{rerun, run};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let dialect = ["rfc29", "flux", "slurm", "clustershell"][input.len() % 4];
    let with = |options: &[&'static str]| [&["--dialect", dialect], options].concat();
    let Some(names) = run(Tool::HL_EXPAND, &with(&["--limit=3000"]), input) else {
        return;
    };
    let count = names.iter().filter(|&&byte| byte == b'\n').count();
    if count == 3000 || names.len() > 200_000 {
        return;
    }
    let counted = run(Tool::HL_EXPAND, &with(&["-c"]), input);
    assert_eq!(counted.unwrap(), format!("{count}\n").as_bytes());
    // Only --strict takes every name as it stands, and it has no second group.
    let is_plain = !names.iter().any(|byte| b"#(".contains(byte));
    for options in [&[][..], &["-u"], &["-s"], &["-su"], &["--limit=-3"]] {
        let expected = rerun(Tool::HL_EXPAND, &[&["--strict"], options].concat(), &names);
        assert_eq!(
            run(Tool::HL_EXPAND, &with(options), input).unwrap(),
            expected
        );
        let folded = run(Tool::HL_COMPRESS, &with(options), input).unwrap();
        if is_plain {
            assert_eq!(rerun(Tool::HL_EXPAND, &with(&[]), &folded), expected);
        }
    }
    if is_plain {
        let compact = run(Tool::HL_COMPRESS, &with(&["--compact"]), input).unwrap();
        let sorted = rerun(Tool::HL_EXPAND, &with(&["-su"]), &names);
        assert_eq!(rerun(Tool::HL_EXPAND, &with(&["-s"]), &compact), sorted);
        // Every other name is taken out of the expressions, and out of the names one by one.
        let some: Vec<&str> = std::str::from_utf8(&names)
            .unwrap()
            .lines()
            .step_by(2)
            .collect();
        let exclude = format!("-x,{}", some.join(","));
        let options = ["--dialect", dialect, &exclude];
        let expected = rerun(Tool::HL_EXPAND, &options, &names);
        assert_eq!(run(Tool::HL_EXPAND, &options, input).unwrap(), expected);
    }
});
