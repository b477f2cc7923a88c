//! All of imigate's unsafe code.
//!
//! Invariant: the hook that runs between `fork` and `exec` makes system calls only. It allocates nothing and takes
//! no lock, since another thread may have held one at the fork.

#![expect(unsafe_code, reason = "`pre_exec`, `close_range` and `malloc_trim` have no safe interface")]

use std::os::unix::process::CommandExt;
use std::process::Command;

use nix::sys::resource::{Resource, getrlimit, setrlimit};

/// Applies the limits to the command's process, and on Linux ties its life to the thread that starts it.
pub fn confine<const N: usize>(command: &mut Command, limits: [(Resource, u64); N], traced: bool) {
    let hook = move || {
        for (resource, limit) in limits {
            let limit = limit.min(getrlimit(resource)?.1);
            // macOS refuses some limits, and the timer still bounds the run.
            setrlimit(resource, limit, limit)
                .or_else(|error| if cfg!(target_os = "linux") { Err(error) } else { Ok(()) })?;
        }
        #[cfg(target_os = "linux")]
        nix::sys::prctl::set_pdeathsig(nix::sys::signal::Signal::SIGKILL)?;
        #[cfg(target_os = "linux")]
        withhold_descriptors();
        if traced {
            nix::sys::ptrace::traceme()?;
        }
        Ok(())
    };
    // SAFETY: the hook keeps the invariant.
    unsafe { command.pre_exec(hook) };
}

/// Keeps what we inherited beyond the standard streams from reaching the binary. Kernels before 5.11 cannot.
#[cfg(target_os = "linux")]
fn withhold_descriptors() {
    use nix::libc::{CLOSE_RANGE_CLOEXEC, SYS_close_range, syscall};
    // SAFETY: the call takes three integers, touches no memory, and closes nothing before `exec`.
    unsafe { syscall(SYS_close_range, 3u32, u32::MAX, CLOSE_RANGE_CLOEXEC) };
}

/// Hands freed memory back to the system. glibc would keep what the largest region graph so far took.
pub fn release_free_memory() {
    // SAFETY: the call has no preconditions, and is safe beside other threads.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    let _ = unsafe { nix::libc::malloc_trim(0) };
}
