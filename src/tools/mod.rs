//! The commands: for each, its option table and what it does. Here is the exit path they share.

mod context;
mod cq;
mod dialect;
mod hostlist;
mod parallel;
mod pdi_eval;
mod rangestr;
mod rsl_subst;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::os::fd::AsFd;
use std::process::ExitCode;

use self::context::Context;
use crate::base::diag::Diagnostic;
use crate::base::error::{system_reason, Error, Result, Status};
use crate::base::input::Stream;
use crate::base::opts::{self, Args, Command, Request};
use crate::base::output::{Descriptor, Streams, Writer};

/// One of the commands, to run within this process. Its man page says what it does.
#[derive(Clone, Copy, Debug)]
pub struct Tool {
    name: &'static str,
    start: fn(Vec<OsString>, &mut Context) -> Result<()>,
}

impl Tool {
    /// Runs the tool on the arguments and standard streams of the process.
    pub fn main(self) -> ExitCode {
        // A file of our own, since std's handle would cut the output at each line.
        let file = io::stdout().as_fd().try_clone_to_owned().map(File::from);
        let mut stdout: Box<dyn Write + Send> = match &file {
            Ok(file) => Box::new(Descriptor(file)),
            Err(_) => Box::new(io::stdout()),
        };
        let streams = Streams {
            tool: self.name,
            stdout: &mut stdout,
            stderr: &mut Descriptor(io::stderr()),
            colour: std::env::var_os("NO_COLOR").is_none() && io::stderr().is_terminal(),
        };
        let arguments = std::env::args_os().skip(1).collect();
        let context = Context::new(Writer::new(streams), None, file.as_ref().ok());
        ExitCode::from(self.execute(arguments, context))
    }

    /// Runs the tool on the given streams, and returns its exit status. The `arguments` do not
    /// include the tool's name. Files and the environment are those of the process.
    pub fn run(
        self,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
        stdin: impl Read + Send,
        mut stdout: impl Write + Send,
        mut stderr: impl Write + Send,
    ) -> u8 {
        let streams = Streams {
            tool: self.name,
            stdout: &mut stdout,
            stderr: &mut stderr,
            colour: false,
        };
        let arguments = arguments.into_iter().map(Into::into).collect();
        let stdin = Stream::Borrowed(Box::new(stdin));
        self.execute(
            arguments,
            Context::new(Writer::new(streams), Some(stdin), None),
        )
    }

    fn execute(self, arguments: Vec<OsString>, mut context: Context) -> u8 {
        let result = (self.start)(arguments, &mut context);
        conclude(result, &mut context.out) as u8
    }
}

/// Parses the command line, and runs the tool unless help or the like was asked for.
fn start<K: Copy + PartialEq>(
    command: &'static Command<K>,
    run: fn(&Args<K>, &mut Context) -> Result<()>,
    arguments: Vec<OsString>,
    context: &mut Context,
) -> Result<()> {
    match opts::parse(command, arguments)? {
        Request::Run(args) => run(&args, context),
        Request::Print(page) => context.out.write(page.as_bytes()),
    }
}

/// The one exit path: sends what is left, reports what went wrong, and settles the status.
fn conclude(result: Result<()>, out: &mut Writer) -> Status {
    match out.recover(result).and_then(|()| out.flush()) {
        Ok(()) => out.status(),
        // An error that was reported before the reader left still counts.
        Err(Error::Write(error)) if error.kind() == ErrorKind::BrokenPipe => match out.status() {
            Status::Failed => Status::Failed,
            _ => Status::Done,
        },
        Err(Error::Write(error)) => {
            out.reset();
            let message = format!("cannot write the output: {}", system_reason(&error));
            let _ = out.report(&Diagnostic::new(message));
            Status::Failed
        }
        Err(Error::Message(_) | Error::Deferred) => Status::Failed,
    }
}
