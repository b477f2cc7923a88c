//! The machine code with which a fork rewinds itself.
//!
//! Reading its own pages back takes a third of the time of writing them from outside, and it stops only once.

use std::ops::Range;

use nix::libc::{self, c_long, user_regs_struct};

use super::puppet::Puppet;

/// The descriptor under which a fork has its image, above any that an analysis opens.
pub const IMAGE: u64 = 200;
/// In each of its two lists. The kernel takes no more in one read.
const MOST_RANGES: u64 = 1024;
const RANGE_BYTES: u64 = 16;
/// Where the lists lie, counted from the code.
const TO_READ: u64 = 128;
const TO_DROP: u64 = TO_READ + RANGE_BYTES * MOST_RANGES;
const LENGTH: u64 = TO_DROP + RANGE_BYTES * MOST_RANGES;

pub struct Routine {
    address: u64,
    /// Where its call of `madvise` returns to, which no other code may make.
    pub after_dropping: u64,
    heap_end: u64,
    ranges_to_read: u64,
    bytes_to_read: u64,
    ranges_to_drop: u64,
}

fn call(number: c_long) -> Vec<u8> {
    [&[0xB8][..], &(number as u32).to_le_bytes(), &[0x0F, 0x05]].concat()
}

fn write_list(fork: &Puppet, at: u64, ranges: &[Range<usize>]) -> Option<u64> {
    let count = Some(ranges.len() as u64).filter(|count| *count <= MOST_RANGES)?;
    let words = ranges.iter().flat_map(|range| [range.start, range.len()]);
    fork.write(at, &words.flat_map(usize::to_ne_bytes).collect::<Vec<_>>()).ok().map(|()| count)
}

impl Routine {
    pub fn install(fork: &mut Puppet) -> Option<Self> {
        let dropping = [
            &[0x48, 0x89, 0xC3][..],                                 // mov %rax,%rbx
            &[0xEB, 30],                                             // jmp test
            &[0x49, 0x8B, 0x3F],                                     // next: mov (%r15),%rdi
            &[0x49, 0x8B, 0x77, 8],                                  // mov 8(%r15),%rsi
            &[0x49, 0x83, 0xC7, RANGE_BYTES as u8],                  // add $16,%r15
            &[0x48, 0xC7, 0xC2, libc::MADV_DONTNEED as u8, 0, 0, 0], // mov $MADV_DONTNEED,%rdx
            &call(libc::SYS_madvise),
        ]
        .concat();
        let reading = [
            &[0x48, 0x09, 0xC3][..],   // or %rax,%rbx
            &[0xFF, 0xCD],             // dec %ebp
            &[0x85, 0xED, 0x75, 0xDE], // test: test %ebp,%ebp; jnz next
            &[0x4C, 0x89, 0xE7],       // mov %r12,%rdi
            &call(libc::SYS_brk),
            &[0x48, 0x89, 0xC5],           // mov %rax,%rbp
            &[0xBF, IMAGE as u8, 0, 0, 0], // mov $IMAGE,%edi
            &[0x4C, 0x89, 0xEE],           // mov %r13,%rsi
            &[0x4C, 0x89, 0xF2],           // mov %r14,%rdx
            &call(libc::SYS_preadv),
            &[0xCC], // int3
        ]
        .concat();
        let (access, kind) = (libc::PROT_READ | libc::PROT_EXEC, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        let address = fork.call(libc::SYS_mmap, &[0, LENGTH, access as u64, kind as u64, u64::MAX]).ok()?;
        let after_dropping = address + dropping.len() as u64;
        fork.write(address, &[dropping, reading].concat()).ok()?;
        let heap_end = fork.call(libc::SYS_brk, &[]).ok()?;
        Some(Self { address, after_dropping, heap_end, ranges_to_read: 0, bytes_to_read: 0, ranges_to_drop: 0 })
    }

    /// What each rewind from now on reads from the image, in the image's order.
    pub fn read_always(&mut self, fork: &Puppet, ranges: &[Range<usize>]) -> Option<()> {
        self.ranges_to_read = write_list(fork, self.address + TO_READ, ranges)?;
        self.bytes_to_read = ranges.iter().map(|range| range.len() as u64).sum();
        Some(())
    }

    pub fn drop_once(&mut self, fork: &Puppet, ranges: &[Range<usize>]) -> Option<()> {
        write_list(fork, self.address + TO_DROP, ranges).map(|count| self.ranges_to_drop = count)
    }

    /// The registers that turn a call of `exit_group` into one that closes the files, and go on into the routine.
    pub fn enter(&mut self, exiting: user_regs_struct) -> user_regs_struct {
        let closing =
            user_regs_struct { orig_rax: libc::SYS_close_range as u64, rdi: 3, rsi: IMAGE - 1, rdx: 0, ..exiting };
        user_regs_struct {
            rip: self.address,
            r15: self.address + TO_DROP,
            rbp: std::mem::take(&mut self.ranges_to_drop),
            r12: self.heap_end,
            r13: self.address + TO_READ,
            r14: self.ranges_to_read,
            r10: 0,
            r8: 0,
            ..closing
        }
    }

    /// Whether each of its calls has worked, by the registers at its end.
    pub fn has_worked(&self, end: &user_regs_struct) -> bool {
        [end.rbx, end.rbp, end.rax] == [0, self.heap_end, self.bytes_to_read]
    }
}
