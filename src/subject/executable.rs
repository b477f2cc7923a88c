//! The very file that a run began with, whatever then happens to its name.

use std::fs::{File, Metadata};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::Halt;

/// Those that someone holds. A runner that starts late finds the file that the first one opened.
static HELD: Mutex<Vec<Weak<Executable>>> = Mutex::new(Vec::new());

#[derive(Debug, PartialEq, Eq)]
struct Stamp {
    file: (u64, u64),
    length: u64,
    modified: (i64, i64),
}

impl From<Metadata> for Stamp {
    fn from(found: Metadata) -> Self {
        Self { file: (found.dev(), found.ino()), length: found.len(), modified: (found.mtime(), found.mtime_nsec()) }
    }
}

#[derive(Debug)]
pub(crate) struct Executable {
    path: PathBuf,
    /// `None` if it cannot be read. Starting it then finds it on PATH, or tells what is wrong.
    opened: Option<(File, Stamp)>,
}

impl Executable {
    /// While it is held, every runner of this path runs the file that is there now.
    pub fn at(path: &Path) -> Arc<Self> {
        let mut held = HELD.lock().unwrap_or_else(PoisonError::into_inner);
        held.retain(|other| other.strong_count() > 0);
        held.iter().filter_map(Weak::upgrade).find(|other| other.path == path).unwrap_or_else(|| {
            let executable = Arc::new(Self { path: path.to_owned(), opened: open(path) });
            held.push(Arc::downgrade(&executable));
            executable
        })
    }

    /// A name under which the file can be started now.
    pub(super) fn name(&self) -> Result<PathBuf, Halt> {
        let Some((file, stamp)) = &self.opened else { return Ok(self.path.clone()) };
        let is_it = |path: &PathBuf| path.metadata().is_ok_and(|found| Stamp::from(found) == *stamp);
        // A script's interpreter would need the descriptor, which no binary inherits.
        let by_descriptor = || is_elf(file).then(|| PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd())));
        Some(self.path.clone()).filter(is_it).or_else(|| by_descriptor().filter(is_it)).ok_or_else(|| {
            Halt::Broken(format!("{} was changed or removed during the run; test a copy of it", self.path.display()))
        })
    }
}

fn open(path: &Path) -> Option<(File, Stamp)> {
    // Opening a pipe would block.
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    let stamp = file.metadata().ok()?.into();
    Some((file, stamp))
}

fn is_elf(file: &File) -> bool {
    let mut start = [0; 4];
    file.read_exact_at(&mut start, 0).is_ok() && start == *b"\x7fELF"
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn held(content: &str) -> (tempfile::TempDir, PathBuf, Arc<Executable>) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("imitator");
        fs::write(&path, content).unwrap();
        let executable = Executable::at(&path);
        assert_eq!(executable.name().unwrap(), path);
        (folder, path, executable)
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_replaced_binary_stays_in_use_until_nobody_holds_it() {
        let (_folder, path, first) = held("\x7fELF old");
        fs::remove_file(&path).unwrap();
        fs::write(&path, "\x7fELF new").unwrap();
        let in_use = || fs::read_to_string(Executable::at(&path).name().unwrap()).unwrap();
        assert_eq!(in_use(), "\x7fELF old");
        drop(first);
        assert_eq!(in_use(), "\x7fELF new");
    }

    #[test]
    fn an_overwritten_binary_or_a_replaced_script_stops_the_run() {
        let (_folder, path, binary) = held("\x7fELF old");
        fs::write(&path, "\x7fELF longer").unwrap();
        let (_folder, path, script) = held("#!/bin/sh");
        fs::remove_file(&path).unwrap();
        for executable in [binary, script] {
            assert!(executable.name().unwrap_err().to_string().contains("changed or removed during the run"));
        }
    }
}
