//! Keeping a worker and its tracees on one core for the length of a run.
//!
//! They only ever take turns, and waking another core for each turn costs a third of a small analysis.

use std::sync::{Mutex, PoisonError};

use nix::sched::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
use nix::unistd::Pid;

const THIS_THREAD: Pid = Pid::from_raw(0);

/// The cores that workers hold now.
static TAKEN: Mutex<Vec<usize>> = Mutex::new(Vec::new());

pub struct SameCore {
    core: usize,
    before: CpuSet,
}

impl SameCore {
    /// The present core, or another if a worker holds it. It is only a matter of speed, so failing is fine.
    pub fn with(tracee: Pid) -> Option<Self> {
        let (before, present) = (sched_getaffinity(THIS_THREAD).ok()?, sched_getcpu().ok()?);
        let core = {
            let mut taken = TAKEN.lock().unwrap_or_else(PoisonError::into_inner);
            let allowed = (0..CpuSet::count()).filter(|core| before.is_set(*core) == Ok(true));
            let core = [present].into_iter().chain(allowed).find(|core| !taken.contains(core)).unwrap_or(present);
            taken.push(core);
            core
        };
        let mut only = CpuSet::new();
        if only.set(core).is_ok() {
            [tracee, THIS_THREAD].into_iter().for_each(|pid| _ = sched_setaffinity(pid, &only));
        }
        Some(Self { core, before })
    }
}

impl Drop for SameCore {
    fn drop(&mut self) {
        let _ = sched_setaffinity(THIS_THREAD, &self.before);
        let mut taken = TAKEN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(at) = taken.iter().position(|core| *core == self.core) {
            taken.swap_remove(at);
        }
    }
}
