//! What all workers and all stages share.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::journal::Journal;
use super::setup::Setup;
use super::tuning::{GRACE, LONG_RESERVE, RESERVE};
use super::{Brief, Observer, Plan};
use crate::coverage::Meter;
use crate::record::{Observation, decide};
use crate::subject::Stop;

/// A worker that panicked leaves counts that are still worth reporting.
pub fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// When each kind of work ends, the earliest first.
pub struct Deadlines {
    pub started: Instant,
    pub searching_warily: Stop,
    pub searching: Stop,
    pub shrinking: Stop,
    pub confirming: Stop,
}

impl Deadlines {
    pub fn new(budget: Duration, stop: &Stop) -> Self {
        let early = |reserve: Duration| stop.within(budget.saturating_sub(reserve.min(budget / 10)));
        Self {
            started: Instant::now(),
            searching_warily: early(LONG_RESERVE),
            searching: early(RESERVE),
            shrinking: stop.within(budget),
            confirming: stop.within(budget.saturating_add(GRACE)),
        }
    }
}

pub struct Shared<'a> {
    pub plan: &'a Plan,
    pub brief: Brief<'a>,
    pub setup: &'a Setup,
    pub deadlines: Deadlines,
    pub observer: &'a dyn Observer,
    journal: Mutex<Journal>,
}

impl<'a> Shared<'a> {
    pub fn new(
        plan: &'a Plan,
        brief: Brief<'a>,
        setup: &'a Setup,
        deadlines: Deadlines,
        journal: Journal,
        observer: &'a dyn Observer,
    ) -> Self {
        Self { plan, brief, setup, deadlines, observer, journal: Mutex::new(journal) }
    }

    pub fn journal(&self) -> MutexGuard<'_, Journal> {
        lock(&self.journal)
    }

    pub fn into_journal(self) -> Journal {
        self.journal.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn elapsed(&self) -> Duration {
        self.deadlines.started.elapsed()
    }

    /// The meter, where there are changed lines to aim at. With a number of models to reach, none is passed over.
    pub fn aiming(&self) -> Option<&Meter> {
        self.setup.meter.as_deref().ok().filter(|meter| meter.is_aimed() && self.plan.max_models.is_none())
    }

    /// Tells the observer what the evidence so far comes to.
    pub fn tell_findings(&self) {
        let journal = self.journal();
        self.observer.findings(&decide(&journal.evidence, &journal.known).findings);
    }

    /// Says so, if it is the first observation that is sure to fail the gate.
    pub fn announce(&self, observation: &Observation) {
        if self.journal().is_first_red(observation) {
            self.observer.news(&format!("red: {}", observation.witness.manifest.title));
        }
    }
}
