//! The one reader, and what it needs to read any file or pipe as people save it.

mod encoding;
mod piece;
mod reader;
mod room;
mod stream;

pub(crate) use self::piece::Piece;
pub(crate) use self::reader::Reader;
pub(crate) use self::room::{make_room, UNIT_LIMIT};
pub(crate) use self::stream::{Stream, READ_SIZE};
