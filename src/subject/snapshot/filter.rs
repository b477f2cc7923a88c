//! The system calls that a fork may make and still be rewound.

use nix::libc::{self, c_long};

use super::puppet::Puppet;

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
pub const FORKING: [c_long; 4] = [libc::SYS_clone, libc::SYS_clone3, libc::SYS_fork, libc::SYS_vfork];

/// From now on the fork stops at any call that is not harmless, but for the one that returns to the trusted address.
pub fn install(fork: &mut Puppet, trusted: u64) -> Result<(), String> {
    let program = program(trusted);
    let at = fork.room(8 * (2 + program.len()));
    let words = [program.len() as u64, at + 16].into_iter().chain(program);
    fork.write(at, &words.flat_map(u64::to_ne_bytes).collect::<Vec<_>>())?;
    fork.call(libc::SYS_prctl, &[libc::PR_SET_NO_NEW_PRIVS as u64, 1])?;
    // Without the flag, some kernels slow a filtered process down against speculation attacks.
    fork.call(libc::SYS_seccomp, &[libc::SECCOMP_SET_MODE_FILTER.into(), libc::SECCOMP_FILTER_FLAG_SPEC_ALLOW, at])
        .map(drop)
}

/// Classic BPF, in which each test that holds jumps to the last instruction.
fn program(trusted: u64) -> Vec<u64> {
    const NUMBER: u32 = 0;
    const LOW_HALF_OF_ADDRESS: u32 = 8;
    const TEST: u32 = libc::BPF_JMP | libc::BPF_JEQ | libc::BPF_K;
    let load = |field| (libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, field);
    let verdicts = [libc::SECCOMP_RET_TRACE, libc::SECCOMP_RET_ALLOW].map(|it| (libc::BPF_RET | libc::BPF_K, it));
    let harmless = HARMLESS.map(|call| (TEST, call as u32));
    let steps =
        [&[load(NUMBER)][..], &harmless, &[load(LOW_HALF_OF_ADDRESS), (TEST, trusted as u32)], &verdicts].concat();
    let encode = |(position, &(code, operand)): (usize, &(u32, u32))| {
        let jump = if code == TEST { steps.len() - position - 2 } else { 0 };
        u64::from(code) | (jump as u64) << 16 | u64::from(operand) << 32
    };
    steps.iter().enumerate().map(encode).collect()
}
