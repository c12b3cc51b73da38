//! The ends of the flow: hosts as names, as a folded list, or as positions.

mod expand;
mod find;
mod fold;

pub(crate) use self::expand::Expander;
pub(crate) use self::find::Finder;
pub(crate) use self::fold::Folder;
use super::run::{Family, Flow, Run, Sink};
use super::slice::Slice;
use crate::base::output::Writer;

/// A [`Sink`] that is lent the writer for each call.
pub(crate) trait Printer: Send {
    fn print_runs(&mut self, family: Family, runs: &[Run], out: &mut Writer) -> Flow;

    fn print_slice(&mut self, slice: Slice, out: &mut Writer) -> Flow {
        slice.each_batch(|family, runs| self.print_runs(family, runs, out))
    }
}

/// A sink is a printer that has no use for the writer.
impl<S: Sink + Send> Printer for S {
    fn print_runs(&mut self, family: Family, runs: &[Run], _: &mut Writer) -> Flow {
        self.runs(family, runs)
    }

    fn print_slice(&mut self, slice: Slice, _: &mut Writer) -> Flow {
        self.slice(slice)
    }
}

/// A printer together with its writer.
pub(crate) struct Printing<'a, 'w>(pub &'a mut dyn Printer, pub &'a mut Writer<'w>);

impl Sink for Printing<'_, '_> {
    fn runs(&mut self, family: Family, runs: &[Run]) -> Flow {
        self.0.print_runs(family, runs, self.1)
    }

    fn slice(&mut self, slice: Slice) -> Flow {
        self.0.print_slice(slice, self.1)
    }
}
