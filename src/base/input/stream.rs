//! Where raw bytes come from, and whether asking for more would block.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom};

use rustix::event::{poll, PollFd, PollFlags, Timespec};

use crate::base::output::{retry, when_ready};

/// The most bytes that one read asks for. They stay in the second-level cache while worked on.
pub(crate) const READ_SIZE: usize = 128 << 10;
#[cfg(target_os = "linux")]
const WIDE_PIPE: usize = 4 * READ_SIZE;

/// An open input.
pub(crate) enum Stream<'a> {
    /// A regular file, which never keeps a reader waiting for a producer.
    Disk(File),
    /// A pipe, terminal, socket or device.
    Live(File),
    /// What a caller of the library supplied.
    Borrowed(Box<dyn Read + Send + 'a>),
}

impl Stream<'_> {
    pub fn from_file(file: File) -> Self {
        match file.metadata() {
            Ok(metadata) if metadata.is_file() => Stream::Disk(file),
            _ => Stream::Live(file),
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Stream::Live(file) if file.is_terminal())
    }

    pub fn would_block(&self) -> bool {
        let Stream::Live(file) = self else {
            return false;
        };
        let mut watched = [PollFd::new(file, PollFlags::IN)];
        poll(&mut watched, Some(&Timespec::default())) != Ok(1)
    }

    /// Lets a producer run further ahead, so that the two take turns less often.
    pub fn widen_pipe(&self) {
        #[cfg(target_os = "linux")]
        if let Stream::Live(file) = self {
            use rustix::pipe::{fcntl_getpipe_size, fcntl_setpipe_size};
            if fcntl_getpipe_size(file).is_ok_and(|size| size < WIDE_PIPE) {
                // The user may have no more room for pipes.
                let _ = fcntl_setpipe_size(file, WIDE_PIPE);
            }
        }
    }

    /// Moves within a regular file, and returns the new offset.
    pub fn seek(&self, to: SeekFrom) -> Option<u64> {
        match self {
            Stream::Disk(file) => Seek::seek(&mut &*file, to).ok(),
            _ => None,
        }
    }

    /// Where in a regular file the next read starts.
    pub fn offset(&self) -> Option<u64> {
        self.seek(SeekFrom::Current(0))
    }

    /// How many bytes are still to come, if that is known.
    pub fn unread_length(&self) -> Option<usize> {
        let Stream::Disk(file) = self else {
            return None;
        };
        let unread = file.metadata().ok()?.len().saturating_sub(self.offset()?);
        Some(usize::try_from(unread).unwrap_or(usize::MAX))
    }

    /// One successful read; 0 at the end.
    pub fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            let result = match self {
                Stream::Disk(file) => file.read(into),
                Stream::Live(file) => when_ready(file, PollFlags::IN, |file| file.read(into)),
                Stream::Borrowed(reader) => reader.read(into),
            };
            match result {
                Ok(length) => return Ok(length),
                Err(error) => retry(error)?,
            }
        }
    }
}
