//! A stopped process that makes system calls for us.

use std::fs::File;
use std::os::unix::fs::FileExt;

use nix::libc::{self, c_long, user_regs_struct};
use nix::sys::ptrace::{self, Options};
use nix::sys::wait::WaitStatus;
use nix::unistd::{Pid, setpgid};

use super::tracee::{OPTIONS, failed, memory_of, out_of_reach};
use crate::subject::process::Process;

pub struct Puppet {
    pub process: Process,
    pub memory: File,
    /// Those with which it stands before a `syscall` instruction.
    pub registers: user_regs_struct,
}

impl Puppet {
    pub fn new(process: Process, registers: user_regs_struct) -> Result<Self, String> {
        Ok(Self { memory: memory_of(&process)?, process, registers })
    }

    /// Also where the process itself may not write.
    pub fn write(&self, at: u64, bytes: &[u8]) -> Result<(), String> {
        self.memory.write_all_at(bytes, at).map_err(out_of_reach)
    }

    /// The address of so many free bytes, on its stack below the red zone.
    pub fn room(&self, bytes: usize) -> u64 {
        (self.registers.rsp - 256 - bytes as u64) & !15
    }

    /// A new file in memory: its descriptor there, and here.
    pub fn make_file(&mut self, name: &str) -> Result<(u64, File), String> {
        let at = self.room(name.len() + 1);
        self.write(at, format!("{name}\0").as_bytes())?;
        let descriptor = self.call(libc::SYS_memfd_create, &[at])?;
        let file = File::options().read(true).write(true).open(format!("/proc/{}/fd/{descriptor}", self.process.pid));
        Ok((descriptor, file.map_err(out_of_reach)?))
    }

    /// A stopped copy, which is our own child. The puppet's tracer must hear of forks.
    pub fn fork(&mut self) -> Result<Process, String> {
        let pid = self.process.pid;
        self.enter(libc::SYS_clone, &[(libc::CLONE_PARENT | libc::SIGCHLD) as u64])?;
        let WaitStatus::PtraceEvent(..) = self.step()? else { return Err("the fork failed".into()) };
        let mut copy = Process::adopt(Pid::from_raw(ptrace::getevent(pid).map_err(failed)? as i32));
        copy.status(None).map_err(failed)?;
        setpgid(copy.pid, copy.pid).map_err(failed)?;
        ptrace::setoptions(copy.pid, OPTIONS | Options::PTRACE_O_TRACESECCOMP).map_err(failed)?;
        self.step().map(|_| copy)
    }

    fn enter(&mut self, number: c_long, arguments: &[u64]) -> Result<(), String> {
        let [rdi, rsi, rdx, r10, r8, r9] = std::array::from_fn(|at| arguments.get(at).copied().unwrap_or(0));
        let registers = user_regs_struct { rax: number as u64, rdi, rsi, rdx, r10, r8, r9, ..self.registers };
        ptrace::setregs(self.process.pid, registers).map_err(failed)?;
        self.step().map(drop)
    }

    pub fn call(&mut self, number: c_long, arguments: &[u64]) -> Result<u64, String> {
        self.enter(number, arguments)?;
        self.step()?;
        let result = ptrace::getregs(self.process.pid).map_err(failed)?.rax;
        if result.cast_signed() < 0 { Err(format!("system call {number} is refused")) } else { Ok(result) }
    }

    /// Runs to the next start or end of a system call, or to an event within one.
    pub fn step(&mut self) -> Result<WaitStatus, String> {
        ptrace::syscall(self.process.pid, None).map_err(failed)?;
        match self.process.status(None).map_err(failed)? {
            status @ (WaitStatus::PtraceSyscall(_) | WaitStatus::PtraceEvent(..)) => Ok(status),
            other => Err(format!("the stopped process changed state: {other:?}")),
        }
    }
}
