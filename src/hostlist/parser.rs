//! Reads a hostlist that stands alone, for callers that print no warnings.

use super::run::{Halt, Sink};
use super::scan::{Origin, Scanner};
use super::Dialect;
use crate::base::diag::Fault;

/// Reads hostlists as hl-expand reads an operand. It keeps its storage from one to the next.
pub(crate) struct Parser(Scanner);

impl Parser {
    pub fn new(dialect: Dialect) -> Self {
        Parser(Scanner::new(dialect.into(), Origin::Operand))
    }

    /// Gives the hosts of `text` to a sink that holds, counts or tests them.
    pub fn parse(&mut self, text: &[u8], sink: &mut dyn Sink) -> Result<(), Fault> {
        match self.0.scan_whole(text, sink) {
            Ok(()) | Err(Halt::Satisfied) => Ok(()),
            Err(Halt::Fault(fault)) => Err(fault),
            Err(Halt::Error(_)) => Err(Fault::new(0..text.len(), "hostlist too large to hold")),
        }
    }
}
