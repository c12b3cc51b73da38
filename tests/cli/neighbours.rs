//! The tools share a node, and their descriptors, with other programs.

use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;

use crate::support::samples::{Kind, SAMPLES};
use crate::support::{command, shell};

#[test]
fn an_input_that_is_also_the_output_is_refused() {
    for sample in SAMPLES.iter().filter(|sample| sample.kind != Kind::Whole) {
        let run = format!("set -f; command='{}'; $command < f >> f", sample.command);
        let outcome = shell(&format!(
            "ulimit -f 500; {run}; status=$?; cat f; exit $status"
        ));
        let outcome = outcome.file("f", sample.input).run();
        assert_eq!(
            outcome.fails_with(&["also the output"]).stdout,
            sample.input
        );
    }
}

#[test]
fn descriptors_that_would_block_are_waited_for() {
    let [(mut input, stdin), (mut output, stdout)] = [(); 2].map(|()| UnixStream::pair().unwrap());
    let [stdin, stdout] = [stdin, stdout].map(|stream| {
        stream.set_nonblocking(true).unwrap();
        OwnedFd::from(stream)
    });
    let mut child = command("hl-expand")
        .stdin(stdin)
        .stdout(stdout)
        .spawn()
        .unwrap();
    // The tool finds nothing to read after the first line, and no room to write after the second.
    input.write_all(b"a\n").unwrap();
    output.read_exact(&mut [0; 2]).unwrap();
    input.write_all(b"n[1000000-1999999]\n").unwrap();
    drop(input);
    assert_eq!(output.read_to_end(&mut Vec::new()).unwrap(), 9_000_000);
    assert!(child.wait().unwrap().success());
}

#[test]
#[cfg(target_os = "linux")]
fn a_pipe_is_never_made_smaller() {
    use rustix::pipe::{fcntl_getpipe_size, fcntl_setpipe_size, pipe_with, PipeFlags};

    let (stdin, input) = pipe_with(PipeFlags::CLOEXEC).unwrap();
    let size = fcntl_setpipe_size(&input, 1 << 20).unwrap();
    let mut tool = command("hl-expand");
    let mut child = tool.args(["-qj2"]).stdin(stdin).spawn().unwrap();
    let mut input = std::fs::File::from(input);
    input
        .write_all("n1\n".repeat(2_000_000).as_bytes())
        .unwrap();
    assert_eq!(fcntl_getpipe_size(&input).unwrap(), size);
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_line_needs_little_address_space() {
    let items: Vec<String> = (0..70_000).map(|id| (2 * id).to_string()).collect();
    let run = shell("ulimit -v 16000; hl-expand -c < input");
    (run.file("input", format!("n[{}]-ib0\n", items.join(",")))
        .run())
    .prints("70000\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_gives_short_reads_is_read_whole() {
    let count = "hl-expand --field 2 -j2 -f /proc/kallsyms | wc -l";
    shell(&format!(
        "[ $({count}) = $(wc -l < /proc/kallsyms) ] && echo same"
    ))
    .run()
    .prints("same\n");
}
