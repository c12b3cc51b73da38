//! PDI specification trees: their expressions, their datatypes, and what can be wrong with them.
//!
//! A tree goes through these stages:
//!
//! 1. `base::yaml` reads one file into nodes that know their place.
//! 2. `sources` finds the `root` and follows includes. The caller supplies the files.
//! 3. `tree` merges the sections and reads each `datatype`. Every error that would keep PDI from
//!    starting becomes a `finding`.
//! 4. `check`, `resolve`, `layout` and `decode` are the modes that use the tree. The first two ask
//!    `plugins` what each part of a plugin's configuration means.
//!
//! An `expr` needs a `value` for each name in it. That is `given` by the user, or comes from the
//! current JSON line in `lines`. If the tree declares the name, `fit` converts the value to its
//! datatype. `format` and `number` print the result.

mod check;
mod datatype;
mod decode;
mod expr;
mod finding;
mod fit;
mod format;
mod given;
mod layout;
mod lines;
mod number;
mod path;
mod plugins;
mod resolve;
mod root;
mod sources;
mod tree;
mod value;

pub(crate) use self::check::check;
pub(crate) use self::decode::Decoder;
pub(crate) use self::expr::{eval::Scope, Expr};
pub(crate) use self::finding::{Finding, Problem};
pub(crate) use self::fit::TypedValues;
pub(crate) use self::given::GivenValues;
pub(crate) use self::layout::measure::{Measurer, NoLayout};
pub(crate) use self::layout::Layout;
pub(crate) use self::lines::{LineValues, WantedNames};
pub(crate) use self::resolve::resolve;
pub(crate) use self::sources::{FileSystem, LoadError, SourceFiles};
pub(crate) use self::tree::SpecTree;
