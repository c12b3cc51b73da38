//! Every tool and mode, when reading or writing goes wrong or takes its time.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use crate::support::samples::{Kind, Sample, SAMPLES};
use crate::support::{command, in_process, shell};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// A stream that moves a few bytes at a time, and asks `fault` before each call.
struct Faulty<S, F> {
    stream: S,
    calls: usize,
    fault: F,
}

impl<S, F: Fn(usize) -> Option<ErrorKind>> Faulty<S, F> {
    fn new(stream: S, fault: F) -> Self {
        Faulty {
            stream,
            calls: 0,
            fault,
        }
    }

    fn admit(&mut self, length: usize) -> io::Result<usize> {
        self.calls += 1;
        (self.fault)(self.calls).map_or(Ok(length.min(9)), |kind| Err(kind.into()))
    }
}

impl<S: Read, F: Fn(usize) -> Option<ErrorKind>> Read for Faulty<S, F> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let length = self.admit(into.len())?;
        self.stream.read(&mut into[..length])
    }
}

impl<S: Write, F: Fn(usize) -> Option<ErrorKind>> Write for Faulty<S, F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = self.admit(bytes.len())?;
        self.stream.write(&bytes[..length])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn clean_output(sample: &Sample) -> String {
    in_process(sample.tool(), &sample.arguments(), sample.input.as_bytes()).text()
}

#[test]
fn interrupted_and_short_reads_and_writes_lose_nothing() {
    let fault = |call: usize| {
        [
            None,
            Some(ErrorKind::Interrupted),
            None,
            Some(ErrorKind::WouldBlock),
        ][call % 4]
    };
    for sample in SAMPLES {
        let (stdin, mut output) = (Faulty::new(sample.input.as_bytes(), fault), Vec::new());
        let stdout = Faulty::new(&mut output, fault);
        assert_eq!(
            sample
                .tool()
                .run(sample.arguments(), stdin, stdout, io::sink()),
            0
        );
        assert_eq!(
            output,
            clean_output(sample).as_bytes(),
            "{}",
            sample.command
        );
    }
}

#[test]
fn a_failure_at_any_read_is_reported() {
    for sample in SAMPLES {
        for failing in 1..=sample.input.len().div_ceil(9) + 1 {
            let fault = |call| (call == failing).then_some(ErrorKind::TimedOut);
            let stdin = Faulty::new(sample.input.as_bytes(), fault);
            in_process(sample.tool(), &sample.arguments(), stdin)
                .fails_with(&["stdin: cannot read"]);
        }
    }
}

#[test]
fn a_failure_at_any_write_is_reported_unless_the_reader_has_left() {
    for sample in SAMPLES {
        let clean = clean_output(sample);
        for failing in 1..=clean.len().div_ceil(9) {
            for (kind, expected) in [(ErrorKind::TimedOut, 2), (ErrorKind::BrokenPipe, 0)] {
                let (mut output, mut message) = (Vec::new(), Vec::new());
                let stdout = Faulty::new(&mut output, |call| (call == failing).then_some(kind));
                let stdin = sample.input.as_bytes();
                let status = sample
                    .tool()
                    .run(sample.arguments(), stdin, stdout, &mut message);
                assert_eq!((status, message.is_empty()), (expected, expected == 0));
                assert!(clean.as_bytes().starts_with(&output), "{}", sample.command);
            }
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    for sample in SAMPLES {
        let script = format!("set -f; command='{}'; $command > /dev/full", sample.command);
        shell(&script)
            .stdin(sample.input)
            .run()
            .fails_with(&["cannot write", "No space left"]);
    }
}

#[test]
fn a_closed_pipe_ends_endless_work_in_silence() {
    for work in [
        "hl-expand 'n[1-999999999999999]'",
        "hl-compress 'n[1-999999999999999/2]'",
        "yes 'n[1-999999999999999]' | hl-expand -l",
        "rangestr 1-999999999999999",
        "yes '{\"a\":1}' | cq -m a:1",
        "yes a=1 | rsl-subst -l",
        "yes '{\"a\":1}' | pdi-eval -l '$a'",
        "echo 'data: {a: int}' > t.yml; pdi-eval -t t.yml --decode a < /dev/zero",
    ] {
        // Enough is read for the threads to have started.
        let script =
            format!("{{ {work}; echo $? > status; }} | head -c 1000000 > /dev/null; cat status");
        shell(&script).run().prints("0\n");
    }
}

fn start(sample: &Sample) -> Child {
    let mut tool = command(sample.command.split(' ').next().unwrap());
    tool.args(sample.arguments()).stdin(Stdio::piped());
    tool.stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap()
}

#[test]
fn a_producer_that_pauses_has_its_answers_and_its_errors_at_once() {
    for sample in SAMPLES.iter().filter(|sample| sample.kind == Kind::ByLine) {
        let mut child = start(sample);
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, answers) = mpsc::channel();
        std::thread::spawn(move || {
            let mut lines = BufReader::new(stdout).lines().map_while(Result::ok);
            lines.try_for_each(|line| sender.send(line))
        });
        let clean = clean_output(sample);
        // The middle burst starts the threads.
        for times in [1, 600_000 / sample.input.len(), 1] {
            stdin
                .write_all(sample.input.repeat(times).as_bytes())
                .unwrap();
            for expected in clean.repeat(times).lines() {
                assert_eq!(answers.recv_timeout(PATIENCE).as_deref(), Ok(expected));
            }
        }
        writeln!(stdin, "{}", sample.bad_line).unwrap();
        if sample.command.starts_with("rsl-subst") {
            // It alone goes on after an error.
            drop(stdin);
        }
        let ending =
            std::iter::repeat_with(|| answers.recv_timeout(PATIENCE)).find_map(Result::err);
        assert_eq!(ending, Some(mpsc::RecvTimeoutError::Disconnected));
        assert_eq!(child.wait().unwrap().code(), Some(2), "{}", sample.command);
    }
}
