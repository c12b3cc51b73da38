//! What all tools have in common on the command line and in their messages.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use crate::support::{tool, tool_names};

/// The arguments that make a tool read the file that is named next.
fn file_option(name: &str) -> &'static [&'static str] {
    match name {
        "rsl-subst" => &[],
        _ => &["-f"],
    }
}

#[test]
fn help_and_version_go_to_standard_output() {
    for name in tool_names() {
        let version = format!("{name} {}\n", env!("CARGO_PKG_VERSION"));
        tool(&name, &["-V"]).run().prints(&version);
        assert!(tool(&name, &["-h"]).run().text().contains("Examples"));
    }
}

#[test]
fn a_misspelt_option_gets_the_nearest_and_is_never_taken_for_it() {
    for name in tool_names() {
        tool(&name, &["--vers"])
            .run()
            .fails_with(&["did you mean --version?"]);
        tool(&name, &["--generate"])
            .run()
            .fails_with(&["needs a value"]);
        tool(&name, &["--generate=x"])
            .run()
            .fails_with(&["complete-bash"]);
    }
}

#[test]
fn values_may_be_joined_to_options_or_start_with_a_dash() {
    for options in [&["-n-1"][..], &["-n", "-1"], &["--nth=-1"], &["-sun", "-1"]] {
        tool("hl-expand", &[&["n[1-3]"], options].concat())
            .run()
            .prints("n3\n");
    }
    tool("hl-expand", &["-d=", "--strict", "--", "-a", "-b"])
        .run()
        .prints("-a=-b\n");
    tool("hl-expand", &["--sort=yes"])
        .run()
        .fails_with(&["takes no value"]);
    tool("hl-expand", &["-j0"])
        .run()
        .fails_with(&["--threads", "from 1"]);
}

#[test]
fn a_missing_file_or_a_folder_is_an_error_that_names_it() {
    for name in tool_names() {
        let read = |file: &str| {
            tool(&name, file_option(&name))
                .arg(file)
                .file("dir/x", "")
                .run()
        };
        read("absent").fails_with(&["absent: cannot open"]);
        read("dir").fails_with(&["dir: cannot read"]);
    }
}

#[test]
fn arguments_and_file_names_need_not_be_utf8_and_cannot_drive_the_terminal() {
    let odd = OsStr::from_bytes(b"caf\xe9\x1b[2J");
    for name in tool_names() {
        let read = || tool(&name, file_option(&name)).arg(odd);
        read().run().fails_with(&["caf\\xe9\\x1b[2J: cannot open"]);
        let text = if name == "rsl-subst" { "a=1" } else { "1" };
        assert!(!read().file(odd, text).run().text().is_empty());
        for argument in [odd, OsStr::from_bytes(b"--\xff\x1b")] {
            let outcome = tool(&name, &[]).arg(argument).run();
            assert!(
                outcome.status <= 2 && !outcome.stderr.contains('\x1b'),
                "{outcome:?}"
            );
        }
    }
}
