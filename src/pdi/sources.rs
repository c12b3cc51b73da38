//! The files of a tree: finding its root, and following its includes.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::finding::{Code, Finding, Problem};
use super::path::PathFinder;
use super::root;
use crate::base::diag::{Fault, Refusal};
use crate::base::error::Error;
use crate::base::wording::quote;
use crate::base::yaml::{self, address, Body, Entry, Node, Place};

const INCLUDE_LIMIT: usize = 32;

/// The file system, as far as a tree needs it.
pub(crate) trait FileSystem {
    /// A name that is the same for all the paths of one file; `None` if there is no such file.
    fn identify(&self, path: &Path) -> Option<PathBuf>;

    fn read(&mut self, path: &Path) -> Result<Vec<u8>, Error>;
}

/// What ends the loading of a tree.
pub(crate) enum LoadError {
    /// A file is not YAML, or an include fails. No other finding is then looked for.
    Finding(Finding),
    Limit(Problem),
    /// A fault in the path that was given for the root.
    Root(Fault),
    Read(Error),
}

pub(crate) struct SourceFile {
    /// What the command line or an include called it.
    pub name: Vec<u8>,
    /// Where it was found.
    pub path: PathBuf,
    pub text: Vec<u8>,
    document: Option<Arc<Node>>,
    /// Its position in the load order, in which a file comes after those that it includes.
    load_order: Option<usize>,
}

#[derive(Default)]
pub(crate) struct SourceFiles {
    pub files: Vec<SourceFile>,
    /// The roots to merge, in load order.
    pub(super) roots: Vec<Arc<Node>>,
    /// The problems that did not stop the loading.
    pub(super) findings: Vec<Finding>,
    /// A sign that the root is not the one that was meant. It is no finding.
    pub root_warning: Option<Problem>,
    paths: PathFinder,
    /// The index in `files` for each result of [`FileSystem::identify`].
    identities: HashMap<PathBuf, usize>,
    /// For each root met so far, by its address: true if it is loaded, and false while its includes
    /// are being loaded.
    is_loaded: HashMap<usize, bool>,
}

impl SourceFiles {
    /// Loads the tree at `root` in the file at `path`. After a failure, the files that were read
    /// are still there to place it in.
    pub fn load(
        &mut self,
        path: &Path,
        root: Option<&[u8]>,
        files: &mut impl FileSystem,
    ) -> Result<(), LoadError> {
        let document = self.read(path.as_os_str().as_bytes(), path, files)?;
        let tree = match root {
            Some(steps) => self
                .paths
                .descend(&document, steps)
                .map_err(LoadError::Root)?,
            None => root::guess(&document),
        };
        self.load_root(tree, 0, files)?;
        let is_unread = |entry: &Entry| !self.is_loaded.contains_key(&address(&entry.value));
        self.root_warning = match (root, document.get("pdi")) {
            _ if document.entries().is_empty() => None,
            (None, Some(entry)) if is_unread(entry) => root::hidden_tree_warning(entry),
            (None, Some(_)) => root::empty_tree_warning(tree, b".pdi"),
            _ => root::empty_tree_warning(tree, root.unwrap_or_default()),
        };
        Ok(())
    }

    /// Sorts findings by file in load order, place and code, and drops the repeats.
    pub(super) fn sort(&self, findings: &mut Vec<Finding>) {
        let key = |Finding { problem, code, .. }: &Finding| {
            let load_order = self.files[problem.file].load_order;
            (load_order, problem.fault.span().start, code.name())
        };
        findings.sort_by_key(|finding| (key(finding), !finding.is_error));
        findings.dedup_by_key(|finding| key(finding));
    }

    fn read(
        &mut self,
        name: &[u8],
        path: &Path,
        files: &mut impl FileSystem,
    ) -> Result<Arc<Node>, LoadError> {
        let file = self.files.len();
        if let Some(identity) = files.identify(path) {
            let first = *self.identities.entry(identity).or_insert(file);
            if let Some(document) = self.files.get(first).and_then(|f| f.document.clone()) {
                return Ok(document);
            }
        }
        let text = files.read(path).map_err(LoadError::Read)?;
        let document = yaml::parse(&text, file);
        self.files.push(SourceFile {
            name: name.to_vec(),
            path: path.to_owned(),
            text,
            document: document.as_ref().ok().cloned(),
            load_order: None,
        });
        document.map_err(|refusal| match refusal {
            Refusal::Malformed(fault) => {
                LoadError::Finding(Problem { file, fault }.error(Code::Yaml))
            }
            Refusal::Limit(fault) => LoadError::Limit(Problem { file, fault }),
        })
    }

    fn load_root(
        &mut self,
        root: &Arc<Node>,
        depth: usize,
        files: &mut impl FileSystem,
    ) -> Result<(), LoadError> {
        self.is_loaded.insert(address(root), false);
        if let Some(entry) = root.get("include").filter(|entry| !entry.value.is_empty()) {
            for item in entry.value.one_or_many() {
                match Include::read(item) {
                    Some(include) => self.include(include, depth + 1, files)?,
                    None => self.findings.push(bad_include(entry)),
                }
            }
        }
        self.is_loaded.insert(address(root), true);
        let load_order = &mut self.files[root.place.file].load_order;
        load_order.get_or_insert(self.roots.len());
        self.roots.push(root.clone());
        Ok(())
    }

    fn include(
        &mut self,
        include: Include,
        depth: usize,
        files: &mut impl FileSystem,
    ) -> Result<(), LoadError> {
        let (name, place) = (include.name, include.place);
        let failed = |problem: Problem| LoadError::Finding(problem.error(Code::Include));
        let here = Path::new(OsStr::new(name));
        let beside = self.files[place.file].path.with_file_name(name);
        // A file called `-` is opened as `./-`, so that it is not taken for standard input.
        let paths = [if name == "-" { Path::new("./-") } else { here }, &beside];
        let Some(path) = paths.iter().find(|path| files.identify(path).is_some()) else {
            let problem = place.problem(format!("no file named {} to include", quote(name)));
            let hint = "it is looked for from the working directory, then beside this file";
            return Err(failed(problem.hint(hint)));
        };
        let document = self.read(name.as_bytes(), path, files)?;
        let root = self.paths.descend(&document, include.subtree.as_bytes());
        let root = root.map_err(|fault| failed(place.relocate(fault)))?;
        match self.is_loaded.get(&address(root)) {
            Some(true) => Ok(()),
            Some(false) => {
                let problem = place.problem(format!("{} is included in a cycle", quote(name)));
                Err(failed(problem.hint("remove one of the includes")))
            }
            None if depth > INCLUDE_LIMIT => Err(LoadError::Limit(
                place.problem("includes nest more than 32 deep"),
            )),
            None => self.load_root(root, depth, files),
        }
    }
}

struct Include<'n> {
    name: &'n str,
    /// Where the name is written.
    place: Place,
    subtree: &'n str,
}

impl Include<'_> {
    fn read(node: &Node) -> Option<Include<'_>> {
        let (file, subtree) = match node.body {
            Body::Scalar { .. } => (node, ""),
            _ => (
                &*node.get("file")?.value,
                node.get("subtree")?.value.scalar()?,
            ),
        };
        Some(Include {
            name: file.scalar()?,
            place: file.place,
            subtree,
        })
    }
}

fn bad_include(entry: &Entry) -> Finding {
    let message = "'include' takes a file name, a {file: NAME, subtree: PATH}, or a list of these";
    entry.place.problem(message).error(Code::BadShape)
}
