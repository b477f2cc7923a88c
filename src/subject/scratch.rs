//! The folder in which the binary works. The binary can change all of it, so we enter with its rights only.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use nix::sys::statvfs::statvfs;
use tempfile::TempDir;

use super::rights::SubjectRights;
use super::{Halt, Job, LOG_FILE, MODEL_FILE, PROPERTY_FILE};
use crate::{files, text};

const LOG_BYTES: u64 = 256 << 10;
const MOST_FILES: usize = 64;

pub struct Scratch {
    log: File,
    /// The model on disk, where it is known to be intact.
    written_model: Option<String>,
    folder: TempDir,
}

fn check_room(folder: &Path) -> io::Result<()> {
    // A file system with no limit has a total of zero.
    let full = statvfs(folder).is_ok_and(|room| {
        room.blocks() > 0 && room.blocks_available() == 0 || room.files() > 0 && room.files_available() == 0
    });
    if full { Err(io::ErrorKind::StorageFull.into()) } else { Ok(()) }
}

/// Emptying the file first would free its page, and take a new one.
fn overwrite(path: &Path, text: &str) -> io::Result<()> {
    let mut file = File::options().write(true).create(true).truncate(false).open(path)?;
    file.write_all(text.as_bytes()).and_then(|()| file.set_len(text.len() as u64))
}

fn explained(error: io::Error, parent: &Path) -> io::Error {
    match error.kind() {
        kind @ (io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded) => io::Error::new(
            kind,
            format!("the temporary folder {} is full; free some space, or name another in TMPDIR", parent.display()),
        ),
        _ => error,
    }
}

impl Scratch {
    pub fn new() -> io::Result<Self> {
        let _rights = SubjectRights::borrow()?;
        // Memory-backed, unless the user has chosen a place.
        let preferred = std::env::var_os("TMPDIR").map_or_else(|| PathBuf::from("/dev/shm"), PathBuf::from);
        // Root's own folder for temporary files may be closed to the binary's user.
        Self::within(&preferred).or_else(|_| Self::within(&std::env::temp_dir())).or_else(|error| match error.kind() {
            io::ErrorKind::PermissionDenied => Self::within(Path::new("/tmp")),
            _ => Err(error),
        })
    }

    fn within(parent: &Path) -> io::Result<Self> {
        let attempt = || {
            check_room(parent)?;
            let folder = tempfile::Builder::new().prefix("imigate-").tempdir_in(parent)?;
            let log = File::options().create(true).append(true).open(folder.path().join(LOG_FILE))?;
            Ok(Self { log, written_model: None, folder })
        };
        attempt().map_err(|error| explained(error, parent))
    }

    pub fn halt(&self, error: io::Error) -> Halt {
        Halt::broken("use the scratch folder", explained(error, self.path().parent().unwrap_or(self.path())))
    }

    /// OCaml drops what it cannot write as it exits. So on a full disk, silence or half a file is not the binary's fault.
    pub fn check_room(&self) -> Result<(), Halt> {
        SubjectRights::borrow().and_then(|_rights| check_room(self.path())).map_err(|error| self.halt(error))
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// The log, emptied for the next run.
    pub fn fresh_log(&self) -> io::Result<&File> {
        self.log.set_len(0).map(|()| &self.log)
    }

    pub fn logged(&self) -> String {
        let bytes =
            SubjectRights::borrow().and_then(|_rights| files::read_start(&self.path().join(LOG_FILE), LOG_BYTES));
        text::printable(&text::decode(&bytes.unwrap_or_default()))
    }

    pub fn lay_out(&mut self, job: &Job) -> io::Result<()> {
        let _rights = SubjectRights::borrow()?;
        if self.written_model.as_ref() != Some(&job.model) {
            self.written_model = None;
            overwrite(&self.path().join(MODEL_FILE), &job.model)?;
            self.written_model = Some(job.model.clone());
        }
        for (name, text) in &job.included {
            let plain = Path::new(name).file_name().filter(|plain| *plain == name.as_str());
            fs::write(self.path().join(plain.ok_or(io::ErrorKind::InvalidFilename)?), text)?;
        }
        job.property.as_ref().map_or(Ok(()), |text| overwrite(&self.path().join(PROPERTY_FILE), text))
    }

    /// A run that went wrong may have touched the model.
    pub fn distrust(&mut self) {
        self.written_model = None;
    }

    /// Takes what the run wrote out of the folder, or the next run would be credited with it.
    pub fn collect(&self, job: &Job) -> io::Result<BTreeMap<String, String>> {
        let _rights = SubjectRights::borrow()?;
        let mut written = BTreeMap::new();
        for entry in fs::read_dir(self.path())? {
            let entry = entry?;
            let (name, kind) = (entry.file_name().to_string_lossy().into_owned(), entry.file_type()?);
            // IMITATOR names all that it writes after its input.
            let ours = name.starts_with("model") || name.starts_with("property") || job.included.contains_key(&name);
            if !ours || [MODEL_FILE, PROPERTY_FILE].contains(&name.as_str()) {
                continue;
            }
            if kind.is_file() && !job.included.contains_key(&name) && written.len() < MOST_FILES {
                written.extend(files::read(&entry.path()).ok().map(|source| (name, source.text)));
            }
            if kind.is_dir() { fs::remove_dir_all(entry.path()) } else { fs::remove_file(entry.path()) }?;
        }
        Ok(written)
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_is_named_with_its_folder() {
        let parent = tempfile::tempdir().unwrap();
        let mut scratch = Scratch::within(parent.path()).unwrap();
        assert_eq!(scratch.check_room(), Ok(()));
        std::os::unix::fs::symlink("/dev/full", scratch.path().join(MODEL_FILE)).unwrap();
        let error = scratch.lay_out(&Job { model: "var".into(), ..Job::default() }).unwrap_err();
        let expected = format!("the temporary folder {} is full", parent.path().display());
        assert!(scratch.halt(error).to_string().contains(&expected));
    }
}
