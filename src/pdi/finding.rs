//! What can be wrong with a tree, and where.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::base::diag::Fault;
use crate::base::wording::{did_you_mean, quote};
use crate::base::yaml::{Entry, Node, Place};

/// The merge key of YAML 1.1, which PDI takes for an ordinary key.
pub(super) const MERGE_KEY: &str = "<<";
pub(super) const MERGE_HINT: &str = "PDI does not merge keys with <<; write them out";

impl Place {
    pub fn problem(self, message: impl Into<String>) -> Problem {
        Problem {
            file: self.file,
            fault: self.fault(message),
        }
    }

    /// Turns a fault in the content of a scalar into a problem at the whole scalar. Escapes and
    /// folded lines keep us from knowing its exact place in the file.
    pub fn relocate(self, fault: Fault) -> Problem {
        Problem {
            file: self.file,
            fault: fault.moved_to(self.start..self.end),
        }
    }
}

impl Entry {
    /// The finding for an entry whose key an earlier one has.
    pub fn repeated(&self) -> Finding {
        let problem = self
            .place
            .problem(format!("the key {} is repeated", quote(&self.key)));
        let hint = "PDI reads only one of them; merge them or remove one";
        problem.hint(hint).warning(Code::DuplicateKey)
    }

    /// The finding for an entry that holds `found` where it should hold `wanted`.
    pub fn misshapen(&self, found: &Node, wanted: &str) -> Finding {
        let (key, found) = (quote(&self.key), found.describe());
        let problem = self
            .place
            .problem(format!("{key} holds {found} in place of {wanted}"));
        problem.error(Code::BadShape)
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
    BadSelection,
    BadShape,
    BadSize,
    BadValue,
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
            Code::BadSelection => "bad-selection",
            Code::BadShape => "bad-shape",
            Code::BadSize => "bad-size",
            Code::BadValue => "bad-value",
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

/// Suggests spellings, within a budget of work. Without one, a tree full of unknown names would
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
        did_you_mean(word, self.affordable(word.len(), candidates))
    }

    /// The first candidate that differs from `word` by one edit.
    pub fn one_edit_away<'a>(
        &self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        // An edit changes the length by at most one character, of up to four bytes.
        let is_near = |other: &&str| {
            other.len().abs_diff(word.len()) <= 4 && strsim::osa_distance(word, other) == 1
        };
        self.affordable(word.len(), candidates).find(is_near)
    }

    /// The candidates to compare with a word of `length` bytes, until the budget is spent.
    fn affordable<'a: 's, 's>(
        &'s self,
        length: usize,
        candidates: impl IntoIterator<Item = &'a str> + 's,
    ) -> impl Iterator<Item = &'a str> + 's {
        candidates.into_iter().take_while(move |candidate| {
            // Comparing two words costs about the square of their length.
            let cost = 1 + candidate.len().min(length).pow(2) / 64;
            self.tried.fetch_add(cost, Ordering::Relaxed) < Self::BUDGET
        })
    }
}
