//! The binaries that work on a user's files, within the command's budget.

use std::time::{Duration, Instant};

use crate::referee::Effort;
use crate::subject::{Executor, Halt, Limits, Stop, Subject};
use crate::trial::CachingRunner;

/// The least time for a run that only helps to judge another.
const LEAST_BRIEF: Duration = Duration::from_secs(2);

/// The time that a command has left, and the signal that ends it early.
#[derive(Clone)]
pub(crate) struct Budget {
    pub stop: Stop,
    started: Instant,
    length: Duration,
}

impl Budget {
    pub fn new(stop: &Stop, length: Duration) -> Self {
        Self { stop: stop.within(length), started: Instant::now(), length }
    }

    pub fn left(&self) -> Duration {
        self.length.saturating_sub(self.started.elapsed())
    }

    /// So many tenths of what is left.
    pub fn tenths(&self, tenths: u32) -> Self {
        Self::new(&self.stop, self.left() / 10 * tenths)
    }
}

pub(crate) struct Runners {
    pub head: CachingRunner,
    pub baseline: Option<CachingRunner>,
    pub budget: Budget,
    /// Whether both binaries can be forked, which pays only where the runs are many.
    can_fork: bool,
}

impl Runners {
    pub fn new(head: &Subject, baseline: Option<&Subject>, budget: &Budget) -> Result<Self, Halt> {
        let runner = |subject| CachingRunner::new(subject, "", budget.left(), &budget.stop);
        let can_fork = baseline.into_iter().chain([head]).all(|subject| subject.executor == Executor::Snapshot);
        let (head, baseline) = (runner(head)?, baseline.map(runner).transpose()?);
        let mut runners = Self { head, baseline, budget: budget.clone(), can_fork };
        runners.allow(budget.clone());
        Ok(runners)
    }

    fn each(&mut self) -> impl Iterator<Item = &mut CachingRunner> {
        self.baseline.iter_mut().chain([&mut self.head])
    }

    /// The CPU time of the slowest run that finished.
    pub fn slowest(&self) -> Duration {
        self.baseline.iter().fold(self.head.slowest, |slowest, baseline| slowest.max(baseline.slowest))
    }

    /// From now on they work within this budget, in fresh processes.
    pub fn allow(&mut self, budget: Budget) {
        self.budget = budget;
        self.share_out();
    }

    /// The next run may take most of the time that is left, but never all.
    pub fn share_out(&mut self) {
        let (share, stop) = (self.budget.tenths(7).left(), self.budget.stop.clone());
        let brief = (self.slowest() * 10).max(LEAST_BRIEF);
        for build in self.each() {
            (build.stop, build.subject.executor) = (stop.clone(), Executor::Spawn);
            build.terms.limits = Limits { cpu: share, wall: share };
            build.terms.brief = Limits { cpu: brief.min(share), wall: brief.saturating_mul(4).min(share) };
            build.terms.effort = Effort::THOROUGH;
        }
    }

    /// For the many runs of shrinking, each of which gets this much CPU time.
    pub fn hurry(&mut self, cpu: Duration) {
        let executor = if self.can_fork { Executor::Snapshot } else { Executor::Spawn };
        let limits = Limits { cpu, wall: cpu.saturating_mul(4) };
        for build in self.each() {
            (build.subject.executor, build.terms.limits, build.terms.brief) = (executor, limits, limits);
        }
    }
}
