//! Selection: a chain of stages through which hosts flow on their way to a printer.

mod positions;
mod regroup;
mod repeat;
mod sets;

pub(crate) use self::positions::{Head, Indices, Pick};
pub(crate) use self::regroup::Regroup;
pub(crate) use self::repeat::{Counts, Repeat};
pub(crate) use self::sets::{Exclude, Intersect, Sort, Unique, Xor};
use super::run::{Family, Flow, Halt, Run, Sink};
use super::slice::Slice;

/// One step of a selection. It is used for list after list.
pub(crate) trait Stage: Send {
    /// Forgets the list before.
    fn begin(&mut self) {}

    /// Whether it does the same for any order of the hosts.
    fn ignores_order(&self) -> bool {
        false
    }

    fn runs(&mut self, family: Family, runs: &[Run], next: &mut dyn Sink) -> Flow;

    fn slice(&mut self, slice: Slice, next: &mut dyn Sink) -> Flow {
        slice.each_batch(|family, runs| self.runs(family, runs, next))
    }

    /// Passes on what it has held back. False if something that was asked for is not there.
    fn finish(&mut self, _next: &mut dyn Sink) -> Flow<bool> {
        Ok(true)
    }
}

/// Stages in order, and the sink after the last.
pub(crate) struct Chain<'a, 's> {
    pub stages: &'a mut [Box<dyn Stage + 's>],
    pub end: &'a mut dyn Sink,
}

impl Chain<'_, '_> {
    /// Ends the list. False if a position that was asked for is not there.
    pub fn finish(&mut self) -> Flow<bool> {
        let Some((stage, stages)) = self.stages.split_first_mut() else {
            return Ok(true);
        };
        let end = &mut *self.end;
        let mut rest = Chain { stages, end };
        let found = match stage.finish(&mut rest) {
            Err(Halt::Satisfied) => true,
            other => other?,
        };
        Ok(rest.finish()? && found)
    }
}

impl Sink for Chain<'_, '_> {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        let end = &mut *self.end;
        match self.stages.split_first_mut() {
            Some((stage, stages)) => stage.runs(family, runs, &mut Chain { stages, end }),
            None => end.runs(family, runs),
        }
    }

    fn slice(&mut self, slice: Slice) -> Flow {
        let end = &mut *self.end;
        match self.stages.split_first_mut() {
            Some((stage, stages)) => stage.slice(slice, &mut Chain { stages, end }),
            None => end.slice(slice),
        }
    }
}
