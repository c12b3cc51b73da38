//! Takes an input in pieces that are cut anywhere, and holds back only an unfinished record.

use std::ops::ControlFlow;

use memchr::memrchr2_iter;

use super::filter::RecordFilter;
use super::formats::json::{self, Expecting};
use super::formats::{attributes, key_value, rows, InputFormat};
use super::selector::{ScanStop, Selector};
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::input::{make_room, UNIT_LIMIT};
use crate::base::json::EndFinder;
use crate::base::marks::find_pair;
use crate::base::output::Writer;
use crate::base::text::{is_line_end, trim_end, Position, Source, Span, Text};

/// An unfinished record is scanned again each time it grows, until those scans add up to this many
/// bytes. After that it is scanned less often. See [`RecordStream::may_hold_whole_record`].
const RESCAN_ALLOWANCE: usize = 4 << 20;

pub(crate) struct RecordStream<'a> {
    format: &'a InputFormat,
    expecting: Expecting,
    rows: rows::RowState,
    /// The start of a record whose end has not been seen.
    held: Vec<u8>,
    held_start: Position,
    end_finder: EndFinder,
    /// The total length of all the scans of that record so far.
    rescanned: usize,
}

impl<'a> RecordStream<'a> {
    pub fn new(format: &'a InputFormat, filter: &RecordFilter) -> Self {
        RecordStream {
            format,
            expecting: Expecting::TopLevel,
            rows: rows::RowState::new(filter),
            held: Vec::new(),
            held_start: Position::START,
            end_finder: EndFinder::default(),
            rescanned: 0,
        }
    }

    /// Whether a piece may end inside a line.
    pub fn takes_parts_of_lines(&self) -> bool {
        !matches!(self.format, InputFormat::Table(_))
    }

    /// Works ahead on `piece` without knowing what came before it. Takes the records between the
    /// first and the last line that look like the start of one, and returns the span of those.
    /// Returns `None` if that span holds anything but whole, valid records.
    pub fn take_middle(
        &mut self,
        piece: Text,
        selector: &mut Selector,
        out: &mut Writer,
    ) -> Option<Span> {
        (self.expecting, self.rows.owes_heading) = (Expecting::TopLevel, false);
        let span = self.likely_records(piece)?;
        let bytes = &piece.bytes[span.clone()];
        let taken = self.scan(Text { bytes, ..piece }, false, selector, out);
        (taken.ok()? == bytes.len() && self.is_between_records()).then_some(span)
    }

    fn likely_records(&self, piece: Text) -> Option<Span> {
        let text = piece.bytes;
        if let InputFormat::Table(_) = self.format {
            return Some(0..text.len());
        }
        let starts_record = |&at: &usize| match self.format {
            InputFormat::Json => text.get(at) == Some(&b'{'),
            InputFormat::KeyValue => key_value::starts_record(text, at),
            InputFormat::Attributes => attributes::starts_record(text, at),
            InputFormat::Empty | InputFormat::Table(_) => false,
        };
        let is_unindented = |before, byte| is_line_end(before) & (byte > b' ');
        let mut first = 0;
        while !starts_record(&first) || (first == 0 && piece.start.column > 1) {
            first += 1 + find_pair(&text[first..], is_unindented)?;
        }
        let mut lines = memrchr2_iter(b'\n', b'\r', &text[first..]).map(|end| first + end + 1);
        Some(first..lines.find(starts_record)?)
    }

    /// Whether this stream can use the result of [`RecordStream::take_middle`] on the next records,
    /// which gave this many `matches`. It cannot if it is inside a record, or if it would have
    /// printed a heading before the first of them.
    pub fn can_use_middle(&self, matches: u64) -> bool {
        let owes_heading = matches!(self.format, InputFormat::Table(_)) && self.rows.owes_heading;
        self.is_between_records() && !(owes_heading && matches > 0)
    }

    fn is_between_records(&self) -> bool {
        self.held.is_empty() && self.expecting == Expecting::TopLevel
    }

