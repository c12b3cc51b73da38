//! A folder such as `/etc/clustershell`. The commands in its `groups.conf` are never run.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;

use super::loader::{lines, trimmed, Loader};
use super::{flat, yaml};
use crate::base::diag::Diagnostic;
use crate::base::error::{system_reason, Error, Result};
use crate::base::text::Source;
use crate::groups::catalog::{Catalog, SourceId};

const SETTINGS: &str = "groups.conf";

/// What the folders so far say about the default source.
#[derive(Default)]
pub(super) struct DefaultSource {
    named: Option<Vec<u8>>,
    /// The first source of a folder that has settings.
    first: Option<SourceId>,
}

impl DefaultSource {
    pub fn name(self, catalog: &Catalog) -> Option<Vec<u8>> {
        let first = || Some(catalog.source_name(self.first?).to_vec());
        // ClusterShell's stock settings name `local` as the default, but put no group in it. That
        // counts as no default.
        let has_local = catalog
            .find_source(flat::SOURCE)
            .is_some_and(|s| catalog.has_content(s));
        self.named
            .clone()
            .or_else(first)
            .filter(|name| name != flat::SOURCE || has_local)
    }
}

/// `path` is the folder, or its `groups.conf`.
pub(super) fn read(loader: &mut Loader, path: &Path, default: &mut DefaultSource) -> Result<()> {
    let metadata = fs::metadata(path).map_err(|error| cannot_open(path, &error))?;
    let folder = match path.parent() {
        _ if metadata.is_dir() => path,
        Some(parent) if path.ends_with(SETTINGS) => parent,
        _ => return Err(about(path, format!("expected a folder, or its {SETTINGS}"))),
    };
    let mut first = None;
    for file in yaml_files(&folder.join("groups.d"))? {
        first = first.or(loader.read(&file, yaml::read)?);
    }
    let flat_files = ["groups", "groups.d/local.cfg"].map(|name| folder.join(name));
    if let Some(file) = flat_files.iter().find(|file| file.is_file()) {
        first = first.or(loader.read(file, flat::read)?);
    }
    let settings = folder.join(SETTINGS);
    if settings.exists() {
        let named = named_default(&loader.open(&settings)?.bytes);
        default.named = default.named.take().or(named);
        default.first = default.first.or(first);
    }
    Ok(())
}

/// The YAML files of `folder` in name order. A site may keep some from ordinary users.
fn yaml_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.map_err(|error| cannot_open(folder, &error))?,
    };
    let is_forbidden =
        |path: &Path| File::open(path).is_err_and(|e| e.kind() == ErrorKind::PermissionDenied);
    let mut files = Vec::new();
    for entry in entries {
        let entry = entry.map_err(|error| cannot_open(folder, &error))?;
        let (name, path) = (entry.file_name(), entry.path());
        let is_yaml = name.as_bytes().ends_with(b".yaml") && !name.as_bytes().starts_with(b".");
        if is_yaml && path.is_file() && !is_forbidden(&path) {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

/// The value of `default` under `[Main]`.
fn named_default(text: &[u8]) -> Option<Vec<u8>> {
    let (mut in_main, mut default) = (false, None);
    for line in lines(text).map(|line| &text[trimmed(text, line)]) {
        if line.starts_with(b"[") {
            in_main = line.starts_with(b"[Main]");
        }
        let Some(mark) = line.find_byteset(b":=").filter(|_| in_main) else {
            continue;
        };
        if line[..mark].trim_ascii().eq_ignore_ascii_case(b"default") {
            let mut words = line[mark + 1..].trim_ascii().split(u8::is_ascii_whitespace);
            default = words.next().filter(|word| !word.is_empty());
        }
    }
    default.map(<[u8]>::to_vec)
}

fn cannot_open(path: &Path, error: &io::Error) -> Error {
    about(path, format!("cannot open: {}", system_reason(error)))
}

fn about(path: &Path, message: String) -> Error {
    Diagnostic::about(Source::Named(path.as_os_str().as_bytes()), message).into()
}
