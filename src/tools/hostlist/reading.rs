//! Reads operands and files into a flow of hosts, large files on several threads.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU8, Ordering};

use super::options::Key;
use crate::base::diag::{Diagnostic, Fault};
use crate::base::error::Result;
use crate::base::input::Reader;
use crate::base::opts::Args;
use crate::base::output::Writer;
use crate::base::text::Text;
use crate::hostlist::print::{Printer, Printing};
use crate::hostlist::run::{Counter, Flow, Halt};
use crate::hostlist::scan::{separable_length, LineState, Origin, Scanner, Warnings};
use crate::hostlist::select::{Chain, Regroup, Stage};
use crate::hostlist::store::List;
use crate::hostlist::{Dialect, Syntax};
use crate::tools::context::{Context, Input};
use crate::tools::dialect;
use crate::tools::parallel::{self, Drafter};

/// The result of a flow that scans no text, and so has no fault to place.
pub(super) fn settle<T: Default>(flow: Flow<T>) -> Result<T> {
    flow.or_else(|halt| match halt {
        Halt::Satisfied => Ok(T::default()),
        Halt::Fault(fault) => Err(Diagnostic::new(fault.message()).into()),
        Halt::Error(error) => Err(error),
    })
}

/// How hosts are read, and which warnings have yet to be given.
pub(super) struct Reading {
    pub syntax: Syntax,
    pub threads: Option<u64>,
    warnings: AtomicU8,
}

impl Reading {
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
        Ok(Reading {
            syntax: Syntax { dialect, strict },
            threads: args.threads,
            warnings: AtomicU8::new(warnings.0),
        })
    }

    /// The warnings still to be given, less `unwanted`.
    pub fn warnings_but(&self, unwanted: Warnings) -> Warnings {
        Warnings(self.warnings.load(Ordering::Relaxed)).without(unwanted)
    }

    /// Gives a warning, after which there is no other of its kind.
    pub fn warn(&self, kind: Warnings, fault: Fault, text: Text, out: &mut Writer) -> Result<()> {
        out.report(&fault.within(text).warning())?;
        self.warnings.fetch_and(!kind.0, Ordering::Relaxed);
        Ok(())
    }

    /// A scanner for the start of an input.
    pub fn scanner(&self, origin: Origin) -> Scanner {
        let mut scanner = Scanner::new(self.syntax, origin);
        scanner.warnings = match origin {
            Origin::Operand => self.warnings_but(Warnings::HEADING),
            Origin::File => self.warnings_but(Warnings::NONE),
        };
        scanner
    }

    pub fn check_operands(&self, inputs: &[Input]) -> Result<()> {
        let mut scanner = Scanner::new(self.syntax, Origin::Operand);
        for input in inputs {
            if let Input::Operand(operand) = input {
                let flow = scanner.scan_whole(operand.bytes(), &mut Counter::default());
                place(flow, operand.text())?;
            }
        }
        Ok(())
    }

    /// Feeds an input through `stages` to `printer`. False if they want no more.
    pub fn read(
        &self,
        input: Input,
        stages: &mut [Box<dyn Stage + '_>],
        printer: &mut dyn Printer,
        context: &mut Context,
    ) -> Result<bool> {
        match input {
            Input::Operand(operand) => {
                let scanner = &mut self.scanner(Origin::Operand);
                self.scan(
                    scanner,
                    operand.text(),
                    0,
                    stages,
                    printer,
                    &mut context.out,
                )
            }
            Input::File(path) => {
                let mut reader = context.open(path)?;
                self.read_file(&mut reader, stages, printer, &mut context.out)
            }
        }
    }

    fn read_file(
        &self,
        reader: &mut Reader,
        stages: &mut [Box<dyn Stage + '_>],
        printer: &mut dyn Printer,
        out: &mut Writer,
    ) -> Result<bool> {
        let mut scanner = self.scanner(Origin::File);
        reader.split_long_lines(separable_length);
        let mut wants_more = true;
        let job = Job {
            reading: self,
            may_regroup: stages.first().is_some_and(|stage| stage.ignores_order()),
        };
        parallel::run(reader, out, self.threads, &job, |piece, draft, out| {
            wants_more = match draft.filter(|draft| draft.suits(&scanner, piece)) {
                Some(draft) => {
                    scanner.state = draft.scanner.state;
                    let end = &mut Printing(printer, out);
                    place(draft.hosts.replay(&mut Chain { stages, end }), piece)?
                }
                None => self.scan(&mut scanner, piece, 0, stages, printer, out)?,
            };
            Ok(match wants_more {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            })
        })?;
        Ok(wants_more)
    }

    /// Scans `text` from the offset `at` on, and reports warnings. False if no more is wanted.
    pub fn scan(
        &self,
        scanner: &mut Scanner,
        text: Text,
        mut at: usize,
        stages: &mut [Box<dyn Stage + '_>],
        printer: &mut dyn Printer,
        out: &mut Writer,
    ) -> Result<bool> {
        loop {
            let end = &mut Printing(printer, out);
            match scanner.scan(text.bytes, &mut at, &mut Chain { stages, end }) {
                Ok(Some(warning)) => self.warn(warning.kind, warning.fault, text, out)?,
                flow => return place(flow.map(drop), text),
            }
        }
    }
}

/// Places a fault in `text`. False if no more hosts are wanted.
fn place(flow: Flow, text: Text) -> Result<bool> {
    match flow {
        Ok(()) => Ok(true),
        Err(Halt::Satisfied) => Ok(false),
        Err(Halt::Fault(fault)) => Err(fault.within(text).into()),
        Err(Halt::Error(error)) => Err(error),
    }
}

/// The scanning of one file.
struct Job<'a> {
    reading: &'a Reading,
    may_regroup: bool,
}

/// The hosts of a piece, scanned ahead of their turn.
struct Scanned {
    scanner: Scanner,
    regroup: Option<Box<dyn Stage>>,
    hosts: List,
    /// There was no fault and no warning.
    is_clean: bool,
}

/// What a draft supposes to have come before a piece on its first line.
fn supposed_state(piece: Text) -> LineState {
    match piece.start.column {
        1 => LineState::Start,
        _ => LineState::AfterHost,
    }
}

impl Scanned {
    /// Whether `scanner`, which has read all that came before, would have found the same.
    fn suits(&self, scanner: &Scanner, piece: Text) -> bool {
        let same_start = scanner.state == supposed_state(piece);
        self.is_clean && same_start && !scanner.warnings.has(Warnings::HEADING)
    }
}

impl Drafter for Job<'_> {
    type Draft = Scanned;

    fn new_draft(&self) -> Scanned {
        Scanned {
            scanner: Scanner::new(self.reading.syntax, Origin::File),
            regroup: self.may_regroup.then(|| Box::<Regroup>::default() as _),
            hosts: List::default(),
            is_clean: false,
        }
    }

    fn draft(&self, piece: Text, draft: &mut Scanned) {
        draft.hosts.clear();
        draft.scanner.state = supposed_state(piece);
        draft.scanner.warnings = self.reading.warnings_but(Warnings::HEADING);
        draft.regroup.iter_mut().for_each(|stage| stage.begin());
        let (stages, end) = (draft.regroup.as_mut_slice(), &mut draft.hosts);
        let mut chain = Chain { stages, end };
        let flow = draft.scanner.scan(piece.bytes, &mut 0, &mut chain);
        draft.is_clean = matches!(flow, Ok(None)) && chain.finish().is_ok();
    }
}
