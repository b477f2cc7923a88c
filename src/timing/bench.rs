//! Timed runs of the two builds.

use std::time::Duration;

use super::Contest;
use crate::model::Dialect;
use crate::record::{Costs, Resource};
use crate::subject::{Executor, Halt, Job, Limits, Output, Runner, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Run {
    /// The head as the search runs it: without its start-up, and telling its lines.
    Trial,
    /// Plain processes, as a user starts them.
    Head,
    Baseline,
}

/// The two builds. Tests put arithmetic in their place.
pub trait Bench {
    fn run(&mut self, run: Run, job: &Job, cpu: Duration, stop: &Stop) -> Result<Output, Halt>;

    fn dialect(&self) -> Dialect;
}

pub struct Processes {
    head: Runner,
    baseline: Runner,
    executor: Executor,
    dialect: Dialect,
}

impl Processes {
    pub fn new(&Contest { head, baseline, meter, .. }: &Contest<'_>) -> Result<Self, Halt> {
        // Without a meter, each set of options would take a snapshot of its own.
        let (executor, dialect) = (if meter.is_some() { head.executor } else { Executor::Spawn }, head.dialect);
        let (mut head, baseline) = (Runner::new(&head.program)?, Runner::new(&baseline.program)?);
        meter.into_iter().for_each(|meter| head.measure(meter.clone()));
        Ok(Self { head, baseline, executor, dialect })
    }
}

impl Bench for Processes {
    fn run(&mut self, run: Run, job: &Job, cpu: Duration, stop: &Stop) -> Result<Output, Halt> {
        let (runner, executor) = match run {
            Run::Trial => (&mut self.head, self.executor),
            Run::Head => (&mut self.head, Executor::Spawn),
            Run::Baseline => (&mut self.baseline, Executor::Spawn),
        };
        runner.perform(job, executor, Limits { cpu, wall: cpu * 4 }, stop)
    }

    fn dialect(&self) -> Dialect {
        self.dialect
    }
}

/// One run of each build, the one right after the other.
pub struct Round {
    pub baseline: Output,
    pub head: Output,
}

impl Round {
    /// `None` where the resource was not measured.
    pub fn costs(&self, resource: Resource) -> Option<Costs> {
        let cost = |output: &Output| match resource {
            Resource::Time => u64::try_from(output.cpu.as_micros()).ok(),
            Resource::Memory => output.peak_memory,
        };
        Some(Costs { baseline: cost(&self.baseline)?, head: cost(&self.head)? })
    }
}

/// The least that each build took. Noise only ever adds to that.
pub fn best(rounds: &[Round], resource: Resource) -> Option<Costs> {
    let costs = rounds.iter().map(|round| round.costs(resource)).collect::<Option<Vec<_>>>()?.into_iter();
    costs.reduce(|one, other| Costs { baseline: one.baseline.min(other.baseline), head: one.head.min(other.head) })
}
