//! A fork that is put back as it was when it is about to exit, and so serves many analyses.
//!
//! Forking, faulting pages in and tearing them down take as long as a small analysis. Undoing one is quicker,
//! and it is exact as long as the process has changed nothing but its memory, its registers, its open files and its heap's end.
//! A seccomp filter lets just the calls through that change no more, and stops the process at any other.
//! After such a call, the fork is not used again.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{IoSlice, IoSliceMut, Write};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::time::Duration;

use nix::libc::{self, c_long, user_fpregs_struct, user_regs_struct};
use nix::sys::ptrace::{self, regset::NT_PRFPREG};
use nix::sys::uio::{RemoteIoVec, process_vm_readv, process_vm_writev};
use nix::sys::wait::WaitStatus;
use nix::unistd::Pid;

use super::mappings::{Mapping, mappings};
use super::pause::Pause;
use super::template::BITS_NAME;
use super::unused::{self, PAGE};
use crate::subject::process::Process;
use crate::subject::watchdog::{Ending, Limits, Watchdog};
use crate::subject::{Halt, Stop};

/// A page that was written once counts as written for good. Past this many, a new fork is quicker.
const MOST_WRITTEN_PAGES: usize = 640;
/// The descriptor under which a fork has its image, above any that an analysis opens.
const IMAGE: u64 = 200;
const MOST_USES: u32 = 2_000;
/// OCaml 5 reserves far more, and reading its page table would cost more than a fork.
const MOST_WRITABLE_BYTES: usize = 64 << 20;

const HARMLESS: [c_long; 21] = [
    libc::SYS_read,
    libc::SYS_preadv,
    libc::SYS_write,
    libc::SYS_open,
    libc::SYS_openat,
    libc::SYS_close,
    libc::SYS_close_range,
    libc::SYS_lseek,
    libc::SYS_getcwd,
    libc::SYS_stat,
    libc::SYS_fstat,
    libc::SYS_newfstatat,
    libc::SYS_statx,
    libc::SYS_brk,
    libc::SYS_getrusage,
    libc::SYS_times,
    libc::SYS_time,
    libc::SYS_gettimeofday,
    libc::SYS_clock_gettime,
    libc::SYS_getrandom,
    libc::SYS_futex,
];
/// A child would inherit the filter but not its tracer, and then every other call of its own would fail.
const FORKING: [c_long; 4] = [libc::SYS_clone, libc::SYS_clone3, libc::SYS_fork, libc::SYS_vfork];

/// What is known of the stopped process that the forks come from.
pub struct Original {
    pid: Pid,
    pause: Pause,
    /// The polyhedra library changes the rounding mode as it exits.
    floating_point: user_fpregs_struct,
    /// The memory that a rewind puts back.
    writable: Vec<Range<usize>>,
}

impl Original {
    /// `None` if its forks cannot be rewound.
    pub fn inspect(pid: Pid, pause: Pause) -> Option<Self> {
        let floating_point = ptrace::getregset::<NT_PRFPREG>(pid).ok()?;
        let mut mappings = mappings(pid)?;
        mappings.retain(|mapping| mapping.rest.starts_with("rw") && !mapping.rest.contains(BITS_NAME));
        let private = |mapping: &Mapping| (mapping.rest.get(3..4) == Some("p")).then(|| mapping.span.clone());
        let writable: Vec<Range<usize>> = mappings.iter().map(private).collect::<Option<_>>()?;
        // Only the standard streams are known to have no position that a run could move.
        let only_streams = fs::read_dir(format!("/proc/{pid}/fd")).ok()?.count() == 3;
        let small = writable.iter().map(Range::len).sum::<usize>() <= MOST_WRITABLE_BYTES;
        let heap = mappings.iter().filter(|mapping| mapping.rest.ends_with("[heap]")).take(1);
        let writable = heap.fold(writable, |writable, heap| unused::leave_out(pid, &heap.span, writable));
        (only_streams && small).then_some(Self { pid, pause, floating_point, writable })
    }

    /// Room for the arguments of our own calls: the stack below the red zone is free.
    fn scratch(&self, bytes: usize) -> u64 {
        (self.pause.resuming.rsp - 256 - bytes as u64) & !15
    }
}

pub struct Rewindable {
    fork: Puppet,
    page_table: File,
    /// The original content of the pages in `saved`, in that order.
    image: File,
    saved: Vec<usize>,
    statistics: File,
    faults_seen: [u64; 2],
    heap_end: u64,
    uses: u32,
}

/// The end of a run.
#[expect(clippy::large_enum_variant, reason = "one is made for each run, and taken apart at once")]
pub enum Finished {
    /// With the fork, if it is ready for another.
    Run(Ending, Duration, Option<Rewindable>),
    /// The run was given up, because it starts another program.
    Spawning,
}

