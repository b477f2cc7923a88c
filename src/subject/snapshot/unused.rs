//! Memory that a rewind need not put back: what OCaml's minor heap and the C library have not handed out yet.
//!
//! It is most of what a run writes, and nothing is read there before it has been written.
//! Both parts are known by their shape. Where that is not found, all is put back.

use std::fs;
use std::io::IoSliceMut;
use std::ops::Range;
use std::os::unix::fs::FileExt;

use nix::sys::uio::{RemoteIoVec, process_vm_readv};
use nix::unistd::Pid;

pub const PAGE: usize = 4096;
const WORD: usize = 8;
const SEARCHED_BYTES: usize = 256 << 10;

/// The ranges without the unused pages of this heap. The process is stopped within a call of C.
pub fn leave_out(pid: Pid, heap: &Range<usize>, ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    // The runtime's state is among the first things allocated, and the C library's frontier among the last written.
    let minor = words(pid, heap.start..heap.end.min(heap.start + SEARCHED_BYTES)).and_then(|words| minor_heap(&words));
    let top = end_of_touched(pid, heap).and_then(|end| {
        let start = end.saturating_sub(SEARCHED_BYTES).max(heap.start);
        top_chunk(&words(pid, start..end)?, start, heap.end)
    });
    minor.into_iter().chain(top).fold(ranges, |ranges, hole| without(&ranges, &hole))
}

fn words(pid: Pid, range: Range<usize>) -> Option<Vec<usize>> {
    let (mut bytes, remote) = (vec![0; range.len()], RemoteIoVec { base: range.start, len: range.len() });
    process_vm_readv(pid, &mut [IoSliceMut::new(&mut bytes)], &[remote]).ok().filter(|read| *read == range.len())?;
    Some(bytes.as_chunks().0.iter().copied().map(usize::from_ne_bytes).collect())
}

/// The flags of each page, from a process's `pagemap`.
pub fn page_flags(page_table: &fs::File, range: &Range<usize>) -> Option<Vec<u64>> {
    let mut entries = vec![0; range.len() / PAGE * WORD];
    page_table.read_exact_at(&mut entries, (range.start / PAGE * WORD) as u64).ok()?;
    Some(entries.as_chunks().0.iter().copied().map(u64::from_ne_bytes).collect())
}

fn end_of_touched(pid: Pid, heap: &Range<usize>) -> Option<usize> {
    const PRESENT_OR_SWAPPED: u64 = 3 << 62;
    let flags = page_flags(&fs::File::open(format!("/proc/{pid}/pagemap")).ok()?, heap)?;
    Some(heap.start + PAGE * (1 + flags.iter().rposition(|flags| flags & PRESENT_OR_SWAPPED != 0)?))
}

/// What lies below the allocation pointer, by the state of OCaml 4.10 to 4.14.
fn minor_heap(words: &[usize]) -> Option<Range<usize>> {
    words.array_windows().find_map(|&[first, second, _, _, start, end, low, high, middle, trigger, length]| {
        let bytes = end.checked_sub(start).filter(|bytes| *bytes > 0 && length.checked_mul(WORD) == Some(*bytes))?;
        // The limit equals the trigger, and has changed places with the pointer between versions.
        let pointer = [(first, second), (second, first)].into_iter().find(|(limit, _)| *limit == trigger)?.1;
        let fits = (low, high, middle) == (start, end, start + bytes / 2) && (start..=end).contains(&pointer);
        fits.then_some(start..pointer)
    })
}

/// glibc's last chunk has a header whose size reaches to the heap's end. Stale ones may lie on both sides of it,
/// so only what follows the highest is sure to be free.
fn top_chunk(words: &[usize], address: usize, heap_end: usize) -> Option<Range<usize>> {
    const PREVIOUS_IN_USE: usize = 1;
    let mut chunks = (0..words.len() / 2).rev().map(|pair| (address + 2 * WORD * pair, words[2 * pair + 1]));
    let (chunk, _) = chunks.find(|(chunk, size)| *size == (heap_end - chunk) | PREVIOUS_IN_USE)?;
    Some(chunk + 2 * WORD..heap_end)
}

/// Only whole pages of the hole are left out.
fn without(ranges: &[Range<usize>], hole: &Range<usize>) -> Vec<Range<usize>> {
    let end = hole.end / PAGE * PAGE;
    let start = hole.start.checked_next_multiple_of(PAGE).unwrap_or(end).min(end);
    let parts = ranges.iter().flat_map(|range| [range.start..range.end.min(start), range.start.max(end)..range.end]);
    parts.filter(|part| !part.is_empty()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn minor(first: usize, second: usize, length: usize) -> Option<Range<usize>> {
        minor_heap(&[0, 7, first, second, 0x7F00, 0xF00, 0x1000, 0x9000, 0x1000, 0x9000, 0x5000, 0x5000, length, 0])
    }

    #[test]
    fn the_minor_heap_is_free_below_its_pointer() {
        assert_eq!(minor(0x5000, 0x6008, 0x1000), Some(0x1000..0x6008));
        assert_eq!(minor(0x6008, 0x5000, 0x1000), Some(0x1000..0x6008));
    }

    #[test]
    fn nothing_is_free_where_the_state_is_in_doubt() {
        for (limit, pointer, length) in [(0x9000, 0x6008, 0x1000), (0x5000, 0x6008, 0x1001), (0x5000, 0xA000, 0x1000)] {
            assert_eq!(minor(limit, pointer, length), None);
        }
    }

    #[test]
    fn the_heap_is_free_after_the_highest_header_that_reaches_its_end() {
        assert_eq!(top_chunk(&[0, 0x8001, 0, 0x21, 0, 0x7FE1, 0, 0], 0x1000, 0x9000), Some(0x1030..0x9000));
        assert_eq!(top_chunk(&[0x8001, 0x8000], 0x1000, 0x9000), None);
    }

    #[test]
    fn a_page_that_is_partly_in_use_is_put_back() {
        let ranges = [0x1000..0x9000, 0xA000..0xB000];
        assert_eq!(without(&ranges, &(0x1008..0x6FF8)), [0x1000..0x2000, 0x6000..0x9000, 0xA000..0xB000]);
        assert_eq!(without(&ranges, &(0xA008..0xAFF8)), ranges);
    }
}
