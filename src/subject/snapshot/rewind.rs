//! A fork that is put back as it was when it is about to exit, and so serves many analyses.
//!
//! Forking, faulting pages in and tearing them down take as long as a small analysis. Undoing one is quicker,
//! and it is exact as long as the process has changed nothing but its memory, its registers, its open files and its heap's end.
//! A seccomp filter lets just the calls through that change no more, and stops the process at any other.
//! After such a call, the fork is not used again.
//!
//! Most runs write the same 60 pages, which are *hot*: each rewind copies them back. One run in 40 collects garbage and writes
//! 200 more. Those are dropped instead, so that the runs after it do not pay for them.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::Write;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::time::Duration;

use nix::libc::{self, user_regs_struct};
use nix::sys::ptrace::{self, regset::NT_PRFPREG};
use nix::sys::signal::Signal;
use nix::sys::wait::WaitStatus;
use nix::unistd::Pid;

use super::filter::{self, FORKING};
use super::original::Original;
use super::puppet::Puppet;
use super::routine::{IMAGE, Routine};
use super::unused::{self, PAGE};
use crate::subject::process::Process;
use crate::subject::watchdog::{Ending, Limits, Watchdog};
use crate::subject::{Halt, Stop};

/// Dropping a page and faulting it in again costs about as much as copying it so many times.
const COPIES_PER_FAULT: u32 = 6;
const LEAST_WRITES: u32 = 3;
/// Past this many, a new fork is quicker.
const MOST_HOT_PAGES: usize = 640;
const MOST_USES: u32 = 2_000;

pub struct Rewindable {
    fork: Puppet,
    routine: Routine,
    page_table: File,
    /// The original content of the hot pages, in their order.
    image: File,
    hot: Vec<usize>,
    /// How many runs have written each of the other pages.
    writes: HashMap<usize, u32>,
    statistics: File,
    /// The count of faults up to which every written page is known to be hot.
    faults_seen: Option<[u64; 2]>,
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
        let mut fork = Puppet::new(process, original.pause.calling).ok()?;
        let routine = Routine::install(&mut fork)?;
        let (made, image) = fork.make_file("imigate-image").ok()?;
        fork.call(libc::SYS_dup2, &[made, IMAGE]).and_then(|_| fork.call(libc::SYS_close, &[made])).ok()?;
        filter::install(&mut fork, routine.after_dropping).ok()?;
        let (hot, writes) = Default::default();
        Some(Self { fork, routine, page_table, image, hot, writes, statistics, faults_seen: None, uses: 0 })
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
        // The first write to a page is a fault, so without a new fault only hot pages have been written.
        let faults = self.faults()?;
        if self.faults_seen.replace(faults) != Some(faults) {
            self.sort_pages(original)?;
        }
        ptrace::setregs(pid, self.routine.enter(exiting)).and_then(|()| ptrace::cont(pid, None)).ok()?;
        (self.fork.process.status(None) == Ok(WaitStatus::Stopped(pid, Signal::SIGTRAP))).then_some(())?;
        ptrace::setregset::<NT_PRFPREG>(pid, original.floating_point).ok()?;
        self.routine.has_worked(&ptrace::getregs(pid).ok()?).then_some(self)
    }

    /// The fork's minor and major page faults so far.
    fn faults(&self) -> Option<[u64; 2]> {
        let mut line = [0; 512];
        let length = self.statistics.read_at(&mut line, 0).ok()?;
        let mut fields = str::from_utf8(line[..length].rsplit(|byte| *byte == b')').next()?).ok()?.split_whitespace();
        Some([fields.nth(7)?.parse().ok()?, fields.nth(1)?.parse().ok()?])
    }

    /// Has each page that was written either join the hot ones, or be dropped.
    fn sort_pages(&mut self, original: &Original) -> Option<()> {
        let known: HashSet<usize> = self.hot.iter().copied().collect();
        let new = self.written_pages(original)?.into_iter().filter(|page| !known.contains(page));
        let (heated, cold): (Vec<usize>, Vec<usize>) = new.partition(|page| {
            let writes = self.writes.entry(*page).and_modify(|writes| *writes += 1).or_insert(1);
            original.stack.contains(page) || is_worth_copying(*writes, self.uses)
        });
        if !cold.is_empty() {
            // Our own write of the arguments is no fault of the fork's, so its count is trusted only once their page is hot.
            self.faults_seen = self.faults_seen.filter(|_| self.uses >= LEAST_WRITES);
            self.routine.drop_once(&self.fork, &ranges(&cold))?;
        }
        if heated.is_empty() {
            return Some(());
        }
        self.hot.extend(&heated);
        (self.hot.len() <= MOST_HOT_PAGES).then_some(())?;
        for range in ranges(&heated) {
            let mut bytes = vec![0; range.len()];
            original
                .memory
                .read_exact_at(&mut bytes, range.start as u64)
                .and_then(|()| self.image.write_all(&bytes))
                .ok()?;
        }
        self.routine.read_always(&self.fork, &ranges(&self.hot))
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
        (!written.is_empty()).then_some(written)
    }
}

fn is_worth_copying(writes: u32, runs: u32) -> bool {
    writes >= LEAST_WRITES && writes * COPIES_PER_FAULT > runs
}

fn ranges(pages: &[usize]) -> Vec<Range<usize>> {
    pages.chunk_by(|a, b| a + PAGE == *b).map(|run| run[0]..run[0] + run.len() * PAGE).collect()
}
