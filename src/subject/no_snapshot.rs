//! Stands in for the snapshot executor where there is none.

use super::Stop;
use super::process::Process;
use super::watchdog::{Ended, Limits, Watchdog};
use crate::coverage::{Patch, Sites};

pub const SUPPORTED: bool = false;

pub enum Template {}

impl Template {
    pub fn new(_: Process, _: &Patch) -> Result<Self, String> {
        Err("it needs Linux on x86-64".into())
    }

    pub fn start(&mut self, _: &[&str], _: bool) -> Result<Process, String> {
        match *self {}
    }

    pub fn sites(&self) -> Sites {
        match *self {}
    }

    pub fn reset(&self, _: &Sites) {
        match *self {}
    }
}

pub enum Snapshot {}

impl Snapshot {
    pub fn take(_: Process, _: &Watchdog, _: &Stop) -> Result<Self, String> {
        Err("it needs Linux on x86-64".into())
    }

    pub fn take_for_any_arguments(_: &mut Template, _: &Watchdog, _: &Stop) -> Result<Self, String> {
        Err("it needs Linux on x86-64".into())
    }

    pub fn serves(&self, _: &[&str]) -> bool {
        match *self {}
    }

    pub fn rewinds(&self) -> bool {
        match *self {}
    }

    pub fn run_and_rewind(&mut self, _: &[&str], _: &Watchdog, _: Limits, _: &Stop) -> Result<Option<Ended>, String> {
        match *self {}
    }

    pub fn run(&mut self, _: &[&str], _: &Watchdog, _: Limits, _: &Stop) -> Result<Ended, String> {
        match *self {}
    }
}
