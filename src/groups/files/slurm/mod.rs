//! `slurm.conf`, the files that it includes, and the `topology.conf` beside it.

mod cluster;
mod line;

use std::collections::HashMap;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;

use self::cluster::Cluster;
use self::line::{joined_lines, key_at};
use super::loader::{trimmed, Loader};
use crate::base::diag::Fault;
use crate::base::error::Result;
use crate::base::text::Span;
use crate::base::wording::quote;
use crate::hostlist::flow::into_result;

const INCLUDE_DEPTH_LIMIT: usize = 32;
/// How often one file may be included. Files that each include the next twice would take for ever.
const INCLUDE_REPEAT_LIMIT: usize = 1000;

pub(super) fn read(loader: &mut Loader, path: &Path) -> Result<()> {
    let mut reader = ConfigReader {
        cluster: Cluster::new(&mut loader.catalog),
        loader,
        first: path,
        inclusions: HashMap::new(),
    };
    reader.read(path, 0)?;
    let topology = beside(path, "topology.conf".as_ref());
    if path != Path::new("-") && !path.ends_with("topology.conf") && topology.exists() {
        reader.read(&topology, 0)?;
    }
    into_result(reader.cluster.finish(&mut reader.loader.catalog))
}

/// The path of `name` if it is relative to the folder of `file`.
fn beside(file: &Path, name: &Path) -> PathBuf {
    match file.with_file_name(name) {
        // This must not be taken for standard input.
        path if path == Path::new("-") => "./-".into(),
        path => path,
    }
}

struct ConfigReader<'a, 'l> {
    loader: &'a mut Loader<'l>,
    cluster: Cluster,
    first: &'a Path,
    /// How often each file has been included.
    inclusions: HashMap<PathBuf, usize>,
}

impl ConfigReader<'_, '_> {
    fn read(&mut self, path: &Path, depth: usize) -> Result<()> {
        let file = self.loader.open(path)?;
        for line in joined_lines(&file) {
            let key = key_at(&line.text, 0);
            if line.text[key.clone()].eq_ignore_ascii_case(b"include") {
                let name = trimmed(&line.text, key.end..line.text.len());
                let included = self.find_included(&line.text, name, path, depth);
                self.read(&included.map_err(|fault| line.place(fault))?, depth + 1)?;
            } else {
                let added = self.cluster.add(&line, key, &mut self.loader.catalog);
                added.map_err(|fault| line.place(fault))?;
            }
        }
        Ok(())
    }

    /// The file that an `Include` line names at `span`.
    fn find_included(
        &mut self,
        line: &[u8],
        span: Span,
        including: &Path,
        depth: usize,
    ) -> Result<PathBuf, Fault> {
        let refuse = |message: String| Fault::new(span.clone(), message);
        let name = match (&line[span.clone()], &self.cluster.name) {
            (name, Some(cluster)) => name.replace("%c", cluster.to_ascii_lowercase()),
            (name, None) if !name.contains_str("%c") => name.to_vec(),
            _ => return Err(refuse("%c needs a ClusterName line before it".into())),
        };
        let places =
            [including, self.first].map(|file| beside(file, OsStr::from_bytes(&name).as_ref()));
        let Some(path) = places.into_iter().find(|path| path.is_file()) else {
            return Err(refuse(format!(
                "there is no file {} to include",
                quote(name)
            )));
        };
        let real_path = path.canonicalize().unwrap_or_else(|_| path.clone());
        let count = self.inclusions.entry(real_path).or_default();
        *count += 1;
        if depth == INCLUDE_DEPTH_LIMIT {
            let message = format!("Include nests more than {INCLUDE_DEPTH_LIMIT} deep");
            return Err(refuse(message).hint("does a file include itself?"));
        }
        if *count > INCLUDE_REPEAT_LIMIT {
            return Err(refuse(format!(
                "this file is included more than {INCLUDE_REPEAT_LIMIT} times"
            )));
        }
        Ok(path)
    }
}
