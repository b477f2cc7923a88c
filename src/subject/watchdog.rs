//! A thread that kills a process at its limits, so that the worker can simply block until it ends.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use nix::sys::ptrace;
use nix::sys::signal::{Signal, kill};
use nix::sys::wait::WaitStatus;
use nix::unistd::Pid;

use super::process::Process;
use super::{Halt, Stop};

/// The watchdog's sleep between two looks, which is shorter than any limit.
const LONGEST_NAP: Duration = Duration::from_millis(6);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// In CPU time, so that a busy machine changes no verdict.
    pub cpu: Duration,
    /// For a process that sleeps, or leaves the work to a child.
    pub wall: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Exited(i32),
    Signalled(Signal),
    TimedOut,
}

/// How a run ended, and the CPU time that it took.
pub type Ended = Result<(Ending, Duration), Halt>;

struct Watch {
    pid: Pid,
    limits: Limits,
    stop: Stop,
    started: Instant,
    /// A rewound process has run before.
    cpu_before: Duration,
    killed: bool,
    peak_memory: Option<u64>,
}

impl Watch {
    fn cpu(&self) -> Duration {
        cpu_time(self.pid).map_or_else(|| self.started.elapsed(), |total| total.saturating_sub(self.cpu_before))
    }
}

/// Its thread ends soon after it is dropped.
pub struct Watchdog {
    watch: Arc<Mutex<Option<Watch>>>,
    last_peak_memory: Mutex<Option<u64>>,
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn patrol(shared: &Weak<Mutex<Option<Watch>>>) {
    while let Some(shared) = shared.upgrade() {
        let mut nap = LONGEST_NAP;
        if let Some(watch) = lock(&shared).as_mut() {
            let cpu = watch.cpu();
            if cpu >= LONGEST_NAP {
                watch.peak_memory = peak_memory(watch.pid).or(watch.peak_memory);
            }
            let left = watch.limits.cpu.saturating_sub(cpu);
            nap = left.clamp(Duration::from_micros(500), nap);
            if left.is_zero() || watch.started.elapsed() >= watch.limits.wall || watch.stop.check().is_err() {
                watch.killed |= kill(watch.pid, Signal::SIGKILL).is_ok();
            }
        }
        std::thread::sleep(nap);
    }
}

/// In bytes. The figure that a wait gives is of no use: it counts our own memory, which the child had until `exec`.
fn peak_memory(pid: Pid) -> Option<u64> {
    let status = crate::text::decode(&std::fs::read(format!("/proc/{pid}/status")).ok()?);
    let kibibytes: u64 = status.split_once("\nVmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    kibibytes.checked_mul(1024)
}

impl Watchdog {
    pub fn new() -> std::io::Result<Self> {
        let shared = Arc::default();
        let weak = Arc::downgrade(&shared);
        std::thread::Builder::new().spawn(move || patrol(&weak))?;
        Ok(Self { watch: shared, last_peak_memory: Mutex::default() })
    }

    fn watch(&self, pid: Pid, limits: Limits, stop: &Stop) {
        let (stop, cpu_before) = (stop.clone(), cpu_time(pid).unwrap_or_default());
        *lock(&self.watch) =
            Some(Watch { pid, limits, stop, started: Instant::now(), cpu_before, killed: false, peak_memory: None });
    }

    /// Whether the process had to be killed.
    fn release(&self) -> bool {
        let watch = lock(&self.watch).take();
        *lock(&self.last_peak_memory) = watch.as_ref().and_then(|watch| watch.peak_memory);
        watch.is_some_and(|watch| watch.killed)
    }

    /// Of the last process, as it was at most one nap before its end.
    pub fn peak_memory(&self) -> Option<u64> {
        *lock(&self.last_peak_memory)
    }

    /// Bounds work that waits for a process. `None` if the process was killed.
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    pub(super) fn during<T>(&self, pid: Pid, limits: Limits, stop: &Stop, work: impl FnOnce() -> T) -> Option<T> {
        self.watch(pid, limits, stop);
        let result = work();
        (!self.release()).then_some(result)
    }

    /// How a running process ends, and the CPU time that it takes. `at_event` may end the wait at a ptrace event.
    pub fn wait(
        &self,
        process: &mut Process,
        limits: Limits,
        stop: &Stop,
        mut at_event: impl FnMut(i32) -> Option<Ending>,
    ) -> Ended {
        let pid = process.pid;
        self.watch(pid, limits, stop);
        let mut cpu;
        let ending = loop {
            await_change(pid);
            // A process's clock goes when it is reaped.
            cpu = lock(&self.watch).as_ref().map(Watch::cpu).unwrap_or_default();
            match process.status(None) {
                Ok(WaitStatus::Exited(_, code)) => break Ok(Ending::Exited(code)),
                Ok(WaitStatus::Signaled(_, signal, _)) => break Ok(Ending::Signalled(signal)),
                // Only a traced process reports a stop.
                Ok(WaitStatus::Stopped(_, signal)) => _ = ptrace::cont(pid, signal),
                Ok(status) => match ptrace_event(status).and_then(&mut at_event) {
                    Some(ending) => break Ok(ending),
                    None => _ = ptrace::cont(pid, None),
                },
                Err(error) => break Err(Halt::broken("wait for the binary", error)),
            }
        };
        if self.release() {
            return stop.check().map(|()| (Ending::TimedOut, cpu));
        }
        Ok((ending?, cpu))
    }
}

#[cfg(target_os = "linux")]
use linux::{await_change, cpu_time, ptrace_event};

#[cfg(target_os = "linux")]
mod linux {
    use nix::sys::wait::{Id, WaitPidFlag, waitid};
    use nix::time::ClockId;

    use super::{Duration, Pid, WaitStatus};

    pub fn cpu_time(pid: Pid) -> Option<Duration> {
        ClockId::pid_cpu_clock_id(pid).and_then(ClockId::now).ok().map(Duration::from)
    }

    /// Blocks like a wait, and reaps nothing.
    pub fn await_change(pid: Pid) {
        let _ = waitid(Id::Pid(pid), WaitPidFlag::WEXITED | WaitPidFlag::WNOWAIT);
    }

    pub fn ptrace_event(status: WaitStatus) -> Option<i32> {
        if let WaitStatus::PtraceEvent(_, _, event) = status { Some(event) } else { None }
    }
}

#[cfg(not(target_os = "linux"))]
use other::{await_change, cpu_time, ptrace_event};

/// Elsewhere, limits are in elapsed time.
#[cfg(not(target_os = "linux"))]
mod other {
    use super::{Duration, Pid, WaitStatus};

    pub fn cpu_time(_: Pid) -> Option<Duration> {
        None
    }

    pub fn await_change(_: Pid) {}

    pub fn ptrace_event(_: WaitStatus) -> Option<i32> {
        None
    }
}
