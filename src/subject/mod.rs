//! IMITATOR as a process: probing it, running it within limits, and reading what it leaves.

mod executable;
mod exhaustion;
mod job;
mod launcher;
mod outcome;
mod probe;
mod process;
mod rights;
mod runner;
mod scratch;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod snapshot;
#[cfg(not(all(target_os = "linux", target_arch = "x86_64")))]
#[path = "no_snapshot.rs"]
mod snapshot;
mod stop;
mod sys;
mod watchdog;

use std::ffi::OsString;
use std::path::PathBuf;

pub(crate) use executable::Executable;
pub(crate) use exhaustion::Exhaustion;
pub use job::Input;
pub(crate) use job::{Job, Output};
pub use probe::{Prober, Subject, Version};
pub use process::Orphans;
pub(crate) use rights::{anyone_can_run, drop_privileges};
pub use runner::{Executor, Run, Runner};
pub use stop::Stop;
pub use sys::release_free_memory;
pub use watchdog::Limits;

/// The names of the files in a scratch folder.
const MODEL_FILE: &str = "model.imi";
const PROPERTY_FILE: &str = "property.imiprop";
const RESULT_FILE: &str = "model.res";
const LOG_FILE: &str = "output.log";

/// How to start a checker.
#[derive(Clone, Debug)]
pub struct Program {
    pub path: PathBuf,
    /// Arguments that come before IMITATOR's own. Only the built-in checker has any.
    pub leading: Vec<OsString>,
}

impl From<PathBuf> for Program {
    fn from(path: PathBuf) -> Self {
        Self { path, leading: Vec::new() }
    }
}

/// Why work cannot go on. Unlike a time-out, it says nothing about the model at hand.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Halt {
    #[error("the time is up, or the run was interrupted")]
    Stopped,
    #[error("{0}")]
    Broken(String),
}

impl Halt {
    fn broken(doing: &str, error: impl std::fmt::Display) -> Self {
        Self::Broken(format!("cannot {doing}: {error}"))
    }
}
