//! Finds the group files, and gives each to the reader for its kind.

mod clustershell;
mod flat;
mod genders;
mod loader;
mod slurm;
mod yaml;

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;

use self::clustershell::DefaultSource;
use self::loader::{Loader, ReadFile};
use super::catalog::Catalog;
use crate::base::error::Result;

#[derive(Clone, Copy)]
enum FileKind {
    ClusterShell,
    Yaml,
    Genders,
    Slurm,
    Flat,
}

impl FileKind {
    fn named(name: &[u8]) -> Option<FileKind> {
        match name {
            b"clustershell" => Some(FileKind::ClusterShell),
            b"yaml" => Some(FileKind::Yaml),
            b"genders" => Some(FileKind::Genders),
            b"slurm" => Some(FileKind::Slurm),
            b"flat" => Some(FileKind::Flat),
            _ => None,
        }
    }

    fn of(path: &Path) -> FileKind {
        let name = path.file_name().unwrap_or_default().as_bytes();
        match name {
            _ if path != Path::new("-") && path.is_dir() => FileKind::ClusterShell,
            _ if name.ends_with(b".yaml") || name.ends_with(b".yml") => FileKind::Yaml,
            _ if name.contains_str("genders") => FileKind::Genders,
            b"groups.conf" => FileKind::ClusterShell,
            _ if name.ends_with(b".conf") => FileKind::Slurm,
            _ => FileKind::Flat,
        }
    }
}

/// A file or folder with groups.
pub(crate) struct Location {
    /// `None` if it is to be guessed from the path.
    kind: Option<FileKind>,
    pub path: PathBuf,
}

impl Location {
    /// Reads `[KIND:]PATH`.
    pub fn parse(value: &[u8]) -> Self {
        let with_kind = value
            .split_once_str(":")
            .and_then(|(kind, path)| Some((Some(FileKind::named(kind)?), path)));
        let (kind, path) = with_kind.unwrap_or((None, value));
        let path = OsStr::from_bytes(path).into();
        Location { kind, path }
    }

    /// Those of the usual places that exist.
    pub fn usual() -> Vec<Location> {
        let variable = |name| (std::env::var_os(name)).filter(|value| !value.is_empty());
        let settings = variable("XDG_CONFIG_HOME")
            .map(PathBuf::from)
            .or_else(|| Some(Path::new(&variable("HOME")?).join(".config")));
        let slurm = variable("SLURM_CONF").unwrap_or_else(|| "/etc/slurm/slurm.conf".into());
        let own = settings.map(|folder| (FileKind::ClusterShell, folder.join("clustershell")));
        let places = own.into_iter().chain([
            (FileKind::ClusterShell, "/etc/clustershell".into()),
            (FileKind::Genders, "/etc/genders".into()),
            (FileKind::Slurm, slurm.into()),
        ]);
        let locate = |(kind, path)| Location {
            kind: Some(kind),
            path,
        };
        places
            .filter(|(_, path)| path.exists())
            .map(locate)
            .collect()
    }
}

/// Reads the groups of all `locations`.
pub(crate) fn load(locations: &[Location], read_file: ReadFile) -> Result<Catalog> {
    let (mut loader, mut default) = (Loader::new(read_file), DefaultSource::default());
    for Location { kind, path } in locations {
        match kind.unwrap_or_else(|| FileKind::of(path)) {
            FileKind::ClusterShell => clustershell::read(&mut loader, path, &mut default)?,
            FileKind::Yaml => loader.read(path, yaml::read).map(drop)?,
            FileKind::Genders => loader.read(path, genders::read)?,
            FileKind::Slurm => slurm::read(&mut loader, path)?,
            FileKind::Flat => loader.read(path, flat::read).map(drop)?,
        }
    }
    let mut catalog = loader.catalog;
    catalog.default = default.name(&catalog);
    Ok(catalog)
}
