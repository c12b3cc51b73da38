//! The limits that all tools share: on a unit that is held whole, and on memory.

use std::io::{repeat, Read};

use hpc_filters::Tool;

use crate::support::{in_process, shell};

const GIB: u64 = 1 << 30;

/// A line of so many bytes, made up with `filler`, and its line end.
fn line(start: &str, filler: u8, length: u64) -> impl Read + Send + '_ {
    let filled = start.as_bytes().chain(repeat(filler));
    filled.take(length).chain(&b"\n"[..])
}

#[test]
fn a_line_has_at_most_a_gibibyte() {
    let count = |length| in_process(Tool::HL_EXPAND, &["-lc"], line("n1 #", b'x', length));
    count(GIB).prints("1\n");
    count(GIB + 1).fails_with(&["stdin:1:1", "1 GiB"]);
}

#[test]
fn a_record_has_at_most_a_gibibyte() {
    let record = |length| line("a=1 b=", b'x', length).chain(&b"a=1\n"[..]);
    let count = |length| in_process(Tool::CQ, &["-cm", "a:1"], record(length));
    // The line end is a part of the record.
    count(GIB - 1).prints("2\n");
    count(GIB + 1).fails_with(&["stdin:1:1", "1 GiB"]);
}

#[test]
fn a_document_that_is_too_large_is_refused_without_being_held() {
    for tool in ["rsl-subst", "pdi-eval --check", "pdi-eval 1 --values"] {
        let sparse_file = format!("echo a=1 > big; truncate -s {} big", GIB + 1);
        let script = format!("{sparse_file}; ulimit -v 100000; {tool} big");
        shell(&script).run().fails_with(&["big:1:1", "1 GiB"]);
    }
}

#[test]
fn running_out_of_memory_is_an_error_like_any_other() {
    for work in [
        "hl-expand -s 'n[0-999999999999/2]'",
        "hl-compress -uc 'n[0-999999999999/100]'",
        "yes 1 | rangestr --infer",
        "yes ' a=1' | cq -m a:1",
        "yes '(a=1)' | head -c 20000000 | rsl-subst",
        "yes | pdi-eval --check",
    ] {
        let outcome = shell(&format!("ulimit -v 100000; {work}")).run();
        outcome.fails_with(&["out of memory"]);
    }
}
