//! Takes an input in pieces that are cut anywhere, and holds back only an unfinished record.

use std::ops::ControlFlow;

use memchr::memrchr2_iter;

use super::json_records::{self, Expecting};
use super::{key_value, Halt, Sieve};
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::input::{make_room, Reader, READ_SIZE, UNIT_LIMIT};
use crate::base::json::Watch;
use crate::base::output::Writer;
use crate::base::text::{find_pair, is_line_end, Position, Source, Span, Text};
use crate::query::{is_blank, trim_end, trim_start};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Json,
    KeyValue,
}

impl Format {
    /// Reads up to the first byte that is not blank, which tells the format.
    pub fn detect(reader: &mut Reader, out: &mut Writer) -> Result<Format> {
        loop {
            let pending = reader.pending().bytes;
            let (length, first) = (pending.len(), trim_start(pending).first().copied());
            match first {
                Some(b'{' | b'[') => return Ok(Format::Json),
                Some(_) => return Ok(Format::KeyValue),
                None if length > READ_SIZE => reader.consume(length),
                None if reader.fill(out)? => {}
                None => return Ok(Format::KeyValue),
            }
        }
    }

    /// From the first to the last line of `piece` that looks like the start of a record.
    pub fn likely_records(self, piece: Text) -> Option<Span> {
        let bytes = piece.bytes;
        let starts_record = |byte| match self {
            Format::Json => byte == b'{',
            Format::KeyValue => !is_blank(byte),
        };
        let is_start = |before, byte| is_line_end(before) & starts_record(byte);
        let first = match piece.start.column == 1 && starts_record(*bytes.first()?) {
            true => 0,
            false => 1 + find_pair(bytes, is_start)?,
        };
        let mut lines = memrchr2_iter(b'\n', b'\r', &bytes[first..]).map(|end| first + end + 1);
        let last = lines.find(|&at| bytes.get(at).copied().is_some_and(starts_record))?;
        Some(first..last)
    }

    /// Takes the records of `text`; false unless it is nothing but whole and valid ones.
    pub fn take_whole(self, text: &[u8], sieve: &mut Sieve, out: &mut Writer) -> bool {
        let mut stream = Stream::new(self);
        let taken = stream.scan(text, false, sieve, out);
        taken.is_ok_and(|length| length == text.len()) && stream.is_between_records()
    }
}

pub(crate) struct Stream {
    format: Format,
    expecting: Expecting,
    /// The start of a record whose end has not been seen.
    held: Vec<u8>,
    held_start: Position,
    watch: Watch,
}

impl Stream {
    pub fn new(format: Format) -> Self {
        Stream {
            format,
            expecting: Expecting::Value,
            held: Vec::new(),
            held_start: Position::START,
            watch: Watch::default(),
        }
    }

    /// Whether nothing that has been fed has a bearing on what follows.
    pub fn is_between_records(&self) -> bool {
        self.held.is_empty() && self.expecting == Expecting::Value
    }

    /// Takes the next piece. It `may_grow` unless a line that is not indented is known to follow.
    pub fn feed(
        &mut self,
        piece: Text,
        may_grow: bool,
        sieve: &mut Sieve,
        out: &mut Writer,
    ) -> Result<ControlFlow<()>> {
        if self.held.is_empty() {
            let scanned = self.scan(piece.bytes, may_grow, sieve, out);
            let Some(taken) = settle(scanned, piece)? else {
                return Ok(ControlFlow::Break(()));
            };
            if taken < piece.bytes.len() {
                self.held_start = piece.start.after(&piece.bytes[..taken]);
                self.hold(&piece.bytes[taken..], piece.source)?;
            }
            return Ok(ControlFlow::Continue(()));
        }
        let old_length = self.held.len();
        // One byte past the limit tells whether the record ends there.
        let room = (UNIT_LIMIT + 1).saturating_sub(old_length);
        if (1..piece.bytes.len()).contains(&room) {
            let (head, tail) = piece.split_at(room);
            return match self.feed(head, true, sieve, out)? {
                ControlFlow::Continue(()) => self.feed(tail, may_grow, sieve, out),
                enough => Ok(enough),
            };
        }
        self.hold(piece.bytes, piece.source)?;
        let is_due = match self.format {
            Format::Json => self.watch.is_due(&self.held),
            Format::KeyValue => !may_grow || key_value::may_end_in(&self.held[old_length - 1..]),
        };
        match is_due {
            true => self.scan_held(piece.source, may_grow, sieve, out),
            false => Ok(ControlFlow::Continue(())),
        }
    }

    /// Takes what is held back at the `end` of the input.
    pub fn finish(&mut self, end: Text, sieve: &mut Sieve, out: &mut Writer) -> Result<()> {
        if self.scan_held(end.source, false, sieve, out)?.is_break() || self.is_between_records() {
            return Ok(());
        }
        let held = self.held_text(end.source);
        let diagnostic = match trim_end(held.bytes).len() {
            0 => Fault::at(0, "invalid JSON: the input ends inside an array").within(end),
            length => {
                Fault::at(length, "invalid JSON: the input ends inside a record").within(held)
            }
        };
        Err(diagnostic.into())
    }

    fn scan(
        &mut self,
        text: &[u8],
        may_grow: bool,
        sieve: &mut Sieve,
        out: &mut Writer,
    ) -> Result<usize, Halt> {
        match self.format {
            Format::Json => json_records::scan(text, &mut self.expecting, sieve, out),
            Format::KeyValue => key_value::scan(text, may_grow, sieve, out),
        }
    }

    fn scan_held(
        &mut self,
        source: Source,
        may_grow: bool,
        sieve: &mut Sieve,
        out: &mut Writer,
    ) -> Result<ControlFlow<()>> {
        let held = std::mem::take(&mut self.held);
        let scanned = self.scan(&held, may_grow, sieve, out);
        self.held = held;
        let Some(taken) = settle(scanned, self.held_text(source))? else {
            return Ok(ControlFlow::Break(()));
        };
        if taken > 0 {
            self.held_start = self.held_start.after(&self.held[..taken]);
            self.held.drain(..taken);
            self.watch = Watch::default();
        }
        Ok(ControlFlow::Continue(()))
    }

    fn held_text<'a>(&'a self, source: Source<'a>) -> Text<'a> {
        Text {
            bytes: &self.held,
            source,
            start: self.held_start,
        }
    }

    fn hold(&mut self, bytes: &[u8], source: Source) -> Result<()> {
        if self.held.len() > UNIT_LIMIT {
            let fault = Fault::at(0, "too long: this record has more than 1 GiB");
            return Err(fault.within(self.held_text(source)).into());
        }
        let needed = self.held.len() + bytes.len() + 1;
        make_room(&mut self.held, needed);
        // The reader has dropped the LF of a CRLF between two pieces, so this LF is a line.
        if self.held.ends_with(b"\r") && bytes.starts_with(b"\n") {
            self.held.push(b'\n');
        }
        self.held.extend_from_slice(bytes);
        Ok(())
    }
}

/// How much of `text` a scan took; `None` if it found enough matches.
fn settle(scanned: Result<usize, Halt>, text: Text) -> Result<Option<usize>> {
    match scanned {
        Ok(taken) => Ok(Some(taken)),
        Err(Halt::Enough) => Ok(None),
        Err(Halt::Flaw(flaw)) => Err(Fault::from(flaw).within(text).into()),
        Err(Halt::Fault(fault)) => Err(fault.within(text).into()),
        Err(Halt::Output(error)) => Err(error),
    }
}
