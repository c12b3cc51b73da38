//! The variants of the format.

/// Whose hostlists to read and write. They differ in padding and in how much they fold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Flux RFC 29 to the letter: `n[005,4]` is `n005 n004`. Folds one number of a name.
    #[default]
    Rfc29,
    /// What flux-core and pdsh write. Folds only a number that ends a name.
    Flux,
    /// Folds every number of a name that ends in one.
    Slurm,
    /// Folds every number of every name.
    ClusterShell,
}

impl Dialect {
    pub(crate) const NAMES: &'static [&'static str] = &["rfc29", "flux", "slurm", "clustershell"];

    pub(crate) fn named(name: &[u8]) -> Option<Dialect> {
        match name {
            b"rfc29" => Some(Dialect::Rfc29),
            b"flux" => Some(Dialect::Flux),
            b"slurm" => Some(Dialect::Slurm),
            b"clustershell" => Some(Dialect::ClusterShell),
            _ => None,
        }
    }

    /// Whether a term that has a list at one number may still be folded at another.
    pub(super) fn folds_lists(self) -> bool {
        matches!(self, Dialect::Slurm | Dialect::ClusterShell)
    }
}

/// How hostlists are read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Syntax {
    pub dialect: Dialect,
    /// Plain RFC 29: no steps, second bracket, comments, attributes or placeholders.
    pub strict: bool,
}

impl From<Dialect> for Syntax {
    fn from(dialect: Dialect) -> Self {
        Syntax {
            dialect,
            strict: false,
        }
    }
}
