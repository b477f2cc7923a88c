//! Giving a running OCaml 4 process other arguments, so that one snapshot serves every set of options.
//!
//! The process starts with one long argument, which the runtime copies to its heap. That copy is the *room*. It is
//! stopped as it first reads `Sys.argv`, so nothing that it has done depends on its arguments. Before each run, the room is
//! cut into a new array and its strings. They must lie in the heap, or OCaml would compare them by address.

use std::fs::File;
use std::io::IoSlice;
use std::os::unix::fs::FileExt;

use nix::sys::uio::{RemoteIoVec, process_vm_writev};
use nix::unistd::Pid;

use super::mappings::mappings;

/// Too many for the minor heap, where the room would be overwritten.
const ROOM_WORDS: usize = 300;
const STRING_TAG: u64 = 252;
/// The bits of a header that belong to the garbage collector.
const COLOUR: u64 = 3 << 8;
/// `mov global(%rip), %rax`, which a distance and `ret` follow.
const LOAD: [u8; 3] = [0x48, 0x8B, 0x05];
const RETURN: u8 = 0xC3;

/// The one argument with which to start the process.
pub fn filler() -> String {
    "-".repeat(8 * ROOM_WORDS - 1)
}

/// The runtime's function behind `Sys.argv`, and the global that it gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Getter {
    pub address: u64,
    global: u64,
}

impl Getter {
    /// Of all functions that merely give a global, the one whose global holds the filler.
    pub fn find(pid: Pid, memory: &File, within_code: u64) -> Option<Self> {
        let within_code = usize::try_from(within_code).ok()?;
        let span = mappings(pid)?.into_iter().find(|mapping| mapping.span.contains(&within_code))?.span;
        let code = read(memory, span.start as u64, span.len())?;
        Self::candidates(&code, span.start as u64).find(|getter| getter.room(memory).is_some())
    }

    fn candidates(code: &[u8], start: u64) -> impl Iterator<Item = Self> {
        memchr::memmem::find_iter(code, &LOAD).filter_map(move |at| {
            let [_, _, _, distance @ .., RETURN] = *code[at..].first_chunk::<8>()? else { return None };
            let address = start + at as u64;
            Some(Self { address, global: (address + 7).wrapping_add_signed(i32::from_le_bytes(distance).into()) })
        })
    }

    fn room(self, memory: &File) -> Option<Room> {
        let array = word(memory, self.global)?;
        (word(memory, array.wrapping_sub(8))? & !COLOUR == header(2, 0)).then_some(())?;
        let [program, address] = [word(memory, array)?, word(memory, array.wrapping_add(8))?];
        (string(memory, address)? == filler().as_bytes()).then_some(())?;
        Some(Room { address, colour: word(memory, address - 8)? & COLOUR, program: string(memory, program)? })
    }

    /// Makes `Sys.argv` the room, which must be filled before the process goes on.
    pub fn redirect(self, memory: &File) -> Option<Room> {
        self.room(memory).filter(|room| memory.write_all_at(&room.address.to_le_bytes(), self.global).is_ok())
    }
}

pub struct Room {
    address: u64,
    colour: u64,
    program: Vec<u8>,
}

impl Room {
    pub fn holds(&self, arguments: &[&str]) -> bool {
        self.spare_bytes(arguments).is_some()
    }

    /// Gives a stopped fork its arguments.
    pub fn fill(&self, fork: Pid, arguments: &[&str]) -> Option<()> {
        let bytes = self.content(arguments)?;
        let place = RemoteIoVec { base: usize::try_from(self.address - 8).ok()?, len: bytes.len() };
        (process_vm_writev(fork, &[IoSlice::new(&bytes)], &[place]) == Ok(bytes.len())).then_some(())
    }

    fn texts<'a>(&'a self, arguments: &'a [&str]) -> impl Iterator<Item = &'a [u8]> {
        [&self.program[..]].into_iter().chain(arguments.iter().map(|it| it.as_bytes()))
    }

    /// The length of the string that fills the rest. Each text takes a place in the array, a header and its padded bytes.
    fn spare_bytes(&self, arguments: &[&str]) -> Option<usize> {
        let words = 1 + self.texts(arguments).map(|text| 3 + text.len() / 8).sum::<usize>();
        (8 * ROOM_WORDS).checked_sub(8 * words + 1)
    }

