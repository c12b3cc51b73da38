//! Reading the files that hold values and trees.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::options::Key;
use crate::base::diag::Placer;
use crate::base::error::{Error, Result};
use crate::base::opts::{Args, Argument};
use crate::base::output::Writer;
use crate::base::text::{Source, Text};
use crate::pdi::{FileSystem, Finding, GivenValues, LoadError, Problem, SourceFiles, SpecTree};
use crate::tools::context::{Context, STDIN};

pub(super) fn values(args: &Args<Key>, context: &mut Context) -> Result<GivenValues> {
    let mut given = GivenValues::default();
    for file in args.all(Key::Values) {
        let mut reader = context.open(file.path())?;
        let text = reader.read_to_end(&mut context.out)?;
        given.load(text.bytes).map_err(|fault| fault.within(text))?;
    }
    for definition in args.all(Key::Define) {
        let defined = given.define(definition.bytes());
        defined.map_err(|fault| fault.within(definition.text()))?;
    }
    Ok(given)
}

/// The files to load trees from. Only `--check` can have several.
pub(super) fn tree_paths(args: &Args<Key>, mode: Option<Key>) -> Vec<&OsStr> {
    let mut paths: Vec<&OsStr> = match mode {
        Some(Key::Check) => {
            let trees = args
                .iter()
                .filter(|(key, _)| matches!(key, None | Some(Key::Tree)));
            trees.map(|(_, value)| value.path()).collect()
        }
        _ => args
            .last(Key::Tree)
            .map(Argument::path)
            .into_iter()
            .collect(),
    };
    if paths.is_empty() && matches!(mode, Some(Key::Check | Key::Layout | Key::Resolve)) {
        paths.push(STDIN.as_ref());
    }
    paths
}

impl FileSystem for Context<'_> {
    fn identify(&self, path: &Path) -> Option<PathBuf> {
        let is_file = path != Path::new(STDIN) && path.metadata().is_ok_and(|it| !it.is_dir());
        // A pipe such as /dev/fd/63 has no other name.
        is_file.then(|| path.canonicalize().unwrap_or_else(|_| path.to_owned()))
    }

    fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        let mut reader = self.open(path.as_os_str())?;
        reader.read_to_end(&mut self.out)?;
        Ok(reader.into_pending())
    }
}

/// The files of a tree, as far as they could be loaded.
pub(super) struct LoadedTree {
    pub sources: SourceFiles,
    /// The finding that stopped the loading, if one did.
    pub fatal: Option<Finding>,
}

impl LoadedTree {
    /// Without a path, the tree is empty.
    pub fn new(
        path: Option<&OsStr>,
        args: &Args<Key>,
        context: &mut Context,
    ) -> Result<LoadedTree> {
        let root = args.last(Key::Root);
        let mut sources = SourceFiles::default();
        let load = |path: &OsStr| sources.load(path.as_ref(), root.map(Argument::bytes), context);
        let failure = path.map(load).and_then(Result::err);
        let mut loaded = LoadedTree {
            sources,
            fatal: None,
        };
        match failure {
            None => {}
            Some(LoadError::Finding(finding)) => loaded.fatal = Some(finding),
            Some(LoadError::Limit(problem)) => return Err(loaded.place(problem)),
            Some(LoadError::Read(error)) => return Err(error),
            Some(LoadError::Root(fault)) => {
                let text = root.map_or(loaded.text(0), Argument::text);
                return Err(fault.within(text).into());
            }
        }
        Ok(loaded)
    }

    /// Warns if the wrong part of the file seems to be taken for the tree, unless one of the
    /// `findings` is at the same place.
    pub fn warn_about_root(&self, findings: &[Finding], out: &mut Writer) -> Result<()> {
        let place = |problem: &Problem| (problem.file, problem.fault.span().start);
        match &self.sources.root_warning {
            Some(warning)
                if findings
                    .iter()
                    .all(|it| place(&it.problem) != place(warning)) =>
            {
                let text = self.text(warning.file);
                out.report(&warning.fault.clone().within(text).warning())
            }
            _ => Ok(()),
        }
    }

    pub fn tree_without_errors(&self) -> Result<SpecTree<'_>> {
        let refuse = |finding: &Finding| Err(self.place(finding.problem.clone()));
        self.fatal.as_ref().map_or(Ok(()), refuse)?;
        let tree = SpecTree::read(&self.sources).map_err(|problem| self.place(problem))?;
        tree.first_error().map_or(Ok(()), refuse)?;
        Ok(tree)
    }

    /// The error that shows `problem` in its file.
    pub fn place(&self, Problem { file, fault }: Problem) -> Error {
        fault.within(self.text(file)).into()
    }

    /// One for each file, for when there may be many problems to show.
    pub fn placers(&self) -> Vec<Placer<'_>> {
        let files = 0..self.sources.files.len();
        files.map(|file| Placer::new(self.text(file))).collect()
    }

    fn text(&self, file: usize) -> Text<'_> {
        let file = &self.sources.files[file];
        let name = match file.path.as_os_str() {
            path if path == STDIN => b"stdin",
            path => path.as_bytes(),
        };
        Text::new(&file.text, Source::Named(name))
    }
}
