//! A process that is stopped at the end of its start-up, and forked to run analyses.
//!
//! Nine tenths of a small analysis are start-up, and this pays them once. Invariants:
//! - ptrace binds a process to one thread, so a snapshot never leaves the thread that made it.
//! - Between forks, the process stands at the end of a system call, or is on its way to that stop.
//! - It and its forks carry `PTRACE_O_EXITKILL`, so the kernel kills them even if we die of SIGKILL.

use std::marker::PhantomData;
use std::time::Duration;

use nix::libc::{self, user_regs_struct};
use nix::sys::ptrace::{self, Options};
use nix::sys::wait::WaitStatus;
use nix::unistd::{Pid, setpgid};

use super::affinity::SameCore;
use super::argv::{Room, filler};
use super::pause::{Pause, run_to_arguments, run_to_opening};
use super::process::Process;
use super::rewind::{Finished, Original, Rewindable};
pub use super::template::Template;
use super::watchdog::{Ending, Limits, Watchdog};
use super::{Halt, Stop};

const START: Limits = Limits { cpu: Duration::from_secs(1), wall: Duration::from_secs(1) };

pub const SUPPORTED: bool = true;

pub struct Snapshot {
    process: Process,
    pause: Pause,
    /// `None` if it has read its arguments, and so serves those only.
    room: Option<Room>,
    /// `None` if its forks cannot be rewound.
    original: Option<Original>,
    /// A fork that has been rewound, and waits for the next analysis.
    idle: Option<Rewindable>,
    bound_to_thread: PhantomData<*const ()>,
}

pub(super) fn failed(error: nix::Error) -> String {
    format!("ptrace failed ({error})")
}

impl Snapshot {
    /// Runs a process that was started traced up to the call that opens the model.
    pub fn take(mut process: Process, watchdog: &Watchdog, stop: &Stop) -> Result<Self, String> {
        let pid = process.pid;
        let _core = SameCore::with([pid].into_iter());
        match watchdog.during(pid, START, stop, || run_to_opening(&mut process)) {
            Some(pause) => Self::freeze(process, pause?, None),
            None => Err("it does not open the model in time".into()),
        }
    }

    /// Runs a copy of the template up to where it first reads its arguments.
    pub fn take_for_any_arguments(template: &mut Template, watchdog: &Watchdog, stop: &Stop) -> Result<Self, String> {
        let mut process = template.start(&[&filler()], true)?;
        let (pid, entry) = (process.pid, template.entry());
        let _core = SameCore::with([pid].into_iter());
        let paused = watchdog.during(pid, START, stop, || run_to_arguments(&mut process, entry));
        let (pause, room) = paused.ok_or("it does not read its arguments in time")??;
        Self::freeze(process, pause, Some(room))
    }

    /// Whether these arguments can take the place of those with which it started.
    pub fn serves(&self, arguments: &[&str]) -> bool {
        self.room.as_ref().is_some_and(|room| room.holds(arguments))
    }

    pub(super) const OPTIONS: Options =
        Options::PTRACE_O_EXITKILL.union(Options::PTRACE_O_TRACESYSGOOD).union(Options::PTRACE_O_TRACEEXEC);

    /// Takes a process that stands at the start of a system call, which it then skips.
    fn freeze(process: Process, pause: Pause, room: Option<Room>) -> Result<Self, String> {
        let pid = process.pid;
        if std::fs::read_dir(format!("/proc/{pid}/task")).map_or(true, |threads| threads.count() > 1) {
            return Err("it has several threads, and a fork copies one".into());
        }
        ptrace::setoptions(pid, Self::OPTIONS | Options::PTRACE_O_TRACEFORK).map_err(failed)?;
        ptrace::setregs(pid, pause.calling).map_err(failed)?;
        let original = Original::inspect(pid, pause);
        ptrace::syscall(pid, None).map_err(failed)?;
        Ok(Self { process, pause, room, original, idle: None, bound_to_thread: PhantomData })
    }

    /// Runs one analysis of the model as it is now. The outer error says why the snapshot is of no more use.
    pub fn run(
        &mut self,
        arguments: &[&str],
        watchdog: &Watchdog,
        limits: Limits,
        stop: &Stop,
    ) -> Result<Result<(Ending, Duration), Halt>, String> {
        let _core = SameCore::with(self.idle.iter().map(Rewindable::pid).chain([self.process.pid]));
        if let Some(original) = self.original.take() {
            let fork = self
                .idle
                .take()
                .map_or_else(|| self.fork().map(|copy| Rewindable::prepare(copy, &original)), |idle| Ok(Some(idle)))?;
            fork.iter().try_for_each(|fork| self.give(fork.pid(), arguments))?;
            match fork.map(|fork| fork.run(&original, watchdog, limits, stop)) {
                None | Some(Ok(Finished::Unsuitable)) => {}
                Some(Ok(Finished::Run(ending, cpu, idle))) => {
                    (self.original, self.idle) = (Some(original), idle);
                    return Ok(Ok((ending, cpu)));
                }
                Some(Err(halt)) => {
                    self.original = Some(original);
                    return Ok(Err(halt));
                }
            }
        }
        let mut copy = self.fork()?;
        self.give(copy.pid, arguments)?;
        ptrace::setregs(copy.pid, self.pause.resuming).and_then(|()| ptrace::cont(copy.pid, None)).map_err(failed)?;
        Ok(watchdog.wait(&mut copy, limits, stop, |_| None))
    }

    fn give(&self, fork: Pid, arguments: &[&str]) -> Result<(), String> {
        let given = self.room.iter().try_for_each(|room| room.fill(fork, arguments));
        given.ok_or_else(|| "a fork does not take its arguments".into())
    }

    /// A stopped copy, which is our own child.
    fn fork(&mut self) -> Result<Process, String> {
        let pid = self.process.pid;
        let unexpected = |status| Err(format!("the stopped process changed state: {status:?}"));
        match self.process.status(None).map_err(failed)? {
            WaitStatus::PtraceSyscall(_) => {}
            other => return unexpected(other),
        }
        ptrace::setregs(pid, clone_call(self.pause.calling)).map_err(failed)?;
        // Stepping by calls, so that a failed `clone` stops too instead of running on.
        for _entry_then_event in 0..2 {
            ptrace::syscall(pid, None).map_err(failed)?;
            match self.process.status(None).map_err(failed)? {
                WaitStatus::PtraceSyscall(_) => {}
                WaitStatus::PtraceEvent(_, _, libc::PTRACE_EVENT_FORK) => {
                    let copy = adopt_copy(pid)?;
                    return ptrace::syscall(pid, None).map(|()| copy).map_err(failed);
                }
                other => return unexpected(other),
            }
        }
        Err("the fork failed".into())
    }
}

/// The registers that make a copy which is our own child.
pub(super) fn clone_call(at_a_call: user_regs_struct) -> user_regs_struct {
    let flags = (libc::CLONE_PARENT | libc::SIGCHLD) as u64;
    user_regs_struct { rax: libc::SYS_clone as u64, rdi: flags, rsi: 0, ..at_a_call }
}

/// The stopped copy that a process has just made of itself.
pub(super) fn adopt_copy(parent: Pid) -> Result<Process, String> {
    let mut copy = Process::adopt(Pid::from_raw(ptrace::getevent(parent).map_err(failed)? as i32));
    copy.status(None).map_err(failed)?;
    setpgid(copy.pid, copy.pid).map_err(failed)?;
    ptrace::setoptions(copy.pid, Snapshot::OPTIONS | Options::PTRACE_O_TRACESECCOMP).map_err(failed)?;
    Ok(copy)
}