    /// Takes the next piece of input. `may_grow` is false if the text after it is known to start a
    /// new record. Breaks once there are enough matches.
    pub fn feed(
        &mut self,
        piece: Text,
        may_grow: bool,
        selector: &mut Selector,
        out: &mut Writer,
    ) -> Result<ControlFlow<()>> {
        if self.held.is_empty() {
            let scanned = self.scan(piece, may_grow, selector, out);
            let Some(taken) = length_taken(scanned, piece)? else {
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
            return match self.feed(head, true, selector, out)? {
                ControlFlow::Continue(()) => self.feed(tail, may_grow, selector, out),
                enough => Ok(enough),
            };
        }
        self.hold(piece.bytes, piece.source)?;
        match self.may_hold_whole_record(old_length, may_grow) {
            true => self.scan_held(piece.source, may_grow, selector, out),
            false => Ok(ControlFlow::Continue(())),
        }
    }

    /// Whether the held text is worth scanning, now that it has grown from `old_length`. To scan it
    /// every time would take quadratic time.
    fn may_hold_whole_record(&mut self, old_length: usize, may_grow: bool) -> bool {
        let length = self.held.len();
        match self.format {
            InputFormat::Json => self.end_finder.is_worth_scanning(&self.held),
            _ if !may_grow => true,
            InputFormat::Attributes => {
                attributes::next_record(&self.held, old_length - 1).is_some()
            }
            // In a comment of very many lines, each looks like the end.
            _ if self.rescanned > RESCAN_ALLOWANCE + 2 * length && length <= UNIT_LIMIT => false,
            _ => key_value::may_end_in(&self.held[old_length - 1..]),
        }
    }

    /// Takes what is held back at the `end` of the input.
    pub fn finish(&mut self, end: Text, selector: &mut Selector, out: &mut Writer) -> Result<()> {
        let flow = self.scan_held(end.source, false, selector, out)?;
        if flow.is_break() || self.is_between_records() {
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
        text: Text,
        may_grow: bool,
        selector: &mut Selector,
        out: &mut Writer,
    ) -> Result<usize, ScanStop> {
        match self.format {
            InputFormat::Empty => Ok(text.bytes.len()),
            InputFormat::Json => json::scan(&text, &mut self.expecting, selector, out),
            InputFormat::KeyValue => key_value::scan(&text, may_grow, selector, out),
            InputFormat::Attributes => attributes::scan(&text, may_grow, selector, out),
            InputFormat::Table(table) => table.scan(&text, &mut self.rows, selector, out),
        }
    }

    fn scan_held(
        &mut self,
        source: Source,
        may_grow: bool,
        selector: &mut Selector,
        out: &mut Writer,
    ) -> Result<ControlFlow<()>> {
        let mut held = std::mem::take(&mut self.held);
        let text = Text {
            bytes: &held,
            source,
            start: self.held_start,
        };
        let Some(taken) = length_taken(self.scan(text, may_grow, selector, out), text)? else {
            return Ok(ControlFlow::Break(()));
        };
        self.rescanned += held.len();
        if taken > 0 {
            self.held_start = self.held_start.after(&held[..taken]);
            held.drain(..taken);
            (self.end_finder, self.rescanned) = (EndFinder::default(), 0);
        }
        self.held = held;
        Ok(ControlFlow::Continue(()))
    }

    fn held_text<'t>(&'t self, source: Source<'t>) -> Text<'t> {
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
        // Where a CRLF falls between two pieces, the reader drops its LF. So this LF is a blank
        // line, and must not be taken for the second half of the CR before it.
        if self.held.ends_with(b"\r") && bytes.starts_with(b"\n") {
            self.held.push(b'\n');
        }
        self.held.extend_from_slice(bytes);
        Ok(())
    }
}

/// How much of `text` a scan took; `None` if it found enough matches.
fn length_taken(scanned: Result<usize, ScanStop>, text: Text) -> Result<Option<usize>> {
    match scanned {
        Ok(taken) => Ok(Some(taken)),
        Err(ScanStop::Enough) => Ok(None),
        Err(ScanStop::BadJson(error)) => Err(Fault::from(error).within(text).into()),
        Err(ScanStop::BadRecord(fault)) => Err(fault.within(text).into()),
        Err(ScanStop::Failed(error)) => Err(error),
    }
}
