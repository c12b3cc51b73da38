//! Reads operands and files into a flow of hosts, large files on several threads.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering};

use super::options::Key;
use crate::base::diag::Diagnostic;
use crate::base::error::Result;
use crate::base::input::Reader;
use crate::base::opts::Args;
use crate::base::output::Writer;
use crate::base::text::Text;
use crate::hostlist::flow::{Flow, Stop};
use crate::hostlist::list::List;
use crate::hostlist::parse::{separable_length, LineState, Origin, Scanner, Warnings};
use crate::hostlist::select::{Chain, Stage};
use crate::hostlist::sink::{Counter, Printer, Printing};
use crate::hostlist::{Dialect, Syntax};
use crate::tools::context::{Context, Input};
use crate::tools::dialect;
use crate::tools::parallel::{self, Drafter};

/// Where hosts are read to: some stages, and a printer after them.
pub(super) struct Target<'a, 's> {
    pub stages: &'a mut [Box<dyn Stage + 's>],
    pub printer: &'a mut dyn Printer,
}

impl<'a> Target<'a, '_> {
    pub fn printer(printer: &'a mut dyn Printer) -> Self {
        let stages = &mut [];
        Target { stages, printer }
    }

    /// Lets `feed` give it hosts.
    pub fn with<T>(&mut self, out: &mut Writer, feed: impl FnOnce(&mut Chain) -> T) -> T {
        let end = &mut Printing(self.printer, out);
        let stages = &mut *self.stages;
        feed(&mut Chain { stages, end })
    }
}

/// How hosts are read, and which warnings have yet to be given.
pub(super) struct HostReader {
    pub syntax: Syntax,
    pub threads: Option<u64>,
    warnings: AtomicU32,
}

impl HostReader {
    pub fn new(args: &Args<Key>) -> Result<Self> {
        let dialect = match args.last(Key::Dialect) {
            Some(name) => Dialect::named(name.bytes()),
            None => dialect::from_environment()?,
        };
        let strict = args.has(Key::Strict);
        let warnings = match dialect {
            _ if strict => Warnings::NONE,
            Some(_) => Warnings::ALL.without(Warnings::PADDING),
            None => Warnings::ALL,
        };
        let dialect = dialect.unwrap_or_default();
        Ok(HostReader {
            syntax: Syntax { dialect, strict },
            threads: args.threads,
            warnings: AtomicU32::new(warnings.0),
        })
    }

    /// The warnings still to be given.
    pub fn warnings(&self) -> Warnings {
        Warnings(self.warnings.load(Ordering::Relaxed))
    }

    /// Gives a warning, unless one of its kind has been given.
    pub fn warn(
        &self,
        kind: Warnings,
        warning: impl FnOnce() -> Diagnostic,
        out: &mut Writer,
    ) -> Result<()> {
        if self.warnings().has(kind) {
            out.report(&warning().warning())?;
            self.warnings.fetch_and(!kind.0, Ordering::Relaxed);
        }
        Ok(())
    }

    /// A scanner for the start of an input.
    pub fn scanner(&self, origin: Origin) -> Scanner {
        let mut scanner = Scanner::new(self.syntax, origin);
        scanner.warnings = match origin {
            Origin::File => self.warnings(),
            _ => self.warnings().without(Warnings::HEADING),
        };
        scanner
    }

    pub fn check_operands(&self, inputs: &[Input]) -> Result<()> {
        let mut scanner = Scanner::new(self.syntax, Origin::Operand);
        for input in inputs {
            if let Input::Operand(operand) = input {
                let flow = scanner.scan_whole(operand.bytes(), &mut Counter::default());
                place(flow, operand.text()).map(drop)?;
            }
        }
        Ok(())
    }

    /// Feeds an input to `target`, and breaks if that has enough. An operand has this `origin`.
    pub fn read(
        &self,
        input: Input,
        origin: Origin,
        target: &mut Target,
        context: &mut Context,
    ) -> Result<ControlFlow<()>> {
        match input {
            Input::Operand(operand) => self.scan(
                &mut self.scanner(origin),
                operand.text(),
                0,
                target,
                &mut context.out,
            ),
            Input::File(path) => {
                let mut reader = context.open(path)?;
                self.read_file(&mut reader, target, &mut context.out)
            }
        }
    }

    fn read_file(
        &self,
        reader: &mut Reader,
        target: &mut Target,
        out: &mut Writer,
    ) -> Result<ControlFlow<()>> {
        let mut scanner = self.scanner(Origin::File);
        reader.split_long_lines(separable_length);
        let mut demand = ControlFlow::Continue(());
        parallel::run(reader, out, self.threads, self, |piece, draft, out| {
            demand = match draft.filter(|draft| draft.suits(&scanner, piece)) {
                Some(draft) => {
                    scanner.state = draft.scanner.state;
                    place(target.with(out, |chain| draft.hosts.replay(chain)), piece)?
                }
                None => self.scan(&mut scanner, piece, 0, target, out)?,
            };
            Ok(demand)
        })?;
        Ok(demand)
    }

    /// Scans `text` from the offset `at` on, and reports warnings. Breaks if `target` has enough.
    pub fn scan(
        &self,
        scanner: &mut Scanner,
        text: Text,
        mut at: usize,
        target: &mut Target,
        out: &mut Writer,
    ) -> Result<ControlFlow<()>> {
        loop {
            match target.with(out, |chain| scanner.scan(text.bytes, &mut at, chain)) {
                Ok(Some(warning)) => self.warn(warning.kind, || warning.fault.within(text), out)?,
                flow => return place(flow.map(drop), text),
            }
        }
    }
}

/// Places a fault in `text`. Breaks if no more hosts are wanted.
fn place(flow: Flow, text: Text) -> Result<ControlFlow<()>> {
    match flow {
        Ok(()) => Ok(ControlFlow::Continue(())),
        Err(Stop::Enough) => Ok(ControlFlow::Break(())),
        Err(Stop::Fault(fault)) => Err(fault.within(text).into()),
        Err(Stop::Error(error)) => Err(error),
    }
}

/// The hosts of a piece of a file, scanned ahead of their turn.
pub(super) struct ScannedPiece {
    scanner: Scanner,
    hosts: List,
    /// There was no fault and no warning.
    is_clean: bool,
}

/// What a draft takes the state of its first line to be. A piece that starts within a line has most
/// likely been cut after a comma.
fn supposed_state(piece: Text) -> LineState {
    match piece.start.column {
        1 => LineState::Start,
        _ => LineState::AfterHost,
    }
}

impl ScannedPiece {
    /// Whether `scanner`, which has read all that came before, would have found the same.
    fn suits(&self, scanner: &Scanner, piece: Text) -> bool {
        let same_start = scanner.state == supposed_state(piece);
        self.is_clean && same_start && !scanner.warnings.has(Warnings::HEADING)
    }
}

impl Drafter for HostReader {
    type Draft = ScannedPiece;

    fn new_draft(&self) -> ScannedPiece {
        ScannedPiece {
            scanner: Scanner::new(self.syntax, Origin::File),
            hosts: List::default(),
            is_clean: false,
        }
    }

    fn draft(&self, piece: Text, draft: &mut ScannedPiece) {
        draft.hosts.clear();
        draft.scanner.state = supposed_state(piece);
        draft.scanner.warnings = self.warnings().without(Warnings::HEADING);
        let flow = draft.scanner.scan(piece.bytes, &mut 0, &mut draft.hosts);
        draft.is_clean = matches!(flow, Ok(None));
    }
}