impl Rewindable {
    /// Takes a new fork, which is stopped and whose tracer hears of seccomp events.
    pub fn prepare(process: Process, original: &Original) -> Option<Self> {
        let page_table = File::open(format!("/proc/{}/pagemap", process.pid)).ok()?;
        let statistics = File::open(format!("/proc/{}/stat", process.pid)).ok()?;
        let mut fork = Puppet { process, calling: original.pause.calling };
        let program = filter();
        let at = original.scratch(8 * (2 + program.len()));
        fork.write(at, [program.len() as u64, at + 16].into_iter().chain(program))?;
        // The high bytes of the length serve as an empty name.
        let made = fork.call(libc::SYS_memfd_create, [at + 4, 0, 0])?;
        fork.call(libc::SYS_dup2, [made, IMAGE, 0])?;
        fork.call(libc::SYS_close, [made, 0, 0])?;
        let image = File::options().append(true).open(format!("/proc/{}/fd/{IMAGE}", fork.process.pid)).ok()?;
        let heap_end = fork.call(libc::SYS_brk, [0; 3])?;
        fork.call(libc::SYS_prctl, [libc::PR_SET_NO_NEW_PRIVS as u64, 1, 0])?;
        // Without the flag, some kernels slow a filtered process down against speculation attacks.
        fork.call(libc::SYS_seccomp, [libc::SECCOMP_SET_MODE_FILTER.into(), libc::SECCOMP_FILTER_FLAG_SPEC_ALLOW, at])?;
        Some(Self {
            fork,
            page_table,
            image,
            saved: Vec::new(),
            statistics,
            faults_seen: [u64::MAX; 2],
            heap_end,
            uses: 0,
        })
    }

    pub fn pid(&self) -> Pid {
        self.fork.process.pid
    }

    pub fn resume(&self, original: &Original) -> nix::Result<()> {
        ptrace::setregs(self.pid(), original.pause.resuming).and_then(|()| ptrace::cont(self.pid(), None))
    }

    /// Waits for the end of the run, and rewinds.
    pub fn finish(
        mut self,
        original: &Original,
        watchdog: &Watchdog,
        limits: Limits,
        stop: &Stop,
    ) -> Result<Finished, Halt> {
        let pid = self.pid();
        let (mut exiting, mut clean, mut forks) = (None, true, false);
        let (ending, cpu) = watchdog.wait(&mut self.fork.process, limits, stop, |event| {
            let registers = ptrace::getregs(pid).ok().filter(|_| event == libc::PTRACE_EVENT_SECCOMP)?;
            let call = registers.orig_rax.cast_signed();
            forks = FORKING.contains(&call);
            exiting = (call == libc::SYS_exit_group).then_some(registers);
            clean &= exiting.is_some();
            (forks || exiting.is_some()).then_some(Ending::Exited((registers.rdi & 0xFF) as i32))
        })?;
        self.uses += 1;
        let reusable = exiting.filter(|_| clean && ending != Ending::TimedOut && self.uses < MOST_USES);
        Ok(if forks {
            Finished::Spawning
        } else {
            Finished::Run(ending, cpu, reusable.and_then(|registers| self.rewind(original, registers)))
        })
    }

    fn rewind(mut self, original: &Original, exiting: user_regs_struct) -> Option<Self> {
        let pid = self.pid();
        // The first write to a page is a fault, so without a new fault the image is complete.
        let faults = self.faults()?;
        if std::mem::replace(&mut self.faults_seen, faults) != faults {
            self.save(original, &self.written_pages(original)?)?;
        }
        ptrace::setregs(
            pid,
            user_regs_struct { orig_rax: libc::SYS_close_range as u64, rdi: 3, rsi: IMAGE - 1, rdx: 0, ..exiting },
        )
        .ok()?;
        self.fork.step().filter(|result| *result == 0)?;
        self.fork.call(libc::SYS_brk, [self.heap_end, 0, 0]).filter(|end| *end == self.heap_end)?;
        ptrace::setregset::<NT_PRFPREG>(pid, original.floating_point).ok()?;
        // The fork reads its pages back itself, which takes a third of the time of writing them from outside.
        let runs = runs(&self.saved);
        let at = original.scratch(16 * runs.len());
        self.fork.write(at, runs.iter().flat_map(|run| [run.base as u64, run.len as u64]))?;
        let restored = self.fork.call(libc::SYS_preadv, [IMAGE, at, runs.len() as u64])?;
        (restored == (self.saved.len() * PAGE) as u64).then_some(self)
    }

