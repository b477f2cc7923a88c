//! A small executable with the tables of OCaml, made for tests. It really runs.
//!
//! With no argument it exits with status 1. Otherwise it opens the model, runs what the model's first letter asks
//! for, and exits with a status that shows whether its registers and its stack came through.

const BASE: u64 = 0x40_0000;
const CODE: usize = 0x1000;
const DATA: usize = 0x2000;
/// A word of the data's page that nothing else uses.
const COUNTER: usize = DATA + 0xFF8;
const FORK: u8 = 57;
const UMASK: u8 = 95;
pub const FILE: &str = "src/lib/Demo.ml";

#[derive(Clone, Copy)]
enum Entry {
    Call,
    Raise,
    Allocation,
    /// From OCaml 4.14 on: an allocation of nothing, with no place.
    Poll,
    Runtime,
}

#[derive(Default)]
struct Assembler {
    code: Vec<u8>,
    /// Each with its return address and its line.
    entries: Vec<(Entry, u64, u32)>,
}

impl Assembler {
    fn here(&self) -> u64 {
        BASE + (CODE + self.code.len()) as u64
    }

    /// Gives the address of what it adds.
    fn emit(&mut self, bytes: &[u8]) -> u64 {
        let start = self.here();
        self.code.extend(bytes);
        start
    }

    fn branch(&mut self, opcode: &[u8], target: u64) {
        self.emit(opcode);
        self.emit(&(target.wrapping_sub(self.here() + 4) as u32).to_le_bytes());
    }

    fn note(&mut self, entry: Entry, line: u32) {
        self.entries.push((entry, self.here(), line));
    }

    fn call(&mut self, entry: Entry, callee: u64, line: u32) {
        self.branch(&[0xE8], callee);
        self.note(entry, line);
    }

    /// Runs `body` only if the model starts with this letter.
    fn on(&mut self, letter: u8, body: impl FnOnce(&mut Self)) {
        self.emit(&[0x41, 0x80, 0xFC, letter, 0x75, 0]); // cmp $letter,%r12b; jne
        let start = self.code.len();
        body(self);
        self.code[start - 1] = (self.code.len() - start) as u8;
    }

    /// Gives the entry point.
    fn program(&mut self, heap_check: &[u8], counts_arguments: bool) -> u64 {
        let count = self.emit(&[0xFF, 0xC5, 0xC3]); // inc %ebp; ret
        let add = self.emit(&[0x01, 0xC5, 0xC3]); // add %eax,%ebp; ret
        let exit = self.emit(&[0x89, 0xEF, 0xB8, 231, 0, 0, 0, 0x0F, 0x05]); // exit_group(%ebp)
        let crash = self.emit(&[0x0F, 0x0B]);
        let model = self.emit(b"model.imi\0");
        let getter = self.here();
        self.branch(&[0x48, 0x8B, 0x05], BASE + DATA as u64); // mov argv,%rax
        self.emit(&[0xC3]);
        let entry = self.here();
        if counts_arguments {
            self.emit(&[0x31, 0xFF, 0x31, 0xF6, 0xBA, 1, 0, 0, 0, 0xB8, 8, 0, 0, 0, 0x0F, 0x05]); // lseek on stdin
            self.branch(&[0xE8], getter);
            self.emit(&[0x8B, 0x68, 0xF8, 0xC1, 0xED, 10]); // the array's length, in %ebp
        }
        self.call(Entry::Call, count, 10);
        self.emit(&[0x48, 0x83, 0x3C, 0x24, 1]); // cmpq $1,(%rsp)
        self.branch(&[0x0F, 0x84], exit);
        self.branch(&[0x48, 0x8D, 0x3D], model); // lea model,%rdi
        self.emit(&[0x31, 0xF6, 0xB8, 2, 0, 0, 0, 0x0F, 0x05]); // open
        self.emit(&[0x89, 0xC7, 0x6A, 0, 0x48, 0x89, 0xE6, 0xBA, 1, 0, 0, 0, 0x31, 0xC0, 0x0F, 0x05]); // read a byte
        self.emit(&[0x41, 0x5C]); // pop %r12
        self.on(b'c', |this| {
            this.branch(&[0x48, 0x8D, 0x3D], add);
            this.emit(&[0x57, 0x48, 0x89, 0xE3, 0x6A, 20, 0x6A, 40]); // a closure in %rbx, and two numbers
            for (load, line) in [
                (&[0x48, 0x8B, 0x44, 0x24, 8][..], 20),
                (&[0x48, 0x8B, 0x04, 0x24], 21),
                (&[0x31, 0xFF, 0x48, 0x8B, 0x3B], 22),
            ] {
                this.emit(&[load, &[0xFF, 0xD7]].concat());
                this.note(Entry::Call, line);
            }
        });
        for (letter, room, line) in [(b'a', 9, 30), (b'g', 1, 31)] {
            self.on(letter, |this| {
                this.emit(&[0x6A, 5, 0x6A, 5, 0x49, 0x89, 0xE6, 0x6A, room, 0x41, 0x5F]); // the limit is 5
                this.emit(&[heap_check, &[0x72, 2, 0xEB, 7]].concat());
                this.call(Entry::Allocation, count, line);
                this.emit(&[0xEB, 0xF7]);
            });
        }
        self.on(b'm', |this| {
            this.branch(&[0x48, 0x8D, 0x1D], BASE + COUNTER as u64); // lea counter,%rbx
            this.emit(&[0x03, 0x2B, 0x83, 0x03, 10]); // add (%rbx),%ebp; addl $10,(%rbx)
        });
        self.on(b'd', |this| _ = this.emit(&[0x01, 0xFD])); // add the model's descriptor, which stays open
        for (letter, call) in [(b'f', FORK), (b'u', UMASK)] {
            self.on(letter, |this| _ = this.emit(&[0x31, 0xFF, 0xB8, call, 0, 0, 0, 0x0F, 0x05]));
        }
        self.on(b'l', |this| _ = this.emit(&[0xEB, 0xFE])); // for ever
        self.on(b'r', |this| this.call(Entry::Raise, crash, 40));
        self.on(b'p', |this| this.call(Entry::Poll, count, 0));
        self.branch(&[0xE9], exit);
        self.note(Entry::Runtime, 0);
        let out_of_bounds = self.emit(&[0xC3]);
        self.call(Entry::Call, out_of_bounds, 50);
        self.emit(&[0xC3]);
        entry
    }
}

