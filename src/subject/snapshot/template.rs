//! A process that is stopped before its first instruction, with a meter's patch in its code.
//!
//! Every measured process is a copy of it with arguments of its own, so all of them share the patched pages, and the
//! page on which the sites set their bits.

use std::fs::{self, File};
use std::os::unix::fs::FileExt;

use nix::libc::{self, user_regs_struct};
use nix::sys::ptrace;
use nix::sys::signal::Signal;
use nix::sys::wait::WaitStatus;

use super::puppet::Puppet;
use super::tracee::{OPTIONS, failed, memory_of, out_of_reach};
use crate::coverage::{Patch, Sites};
use crate::subject::process::Process;

/// The name of the shared page in `/proc/PID/maps`.
pub const BITS_NAME: &str = "imigate-sites";
const SYSCALL: [u8; 2] = [0x0F, 0x05];
const MOST_STACK_BYTES: usize = 64 << 10;

pub struct Template {
    /// Its registers are as `exec` left them.
    puppet: Puppet,
    /// The address of the binary's own first instruction, which a loader may precede.
    entry: u64,
    /// What our `syscall` has replaced.
    first_instruction: [u8; 2],
    /// The words on its stack: the count of arguments, their addresses, the environment and the kernel's values.
    stack: Vec<u64>,
    bits: Option<(File, usize)>,
}

impl Template {
    /// Takes a process that was started traced.
    pub fn new(mut process: Process, patch: &Patch) -> Result<Self, String> {
        let WaitStatus::Stopped(pid, Signal::SIGTRAP) = process.status(None).map_err(failed)? else {
            return Err("the binary does not stop at its start".into());
        };
        ptrace::setoptions(pid, OPTIONS | ptrace::Options::PTRACE_O_TRACEFORK).map_err(failed)?;
        let puppet = Puppet::new(process, ptrace::getregs(pid).map_err(failed)?)?;
        let values = words(&fs::read(format!("/proc/{pid}/auxv")).map_err(out_of_reach)?);
        let entry = values.as_chunks().0.iter().find_map(|[key, value]| (*key == libc::AT_ENTRY).then_some(*value));
        let mut top = vec![0; MOST_STACK_BYTES];
        let length = puppet.memory.read_at(&mut top, puppet.registers.rsp).map_err(out_of_reach)?;
        let stack = initial_stack(words(&top[..length]), values.len());
        let (entry, stack) = entry.zip(stack).ok_or("the binary starts with an unusual stack")?;
        let mut template = Self { puppet, entry, first_instruction: [0; 2], stack, bits: None };
        template.install(patch, entry.wrapping_sub(patch.entry))?;
        Ok(template)
    }

    pub fn entry(&self) -> u64 {
        self.entry
    }

    fn install(&mut self, patch: &Patch, moved_by: u64) -> Result<(), String> {
        let [code, stubs, bits] =
            [patch.code_address, patch.stubs_address, patch.bits_address].map(|address| address.wrapping_add(moved_by));
        let mut present = vec![0; patch.code_before.len()];
        if self.puppet.memory.read_exact_at(&mut present, code).is_err() || present != patch.code_before {
            return Err("the binary has changed since it was read".into());
        }
        self.puppet.write(code, &patch.code_after)?;
        self.puppet
            .memory
            .read_exact_at(&mut self.first_instruction, self.puppet.registers.rip)
            .map_err(out_of_reach)?;
        self.puppet.write(self.puppet.registers.rip, &SYSCALL)?;
        let private = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        self.map(stubs, patch.stubs.len(), libc::PROT_READ | libc::PROT_EXEC, private, u64::MAX)?;
        let (descriptor, file) = self.puppet.make_file(BITS_NAME)?;
        file.set_len(patch.bits_length as u64).map_err(out_of_reach)?;
        self.map(bits, patch.bits_length, libc::PROT_READ | libc::PROT_WRITE, libc::MAP_SHARED, descriptor)?;
        self.puppet.call(libc::SYS_close, &[descriptor])?;
        self.bits = Some((file, patch.bits_length));
        self.puppet.write(stubs, &patch.stubs)
    }

