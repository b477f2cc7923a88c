//! Stands in for the snapshot executor where there is none.

use std::time::Duration;

use super::process::Process;
use super::watchdog::{Ending, Limits, Watchdog};
use super::{Halt, Stop};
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

    pub fn run(
        &mut self,
        _: &[&str],
        _: &Watchdog,
        _: Limits,
        _: &Stop,
    ) -> Result<Result<(Ending, Duration), Halt>, String> {
        match *self {}
    }
}
