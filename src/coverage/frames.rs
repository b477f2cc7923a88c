//! The frame tables of OCaml 4.11 to 4.14: one for each module, with an entry for each return address.

use std::collections::HashMap;
use std::rc::Rc;

use super::image::Image;
use crate::text::printable;

/// Words, entries and places that are read in all. The reference build takes a twentieth of it.
const MOST_WORK: usize = 3_000_000;
const MOST_NAMES: usize = 100_000;
const LONGEST_NAME: usize = 512;
/// The start-up code, the runtime and the standard library's first module have one each.
const FEWEST_TABLES: usize = 3;
/// As a frame size, it marks the one entry of the runtime itself.
const RUNTIME: u16 = 0xFFFF;
const HAS_PLACES: u16 = 1;
const ALLOCATES: u16 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A raise is one too.
    Call,
    Allocation,
    Runtime,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Definition {
    pub file: String,
    pub name: String,
}

#[derive(Clone, Debug)]
pub struct Place {
    pub definition: Rc<Definition>,
    pub line: u32,
}

#[derive(Debug)]
pub struct Frame {
    pub return_address: u64,
    pub kind: Kind,
    /// Several where code was inlined, or allocations were merged.
    pub places: Vec<Place>,
}

/// With no symbols, the array of tables is known by its shape: pointers that each lead to a table, and then a zero.
pub fn read(image: &Image) -> Result<Vec<Frame>, String> {
    let holds = |text: &[u8]| image.segments.iter().any(|segment| memchr::memmem::find(&segment.bytes, text).is_some());
    if holds(b"Effect.Unhandled\0") {
        return Err("the binary was built with OCaml 5, whose line tables imigate cannot read".into());
    }
    let mut reader = Reader { image, definitions: HashMap::new(), work: MOST_WORK };
    let mut best = Vec::new();
    for segment in image.segments.iter().filter(|segment| !segment.executable) {
        let aligned = segment.bytes.get((segment.address.wrapping_neg() % 8) as usize..).unwrap_or_default();
        for words in aligned.as_chunks::<8>().0.split(|word| *word == [0; 8]) {
            let frames = reader.array(words).unwrap_or_default();
            if frames.len() > best.len() {
                best = frames;
            }
        }
    }
    if best.is_empty() {
        return Err("the binary has no intact line tables of OCaml 4.11 to 4.14".into());
    }
    Ok(best)
}

struct Reader<'a> {
    image: &'a Image,
    definitions: HashMap<u64, Rc<Definition>>,
    work: usize,
}

impl Reader<'_> {
    fn spend(&mut self) -> Option<()> {
        self.work = self.work.checked_sub(1)?;
        Some(())
    }

    fn array(&mut self, pointers: &[[u8; 8]]) -> Option<Vec<Frame>> {
        let mut frames = Vec::new();
        for pointer in (pointers.len() >= FEWEST_TABLES).then_some(pointers)? {
            self.spend()?;
            let table = Some(u64::from_le_bytes(*pointer)).filter(|table| table.is_multiple_of(8))?;
            let count = u64::from_le_bytes(self.image.at(table)?);
            let mut at = table + 8;
            for _ in 0..count {
                frames.push(self.frame(&mut at)?);
            }
        }
        frames.iter().any(|frame| frame.kind == Kind::Runtime).then_some(frames)
    }

    /// Reads one entry, and moves on to the next.
    fn frame(&mut self, at: &mut u64) -> Option<Frame> {
        self.spend()?;
        let image = self.image;
        let return_address = Some(u64::from_le_bytes(image.at(*at)?)).filter(|address| image.is_code(*address))?;
        let (size, live) = (u16::from_le_bytes(image.at(*at + 8)?), u16::from_le_bytes(image.at(*at + 10)?));
        *at += 12 + 2 * u64::from(live);
        let mut frame = Frame { return_address, kind: Kind::Call, places: Vec::new() };
        let mut chains = 1;
        if size == RUNTIME {
            frame.kind = Kind::Runtime;
        } else if size & ALLOCATES != 0 {
            [chains] = image.at(*at)?;
            *at += 1 + u64::from(chains);
            frame.kind = Kind::Allocation;
        }
        if size != RUNTIME && size & HAS_PLACES != 0 {
            *at = at.next_multiple_of(4);
            for _ in 0..chains {
                self.spend()?;
                match u32::from_le_bytes(image.at(*at)?) {
                    0 => {}
                    offset => self.chain(*at + u64::from(offset), &mut frame)?,
                }
                *at += 4;
            }
        }
        *at = at.next_multiple_of(8);
        Some(frame)
    }

    /// A place, and those into which it was inlined.
    fn chain(&mut self, mut at: u64, frame: &mut Frame) -> Option<()> {
        const HAS_NEXT: u64 = 1;
        const DEFINITION_OFFSET: u64 = 0x3FF_FFFC;
        const LINE_SHIFT: u32 = 44;
        loop {
            self.spend()?;
            let packed = u64::from_le_bytes(self.image.at(at)?);
            let definition = self.definition(at + (packed & DEFINITION_OFFSET))?;
            frame.places.push(Place { definition, line: (packed >> LINE_SHIFT) as u32 });
            if packed & HAS_NEXT == 0 {
                return Some(());
            }
            at += 8;
        }
    }

    fn definition(&mut self, at: u64) -> Option<Rc<Definition>> {
        if let Some(known) = self.definitions.get(&at) {
            return Some(known.clone());
        }
        let file = at.checked_add_signed(i32::from_le_bytes(self.image.at(at)?).into())?;
        let definition = Rc::new(Definition { file: self.text(file)?, name: self.text(at + 4)? });
        self.definitions.insert(at, definition.clone());
        (self.definitions.len() <= MOST_NAMES).then_some(definition)
    }

    fn text(&self, at: u64) -> Option<String> {
        let bytes = self.image.from(at)?;
        let length = bytes.iter().take(LONGEST_NAME).position(|byte| *byte == 0)?;
        Some(printable(&String::from_utf8_lossy(&bytes[..length])).replace(['\n', '\t'], " "))
    }
}
