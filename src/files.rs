//! Reading with a size limit, and writing so that a reader never sees half a file.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Component, Path, PathBuf};

use tempfile::TempDir;

use crate::limits;
use crate::text::{Diagnostic, Source, characters, decode};

/// Starts the name of whatever is still being written. Readers skip such entries.
pub const PARTIAL: &str = ".imigate-partial-";

#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {source}", path.display())]
pub struct WriteError {
    path: PathBuf,
    source: io::Error,
}

impl WriteError {
    /// The path could be written, but something would be lost.
    pub(crate) fn refusal(path: &Path, why: String) -> Self {
        writing(path)(io::Error::new(io::ErrorKind::AlreadyExists, why))
    }

    pub(crate) fn is_refusal(&self) -> bool {
        self.source.kind() == io::ErrorKind::AlreadyExists && self.source.raw_os_error().is_none()
    }
}

/// Attaches the path to an error, for `map_err`.
pub fn writing(path: &Path) -> impl Fn(io::Error) -> WriteError {
    move |source| WriteError { path: path.to_owned(), source }
}

pub fn read(path: &Path) -> Result<Source, Diagnostic> {
    read_up_to(path, limits::FILE_BYTES)
}

pub fn read_up_to(path: &Path, limit: u64) -> Result<Source, Diagnostic> {
    read_as(path, limit, decode)
}

/// A diff counts its lines, so a lone CR inside one must not end it.
pub(crate) fn read_diff(path: &Path) -> Result<Source, Diagnostic> {
    read_as(path, limits::RECORD_BYTES, characters)
}

fn read_as(path: &Path, limit: u64, decode: fn(&[u8]) -> String) -> Result<Source, Diagnostic> {
    let name = path.display().to_string();
    let bytes = read_start(path, limit + 1).map_err(|error| Diagnostic::new(format!("cannot read {name}: {error}")))?;
    if bytes.len() as u64 > limit {
        return Err(Diagnostic::new(format!("{name} is larger than the limit of {} MiB", limit >> 20)));
    }
    Ok(Source::new(name, decode(&bytes)))
}

/// The first `limit` bytes of a file.
pub fn read_start(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(4096);
    File::open(path)?.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn parent(path: &Path) -> io::Result<&Path> {
    let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(parent)?;
    Ok(parent)
}

/// Replaces a file in one step.
pub fn write(path: &Path, text: &str) -> Result<(), WriteError> {
    let attempt = || {
        let mut file = tempfile::Builder::new()
            .prefix(PARTIAL)
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(parent(path)?)?;
        file.write_all(text.as_bytes())?;
        file.persist(path)?;
        Ok(())
    };
    attempt().map_err(writing(path))
}

/// A hidden folder that can be renamed to `path`, and goes if it is not.
pub(crate) fn stage(path: &Path) -> Result<TempDir, WriteError> {
    let attempt = || {
        tempfile::Builder::new().prefix(PARTIAL).permissions(Permissions::from_mode(0o777)).tempdir_in(parent(path)?)
    };
    attempt().map_err(writing(path))
}

/// Where a path leads, also one that is not there yet.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    whole.components().fold(PathBuf::new(), |mut known, part| {
        if part == Component::ParentDir {
            _ = known.pop()
        } else {
            known.push(part)
        }
        known.canonicalize().unwrap_or(known)
    })
}

/// Makes or replaces a folder in one step: `fill` writes into a hidden one, which then takes its place.
pub fn write_folder(path: &Path, fill: impl FnOnce(&Path) -> Result<(), WriteError>) -> Result<(), WriteError> {
    let staged = stage(path)?;
    fill(staged.path())?;
    // After an exchange the staged path holds the old folder, which is deleted with it.
    fs::rename(staged.path(), path)
        .or_else(|_| exchange(staged.path(), path).or_else(|_| replace(staged.path(), path)))
        .map_err(writing(path))
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn exchange(from: &Path, to: &Path) -> io::Result<()> {
    use nix::fcntl::{AT_FDCWD, RenameFlags, renameat2};
    Ok(renameat2(AT_FDCWD, from, AT_FDCWD, to, RenameFlags::RENAME_EXCHANGE)?)
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// For systems that cannot exchange two folders: the name is vacant for a moment.
fn replace(from: &Path, to: &Path) -> io::Result<()> {
    let _aside = set_aside(to)?;
    fs::rename(from, to)
}

/// Removes a folder in one step, so that an interruption leaves no part of it in sight.
pub fn remove_folder(path: &Path) -> Result<(), WriteError> {
    set_aside(path).and_then(TempDir::close).map_err(writing(path))
}

fn set_aside(path: &Path) -> io::Result<TempDir> {
    let aside = tempfile::Builder::new().prefix(PARTIAL).tempdir_in(parent(path)?)?;
    fs::rename(path, aside.path().join("old"))?;
    Ok(aside)
}
