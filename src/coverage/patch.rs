//! Machine code that makes each site set its bit, and then go on as before.
//!
//! Each site gets a detour through a stub. Return addresses and registers stay as they were, so the collector and
//! backtraces notice nothing, and a run is measured without one stop. Only instructions that OCaml is known to emit
//! before a return address are replaced, and a site of any other form is left alone.

use std::ops::Range;

use super::frames::{Frame, Kind};
use super::image::Image;

const PAGE: u64 = 4096;
const CALL: u8 = 0xE8;
const JUMP: u8 = 0xE9;
const SHORT_JUMP: u8 = 0xEB;
const JUMP_IF_BELOW: [u8; 2] = [0x0F, 0x82];
const SHORT_JUMP_IF_BELOW: u8 = 0x72;
const CALL_RDI: [u8; 2] = [0xFF, 0xD7];
const JUMP_RDI: [u8; 2] = [0xFF, 0xE7];
const LOAD_RDI_FROM_CLOSURE: [u8; 3] = [0x48, 0x8B, 0x3B];
const NO_OPERATION: u8 = 0x90;
/// `cmp (%r14),%r15` and `cmp 8(%r14),%r15`: the limit of the minor heap has moved between versions.
const HEAP_CHECKS: [&[u8]; 2] = [&[0x4D, 0x3B, 0x3E], &[0x4D, 0x3B, 0x7E, 0x08]];
/// The runtime's handler for an index out of bounds lies within this many bytes after its own return address.
const RUNTIME_BYTES: u64 = 512;
const LONGEST_STUB: u64 = 22;
const MOST_CODE_BYTES: u64 = 64 << 20;

/// The instructions at a site, and what its stub does in their place.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Detour {
    replaced: Range<u64>,
    form: Form,
}

#[derive(Debug, PartialEq, Eq)]
enum Form {
    Call {
        callee: u64,
    },
    /// A load, and then a call of a closure. The two together are long enough for a call of the stub.
    Application {
        load: Vec<u8>,
    },
    /// The test for room in the minor heap. The return address itself is only reached in a collection.
    Allocation {
        check: &'static [u8],
        collect: u64,
    },
}

fn relative(from: u64, offset: [u8; 4]) -> Option<u64> {
    from.checked_add_signed(i32::from_le_bytes(offset).into())
}

fn near(from: u64, offset: u8) -> Option<u64> {
    from.checked_add_signed(offset.cast_signed().into())
}

impl Detour {
    /// `runtime` is the return address of the runtime's own entry.
    pub fn at(image: &Image, frame: &Frame, runtime: u64) -> Option<Self> {
        let end = frame.return_address;
        let callee = match image.before::<5>(end)? {
            [CALL, offset @ ..] => relative(end, offset).filter(|callee| image.is_code(*callee)),
            _ => None,
        };
        match (frame.kind, callee) {
            (Kind::Allocation, Some(_)) => Self::allocation(image, end),
            // A failed bounds check says nothing of whether its line ran.
            (Kind::Call, Some(callee)) if (runtime..runtime + RUNTIME_BYTES).contains(&callee) => None,
            (Kind::Call, Some(callee)) => Some(Self { replaced: end - 5..end, form: Form::Call { callee } }),
            (Kind::Call, None) => Self::application(image, end),
            _ => None,
        }
    }

    fn application(image: &Image, end: u64) -> Option<Self> {
        let call = image.before(end).filter(|call| *call == CALL_RDI).map(|_| end - 2)?;
        // The stub is called, so what the stack holds lies one word further from its top.
        let from_stack = |offset: u8| [[0x48, 0x8B, 0x84, 0x24], (u32::from(offset) + 8).to_le_bytes()].concat();
        let (length, load) = match image.before::<5>(call)? {
            [0x48, 0x8B, 0x44, 0x24, offset @ 0..0x80] => (5, from_stack(offset)),
            [_, 0x48, 0x8B, 0x04, 0x24] => (4, from_stack(0)),
            [_, _, load @ ..] if load == LOAD_RDI_FROM_CLOSURE => (3, load.to_vec()),
            _ => return None,
        };
        Some(Self { replaced: call - length..end, form: Form::Application { load } })
    }

