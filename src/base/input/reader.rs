//! A reused buffer over a file or standard input.
//!
//! Text comes out as UTF-8 (or whatever bytes it held) with its line ends as they were. Input is
//! read and never mapped, since on a cluster file system a file may shrink under the reader.

use std::ffi::OsStr;
use std::fs::File;
use std::io::SeekFrom;
use std::mem;
use std::os::unix::ffi::OsStrExt;

use memchr::{memchr2, memrchr2};

use super::encoding::{self, Start, Utf16};
use super::piece::Piece;
use super::room::{aligned, make_room, ALIGNMENT, UNIT_LIMIT};
use super::stream::{Stream, READ_SIZE};
use crate::base::diag::{Diagnostic, Fault};
use crate::base::error::{system_reason, Error, Result};
use crate::base::output::Writer;
use crate::base::text::{Position, Source, Span, Text};

/// A line of this length is offered to the [`LineSplitter`].
const LONG_LINE: usize = 32 << 10;

/// Called before a read that would block, so that finished output is not held back.
pub(crate) type BeforeWaiting<'a> = &'a mut dyn FnMut() -> Result<()>;

/// Says how much of the start of an overlong line can be handled alone; 0 for none of it.
pub(crate) type LineSplitter = fn(&[u8]) -> usize;

enum Decoding {
    Undecided,
    Bytes,
    Utf16(Utf16),
}

/// Lends out an input by the line, by the piece, or as the caller cuts it.
pub(crate) struct Reader<'a> {
    stream: Stream<'a>,
    name: &'a [u8],
    decoding: Decoding,
    buffer: Vec<u8>,
    /// The part of the buffer that has been read and not yet consumed.
    pending: Span,
    position: Position,
    /// The last consumed byte was a CR, so a LF that comes next belongs to it.
    after_return: bool,
    at_end: bool,
    split_line: LineSplitter,
}

impl<'a> Reader<'a> {
    pub fn new(stream: Stream<'a>, name: &'a [u8]) -> Self {
        Reader {
            stream,
            name,
            decoding: Decoding::Undecided,
            buffer: Vec::new(),
            pending: 0..0,
            position: Position::START,
            after_return: false,
            at_end: false,
            split_line: |_| 0,
        }
    }

    pub fn open(path: &'a OsStr) -> Result<Self> {
        let name = path.as_bytes();
        match File::open(path) {
            Ok(file) => Ok(Reader::new(Stream::from_file(file), name)),
            Err(error) => Err(failure(name, "cannot open", &error)),
        }
    }

    /// Reads bytes that are not text: no encoding is looked for.
    pub fn raw(mut self) -> Self {
        self.decoding = Decoding::Bytes;
        self
    }

    /// Lets a line that has grown long be handed out in parts. By default it is held whole.
    pub fn split_long_lines(&mut self, splitter: LineSplitter) {
        self.split_line = splitter;
    }

