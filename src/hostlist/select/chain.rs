//! What all stages have in common.

use crate::hostlist::flow::{Flow, Stop};
use crate::hostlist::sink::{Block, Sink};
use crate::hostlist::term::Term;

/// One step of a selection. It is used for list after list.
pub(crate) trait Stage: Send {
    /// Forgets the list before.
    fn begin(&mut self) {}

    fn term(&mut self, term: &Term, next: &mut dyn Sink) -> Flow;

    fn block(&mut self, block: Block, next: &mut dyn Sink) -> Flow {
        block.terms().try_for_each(|term| self.term(&term, next))
    }

    /// Passes on what it has held back.
    fn finish(&mut self, _next: &mut dyn Sink) -> Flow {
        Ok(())
    }

    /// If the finished list lacks a position that was asked for, the number of its hosts.
    fn too_few_hosts(&self) -> Option<u64> {
        None
    }
}

/// Stages in order, and the sink after the last.
pub(crate) struct Chain<'a, 's> {
    pub stages: &'a mut [Box<dyn Stage + 's>],
    pub end: &'a mut dyn Sink,
}

impl Chain<'_, '_> {
    /// Ends the list.
    pub fn finish(&mut self) -> Flow {
        let Some((stage, stages)) = self.stages.split_first_mut() else {
            return Ok(());
        };
        let end = &mut *self.end;
        let mut rest = Chain { stages, end };
        match stage.finish(&mut rest) {
            Ok(()) | Err(Stop::Enough) => rest.finish(),
            failure => failure,
        }
    }
}

impl Sink for Chain<'_, '_> {
    fn term(&mut self, term: &Term) -> Flow {
        let end = &mut *self.end;
        match self.stages.split_first_mut() {
            Some((stage, stages)) => stage.term(term, &mut Chain { stages, end }),
            None => end.term(term),
        }
    }

    fn block(&mut self, block: Block) -> Flow {
        let end = &mut *self.end;
        match self.stages.split_first_mut() {
            Some((stage, stages)) => stage.block(block, &mut Chain { stages, end }),
            None => end.block(block),
        }
    }
}