    /// The fork's minor and major page faults so far.
    fn faults(&self) -> Option<[u64; 2]> {
        let mut line = [0; 512];
        let length = self.statistics.read_at(&mut line, 0).ok()?;
        let mut fields = str::from_utf8(line[..length].rsplit(|byte| *byte == b')').next()?).ok()?.split_whitespace();
        Some([fields.nth(7)?.parse().ok()?, fields.nth(1)?.parse().ok()?])
    }

    /// Appends the original content of the pages that the image does not have yet.
    fn save(&mut self, original: &Original, written: &[usize]) -> Option<()> {
        if written.len() == self.saved.len() {
            return Some(());
        }
        let known: HashSet<usize> = self.saved.iter().copied().collect();
        let new: Vec<usize> = written.iter().copied().filter(|page| !known.contains(page)).collect();
        let mut bytes = [0; 16 * PAGE];
        for piece in new.chunks(bytes.len() / PAGE) {
            let bytes = &mut bytes[..piece.len() * PAGE];
            (process_vm_readv(original.pid, &mut [IoSliceMut::new(bytes)], &runs(piece)).ok()? == bytes.len())
                .then_some(())?;
            self.image.write_all(bytes).ok()?;
        }
        self.saved.extend(new);
        Some(())
    }

    /// A page that the fork has written is no longer shared with the original.
    fn written_pages(&self, original: &Original) -> Option<Vec<usize>> {
        const SWAPPED: u64 = 1 << 62;
        const OF_A_FILE: u64 = 1 << 61;
        const EXCLUSIVE: u64 = 1 << 56;
        let mut written = Vec::new();
        for range in &original.writable {
            let flags = unused::page_flags(&self.page_table, range)?;
            written.extend(
                range
                    .clone()
                    .step_by(PAGE)
                    .zip(flags)
                    .filter(|(_, flags)| flags & SWAPPED != 0 || flags & (EXCLUSIVE | OF_A_FILE) == EXCLUSIVE)
                    .map(|(page, _)| page),
            );
        }
        // Every run writes its stack, so finding nothing means that this kernel does not tell.
        (1..=MOST_WRITTEN_PAGES).contains(&written.len()).then_some(written)
    }
}

fn runs(pages: &[usize]) -> Vec<RemoteIoVec> {
    pages.chunk_by(|a, b| a + PAGE == *b).map(|run| RemoteIoVec { base: run[0], len: run.len() * PAGE }).collect()
}

/// A stopped fork that makes system calls for us.
struct Puppet {
    process: Process,
    calling: user_regs_struct,
}

impl Puppet {
    fn write(&self, at: u64, words: impl Iterator<Item = u64>) -> Option<()> {
        let bytes: Vec<u8> = words.flat_map(u64::to_ne_bytes).collect();
        let written = process_vm_writev(
            self.process.pid,
            &[IoSlice::new(&bytes)],
            &[RemoteIoVec { base: at as usize, len: bytes.len() }],
        );
        (written == Ok(bytes.len())).then_some(())
    }

    /// `None` if the call fails.
    fn call(&mut self, number: c_long, [rdi, rsi, rdx]: [u64; 3]) -> Option<u64> {
        ptrace::setregs(
            self.process.pid,
            user_regs_struct { rax: number as u64, rdi, rsi, rdx, r10: 0, r8: 0, ..self.calling },
        )
        .ok()?;
        self.step()?;
        self.step().filter(|result| result.cast_signed() >= 0)
    }

    /// Runs to the next start or end of a system call. At its end, the value is the call's result.
    fn step(&mut self) -> Option<u64> {
        ptrace::syscall(self.process.pid, None).ok()?;
        matches!(self.process.status(None), Ok(WaitStatus::PtraceSyscall(_))).then_some(())?;
        Some(ptrace::getregs(self.process.pid).ok()?.rax)
    }
}

/// Classic BPF: load the call's number, allow it if it is harmless, and else tell the tracer.
fn filter() -> Vec<u64> {
    let instruction = |code: u32, jump_if_true: usize, operand: u32| {
        u64::from(code) | (jump_if_true as u64) << 16 | u64::from(operand) << 32
    };
    let tests = HARMLESS.iter().enumerate().map(|(position, &call)| {
        instruction(libc::BPF_JMP | libc::BPF_JEQ | libc::BPF_K, HARMLESS.len() - position, call as u32)
    });
    let verdicts = [libc::SECCOMP_RET_TRACE, libc::SECCOMP_RET_ALLOW]
        .map(|verdict| instruction(libc::BPF_RET | libc::BPF_K, 0, verdict));
    [instruction(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0)].into_iter().chain(tests).chain(verdicts).collect()
}