    /// The array, its strings, and one more string for the rest, because the collector walks from block to block.
    fn content(&self, arguments: &[&str]) -> Option<Vec<u8>> {
        let (count, rest) = (1 + arguments.len(), vec![0; self.spare_bytes(arguments)?]);
        let (mut array, mut strings) = ((header(count, 0) | self.colour).to_le_bytes().to_vec(), Vec::new());
        for text in self.texts(arguments) {
            array.extend((self.address + (8 * (count + 1) + strings.len()) as u64).to_le_bytes());
            strings.extend(string_block(text, self.colour));
        }
        Some([array, strings, string_block(&rest, self.colour)].concat())
    }
}

fn header(words: usize, tag: u64) -> u64 {
    (words as u64) << 10 | tag
}

/// The last byte tells how much of the last word is padding.
fn string_block(text: &[u8], colour: u64) -> Vec<u8> {
    let words = text.len() / 8 + 1;
    let padding = 8 * words - 1 - text.len();
    [&(header(words, STRING_TAG) | colour).to_le_bytes(), text, &vec![0; padding], &[padding as u8]].concat()
}

fn read(memory: &File, address: u64, length: usize) -> Option<Vec<u8>> {
    let mut bytes = vec![0; length];
    memory.read_exact_at(&mut bytes, address).ok().map(|()| bytes)
}

fn word(memory: &File, address: u64) -> Option<u64> {
    read(memory, address, 8)?.try_into().ok().map(u64::from_le_bytes)
}

fn string(memory: &File, address: u64) -> Option<Vec<u8>> {
    let header = word(memory, address.checked_sub(8)?).filter(|header| header & 0xFF == STRING_TAG)?;
    let mut bytes = read(memory, address, 8 * usize::try_from(header >> 10).ok().filter(|it| *it <= ROOM_WORDS)?)?;
    let padding = bytes.pop()?;
    bytes.truncate(bytes.len().checked_sub(padding.into())?);
    Some(bytes)
}

/// Memory from `address` on, as the runtime leaves it: the global, the array and its two strings.
#[cfg(test)]
pub fn heap_at(address: u64) -> Vec<u8> {
    let words = [address + 16, header(2, 0), address + 40, address + 56].map(u64::to_le_bytes).concat();
    [words, string_block(b"demo", 0), string_block(filler().as_bytes(), COLOUR)].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn memory(bytes: &[u8]) -> File {
        let file = tempfile::tempfile().unwrap();
        file.write_all_at(bytes, 0x1000).unwrap();
        file
    }

    #[test]
    fn a_getter_loads_a_global_and_returns() {
        let code = [&[0x90][..], &LOAD, &[0xF0, 0xFF, 0xFF, 0xFF, RETURN], &LOAD, &[1, 0, 0, 0, 0x90]].concat();
        assert!(Getter::candidates(&code, 0x100).eq([Getter { address: 0x101, global: 0xF8 }]));
    }

    #[test]
    fn the_room_is_cut_into_blocks_that_fill_it_and_keep_its_colour() {
        let (memory, getter) = (memory(&heap_at(0x1000)), Getter { address: 0, global: 0x1000 });
        let room = getter.redirect(&memory).unwrap();
        let arguments = ["model.imi", "", "-exactly", "7 bytes"];
        memory.write_all_at(&room.content(&arguments).unwrap(), room.address - 8).unwrap();
        let array = word(&memory, 0x1000).unwrap();
        let texts = (0..5).map(|at| string(&memory, word(&memory, array + 8 * at).unwrap()).unwrap());
        assert!(texts.eq(["demo"].iter().chain(&arguments).map(|text| text.as_bytes())));
        let mut block = array - 8;
        while let Some(header) = word(&memory, block) {
            assert_eq!(header & COLOUR, COLOUR);
            block += 8 * (1 + (header >> 10));
        }
        assert_eq!(block, array + 8 * ROOM_WORDS as u64);
        assert!(!room.holds(&[&filler()]));
    }

    #[test]
    fn no_other_global_is_taken_for_the_arguments() {
        let heap = heap_at(0x1000);
        for at in (0..64).step_by(8) {
            let mut damaged = heap.clone();
            damaged[at..at + 8].fill(0xFF);
            assert!(Getter { address: 0, global: 0x1000 }.room(&memory(&damaged)).is_none(), "{at}");
        }
    }
}
