//! The one writer: buffered results, messages, and the status they add up to.

use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;
use std::time::Duration;

use memchr::memrchr2;
use rustix::event::{poll, PollFd, PollFlags};

use super::diag::Diagnostic;
use super::error::{Error, Result, Status};
use super::text::push_all;
use super::wording::escape;

/// Results are sent on once this many bytes have gathered: the size of a pipe.
pub(crate) const BLOCK: usize = 64 << 10;
/// The most output that a draft may hold.
const DRAFT_LIMIT: usize = 1 << 20;

/// A stream that a tool writes to.
pub(crate) type Destination<'a> = &'a mut (dyn Write + Send);

/// Where a real writer's bytes go.
pub(crate) struct Streams<'a> {
    pub tool: &'static str,
    pub stdout: Destination<'a>,
    pub stderr: Destination<'a>,
    pub colour: bool,
}

/// Gathers results and passes them on in blocks.
///
/// Appending never fails. Call [`Writer::spill`] after each unit of output, so that memory stays
/// flat and a closed pipe is noticed.
pub(crate) struct Writer<'a> {
    buffer: Vec<u8>,
    limit: usize,
    status: Status,
    has_sent: bool,
    streams: Option<Streams<'a>>,
}

impl<'a> Writer<'a> {
    pub fn new(streams: Streams<'a>) -> Self {
        Writer {
            limit: BLOCK,
            streams: Some(streams),
            ..Writer::draft()
        }
    }

    /// A writer for work done ahead of its turn. It only gathers: a message, or too much output,
    /// gives [`Error::Deferred`], and the work is then done again in order.
    pub fn draft() -> Self {
        Writer {
            buffer: Vec::new(),
            limit: DRAFT_LIMIT,
            status: Status::Done,
            has_sent: false,
            streams: None,
        }
    }

    /// A writer that gathers any amount, for the caller to take from [`Writer::buffer`].
    pub fn memory() -> Self {
        Writer {
            limit: usize::MAX,
            ..Writer::draft()
        }
    }

    /// The bytes not yet sent, for appending to.
    #[inline]
    pub fn buffer(&mut self) -> &mut Vec<u8> {
        &mut self.buffer
    }

    #[inline]
    pub fn push(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
    }

    #[inline(always)]
    pub fn push_all<const N: usize>(&mut self, parts: [&[u8]; N]) {
        push_all(&mut self.buffer, parts);
    }

    /// Ends a line, and spills.
    #[inline]
    pub fn end_line(&mut self) -> Result<()> {
        self.buffer.push(b'\n');
        self.spill()
    }

    /// Sends the buffer on if it is full.
    #[inline]
    pub fn spill(&mut self) -> Result<()> {
        match self.buffer.len() < self.limit {
            true => Ok(()),
            false => self.flush(),
        }
    }

    /// Appends and spills. A large block is sent without being copied.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        match &mut self.streams {
            Some(streams) if bytes.len() >= BLOCK / 2 => {
                let sent = send(streams.stdout, &self.buffer);
                self.buffer.clear();
                self.has_sent = true;
                sent.and_then(|()| send(streams.stdout, bytes))
                    .map_err(Error::Write)
            }
            _ => {
                self.push(bytes);
                self.spill()
            }
        }
    }

    pub fn flush(&mut self) -> Result<()> {
        self.flush_first(self.buffer.len())
    }

    /// Sends the finished lines on, and keeps an unfinished one.
    pub fn flush_lines(&mut self) -> Result<()> {
        let end = memrchr2(b'\n', b'\0', &self.buffer);
        self.flush_first(end.map_or(0, |end| end + 1))
    }

    fn flush_first(&mut self, length: usize) -> Result<()> {
        let streams = self.streams.as_mut().ok_or(Error::Deferred)?;
        let sent = send(streams.stdout, &self.buffer[..length]);
        self.buffer.drain(..length);
        self.has_sent |= length > 0;
        sent.map_err(Error::Write)
    }

    /// Prints a message after the lines that came before it. The status is left as it is.
    pub fn report(&mut self, diagnostic: &Diagnostic) -> Result<()> {
        let flushed = self.flush_lines();
        if let Some(streams) = &mut self.streams {
            let message = diagnostic.render(streams.tool, streams.colour);
            // If standard error fails there is nowhere left to say so.
            let _ = send(streams.stderr, message.as_bytes());
        }
        flushed
    }

    /// Passes on a line that is another program's message, with its control bytes escaped.
    #[cold]
    pub fn copy_to_stderr(&mut self, line: &[u8]) -> Result<()> {
        let streams = self.streams.as_mut().ok_or(Error::Deferred)?;
        let _ = send(streams.stderr, (escape(line) + "\n").as_bytes());
        Ok(())
    }

    /// For tools that go on after bad input: reports it and sets status 2. Other errors pass.
    pub fn recover(&mut self, result: Result<()>) -> Result<()> {
        let Err(Error::Message(diagnostic)) = result else {
            return result;
        };
        self.raise(Status::Failed);
        self.report(&diagnostic)
    }

    /// Makes the exit status at least `status`.
    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether any output has left the buffer.
    pub fn has_sent(&self) -> bool {
        self.has_sent
    }

    /// Empties a draft for its next use.
    pub fn reset(&mut self) {
        self.buffer.clear();
        self.status = Status::Done;
    }
}

/// Whether `print` succeeds, and writes no more than `limit` bytes. They are not kept, and it is
/// stopped soon after it has passed the limit.
pub(crate) fn prints_within(limit: u128, print: impl FnOnce(&mut Writer) -> bool) -> bool {
    struct Allowance(u128);

    impl Write for Allowance {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0 = self
                .0
                .checked_sub(bytes.len() as u128)
                .ok_or(ErrorKind::WriteZero)?;
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let (stdout, stderr) = (&mut Allowance(limit), &mut io::sink());
    let mut out = Writer::new(Streams {
        tool: "",
        stdout,
        stderr,
        colour: false,
    });
    print(&mut out) && out.flush().is_ok()
}

/// A descriptor of the process. If another process has made it non-blocking, it is waited for.
pub(crate) struct Descriptor<D>(pub D);

impl<D: Write + AsFd> Write for Descriptor<D> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        when_ready(&mut self.0, PollFlags::OUT, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Tries a read or write until it does not say that it would block.
pub(crate) fn when_ready<D: AsFd>(
    stream: &mut D,
    event: PollFlags,
    mut transfer: impl FnMut(&mut D) -> io::Result<usize>,
) -> io::Result<usize> {
    loop {
        match transfer(stream) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                poll(&mut [PollFd::new(stream, event)], None)?;
            }
            result => return result,
        }
    }
}

/// Like `write_all`, but also goes on after a write that would have blocked.
fn send(stream: Destination, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match stream.write(bytes) {
            Ok(0) => return Err(ErrorKind::WriteZero.into()),
            Ok(written) => bytes = &bytes[written..],
            Err(error) => retry(error)?,
        }
    }
    stream.flush()
}

/// Succeeds if the read or write that gave `error` should simply be tried again.
pub(crate) fn retry(error: io::Error) -> io::Result<()> {
    match error.kind() {
        ErrorKind::Interrupted => {}
        // Only a stream that a caller of the library supplied gets here, and it cannot be polled.
        ErrorKind::WouldBlock => std::thread::sleep(Duration::from_millis(1)),
        _ => return Err(error),
    }
    Ok(())
}