    /// After a collection the code jumps back to just behind the branch that asked for it.
    fn allocation(image: &Image, after_collection: u64) -> Option<Self> {
        let collect = after_collection - 5;
        let resume = match image.from(after_collection)? {
            [SHORT_JUMP, offset, ..] => near(after_collection + 2, *offset),
            [JUMP, rest @ ..] => relative(after_collection + 5, *rest.first_chunk()?),
            _ => None,
        }?;
        let branch = match image.before::<6>(resume).filter(|_| image.is_code(resume))? {
            [a, b, offset @ ..] if [a, b] == JUMP_IF_BELOW && relative(resume, offset) == Some(collect) => resume - 6,
            [.., SHORT_JUMP_IF_BELOW, offset] if near(resume, offset) == Some(collect) => resume - 2,
            _ => return None,
        };
        let preceding = image.before::<4>(branch)?;
        let check = HEAP_CHECKS.into_iter().find(|check| preceding.ends_with(check))?;
        Some(Self { replaced: branch - check.len() as u64..resume, form: Form::Allocation { check, collect } })
    }

    pub fn replaced(&self) -> &Range<u64> {
        &self.replaced
    }
}

/// Machine code that will lie at an address.
struct Code {
    address: u64,
    bytes: Vec<u8>,
}

impl Code {
    fn end(&self) -> u64 {
        self.address.wrapping_add(self.bytes.len() as u64)
    }

    /// An instruction with an operand that counts from its own end.
    fn refer(&mut self, opcode: &[u8], target: u64, immediate: &[u8]) -> Option<()> {
        let end = self.end().wrapping_add((opcode.len() + 4 + immediate.len()) as u64);
        let offset = i32::try_from(target.wrapping_sub(end).cast_signed()).ok()?;
        self.bytes.extend([opcode, &offset.to_le_bytes(), immediate].concat());
        Some(())
    }
}

/// All that turns a process into a measured one. Addresses are those of the file; they wrap around below zero,
/// until the distance by which the loader has moved the binary is added.
#[derive(Debug)]
pub(crate) struct Patch {
    pub entry: u64,
    /// The pages for the bits, and then those for the stubs, lie just below the binary.
    pub bits_address: u64,
    pub bits_length: usize,
    pub stubs_address: u64,
    pub stubs: Vec<u8>,
    pub code_address: u64,
    /// The code from the first site to the last, as the file has it and with its detours.
    pub code_before: Vec<u8>,
    pub code_after: Vec<u8>,
}

impl Patch {
    /// The detours are in the order of their sites and of their addresses, and do not overlap.
    pub(super) fn new(image: &Image, detours: &[Detour]) -> Option<Self> {
        const OR_INTO_BYTE: [u8; 2] = [0x80, 0x0D];
        let span = detours.first()?.replaced.start..detours.last()?.replaced.end;
        let length = Some(span.end - span.start).filter(|length| *length <= MOST_CODE_BYTES)?;
        let code_before = image.from(span.start)?.get(..length as usize)?.to_vec();
        let mut code_after = code_before.clone();
        let bits_length = detours.len().div_ceil(8);
        let room = (detours.len() as u64 * LONGEST_STUB).next_multiple_of(PAGE);
        let stubs_address = (image.lowest_address() / PAGE * PAGE).wrapping_sub(room);
        let bits_address = stubs_address.wrapping_sub((bits_length as u64).next_multiple_of(PAGE));
        let mut stubs = Code { address: stubs_address, bytes: Vec::new() };
        for (site, Detour { replaced, form }) in detours.iter().enumerate() {
            // The call comes last, so that it pushes the return address that the tables know.
            let padding = vec![NO_OPERATION; (replaced.end - replaced.start - 5) as usize];
            let mut entrance = Code { address: replaced.start, bytes: padding };
            entrance.refer(&[if matches!(form, Form::Allocation { .. }) { JUMP } else { CALL }], stubs.end(), &[])?;
            let start = (replaced.start - span.start) as usize;
            code_after.get_mut(start..start + entrance.bytes.len())?.copy_from_slice(&entrance.bytes);
            // It changes the flags, which nothing reads after a call or before a comparison.
            stubs.refer(&OR_INTO_BYTE, bits_address.wrapping_add(site as u64 / 8), &[1 << (site % 8)])?;
            match form {
                Form::Call { callee } => stubs.refer(&[JUMP], *callee, &[])?,
                Form::Application { load } => stubs.bytes.extend(load.iter().chain(&JUMP_RDI)),
                Form::Allocation { check, collect } => {
                    stubs.bytes.extend(*check);
                    stubs.refer(&JUMP_IF_BELOW, *collect, &[])?;
                    stubs.refer(&[JUMP], replaced.end, &[])?;
                }
            }
        }
        let (entry, stubs, code_address) = (image.entry, stubs.bytes, span.start);
        Some(Self { entry, bits_address, bits_length, stubs_address, stubs, code_address, code_before, code_after })
    }
}
