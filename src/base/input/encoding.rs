//! Telling how a text was saved, and turning UTF-16 into UTF-8.

/// The first bytes of an input tell this much.
pub(super) enum Start {
    /// Too few bytes to tell yet.
    Undecided,
    /// Bytes to be taken as they are, after a byte-order mark of this length.
    Bytes(usize),
    Utf16(Utf16),
    /// Not text that we read: what it seems to be, and how to convert it.
    Refused(&'static str, &'static str),
}

const SIGNATURE_LENGTH: usize = 4;

pub(super) fn sniff(head: &[u8], at_end: bool) -> Start {
    // A short first line from a slow producer must not wait for the second.
    let whole_line = head.ends_with(b"\n") && head.is_ascii() && !head.contains(&0);
    match head {
        _ if head.len() < SIGNATURE_LENGTH && !at_end && !whole_line => Start::Undecided,
        [0xef, 0xbb, 0xbf, ..] => Start::Bytes(3),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Start::Refused("UTF-32", "convert it with iconv -f UTF-32 -t UTF-8")
        }
        [0xff, 0xfe, ..] => Start::Utf16(Utf16::new(u16::from_le_bytes)),
        [0xfe, 0xff, ..] => Start::Utf16(Utf16::new(u16::from_be_bytes)),
        [1..=0x7f, 0, 1..=0xff, 0, ..] => Start::Refused(
            "UTF-16 without a byte-order mark",
            "convert it with iconv -f UTF-16LE -t UTF-8",
        ),
        [0, 1..=0x7f, 0, 1..=0xff, ..] => Start::Refused(
            "UTF-16 without a byte-order mark",
            "convert it with iconv -f UTF-16BE -t UTF-8",
        ),
        [0x1f, 0x8b, ..] => Start::Refused("gzip data", "unpack it with zcat or gunzip"),
        [0xfd, b'7', b'z', b'X', ..] => Start::Refused("xz data", "unpack it with xzcat"),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => Start::Refused("zstd data", "unpack it with zstdcat"),
        [b'P', b'K', 3, 4, ..] => Start::Refused(
            "a zip archive or a spreadsheet",
            "unpack it, or save it as text",
        ),
        [0, 0, 0, 0, ..] => Start::Refused("binary data (NUL bytes)", "give a text file"),
        _ => Start::Bytes(0),
    }
}

/// A decoder that can be fed any number of bytes at a time.
pub(super) struct Utf16 {
    unit: fn([u8; 2]) -> u16,
    /// Half a unit or half a surrogate pair, left from the last call.
    undecoded: Vec<u8>,
    is_broken: bool,
}

impl Utf16 {
    fn new(unit: fn([u8; 2]) -> u16) -> Self {
        Utf16 {
            unit,
            undecoded: Vec::new(),
            is_broken: false,
        }
    }

    /// Replaces `buffer[raw]` by its whole characters in UTF-8, and returns their end. The
    /// buffer has to have room for one and a half times as many bytes, and four more.
    pub fn decode(&mut self, buffer: &mut [u8], raw: std::ops::Range<usize>) -> usize {
        let mut end = raw.start;
        self.undecoded.extend_from_slice(&buffer[raw]);
        let units = self.undecoded.chunks_exact(2);
        let units = units.map(|pair| (self.unit)([pair[0], pair[1]]));
        let mut used = 0;
        for character in char::decode_utf16(units).map_while(Result::ok) {
            end += character.encode_utf8(&mut buffer[end..]).len();
            used += 2 * character.len_utf16();
        }
        self.undecoded.drain(..used);
        self.is_broken = self.undecoded.len() >= 4;
        end
    }

    /// Whether the bytes after the last decoded character can never become one.
    pub fn is_broken(&self, at_end: bool) -> bool {
        self.is_broken || (at_end && !self.undecoded.is_empty())
    }
}
