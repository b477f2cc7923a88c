//! A process that is stopped just before it opens the model, and forked to run analyses.
//!
//! Nine tenths of a small analysis are start-up, and this pays them once. Invariants:
//! - ptrace binds a process to one thread, so a snapshot never leaves the thread that made it.
//! - Between forks, the process stands at the end of a system call, or is on its way to that stop.
//! - It and its forks carry `PTRACE_O_EXITKILL`, so the kernel kills them even if we die of SIGKILL.

use std::marker::PhantomData;
use std::time::Duration;

use nix::libc::{self, user_regs_struct};
use nix::sys::ptrace::{self, Options};
use nix::sys::signal::Signal;
use nix::sys::wait::WaitStatus;
use nix::unistd::{Pid, setpgid};

use super::affinity::SameCore;
use super::process::Process;
use super::rewind::{Finished, Original, Rewindable};
pub use super::template::Template;
use super::watchdog::{Ending, Limits, Watchdog};
use super::{Halt, MODEL_FILE, Stop};

/// The length of the `syscall` instruction.
const SYSCALL_BYTES: u64 = 2;
const START: Limits = Limits { cpu: Duration::from_secs(1), wall: Duration::from_secs(1) };
/// As `orig_rax`, it makes the kernel skip the call.
const NO_CALL: u64 = u64::MAX;

pub const SUPPORTED: bool = true;

pub struct Snapshot {
    process: Process,
    /// The registers that make the call which opens the model.
    opening: user_regs_struct,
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
            Some(opening) => Self::freeze(process, opening?),
            None => Err("it does not open the model in time".into()),
        }
    }

    pub(super) const OPTIONS: Options =
        Options::PTRACE_O_EXITKILL.union(Options::PTRACE_O_TRACESYSGOOD).union(Options::PTRACE_O_TRACEEXEC);

    fn freeze(process: Process, registers: user_regs_struct) -> Result<Self, String> {
        let pid = process.pid;
        if std::fs::read_dir(format!("/proc/{pid}/task")).map_or(true, |threads| threads.count() > 1) {
            return Err("it has several threads, and a fork copies one".into());
        }
        ptrace::setoptions(pid, Self::OPTIONS | Options::PTRACE_O_TRACEFORK).map_err(failed)?;
        ptrace::setregs(pid, user_regs_struct { orig_rax: NO_CALL, ..registers }).map_err(failed)?;
        let opening = user_regs_struct {
            rip: registers.rip - SYSCALL_BYTES,
            rax: registers.orig_rax,
            orig_rax: NO_CALL,
            ..registers
        };
        let original = Original::inspect(pid, opening);
        ptrace::syscall(pid, None).map_err(failed)?;
        Ok(Self { process, opening, original, idle: None, bound_to_thread: PhantomData })
    }

    /// Runs one analysis of the model as it is now. The outer error says why the snapshot is of no more use.
    pub fn run(
        &mut self,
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
        ptrace::setregs(copy.pid, self.opening).and_then(|()| ptrace::cont(copy.pid, None)).map_err(failed)?;
        Ok(watchdog.wait(&mut copy, limits, stop, |_| None))
    }

    /// A stopped copy, which is our own child.
    fn fork(&mut self) -> Result<Process, String> {
        let pid = self.process.pid;
        let unexpected = |status| Err(format!("the stopped process changed state: {status:?}"));
        match self.process.status(None).map_err(failed)? {
            WaitStatus::PtraceSyscall(_) => {}
            other => return unexpected(other),
        }
        ptrace::setregs(pid, clone_call(self.opening)).map_err(failed)?;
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

fn run_to_opening(process: &mut Process) -> Result<user_regs_struct, String> {
    let (pid, mut first_stop) = (process.pid, true);
    loop {
        let mut signal = None;
        match process.status(None).map_err(failed)? {
            WaitStatus::Exited(..) | WaitStatus::Signaled(..) => return Err("it does not open the model itself".into()),
            WaitStatus::Stopped(_, Signal::SIGTRAP) if std::mem::take(&mut first_stop) => {
                ptrace::setoptions(pid, Snapshot::OPTIONS).map_err(failed)?
            }
            WaitStatus::Stopped(_, other) => signal = Some(other),
            WaitStatus::PtraceSyscall(_) => {
                let registers = ptrace::getregs(pid).map_err(failed)?;
                if opens_model(pid, &registers) {
                    return Ok(registers);
                }
            }
            _ => {}
        }
        ptrace::syscall(pid, signal).map_err(failed)?;
    }
}

fn opens_model(pid: Pid, registers: &user_regs_struct) -> bool {
    let path = match registers.orig_rax.cast_signed() {
        libc::SYS_open => registers.rdi,
        libc::SYS_openat => registers.rsi,
        _ => return false,
    };
    let words = (0..=MODEL_FILE.len() as u64 / 8)
        .map_while(|word| ptrace::read(pid, path.wrapping_add(8 * word) as ptrace::AddressType).ok());
    words.flat_map(i64::to_ne_bytes).take_while(|byte| *byte != 0).eq(MODEL_FILE.bytes())
}
