//! What can be wrong with a tree, and where.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::base::diag::Fault;
use crate::base::text::Span;
use crate::base::wording::{nearest, quote};

/// Why a text is not taken as YAML or as an expression. The first is a finding, or text to leave
/// alone; the second always ends the work.
pub(crate) enum Refusal {
    Malformed(Fault),
    Limit(Fault),
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Refusal {
        Refusal::Malformed(fault)
    }
}

impl Refusal {
    pub fn into_fault(self) -> Fault {
        let (Refusal::Malformed(fault) | Refusal::Limit(fault)) = self;
        fault
    }
}

/// A part of one of the files of a tree.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    /// The file's number in its `Sources`.
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Place {
    fn span(self) -> Span {
        self.start..self.end
    }

    pub fn problem(self, message: impl Into<String>) -> Problem {
        Problem {
            file: self.file,
            fault: Fault::new(self.span(), message),
        }
    }

    /// Moves a fault in a scalar's content to the scalar, since escapes and folded lines leave no
    /// exact place for it in the file.
    pub fn adopt(self, fault: Fault) -> Problem {
        let message = fault.message().to_owned();
        Problem {
            file: self.file,
            fault: fault.restated(self.span(), message),
        }
    }
}

/// A fault in one of the files of a tree.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub file: usize,
    pub fault: Fault,
}

impl Problem {
    pub(super) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.fault = self.fault.hint(hint);
        self
    }

    pub(super) fn error(self, code: Code) -> Finding {
        Finding {
            problem: self,
            code,
            is_error: true,
        }
    }

    pub(super) fn warning(self, code: Code) -> Finding {
        Finding {
            is_error: false,
            ..self.error(code)
        }
    }
}

/// A problem that `--check` has a code for.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub problem: Problem,
    pub code: Code,
    /// Whether PDI would refuse to start.
    pub is_error: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Code {
    BadExpr,
    BadRef,
    BadShape,
    BadSize,
    CyclicType,
    DuplicateKey,
    Include,
    MissingKey,
    NotInteger,
    OutOfBounds,
    Overlap,
    PdiDiffers,
    Rank,
    Redefined,
    Undeclared,
    UnknownKey,
    UnknownType,
    Yaml,
}

impl Code {
    pub fn name(self) -> &'static str {
        match self {
            Code::BadExpr => "bad-expr",
            Code::BadRef => "bad-ref",
            Code::BadShape => "bad-shape",
            Code::BadSize => "bad-size",
            Code::CyclicType => "cyclic-type",
            Code::DuplicateKey => "duplicate-key",
            Code::Include => "include",
            Code::MissingKey => "missing-key",
            Code::NotInteger => "not-integer",
            Code::OutOfBounds => "out-of-bounds",
            Code::Overlap => "overlap",
            Code::PdiDiffers => "pdi-differs",
            Code::Rank => "rank",
            Code::Redefined => "redefined",
            Code::Undeclared => "undeclared",
            Code::UnknownKey => "unknown-key",
            Code::UnknownType => "unknown-type",
            Code::Yaml => "yaml",
        }
    }
}

/// Suggests spellings until it has tried so many that a tree of nothing but unknown names would
/// take quadratic time.
#[derive(Default)]
pub(super) struct Speller {
    tried: AtomicUsize,
}

impl Speller {
    const BUDGET: usize = 1_000_000;

    /// A hint that names the candidate nearest to `word`, if one is near.
    pub fn suggest<'a>(
        &self,
        word: &[u8],
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<String> {
        let affordable = candidates.into_iter().take_while(|candidate| {
            // Comparing two words costs about the square of their length.
            let cost = 1 + candidate.len().min(word.len()).pow(2) / 64;
            self.tried.fetch_add(cost, Ordering::Relaxed) < Self::BUDGET
        });
        did_you_mean(word, affordable)
    }
}

/// A hint that names the candidate nearest to `word`, if one is near.
pub(super) fn did_you_mean<'a>(
    word: &[u8],
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let found = nearest(std::str::from_utf8(word).ok()?, candidates)?;
    Some(format!("did you mean {}?", quote(found)))
}
