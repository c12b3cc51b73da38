//! A running tool's access to the outside world: its inputs and its writer.

use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;

use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::input::{Reader, Stream};
use crate::base::opts::{Args, Argument};
use crate::base::output::Writer;

/// The file name that means standard input.
pub(super) const STDIN: &str = "-";

/// One input of a tool whose operands are expressions.
#[derive(Clone, Copy)]
pub(super) enum Input<'a> {
    Operand(&'a Argument),
    /// A file name, or [`STDIN`].
    File(&'a OsStr),
}

/// The operands and the values of the option `file` in command-line order, or else standard
/// input. The operand `-` is standard input too.
pub(super) fn inputs<K: Copy + PartialEq>(args: &Args<K>, file: K) -> Vec<Input<'_>> {
    let given = args.iter().filter_map(|(key, value)| match key {
        None if value.path() != STDIN => Some(Input::Operand(value)),
        Some(key) if key != file => None,
        _ => Some(Input::File(value.path())),
    });
    let mut inputs: Vec<Input> = given.collect();
    if inputs.is_empty() {
        inputs.push(Input::File(STDIN.as_ref()));
    }
    inputs
}

pub(super) struct Context<'a> {
    pub out: Writer<'a>,
    /// What to read as standard input; `None` for that of the process.
    stdin: Option<Stream<'a>>,
    /// Where the writer's results go, if that is a descriptor of the process.
    stdout: Option<&'a File>,
}

impl<'a> Context<'a> {
    pub fn new(out: Writer<'a>, stdin: Option<Stream<'a>>, stdout: Option<&'a File>) -> Self {
        Context { out, stdin, stdout }
    }

    /// Opens a file, or standard input for [`STDIN`]. Standard input is empty if it is opened
    /// again.
    pub fn open<'r>(&mut self, path: &'r OsStr) -> Result<Reader<'r>>
    where
        'a: 'r,
    {
        let reader = match path == STDIN {
            true => self.open_stdin()?,
            false => Reader::open(path)?,
        };
        if self.is_output(reader.stream()) {
            let message = "this input is also the output, and would grow without end";
            let hint = "write to another file, and rename that";
            return Err(Diagnostic::about(reader.source(), message)
                .hint(hint)
                .into());
        }
        Ok(reader)
    }

    /// Whether `stream` is the regular file that standard output goes to, and is not empty.
    fn is_output(&self, stream: &Stream) -> bool {
        let (Stream::Disk(input), Some(output)) = (stream, self.stdout) else {
            return false;
        };
        match (input.metadata(), output.metadata()) {
            (Ok(read), Ok(written)) => {
                (read.dev(), read.ino()) == (written.dev(), written.ino()) && read.len() > 0
            }
            _ => false,
        }
    }

    fn open_stdin(&mut self) -> Result<Reader<'a>> {
        let used_up = Stream::Borrowed(Box::new(io::empty()));
        let stream = match self.stdin.replace(used_up) {
            Some(stream) => stream,
            // A file of our own, since std's handle would put a second buffer in the way.
            None => match io::stdin().as_fd().try_clone_to_owned() {
                Ok(descriptor) => Stream::from_file(File::from(descriptor)),
                Err(error) => return Err(Diagnostic::new(format!("stdin: {error}")).into()),
            },
        };
        if stream.is_terminal() {
            let notice = "reading standard input; end it with Ctrl-D, or see --help";
            self.out.report(&Diagnostic::new(notice))?;
        }
        Ok(Reader::new(stream, b"stdin"))
    }
}
