//! Starting a confined process, and leaving nothing of it behind.

use std::fs::File;
use std::io;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

use nix::errno::Errno;
use nix::sys::resource::Resource;
use nix::sys::signal::{Signal, kill, killpg};
use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
use nix::unistd::Pid;

use super::{Program, rights, sys};
use crate::limits::FILE_BYTES;

const RUNTIME_SETTINGS: &str = "OCAMLRUNPARAM";
/// With room to spare in the heap, a rewound fork keeps its pages instead of faulting them in anew.
/// The larger cache saves a tenth of its time in `malloc`.
const ALLOCATOR_SETTINGS: &str = "glibc.malloc.top_pad=0x700000:glibc.malloc.tcache_count=10000";
pub const MEMORY_BYTES: u64 = 1 << 30;
/// Bounds a descendant that escapes us. The timer ends every other process long before.
const CPU_SECONDS: u64 = 3600;
/// Too small for a file. Linux pipes a dump to a handler even at 0, which is slow enough to pass for a time-out.
const NO_CORE_DUMP: u64 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// As a user would start it.
    Plain,
    /// Under ptrace, to be forked.
    Traced,
    /// With one of several sizes of OCaml's minor heap, which moves the moments of garbage collection.
    Shaken(u8),
}

/// A child that leads a process group. Dropping it kills and reaps the group.
pub struct Process {
    pub pid: Pid,
    reaped: bool,
}

impl Process {
    pub fn adopt(pid: Pid) -> Self {
        Self { pid, reaped: false }
    }

    /// Starts the program in `folder` with an emptied environment and its output appended to `log`.
    pub fn start(program: &Program, arguments: &[&str], folder: &Path, log: &File, start: Start) -> io::Result<Self> {
        let mut command = Command::new(&program.path);
        command.args(&program.leading).args(arguments).current_dir(folder).process_group(0);
        command.stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log.try_clone()?);
        // A wrapper script needs a PATH.
        command.env_clear().env("PATH", "/usr/local/bin:/usr/bin:/bin");
        // Without a zone, the C library looks for a file each time that IMITATOR prints the date.
        command.env("TZ", "UTC0");
        let limits = [
            (Resource::RLIMIT_DATA, MEMORY_BYTES),
            (Resource::RLIMIT_FSIZE, FILE_BYTES),
            (Resource::RLIMIT_CORE, NO_CORE_DUMP),
            (Resource::RLIMIT_CPU, CPU_SECONDS),
        ];
        match start {
            Start::Plain => {}
            Start::Traced => drop(command.env("GLIBC_TUNABLES", ALLOCATOR_SETTINGS)),
            Start::Shaken(round) => drop(command.env(RUNTIME_SETTINGS, format!("s={}k", 384 << (round % 4)))),
        }
        sys::confine(&mut command, limits, rights::subject_user(), start == Start::Traced);
        Ok(Self::adopt(Pid::from_raw(command.spawn()?.id().cast_signed())))
    }

    /// The next change of state.
    pub fn status(&mut self, flags: Option<WaitPidFlag>) -> nix::Result<WaitStatus> {
        loop {
            let status = waitpid(self.pid, flags);
            self.reaped |= matches!(status, Ok(WaitStatus::Exited(..) | WaitStatus::Signaled(..)) | Err(Errno::ECHILD));
            if status != Err(Errno::EINTR) {
                return status;
            }
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let group_lived = killpg(self.pid, Signal::SIGKILL).is_ok();
        if !self.reaped {
            // It may have left its group.
            let _ = kill(self.pid, Signal::SIGKILL);
        }
        while !self.reaped && self.status(None).is_ok() {}
        while group_lived && waitpid(Pid::from_raw(-self.pid.as_raw()), None).is_ok() {}
    }
}

/// While it lives, descendants that leave their group fall to this process. Dropping it kills them.
///
/// It kills every child, so it is for a process that starts nothing but subjects.
pub struct Orphans(());

impl Orphans {
    pub fn adopt() -> Self {
        #[cfg(target_os = "linux")]
        let _ = nix::sys::prctl::set_child_subreaper(true);
        Self(())
    }
}

impl Drop for Orphans {
    fn drop(&mut self) {
        // Each round hands us the children of those killed in the last.
        while waitpid(None, Some(WaitPidFlag::WNOHANG)).is_ok() {
            let children = children();
            if children.is_empty() {
                return;
            }
            children.into_iter().for_each(|child| drop(Process::adopt(child)));
        }
    }
}

fn children() -> Vec<Pid> {
    let own = std::process::id().to_string();
    let child = |entry: std::fs::DirEntry| {
        let pid = entry.file_name().to_str()?.parse().ok()?;
        let stat = crate::text::decode(&std::fs::read(entry.path().join("stat")).ok()?);
        (stat.rsplit_once(')')?.1.split_whitespace().nth(1)? == own).then(|| Pid::from_raw(pid))
    };
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(child).collect()
}
