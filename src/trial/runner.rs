//! The runs of one binary. Each job is run once, and its output shared.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use super::Binary;
use crate::coverage::Meter;
use crate::model::Dialect;
use crate::profile::Amendment;
use crate::query::Outcome;
use crate::referee::Effort;
use crate::subject::{Executor, Halt, Job, Limits, Output, Runner, Stop, Subject};

/// Past so many bytes of files and logs, the outputs are dropped.
const MOST_REMEMBERED: usize = 16 << 20;
/// Running ahead takes fresh processes, whose start only pays beside runs that are slower than this.
const WORTH_RUNNING_AHEAD: Duration = Duration::from_millis(30);

/// A job, and what came of it.
pub(crate) type Done = (Arc<Job>, Arc<Output>);

/// How to run the next jobs.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub limits: Limits,
    /// For a second opinion.
    pub brief: Limits,
    /// Runs each job anew in this way, whatever is remembered.
    pub afresh: Option<Executor>,
    pub effort: Effort,
}

pub(crate) struct CachingRunner {
    pub subject: Subject,
    pub terms: Terms,
    pub stop: Stop,
    /// How many runs it may make at once.
    pub jobs: usize,
    /// The CPU time of the slowest run that finished.
    pub slowest: Duration,
    /// Every job that is asked for, while this is `Some`.
    pub asked: Option<Vec<Done>>,
    /// The CPU time of each run that is really made, and whether it finished, while this is `Some`.
    pub costs: Option<Vec<(Duration, bool)>>,
    help: String,
    runner: Runner,
    /// With the CPU time that each was given.
    outputs: HashMap<Arc<Job>, (Duration, Arc<Output>)>,
    bytes: usize,
}

impl CachingRunner {
    /// One that gives each run `cpu`, until its terms are changed.
    pub fn new(subject: &Subject, help: &str, cpu: Duration, stop: &Stop) -> Result<Self, Halt> {
        let limits = Limits { cpu, wall: cpu.saturating_mul(3).saturating_add(Duration::from_millis(500)) };
        Ok(Self {
            subject: subject.clone(),
            terms: Terms { limits, brief: limits, afresh: None, effort: Effort::CAREFUL },
            stop: stop.clone(),
            jobs: 1,
            slowest: Duration::ZERO,
            asked: None,
            costs: None,
            help: help.into(),
            runner: Runner::new(&subject.program)?,
            outputs: HashMap::new(),
            bytes: 0,
        })
    }

    /// The real binary, where `IMITATOR` names one.
    #[cfg(test)]
    pub fn real() -> Option<Self> {
        let (path, stop) = (std::env::var_os("IMITATOR").filter(|path| !path.is_empty())?, Stop::default());
        let mut prober = crate::subject::Prober::new(std::path::PathBuf::from(path).into(), &stop).unwrap();
        prober.try_snapshots().unwrap();
        Some(Self::new(&prober.subject, prober.help(), Duration::from_millis(300), &stop).unwrap())
    }

    /// From now on, each output that is not from a fresh process tells its sites.
    pub fn measure(&mut self, meter: Arc<Meter>) {
        self.runner.measure(meter);
    }

    pub fn forget(&mut self) {
        self.outputs.clear();
        self.bytes = 0;
    }

    fn remember(&mut self, job: Job, given: Duration, output: Output) -> Done {
        let finished = output.outcome != Outcome::Unfinished;
        self.costs.iter_mut().for_each(|costs| costs.push((output.cpu, finished)));
        if finished {
            self.slowest = self.slowest.max(output.cpu);
        }
        if self.bytes > MOST_REMEMBERED {
            self.forget();
        }
        self.bytes += output.files.values().chain([&job.model, &output.log]).map(String::len).sum::<usize>();
        let (job, output) = (Arc::new(job), Arc::new(output));
        self.outputs.insert(job.clone(), (given, output.clone()));
        (job, output)
    }

    fn run_within(&mut self, job: &Job, limits: Limits) -> Result<Arc<Output>, Halt> {
        // Also where memory serves, so that shrinking notices its deadline.
        self.stop.check()?;
        let usable = |(given, output): &(Duration, Arc<Output>)| {
            self.terms.afresh.is_none() && (output.outcome != Outcome::Unfinished || *given >= limits.cpu)
        };
        let (job, output) = match self.outputs.get_key_value(job).filter(|(_, known)| usable(known)) {
            Some((job, (_, output))) => (job.clone(), output.clone()),
            None => {
                let executor = self.terms.afresh.unwrap_or(self.subject.executor);
                let output = self.runner.perform(job, executor, limits, &self.stop)?;
                self.remember(job.clone(), limits.cpu, output)
            }
        };
        if let Some(asked) = &mut self.asked {
            asked.push((job, output.clone()));
        }
        Ok(output)
    }
}

impl Binary for CachingRunner {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        self.run_within(job, self.terms.limits)
    }

    fn run_briefly(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        self.run_within(job, self.terms.brief)
    }

    fn recall(&self, job: &Job) -> Option<&Output> {
        self.outputs.get(job).map(|(_, output)| &**output)
    }

    fn width(&self) -> usize {
        if self.slowest > WORTH_RUNNING_AHEAD { self.jobs } else { 1 }
    }

    /// A run that goes wrong is left for [`Self::run`] to meet again.
    fn run_ahead(&mut self, mut jobs: Vec<Job>) {
        jobs.retain(|job| !self.outputs.contains_key(job));
        if jobs.len() < 2 {
            return;
        }
        let (program, limits, stop) = (&self.subject.program, self.terms.limits, &self.stop);
        let run = |job: Job| {
            let output =
                Runner::new(program).and_then(|mut runner| runner.perform(&job, Executor::Spawn, limits, stop));
            Some((job, output.ok()?))
        };
        let done: Vec<(Job, Output)> = std::thread::scope(|scope| {
            let start = |job| std::thread::Builder::new().spawn_scoped(scope, move || run(job)).ok();
            let threads: Vec<_> = jobs.into_iter().filter_map(start).collect();
            threads.into_iter().filter_map(|thread| thread.join().ok()?).collect()
        });
        done.into_iter().for_each(|(job, output)| drop(self.remember(job, limits.cpu, output)));
    }

    fn has(&mut self, amendment: &Amendment) -> Result<bool, Halt> {
        self.runner.has(amendment, &self.stop)
    }

    fn dialect(&self) -> Dialect {
        self.subject.dialect
    }

    fn help(&self) -> &str {
        &self.help
    }

    fn effort(&self) -> Effort {
        self.terms.effort
    }
}
