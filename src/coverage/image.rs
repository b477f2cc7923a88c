//! An executable as it lies in memory.

use object::read::elf::{ElfFile64, ProgramHeader};
use object::{Architecture, Endianness, Object, RelocationFlags, elf};

/// Linux maps nothing higher, and below it no sum of an address and an offset overflows.
const ADDRESS_SPACE: u64 = 1 << 47;
const MOST_SEGMENTS: usize = 16;

pub struct Segment {
    pub address: u64,
    pub bytes: Vec<u8>,
    pub executable: bool,
}

pub struct Image {
    pub entry: u64,
    pub segments: Vec<Segment>,
}

impl Image {
    pub fn read(file: &[u8]) -> Result<Self, String> {
        if !file.starts_with(b"\x7fELF") {
            return Err("the binary is a script, or no Linux executable; name IMITATOR itself".into());
        }
        let damaged = || "the binary is not a well-formed 64-bit executable".to_owned();
        let parsed = ElfFile64::<Endianness>::parse(file).map_err(|_| damaged())?;
        if parsed.architecture() != Architecture::X86_64 {
            return Err("the binary is not for x86-64".into());
        }
        let (endian, mut segments, mut room) = (parsed.endian(), Vec::new(), 2 * file.len());
        for header in parsed.elf_program_headers().iter().filter(|header| header.p_type(endian) == elf::PT_LOAD) {
            let (address, bytes) = (header.p_vaddr(endian), header.data(endian, file).map_err(|()| damaged())?);
            room = room.checked_sub(bytes.len()).ok_or_else(damaged)?;
            if address >= ADDRESS_SPACE || segments.len() == MOST_SEGMENTS {
                return Err(damaged());
            }
            let executable = header.p_flags(endian) & elf::PF_X == elf::PF_X;
            segments.push(Segment { address, bytes: bytes.to_vec(), executable });
        }
        let mut image = Self { entry: parsed.entry(), segments };
        // In a position-independent executable, the loader fills in every pointer.
        for (address, relocation) in parsed.dynamic_relocations().into_iter().flatten() {
            if relocation.flags() == (RelocationFlags::Elf { r_type: elf::R_X86_64_RELATIVE }) {
                image.store(address, relocation.addend());
            }
        }
        Ok(image)
    }

    fn store(&mut self, address: u64, word: i64) {
        let place = self.segments.iter_mut().find_map(|segment| {
            segment.bytes.get_mut(usize::try_from(address.checked_sub(segment.address)?).ok()?..)?.first_chunk_mut()
        });
        place.into_iter().for_each(|place| *place = word.to_le_bytes());
    }

    fn locate(&self, address: u64) -> Option<(&Segment, &[u8])> {
        self.segments.iter().find_map(|segment| {
            let rest = segment.bytes.get(usize::try_from(address.checked_sub(segment.address)?).ok()?..)?;
            (!rest.is_empty()).then_some((segment, rest))
        })
    }

    /// The bytes from an address to the end of its segment.
    pub fn from(&self, address: u64) -> Option<&[u8]> {
        Some(self.locate(address)?.1)
    }

    pub fn at<const N: usize>(&self, address: u64) -> Option<[u8; N]> {
        self.from(address)?.first_chunk().copied()
    }

    /// The bytes that end just before an address.
    pub fn before<const N: usize>(&self, address: u64) -> Option<[u8; N]> {
        self.at(address.checked_sub(N as u64)?)
    }

    pub fn is_code(&self, address: u64) -> bool {
        self.locate(address).is_some_and(|(segment, _)| segment.executable)
    }

    pub fn lowest_address(&self) -> u64 {
        self.segments.iter().map(|segment| segment.address).min().unwrap_or(0)
    }
}
