//! What templates and snapshots alike do with a traced process.

use std::fs::File;

use nix::sys::ptrace::Options;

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
