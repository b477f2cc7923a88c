//! A binary that works on a user's files within the command's budget.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::model::Dialect;
use crate::query::Outcome;
use crate::referee::Effort;
use crate::subject::{Executor, Halt, Job, Limits, Output, Runner, Stop, Subject};
use crate::trial::Binary;

/// Enough for the runs of one hearing. Shrinking seldom asks twice.
const MOST_REMEMBERED: usize = 16;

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

pub(crate) struct Build {
    pub subject: Subject,
    /// One run may take most of what is left, but never all.
    pub budget: Budget,
    /// A lower limit on one run, where the work is not worth more.
    pub limit: Duration,
    /// The runs are many, so each is a fork of a snapshot where that works.
    pub shrinking: bool,
    /// The CPU time of the slowest run that finished.
    pub slowest: Duration,
    runner: Runner,
    outputs: HashMap<Job, Arc<Output>>,
}

impl Build {
    pub fn new(subject: &Subject, budget: &Budget) -> Result<Self, Halt> {
        Ok(Self {
            subject: subject.clone(),
            budget: budget.clone(),
            limit: Duration::MAX,
            shrinking: false,
            slowest: Duration::ZERO,
            runner: Runner::new(&subject.program)?,
            outputs: HashMap::new(),
        })
    }

    pub fn forget(&mut self) {
        self.outputs.clear();
    }

    /// A run that is only a second opinion, and gets little more time than the slowest so far.
    pub fn run_briefly(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        let usual = std::mem::replace(&mut self.limit, (self.slowest * 3).max(Duration::from_secs(2)));
        let output = self.run(job);
        self.limit = usual;
        output
    }
}

impl Binary for Build {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        if let Some(output) = self.outputs.get(job) {
            return Ok(output.clone());
        }
        let share = self.budget.tenths(7).left();
        let limits = Limits { cpu: self.limit.min(share), wall: self.limit.saturating_mul(4).min(share) };
        let executor = if self.shrinking { self.subject.executor } else { Executor::Spawn };
        let output = Arc::new(self.runner.perform(job, executor, limits, &self.budget.stop)?);
        if output.outcome != Outcome::Unfinished {
            self.slowest = self.slowest.max(output.cpu);
        } else if self.shrinking && share < self.limit {
            // A candidate that did not get its time must not pass for one that hangs.
            return Err(Halt::Stopped);
        }
        if self.outputs.len() == MOST_REMEMBERED {
            self.forget();
        }
        self.outputs.insert(job.clone(), output.clone());
        Ok(output)
    }

    fn dialect(&self) -> Dialect {
        self.subject.dialect
    }

    /// No trial of a user's files reads it.
    fn help(&self) -> &str {
        ""
    }

    fn effort(&self) -> Effort {
        Effort::THOROUGH
    }
}
