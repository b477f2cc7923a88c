//! The two places at which a snapshot may stand, and running a new process up to them.

use std::os::unix::fs::FileExt;

use nix::libc::{self, user_regs_struct};
use nix::sys::ptrace;
use nix::sys::signal::Signal;
use nix::sys::wait::WaitStatus;
use nix::unistd::Pid;

use super::argv::{Getter, Room};
use super::tracee::{OPTIONS, failed, memory_of};
use crate::subject::MODEL_FILE;
use crate::subject::process::Process;

/// The length of the `syscall` instruction.
const SYSCALL_BYTES: u64 = 2;
/// As `orig_rax`, it makes the kernel skip the call.
const NO_CALL: u64 = u64::MAX;
const BREAKPOINT: [u8; 1] = [0xCC];

/// The registers of a process that has been stopped.
#[derive(Clone, Copy)]
pub struct Pause {
    /// Those with which it goes on.
    pub resuming: user_regs_struct,
    /// Those with which it stands before a `syscall` instruction, and so can make a call for us.
    pub calling: user_regs_struct,
}

/// Leaves the process at the start of the call that opens the model.
pub fn run_to_opening(process: &mut Process) -> Result<Pause, String> {
    let calling = run_to_call(process, opens_model)?.ok_or("it does not open the model itself")?;
    Ok(Pause { resuming: calling, calling })
}

/// Runs the process up to its first read of `Sys.argv`, and leaves it at the start of a call of ours.
pub fn run_to_arguments(process: &mut Process, entry: u64) -> Result<(Pause, Room), String> {
    let (pid, unusual) = (process.pid, || "it does not read its arguments as OCaml 4 does".to_owned());
    // The first thing that any OCaml code does is to open a channel on standard input.
    let opens_input = |_, call: &user_regs_struct| call.orig_rax == libc::SYS_lseek as u64 && call.rdi == 0;
    let (call, memory) = (run_to_call(process, opens_input)?.ok_or_else(unusual)?, memory_of(process)?);
    let (getter, mut replaced) = (Getter::find(pid, &memory, entry).ok_or_else(unusual)?, BREAKPOINT);
    let write = |byte: &[u8]| memory.write_all_at(byte, getter.address).map_err(|_| unusual());
    memory.read_exact_at(&mut replaced, getter.address).map_err(|_| unusual())?;
    write(&BREAKPOINT)?;
    ptrace::cont(pid, None).map_err(failed)?;
    let trapped = process.status(None) == Ok(WaitStatus::Stopped(pid, Signal::SIGTRAP));
    let registers = ptrace::getregs(pid).ok().filter(|it| trapped && it.rip == getter.address + 1);
    let resuming = user_regs_struct { rip: getter.address, orig_rax: NO_CALL, ..registers.ok_or_else(unusual)? };
    write(&replaced)?;
    let room = getter.redirect(&memory).ok_or_else(unusual)?;
    let calling = user_regs_struct { rip: call.rip, ..resuming };
    ptrace::setregs(pid, calling).and_then(|()| ptrace::syscall(pid, None)).map_err(failed)?;
    run_to_call(process, |_, _| true)?.ok_or_else(unusual)?;
    Ok((Pause { resuming, calling }, room))
}

/// Runs to the start of a wanted call, and gives the registers that would make it again. `None` if the process ends.
fn run_to_call(
    process: &mut Process,
    wanted: impl Fn(Pid, &user_regs_struct) -> bool,
) -> Result<Option<user_regs_struct>, String> {
    let (pid, mut first_stop) = (process.pid, true);
    loop {
        let mut signal = None;
        match process.status(None).map_err(failed)? {
            WaitStatus::Exited(..) | WaitStatus::Signaled(..) => return Ok(None),
            WaitStatus::Stopped(_, Signal::SIGTRAP) if std::mem::take(&mut first_stop) => {
                ptrace::setoptions(pid, OPTIONS).map_err(failed)?
            }
            WaitStatus::Stopped(_, other) => signal = Some(other),
            WaitStatus::PtraceSyscall(_) => {
                let call = ptrace::getregs(pid).map_err(failed)?;
                if wanted(pid, &call) {
                    let (rip, rax) = (call.rip - SYSCALL_BYTES, call.orig_rax);
                    return Ok(Some(user_regs_struct { rip, rax, orig_rax: NO_CALL, ..call }));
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
