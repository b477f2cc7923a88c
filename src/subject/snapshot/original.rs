//! The stopped process that forks come from, made ready for their rewinding.

use std::fs;
use std::ops::Range;
use std::os::unix::fs::FileExt;

use nix::libc::{self, user_fpregs_struct};
use nix::sys::ptrace::{self, regset::NT_PRFPREG};

use super::mappings::{Mapping, mappings};
use super::pause::Pause;
use super::puppet::Puppet;
use super::template::BITS_NAME;
use super::unused::{self, PAGE};

/// OCaml 5 reserves far more, and reading its page table would cost more than a fork.
const MOST_WRITABLE_BYTES: usize = 64 << 20;

pub struct Original {
    pub pause: Pause,
    pub memory: fs::File,
    /// The polyhedra library changes the rounding mode as it exits.
    pub floating_point: user_fpregs_struct,
    /// The memory that a rewind puts back. But for the stack it is mapped from a file, to which a dropped page reverts.
    pub writable: Vec<Range<usize>>,
    pub stack: Range<usize>,
}

impl Original {
    /// `None` if its forks cannot be rewound.
    pub fn prepare(puppet: &mut Puppet, pause: Pause) -> Option<Self> {
        let pid = puppet.process.pid;
        let floating_point = ptrace::getregset::<NT_PRFPREG>(pid).ok()?;
        let mut mappings = mappings(pid)?;
        mappings.retain(|mapping| mapping.rest.starts_with("rw") && !mapping.rest.contains(BITS_NAME));
        let plain = |mapping: &Mapping| mapping.rest.starts_with("rw-p").then(|| mapping.span.clone());
        let writable: Vec<Range<usize>> = mappings.iter().map(plain).collect::<Option<_>>()?;
        // Only the standard streams are known to have no position that a run could move.
        let only_streams = fs::read_dir(format!("/proc/{pid}/fd")).ok()?.count() == 3;
        (only_streams && writable.iter().map(Range::len).sum::<usize>() <= MOST_WRITABLE_BYTES).then_some(())?;
        let named = |name| mappings.iter().find(|mapping| mapping.rest.ends_with(name)).map(|it| it.span.clone());
        let stack = named("[stack]")?;
        let writable = named("[heap]").iter().fold(writable, |writable, heap| unused::leave_out(pid, heap, writable));
        let (descriptor, file) = puppet.make_file("imigate-original").ok()?;
        let mut apart_from_stack = writable.iter().filter(|range| !stack.contains(&range.start));
        let moved =
            apart_from_stack.try_fold(0, |offset, range| move_to_file(puppet, range, descriptor, &file, offset));
        puppet.call(libc::SYS_close, &[descriptor]).ok().and(moved)?;
        Some(Self { pause, memory: puppet.memory.try_clone().ok()?, floating_point, writable, stack })
    }
}

/// Maps a copy of the range in its place. Gives the offset at which the copy ends.
fn move_to_file(
    puppet: &mut Puppet,
    range: &Range<usize>,
    descriptor: u64,
    file: &fs::File,
    offset: u64,
) -> Option<u64> {
    let (start, length, mut bytes) = (range.start as u64, range.len() as u64, vec![0; range.len()]);
    puppet.memory.read_exact_at(&mut bytes, start).ok()?;
    file.set_len(offset + length).ok()?;
    // Most of a new heap is zero, and a hole in the file takes no memory.
    let mut used = (offset..).step_by(PAGE).zip(bytes.chunks(PAGE)).filter(|(_, page)| **page != [0; PAGE]);
    used.try_for_each(|(at, page)| file.write_all_at(page, at)).ok()?;
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_FIXED);
    puppet.call(libc::SYS_mmap, &[start, length, access as u64, kind as u64, descriptor, offset]).ok()?;
    Some(offset + length)
}