fn align(data: &mut Vec<u8>, to: usize) {
    data.resize(data.len().next_multiple_of(to), 0);
}

fn frame_table(data: &mut Vec<u8>, entries: &[(Entry, u64, u32)]) -> u64 {
    align(data, 8);
    let (address, mut links) = (BASE + (DATA + data.len()) as u64, Vec::new());
    data.extend((entries.len() as u64).to_le_bytes());
    for &(entry, return_address, line) in entries {
        data.extend(return_address.to_le_bytes());
        data.extend_from_slice(match entry {
            Entry::Call | Entry::Raise => &[17, 0, 1, 0, 8, 0],
            Entry::Allocation => &[19, 0, 0, 0, 1, 2],
            Entry::Poll => &[18, 0, 0, 0, 0],
            Entry::Runtime => &[0xFF, 0xFF, 0, 0],
        });
        if line > 0 {
            align(data, 4);
            links.push((data.len(), line, matches!(entry, Entry::Raise)));
            data.extend([0; 4]);
        }
        align(data, 8);
    }
    for (link, line, raises) in links {
        let offset = (data.len() - link) as u32;
        data[link..link + 4].copy_from_slice(&offset.to_le_bytes());
        data.extend((u64::from(line) << 44 | 8 | u64::from(raises) << 1).to_le_bytes());
        let name = format!("Lib__Demo.f{}\0", line / 10);
        data.extend((4 + name.len() as u32).to_le_bytes());
        data.extend(name.bytes().chain(FILE.bytes()).chain([0]));
        align(data, 4);
    }
    address
}

/// `minor` is 13 or 14, for the version of OCaml 4 to mimic.
pub fn executable(minor: u8) -> Vec<u8> {
    link(minor, Vec::new())
}

/// One that adds the length of `Sys.argv` to its status. `heap` gives the memory at an address, with that global first.
pub fn counting_arguments(heap: fn(u64) -> Vec<u8>) -> Vec<u8> {
    link(14, heap(BASE + DATA as u64))
}

fn link(minor: u8, mut data: Vec<u8>) -> Vec<u8> {
    let mut assembler = Assembler::default();
    let heap_check: &[u8] = if minor == 13 { &[0x4D, 0x3B, 0x3E] } else { &[0x4D, 0x3B, 0x7E, 0x08] };
    let entry = assembler.program(heap_check, !data.is_empty());
    let (first, rest) = assembler.entries.split_at(3);
    let tables = [first, &[], rest].map(|entries| frame_table(&mut data, entries));
    align(&mut data, 8);
    data.extend([&[0][..], &tables, &[0]].concat().into_iter().flat_map(u64::to_le_bytes));
    let header = [0x0001_0102_464C_457F, 0, 0x1_003E_0002, entry, 64, 0, 0x0038_0040_0000_0000, 0x40_0002];
    let segment = |flags: u64, offset: usize, length: usize| {
        [flags << 32 | 1, offset as u64, BASE + offset as u64, 0, length as u64, length as u64, 0x1000]
    };
    let words = header.into_iter().chain(segment(5, CODE, assembler.code.len())).chain(segment(6, DATA, data.len()));
    let mut file: Vec<u8> = words.flat_map(u64::to_le_bytes).collect();
    for (offset, bytes) in [(CODE, assembler.code), (DATA, data)] {
        file.resize(offset, 0);
        file.extend(bytes);
    }
    file
}