    fn map(&mut self, address: u64, length: usize, access: i32, kind: i32, descriptor: u64) -> Result<(), String> {
        let flags = (kind | libc::MAP_FIXED_NOREPLACE) as u64;
        let mapped = self.puppet.call(libc::SYS_mmap, &[address, length as u64, access as u64, flags, descriptor]);
        if mapped == Ok(address) { Ok(()) } else { Err("there is no room below the binary's code".into()) }
    }

    /// A copy that has just started with these arguments. If `stepping`, it stops at each system call.
    pub fn start(&mut self, arguments: &[&str], stepping: bool) -> Result<Process, String> {
        let copy = self.puppet.fork()?;
        let (rsp, stack) = stack_with(&self.stack, arguments, self.puppet.registers.rsp);
        let memory = memory_of(&copy)?;
        memory.write_all_at(&stack, rsp).map_err(out_of_reach)?;
        memory.write_all_at(&self.first_instruction, self.puppet.registers.rip).map_err(out_of_reach)?;
        ptrace::setregs(copy.pid, user_regs_struct { rsp, orig_rax: u64::MAX, ..self.puppet.registers })
            .map_err(failed)?;
        self.reset(&Sites::default());
        if stepping { ptrace::syscall(copy.pid, None) } else { ptrace::cont(copy.pid, None) }.map_err(failed)?;
        Ok(copy)
    }

    /// The sites that ran since the last reset. They are there however the process has ended.
    pub fn sites(&self) -> Sites {
        let read = |(file, length): &(File, usize)| {
            let mut bits = vec![0; *length];
            file.read_exact_at(&mut bits, 0).ok().map(|()| bits.into())
        };
        self.bits.as_ref().and_then(read).unwrap_or_default()
    }

    pub fn reset(&self, to: &Sites) {
        if let Some((file, length)) = &self.bits {
            let mut bits = to.bits().to_vec();
            bits.resize(*length, 0);
            _ = file.write_all_at(&bits, 0);
        }
    }
}

fn words(bytes: &[u8]) -> Vec<u64> {
    bytes.as_chunks().0.iter().copied().map(u64::from_ne_bytes).collect()
}

/// Cuts the top of a new stack off after the kernel's values, which follow two lists that each end in zero.
fn initial_stack(mut top: Vec<u64>, values: usize) -> Option<Vec<u64>> {
    let (end_of_environment, _) = top.iter().enumerate().skip(1).filter(|(_, word)| **word == 0).nth(1)?;
    let length = Some(end_of_environment + 1 + values).filter(|length| *length <= top.len())?;
    top.truncate(length);
    Some(top)
}

/// A stack with further arguments that ends below `top`, and the address at which it starts.
fn stack_with(stack: &[u64], arguments: &[&str], top: u64) -> (u64, Vec<u8>) {
    let (mut words, mut texts) = (stack.to_vec(), Vec::new());
    let words_length = 8 * (stack.len() + arguments.len());
    let start = (top - (words_length + arguments.iter().map(|text| text.len() + 1).sum::<usize>()) as u64) & !15;
    let end_of_arguments = stack.iter().skip(1).take_while(|word| **word != 0).count() + 1;
    for (position, argument) in arguments.iter().enumerate() {
        words.insert(end_of_arguments + position, start + (words_length + texts.len()) as u64);
        texts.extend(argument.bytes().chain([0]));
    }
    words[0] += arguments.len() as u64;
    (start, words.into_iter().flat_map(u64::to_ne_bytes).chain(texts).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arguments_go_between_the_program_and_the_environment() {
        let stack = initial_stack(vec![1, 0xA0, 0, 0xE0, 0, 9, 0x400, 0, 0, 77], 4).unwrap();
        let (start, bytes) = stack_with(&stack, &["ab", "c"], 0x1000);
        assert!(start % 16 == 0 && start + bytes.len() as u64 <= 0x1000);
        assert_eq!(words(&bytes), [3, 0xA0, start + 88, start + 91, 0, 0xE0, 0, 9, 0x400, 0, 0]);
        assert_eq!(&bytes[88..], b"ab\0c\0");
    }
}