    /// What it reads from.
    pub fn stream(&self) -> &Stream<'a> {
        &self.stream
    }

    /// Prepares for reading a large input. If its blocks can be read ahead, returns its file.
    ///
    /// A file that does not know its size, as in `/proc`, is made as it is read. Its reads are
    /// short, and each that is out of turn makes it start over.
    pub fn start_bulk_reading(&self) -> Option<File> {
        self.stream.widen_pipe();
        match (&self.stream, &self.decoding) {
            (Stream::Disk(file), Decoding::Bytes) if self.unread_length() > Some(0) => {
                file.try_clone().ok()
            }
            _ => None,
        }
    }

    /// Where in its file the next read starts.
    pub fn file_offset(&self) -> Option<u64> {
        self.stream.offset()
    }

    /// How many bytes have yet to be read, if that is known.
    pub fn unread_length(&self) -> Option<usize> {
        self.stream.unread_length()
    }

    pub fn source(&self) -> Source<'a> {
        Source::Named(self.name)
    }

    /// What has been read and not yet consumed.
    pub fn pending(&self) -> Text<'_> {
        Text {
            bytes: &self.buffer[self.pending.clone()],
            source: self.source(),
            start: self.position,
        }
    }

    /// Drops the first `length` pending bytes.
    pub fn consume(&mut self, length: usize) {
        let bytes = &self.buffer[self.pending.start..][..length];
        let Some(&last) = bytes.last() else { return };
        let joined = usize::from(self.after_return && bytes[0] == b'\n');
        self.position = self.position.after(&bytes[joined..]);
        self.after_return = last == b'\r';
        self.pending.start += length;
    }

    /// Adds to the pending bytes, and returns whether there were any more. Call it only while they
    /// are the start of one unit, since it refuses to let them pass [`UNIT_LIMIT`].
    pub fn fill(&mut self, out: &mut Writer) -> Result<bool> {
        self.fill_after(&mut || out.flush_lines())
    }

    /// The rest of the input, whole.
    pub fn read_to_end(&mut self, out: &mut Writer) -> Result<Text<'_>> {
        while self.fill(out)? {
            // The size of a file can spare the reading, unless it is to be decoded.
            let length = self.pending.len();
            let is_early = (READ_SIZE..2 * READ_SIZE).contains(&length);
            if is_early && matches!(self.decoding, Decoding::Bytes) {
                self.check_unit(length.saturating_add(self.unread_length().unwrap_or(0)))?;
            }
        }
        Ok(self.pending())
    }

    /// The pending bytes, without a copy.
    pub fn into_pending(mut self) -> Vec<u8> {
        self.buffer.truncate(self.pending.end);
        self.buffer.drain(..self.pending.start);
        self.buffer.shrink_to_fit();
        self.buffer
    }

    /// The next line, without its line end.
    pub fn next_line(&mut self, out: &mut Writer) -> Result<Option<Text<'_>>> {
        let find = |bytes: &[u8]| memchr2(b'\n', b'\r', bytes);
        let (_, length) = self.length_of_lines(find, &mut || out.flush_lines())?;
        let (start, position) = (self.pending.start, self.position);
        let bytes = &self.pending().bytes[..length];
        let end = length - usize::from(matches!(bytes, [.., b'\n' | b'\r']));
        self.consume(length);
        self.drop_feed_after_return();
        Ok((length > 0).then(|| Text {
            bytes: &self.buffer[start..start + end],
            source: self.source(),
            start: position,
        }))
    }

    /// Moves the next whole lines into `piece`, whose old buffer is read into next; false at the
    /// end.
    pub fn next_piece(&mut self, piece: &mut Piece, before_waiting: BeforeWaiting) -> Result<bool> {
        self.adopt_block(piece);
        let find = |bytes: &[u8]| memrchr2(b'\n', b'\r', bytes);
        let (without_end, length) = self.length_of_lines(find, before_waiting)?;
        piece.span = self.pending.start..self.pending.start + length;
        piece.start = self.position;
        // The start of a line, which may be megabytes, has no bearing on the position after its
        // end.
        if without_end > 0 && without_end < length {
            (self.pending.start, self.after_return) = (self.pending.start + without_end, false);
        }
        self.consume(piece.span.end - self.pending.start);
        mem::swap(&mut piece.buffer, &mut self.buffer);
        let rest = &piece.buffer[self.pending.clone()];
        if self.buffer.len() < rest.len() || self.buffer.len() > 8 * READ_SIZE {
            self.buffer = rest.to_vec();
        } else {
            self.buffer[..rest.len()].copy_from_slice(rest);
        }
        self.pending = 0..rest.len();
        Ok(length > 0)
    }

    /// If `piece` has read ahead just the block that comes next, takes that instead of reading it.
    fn adopt_block(&mut self, piece: &mut Piece) {
        let (block, offset) = (piece.span.clone(), piece.ahead.take());
        let start = block.start.checked_sub(self.pending.len());
        let Some(start) = start.filter(|_| offset.is_some() && offset == self.file_offset()) else {
            return;
        };
        let past_block = SeekFrom::Current(block.len() as i64);
        if self.stream.seek(past_block).is_some() {
            piece.buffer[start..block.start].copy_from_slice(self.pending().bytes);
            mem::swap(&mut piece.buffer, &mut self.buffer);
            self.pending = start..block.end;
        }
    }

    /// Reads until `find` finds a line end. Returns how many pending bytes are known to come before
    /// any line end, and how many there are up to just after the one found. If a long line is
    /// split, or the input ends without a line end, the two are equal.
    #[inline]
    fn length_of_lines(
        &mut self,
        find: impl Fn(&[u8]) -> Option<usize>,
        waiting: BeforeWaiting,
    ) -> Result<(usize, usize)> {
        let mut searched = 0;
        let mut split_at = LONG_LINE;
        loop {
            self.drop_feed_after_return();
            let bytes = self.pending().bytes;
            if let Some(end) = find(&bytes[searched..]) {
                return Ok((searched, searched + end + 1));
            }
            searched = bytes.len();
            if searched >= split_at {
                match (self.split_line)(bytes) {
                    // Asking ever more rarely keeps the time for one long unit linear.
                    0 => split_at = (8 * searched).min(UNIT_LIMIT + 1),
                    length => return Ok((length, length)),
                }
            }
            if !self.fill_after(waiting)? {
                return Ok((searched, searched));
            }
        }
    }

    fn drop_feed_after_return(&mut self) {
        if self.after_return && self.pending().bytes.starts_with(b"\n") {
            self.consume(1);
        }
    }

    fn fill_after(&mut self, before_waiting: BeforeWaiting) -> Result<bool> {
        let had = self.pending.len();
        self.check_unit(had)?;
        while self.pending.len() == had || matches!(self.decoding, Decoding::Undecided) {
            if matches!(&self.decoding, Decoding::Utf16(utf16) if utf16.is_broken(self.at_end)) {
                let fault = Fault::at(had, "broken UTF-16: half a character");
                return Err(fault.within(self.pending()).into());
            }
            if self.at_end {
                return Ok(false);
            }
            if self.stream.would_block() {
                before_waiting()?;
            }
            self.read_once()?;
        }
        Ok(true)
    }

    /// Refuses the pending unit if it is to have this `length`.
    fn check_unit(&self, length: usize) -> Result<()> {
        if length <= UNIT_LIMIT {
            return Ok(());
        }
        let fault = Fault::at(0, "too long: what starts here has more than 1 GiB");
        Err(fault.within(self.pending()).into())
    }

    fn read_once(&mut self) -> Result<()> {
        self.prepare_buffer();
        let end = self.pending.end;
        let wanted = match self.decoding {
            Decoding::Bytes => READ_SIZE,
            // Leaves room for UTF-16 to grow as it is decoded.
            _ => READ_SIZE / 2,
        };
        // One byte past the limit tells whether the unit ends there.
        let wanted = wanted.min(UNIT_LIMIT + 1 - self.pending.len());
        let read = self.stream.read(&mut self.buffer[end..end + wanted]);
        let length = read.map_err(|error| failure(self.name, "cannot read", &error))?;
        self.at_end = length == 0;
        self.pending.end = match &mut self.decoding {
            Decoding::Utf16(utf16) => utf16.decode(&mut self.buffer, end..end + length),
            _ => end + length,
        };
        match self.decoding {
            Decoding::Undecided => self.choose_decoding(),
            _ => Ok(()),
        }
    }

    /// Slides the pending bytes to the front, and makes sure that one read fits after them.
    fn prepare_buffer(&mut self) {
        let length = self.pending.len();
        let needed = length + ALIGNMENT + READ_SIZE;
        if self.buffer.is_empty() {
            // Fresh zeroed memory costs nothing until it is touched.
            self.buffer = vec![0; READ_SIZE + 4096];
        }
        if length >= READ_SIZE && needed > self.buffer.capacity() {
            self.stream.widen_pipe();
        }
        make_room(&mut self.buffer, needed);
        if needed > self.buffer.len() {
            self.buffer.resize(needed, 0);
        }
        // A long unit is moved to the front once, and not again at each read.
        if self.pending.start >= ALIGNMENT || length < READ_SIZE {
            let start = aligned(&self.buffer, length);
            self.buffer.copy_within(self.pending.clone(), start);
            self.pending = start..start + length;
        }
    }

    fn choose_decoding(&mut self) -> Result<()> {
        match encoding::sniff(self.pending().bytes, self.at_end) {
            Start::Undecided => {}
            Start::Bytes(mark) => {
                self.pending.start += mark;
                self.decoding = Decoding::Bytes;
            }
            Start::Utf16(mut utf16) => {
                self.pending.start += 2;
                self.pending.end = utf16.decode(&mut self.buffer, self.pending.clone());
                self.decoding = Decoding::Utf16(utf16);
            }
            Start::Refused(kind, cure) => {
                let message = format!("this seems to be {kind}");
                return Err(Diagnostic::about(self.source(), message).hint(cure).into());
            }
        }
        Ok(())
    }
}

fn failure(name: &[u8], action: &str, error: &std::io::Error) -> Error {
    let message = format!("{action}: {}", system_reason(error));
    Diagnostic::about(Source::Named(name), message).into()
}
