//! A process that is stopped at the end of its start-up, and forked to run analyses.
//!
//! Nine tenths of a small analysis are start-up, and this pays them once. Invariants:
//! - ptrace binds a process to one thread, so a snapshot never leaves the thread that made it.
//! - Between forks, the process stands at the end of a system call.
//! - It and its forks carry `PTRACE_O_EXITKILL`, so the kernel kills them even if we die of SIGKILL.

mod affinity;
mod argv;
#[cfg(test)]
mod dwarf;
mod filter;
mod mappings;
mod original;
mod pause;
mod puppet;
mod rewind;
mod routine;
mod template;
#[cfg(test)]
mod tests;
mod tracee;
mod unused;

use std::marker::PhantomData;
use std::time::Duration;

use nix::sys::ptrace::{self, Options};
use nix::unistd::Pid;

use self::affinity::SameCore;
use self::argv::{Room, filler};
use self::original::Original;
use self::pause::{Pause, run_to_arguments, run_to_opening};
use self::puppet::Puppet;
use self::rewind::{Finished, Rewindable};
pub use self::template::Template;
use self::tracee::{OPTIONS, failed};
use super::Stop;
use super::process::Process;
use super::watchdog::{Ended, Limits, Watchdog};

const START: Limits = Limits { cpu: Duration::from_secs(1), wall: Duration::from_secs(1) };

pub const SUPPORTED: bool = true;

pub struct Snapshot {
    puppet: Puppet,
    pause: Pause,
    /// `None` if it has read its arguments, and so serves those only.
    room: Option<Room>,
    /// `None` if its forks cannot be rewound.
    original: Option<Original>,
    /// A fork that has been rewound, and waits for the next analysis.
    idle: Option<Rewindable>,
    bound_to_thread: PhantomData<*const ()>,
}

impl Snapshot {
    /// Runs a process that was started traced up to the call that opens the model.
    pub fn take(mut process: Process, watchdog: &Watchdog, stop: &Stop) -> Result<Self, String> {
        let pid = process.pid;
        let _core = SameCore::with(pid);
        match watchdog.during(pid, START, stop, || run_to_opening(&mut process)) {
            Some(pause) => Self::freeze(process, pause?, None),
            None => Err("it does not open the model in time".into()),
        }
    }

    /// Runs a copy of the template up to where it first reads its arguments.
    pub fn take_for_any_arguments(template: &mut Template, watchdog: &Watchdog, stop: &Stop) -> Result<Self, String> {
        let mut process = template.start(&[&filler()], true)?;
        let (pid, entry) = (process.pid, template.entry());
        let _core = SameCore::with(pid);
        let paused = watchdog.during(pid, START, stop, || run_to_arguments(&mut process, entry));
        let (pause, room) = paused.ok_or("it does not read its arguments in time")??;
        Self::freeze(process, pause, Some(room))
    }

    /// Whether these arguments can take the place of those with which it started.
    pub fn serves(&self, arguments: &[&str]) -> bool {
        self.room.as_ref().is_some_and(|room| room.holds(arguments))
    }

    /// Takes a process that stands at the start of a system call, which it then skips.
    fn freeze(process: Process, pause: Pause, room: Option<Room>) -> Result<Self, String> {
        let pid = process.pid;
        if std::fs::read_dir(format!("/proc/{pid}/task")).map_or(true, |threads| threads.count() > 1) {
            return Err("it has several threads, and a fork copies one".into());
        }
        ptrace::setoptions(pid, OPTIONS | Options::PTRACE_O_TRACEFORK).map_err(failed)?;
        ptrace::setregs(pid, pause.calling).map_err(failed)?;
        let mut puppet = Puppet::new(process, pause.calling)?;
        puppet.step()?;
        let original = Original::prepare(&mut puppet, pause);
        Ok(Self { puppet, pause, room, original, idle: None, bound_to_thread: PhantomData })
    }

    pub fn rewinds(&self) -> bool {
        self.original.is_some()
    }

    /// Like [`Self::run`], in a fork that then serves the next analysis. `None` if this one needs a fork of its own.
    pub fn run_and_rewind(
        &mut self,
        arguments: &[&str],
        watchdog: &Watchdog,
        limits: Limits,
        stop: &Stop,
    ) -> Result<Option<Ended>, String> {
        let _core = SameCore::with(self.idle.as_ref().map_or(self.puppet.process.pid, Rewindable::pid));
        let fork = self.idle.take().map_or_else(|| self.rewindable_fork(), |idle| Ok(Some(idle)))?;
        let Some((fork, original)) = fork.zip(self.original.as_ref()) else { return Ok(None) };
        self.give(fork.pid(), arguments)?;
        fork.resume(original).map_err(failed)?;
        Ok(match fork.finish(original, watchdog, limits, stop) {
            Ok(Finished::Run(ending, cpu, idle)) => {
                self.idle = idle;
                Some(Ok((ending, cpu)))
            }
            Ok(Finished::Spawning) => None,
            Err(halt) => Some(Err(halt)),
        })
    }

    /// `None` where the kernel lacks something that rewinding needs, which is then not tried again.
    fn rewindable_fork(&mut self) -> Result<Option<Rewindable>, String> {
        let copy = self.puppet.fork()?;
        let fork = self.original.as_ref().and_then(|original| Rewindable::prepare(copy, original));
        if fork.is_none() {
            self.original = None;
        }
        Ok(fork)
    }

    /// Runs one analysis of the model as it is now. The outer error says why the snapshot is of no more use.
    pub fn run(
        &mut self,
        arguments: &[&str],
        watchdog: &Watchdog,
        limits: Limits,
        stop: &Stop,
    ) -> Result<Ended, String> {
        let _core = SameCore::with(self.puppet.process.pid);
        let mut copy = self.puppet.fork()?;
        self.give(copy.pid, arguments)?;
        ptrace::setregs(copy.pid, self.pause.resuming).and_then(|()| ptrace::cont(copy.pid, None)).map_err(failed)?;
        Ok(watchdog.wait(&mut copy, limits, stop, |_| None))
    }

    fn give(&self, fork: Pid, arguments: &[&str]) -> Result<(), String> {
        let given = self.room.iter().try_for_each(|room| room.fill(fork, arguments));
        given.ok_or_else(|| "a fork does not take its arguments".into())
    }
}
