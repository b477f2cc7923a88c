//! The folder in which the binary works. The binary can change all of it, so we enter with its rights only.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::rights::SubjectRights;
use super::{Job, LOG_FILE, MODEL_FILE, PROPERTY_FILE};
use crate::{files, text};

const LOG_BYTES: u64 = 256 << 10;
const MOST_FILES: usize = 64;

pub struct Scratch {
    log: File,
    /// The model on disk, where it is known to be intact.
    written_model: Option<String>,
    folder: TempDir,
}

impl Scratch {
    pub fn new() -> io::Result<Self> {
        let _rights = SubjectRights::borrow()?;
        let within = |parent: &Path| tempfile::Builder::new().prefix("imigate-").tempdir_in(parent);
        // Memory-backed, unless the user has chosen a place.
        let preferred = std::env::var_os("TMPDIR").map_or_else(|| PathBuf::from("/dev/shm"), PathBuf::from);
        let folder = within(&preferred).or_else(|_| within(&std::env::temp_dir()));
        // Root's own folder for temporary files may be closed to the binary's user.
        let folder = folder.or_else(|error| match error.kind() {
            io::ErrorKind::PermissionDenied => within(Path::new("/tmp")),
            _ => Err(error),
        })?;
        let log = File::options().create(true).append(true).open(folder.path().join(LOG_FILE))?;
        Ok(Self { log, written_model: None, folder })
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
            fs::write(self.path().join(MODEL_FILE), &job.model)?;
            self.written_model = Some(job.model.clone());
        }
        for (name, text) in &job.included {
            let plain = Path::new(name).file_name().filter(|plain| *plain == name.as_str());
            fs::write(self.path().join(plain.ok_or(io::ErrorKind::InvalidFilename)?), text)?;
        }
        job.property.as_ref().map_or(Ok(()), |text| fs::write(self.path().join(PROPERTY_FILE), text))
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
