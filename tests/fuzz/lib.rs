//! Runs a tool on fuzzed input. The targets check crashes and round trips through it.

use std::io::{self, Read, Write};

use hpc_filters::Tool;

/// More output than this closes the pipe, since a short input may rightly give endless output.
const OUTPUT_LIMIT: usize = 1 << 20;

struct Capped(Vec<u8>);

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.len() < OUTPUT_LIMIT {
            true => self.0.write(bytes),
            false => Err(io::ErrorKind::BrokenPipe.into()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The whole output, unless the tool refused the input or had too much to say.
pub fn run(tool: Tool, arguments: &[&str], input: &[u8]) -> Option<Vec<u8>> {
    run_on(tool, arguments, input)
}

/// Like [`run`], but the input arrives a few bytes at a time.
pub fn run_slowly(tool: Tool, arguments: &[&str], input: &[u8]) -> Option<Vec<u8>> {
    run_on(tool, arguments, Trickle(input))
}

struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let length = into.len().min(1 + self.0.len() % 7);
        self.0.read(&mut into[..length])
    }
}

fn run_on(tool: Tool, arguments: &[&str], input: impl Read + Send) -> Option<Vec<u8>> {
    let (mut output, mut messages) = (Capped(Vec::new()), Vec::new());
    let status = tool.run(arguments, input, &mut output, &mut messages);
    assert!(status < 2 || !messages.is_empty(), "an error has a message");
    let is_harmless = |&byte: &u8| byte == b'\n' || !byte.is_ascii_control();
    assert!(messages.iter().all(is_harmless), "messages are escaped");
    (status < 2 && output.0.len() < OUTPUT_LIMIT).then_some(output.0)
}

/// Like [`run`], for what a tool printed itself and so has to accept.
pub fn rerun(tool: Tool, arguments: &[&str], output: &[u8]) -> Vec<u8> {
    // The mark keeps the first bytes from being taken for the signature of another format.
    let input = ["\u{feff}".as_bytes(), output].concat();
    run(tool, arguments, &input).expect("our own output is valid input")
}

/// Asserts that each line of `output` is JSON, unless it is too deep or too large for serde_json.
pub fn assert_json_lines(output: &[u8]) {
    for line in output.split_inclusive(|&byte| byte == b'\n') {
        if let Err(error) = serde_json::from_slice::<serde_json::Value>(line) {
            let reason = error.to_string();
            let is_its_limit = reason.contains("recursion") || reason.contains("out of range");
            assert!(is_its_limit, "{reason}: {}", line.escape_ascii());
        }
    }
}
