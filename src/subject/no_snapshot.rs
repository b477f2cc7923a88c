//! Stands in for the snapshot executor where there is none.

use std::time::Duration;

use super::process::Process;
use super::watchdog::{Ending, Limits, Watchdog};
use super::{Halt, Stop};

pub const SUPPORTED: bool = false;

pub enum Snapshot {}

impl Snapshot {
    pub fn take(_: Process, _: &Stop) -> Result<Self, String> {
        Err("it needs Linux on x86-64".into())
    }

    pub fn run(&mut self, _: &Watchdog, _: Limits, _: &Stop) -> Result<Result<(Ending, Duration), Halt>, String> {
        match *self {}
    }
}
