//! All of imigate's unsafe code.
//!
//! Invariant: the hook that runs between `fork` and `exec` makes system calls only. It allocates nothing and takes
//! no lock, since another thread may have held one at the fork.

#![expect(
    unsafe_code,
    reason = "`pre_exec`, `close_range`, `malloc_trim` and the identity of one thread have no safe interface"
)]

use std::io;
use std::os::unix::process::CommandExt;
use std::process::Command;

use nix::sys::resource::{Resource, getrlimit, setrlimit};

/// Applies the limits and the user to the command's process, and on Linux ties its life to the thread that starts it.
pub fn confine<const N: usize>(command: &mut Command, limits: [(Resource, u64); N], user: Option<u32>, traced: bool) {
    let hook = move || {
        for (resource, limit) in limits {
            let limit = limit.min(getrlimit(resource)?.1);
            // macOS refuses some limits, and the timer still bounds the run.
            setrlimit(resource, limit, limit)
                .or_else(|error| if cfg!(target_os = "linux") { Err(error) } else { Ok(()) })?;
        }
        // A change of user clears the signal below, so it comes first.
        user.map_or(Ok(()), become_user)?;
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

pub fn is_root() -> bool {
    // SAFETY: the call has no preconditions.
    unsafe { nix::libc::geteuid() == 0 }
}

use identity::become_user;
pub use identity::{act_as, leave_groups};

/// These are bare system calls, since the C library's would change every thread. Each id names a user and a group.
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
mod identity {
    use nix::libc::{SYS_setfsgid, SYS_setfsuid, SYS_setgroups, SYS_setresgid, SYS_setresuid, c_long, syscall};

    use super::io;

    const UNCHANGED: u32 = u32::MAX;

    fn call(number: c_long, [first, second, third]: [u32; 3]) -> io::Result<()> {
        // SAFETY: each call that this module makes takes integers, or an empty list, and touches no memory.
        let result = unsafe { syscall(number, c_long::from(first), c_long::from(second), c_long::from(third)) };
        if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
    }

    /// For this thread and those that it starts.
    pub fn leave_groups() -> io::Result<()> {
        call(SYS_setgroups, [0; 3])
    }

    /// Sets the ids by which the kernel judges this thread's access to files and to other processes.
    /// The effective id stays, so root can come back.
    pub fn act_as(id: u32) -> io::Result<()> {
        // Only this call gives root its rights over files back. The next two would reset the id without them.
        call(SYS_setfsuid, [0; 3])?;
        call(SYS_setresgid, [id, UNCHANGED, UNCHANGED])?;
        call(SYS_setresuid, [id, UNCHANGED, UNCHANGED])?;
        call(SYS_setfsgid, [id, 0, 0])?;
        call(SYS_setfsuid, [id, 0, 0])
    }

    /// For good: not even a set-user-id program leads back.
    pub fn become_user(id: u32) -> io::Result<()> {
        leave_groups()?;
        call(SYS_setresgid, [id; 3])?;
        call(SYS_setresuid, [id; 3])?;
        Ok(nix::sys::prctl::set_no_new_privs()?)
    }
}

#[cfg(not(all(target_os = "linux", target_pointer_width = "64")))]
mod identity {
    use super::io;

    pub fn leave_groups() -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn act_as(_: u32) -> io::Result<()> {
        leave_groups()
    }

    pub fn become_user(_: u32) -> io::Result<()> {
        leave_groups()
    }
}

/// Hands freed memory back to the system. glibc would keep what the largest region graph so far took.
pub fn release_free_memory() {
    // SAFETY: the call has no preconditions, and is safe beside other threads.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    let _ = unsafe { nix::libc::malloc_trim(0) };
}
