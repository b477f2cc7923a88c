//! What templates and snapshots alike do with a traced process.

use std::fs::File;

use nix::libc::{self, user_regs_struct};
use nix::sys::ptrace::{self, Options};
use nix::unistd::{Pid, setpgid};

use crate::subject::process::Process;

pub const OPTIONS: Options =
    Options::PTRACE_O_EXITKILL.union(Options::PTRACE_O_TRACESYSGOOD).union(Options::PTRACE_O_TRACEEXEC);

pub fn failed(error: nix::Error) -> String {
    format!("ptrace failed ({error})")
}

pub fn out_of_reach(error: std::io::Error) -> String {
    format!("the binary's memory is out of reach ({error})")
}

pub fn memory_of(process: &Process) -> Result<File, String> {
    File::options().read(true).write(true).open(format!("/proc/{}/mem", process.pid)).map_err(out_of_reach)
}

/// The registers that make a copy which is our own child.
pub fn clone_call(at_a_call: user_regs_struct) -> user_regs_struct {
    let flags = (libc::CLONE_PARENT | libc::SIGCHLD) as u64;
    user_regs_struct { rax: libc::SYS_clone as u64, rdi: flags, rsi: 0, ..at_a_call }
}

/// The stopped copy that a process has just made of itself.
pub fn adopt_copy(parent: Pid) -> Result<Process, String> {
    let mut copy = Process::adopt(Pid::from_raw(ptrace::getevent(parent).map_err(failed)? as i32));
    copy.status(None).map_err(failed)?;
    setpgid(copy.pid, copy.pid).map_err(failed)?;
    ptrace::setoptions(copy.pid, OPTIONS | Options::PTRACE_O_TRACESECCOMP).map_err(failed)?;
    Ok(copy)
}
