//! The memory of a process, as `/proc/PID/maps` lists it.

use std::fs;
use std::ops::Range;

use nix::unistd::Pid;

pub struct Mapping {
    pub span: Range<usize>,
    /// The rest of its line: its rights first, and its name last.
    pub rest: String,
}

pub fn mappings(pid: Pid) -> Option<Vec<Mapping>> {
    let mapping = |line: &str| {
        let (span, rest) = line.split_once(' ')?;
        let (start, end) = span.split_once('-')?;
        let span = usize::from_str_radix(start, 16).ok()?..usize::from_str_radix(end, 16).ok()?;
        Some(Mapping { span, rest: rest.into() })
    };
    fs::read_to_string(format!("/proc/{pid}/maps")).ok()?.lines().map(mapping).collect()
}
