//! The choice between text, compact JSON and indented JSON.

use super::options::Key;
use crate::base::error::Result;
use crate::base::json;
use crate::base::opts::Args;
use crate::base::output::Writer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OutputStyle {
    Text,
    Compact,
    Pretty,
}

impl OutputStyle {
    pub fn of(args: &Args<Key>) -> OutputStyle {
        match (args.has(Key::Pretty), args.has(Key::Json)) {
            (true, _) => OutputStyle::Pretty,
            (false, true) => OutputStyle::Compact,
            (false, false) => OutputStyle::Text,
        }
    }

    /// Prints one `compact` JSON value as a line, or as several if it is to be indented.
    pub fn print_json(self, compact: &[u8], out: &mut Writer) -> Result<()> {
        match self {
            OutputStyle::Pretty => json::write_indented(out, compact)?,
            _ => out.write(compact)?,
        }
        out.end_line()
    }
}
