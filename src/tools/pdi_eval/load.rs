//! Reading the files that hold values and trees.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use super::Key;
use crate::base::diag::Diagnostic;
use crate::base::error::{Error, Result};
use crate::base::opts::{Args, Value};
use crate::base::text::{Position, Source, Text};
use crate::pdi::{Files, Finding, Given, Halt, Problem, Sources, Tree};
use crate::tools::context::{Context, STDIN};

/// More than a message shows of the text before a fault.
const STRIDE: usize = 512;

pub(super) fn values(args: &Args<Key>, context: &mut Context) -> Result<Given> {
    let mut given = Given::default();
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
        _ => args.last(Key::Tree).map(Value::path).into_iter().collect(),
    };
    if paths.is_empty() && matches!(mode, Some(Key::Check | Key::Layout | Key::Resolve)) {
        paths.push(STDIN.as_ref());
    }
    paths
}

impl Files for Context<'_> {
    fn identify(&self, path: &Path) -> Option<PathBuf> {
        let is_file = path != Path::new(STDIN) && path.metadata().is_ok_and(|it| !it.is_dir());
        // A pipe such as /dev/fd/63 has no other name.
        is_file.then(|| path.canonicalize().unwrap_or_else(|_| path.to_owned()))
    }

    fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        let mut reader = self.open(path.as_os_str())?;
        Ok(reader.read_to_end(&mut self.out)?.bytes.to_vec())
    }
}

/// The files of a tree, as far as they could be loaded.
pub(super) struct Loaded {
    pub sources: Sources,
    /// The finding that stopped the loading, if one did.
    pub fatal: Option<Finding>,
    /// For each file, the position of about every [`STRIDE`]th byte. With these, placing a
    /// finding takes no longer in a large file than in a small one.
    marks: Vec<Vec<(usize, Position)>>,
}

impl Loaded {
    /// Without a path, the tree is empty.
    pub fn new(path: Option<&OsStr>, args: &Args<Key>, context: &mut Context) -> Result<Loaded> {
        let root = args.last(Key::Root);
        let mut sources = Sources::default();
        let load = |path: &OsStr| sources.load(path.as_ref(), root.map(Value::bytes), context);
        let halt = path.map(load).and_then(Result::err);
        let mut loaded = Loaded {
            marks: sources.files.iter().map(|file| marks(&file.text)).collect(),
            sources,
            fatal: None,
        };
        match halt {
            None => {}
            Some(Halt::Finding(finding)) => loaded.fatal = Some(finding),
            Some(Halt::Limit(problem)) => return Err(loaded.place(problem)),
            Some(Halt::Read(error)) => return Err(error),
            Some(Halt::Root(fault)) => {
                let text = root.map_or(loaded.text(0), Value::text);
                return Err(fault.within(text).into());
            }
        }
        Ok(loaded)
    }

    pub fn tree(&self) -> Result<Tree<'_>> {
        Tree::read(&self.sources).map_err(|problem| self.place(problem))
    }

    pub fn tree_without_errors(&self) -> Result<Tree<'_>> {
        let refuse = |finding: &Finding| Err(self.place(finding.problem.clone()));
        self.fatal.as_ref().map_or(Ok(()), refuse)?;
        let tree = self.tree()?;
        tree.first_error().map_or(Ok(()), refuse)?;
        Ok(tree)
    }

    /// The error that shows `problem` in its file.
    pub fn place(&self, problem: Problem) -> Error {
        self.diagnose(problem).into()
    }

    pub fn diagnose(&self, Problem { file, fault }: Problem) -> Diagnostic {
        let span = fault.span();
        let (skipped, text) = self.text_near(file, span.start);
        let message = fault.message().to_owned();
        let fault = fault.restated(span.start - skipped..span.end - skipped, message);
        fault.within(text)
    }

    pub fn position(&self, Problem { file, fault }: &Problem) -> Position {
        let offset = fault.span().start;
        let (skipped, text) = self.text_near(*file, offset);
        text.start.after(&text.bytes[..offset - skipped])
    }

    /// A file's text from a little before `offset`, and how much of it that leaves out.
    fn text_near(&self, file: usize, offset: usize) -> (usize, Text<'_>) {
        let (text, marks) = (self.text(file), &self.marks[file]);
        let passed = marks.partition_point(|&(at, _)| at + STRIDE <= offset);
        let (skipped, start) = marks[passed.saturating_sub(1)];
        let bytes = &text.bytes[skipped..];
        (
            skipped,
            Text {
                bytes,
                start,
                ..text
            },
        )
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

fn marks(text: &[u8]) -> Vec<(usize, Position)> {
    let (mut offset, mut position) = (0, Position::START);
    let mut marks = vec![(offset, position)];
    // A mark must not part the bytes of a character, or a CR from its LF.
    let can_start = |&at: &usize| !matches!(text[at], b'\n' | 0x80..=0xbf);
    while let Some(next) = (offset + STRIDE..text.len()).find(can_start) {
        (offset, position) = (next, position.after(&text[offset..next]));
        marks.push((offset, position));
    }
    marks
}
