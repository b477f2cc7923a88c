//! One worker's way to the two builds.

mod pace;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use self::pace::Pace;
pub use self::pace::{Patience, own_cpu};
use super::Brief;
use super::setup::Setup;
use crate::coverage::Meter;
use crate::model::Dialect;
use crate::record::Performance;
use crate::subject::{Halt, Job, Output, Stop, Subject};
use crate::trial::{Binary, CachingRunner, Done, Pair, Probe, Retest, Suspect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Head,
    Baseline,
}

/// Whose failures are looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Head,
    Baseline,
    /// Failures of the head that the baseline does not share.
    Regression,
    /// Failures of the baseline that the head does not share.
    Fix,
}

impl Target {
    pub fn accused(self) -> Role {
        if matches!(self, Self::Head | Self::Regression) { Role::Head } else { Role::Baseline }
    }
}

/// Which trials share a pace: those of the source with this position, or else the plain cases.
pub type PaceKey = Option<usize>;

pub struct Builds {
    pub performance: Performance,
    /// The least time that any run gets. A user's model may be far slower than a random one.
    pub least_limit: Duration,
    head: CachingRunner,
    baseline: Option<CachingRunner>,
    paces: HashMap<PaceKey, Pace>,
    pace: PaceKey,
    is_measured: bool,
}

impl Builds {
    pub fn new(setup: &Setup, stop: &Stop) -> Result<Self, Halt> {
        let open = |subject: &Subject, help: &str, meter: Option<&Arc<Meter>>| {
            let mut runner = CachingRunner::new(subject, help, Duration::ZERO, stop)?;
            meter.into_iter().for_each(|meter| runner.measure(meter.clone()));
            runner.costs = Some(Vec::new());
            Ok::<_, Halt>(runner)
        };
        let baseline = setup.session.baseline.as_ref();
        Ok(Self {
            performance: Performance::default(),
            least_limit: Duration::ZERO,
            head: open(&setup.session.head, &setup.head_help, setup.meter.as_ref().ok())?,
            baseline: baseline.map(|it| open(it, &setup.baseline_help, setup.baseline_meter.as_ref())).transpose()?,
            paces: HashMap::new(),
            pace: None,
            is_measured: setup.meter.is_ok(),
        })
    }

    fn runners(&mut self) -> impl Iterator<Item = &mut CachingRunner> {
        self.baseline.iter_mut().chain([&mut self.head])
    }

    fn runner(&mut self, role: Role) -> &mut CachingRunner {
        self.baseline.as_mut().filter(|_| role == Role::Baseline).unwrap_or(&mut self.head)
    }

    pub fn has_baseline(&self) -> bool {
        self.baseline.is_some()
    }

    pub fn head(&self) -> &Subject {
        &self.head.subject
    }

    pub fn dialect(&self, role: Role) -> Dialect {
        self.baseline.as_ref().filter(|_| role == Role::Baseline).unwrap_or(&self.head).subject.dialect
    }

    pub fn stop(&self) -> &Stop {
        &self.head.stop
    }

    pub fn stop_at(&mut self, stop: &Stop) {
        self.runners().for_each(|runner| runner.stop = stop.clone());
    }

    pub fn allow_jobs(&mut self, jobs: usize) {
        self.runners().for_each(|runner| runner.jobs = jobs);
    }

    pub fn pace_for(&mut self, key: PaceKey) {
        self.pace = key;
    }

    pub fn pace(&self) -> PaceKey {
        self.pace
    }

    /// Drops the outputs, so that memory does not grow with the number of models.
    pub fn forget(&mut self) {
        self.runners().for_each(CachingRunner::forget);
    }

    /// Every run goes through here.
    fn lend<T>(
        &mut self,
        patience: Patience,
        work: impl FnOnce(&mut CachingRunner, Option<&mut CachingRunner>) -> T,
    ) -> T {
        let pace = self.paces.entry(self.pace).or_insert_with(|| Pace::new(self.is_measured));
        let terms = pace.terms(patience, self.least_limit);
        self.baseline.iter_mut().chain([&mut self.head]).for_each(|runner| runner.terms = terms);
        let result = work(&mut self.head, self.baseline.as_mut());
        let costs = self.baseline.iter_mut().chain([&mut self.head]).flat_map(|runner| &mut runner.costs);
        for (cpu, finished) in costs.flat_map(|costs| costs.drain(..)) {
            self.performance.runs += 1;
            if !finished {
                self.performance.timeout_seconds += cpu.as_secs_f64();
            } else if patience == Patience::Quick {
                pace.observe(cpu);
            }
        }
        result
    }

    pub fn with_head<T>(&mut self, patience: Patience, work: impl FnOnce(&mut dyn Binary) -> T) -> T {
        self.lend(patience, |head, _| work(head))
    }

    pub fn probing<T>(&mut self, brief: Brief<'_>, work: impl FnOnce(&mut Probe<'_>) -> T) -> T {
        self.lend(Patience::Probing, |head, baseline| {
            let mut probe = Probe::new(head, baseline.map(|it| it as &mut dyn Binary));
            (probe.examples, probe.diff) = (brief.examples, brief.diff);
            work(&mut probe)
        })
    }

    pub fn with<T>(
        &mut self,
        target: Target,
        patience: Patience,
        work: impl FnOnce(&mut Pair<'_>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        match target {
            Target::Head => self.with_head(patience, |accused| work(&mut Pair { accused, other: None })),
            Target::Baseline => self.with_both(patience, |_, accused| work(&mut Pair { accused, other: None })),
            Target::Regression => {
                self.with_both(patience, |accused, other| work(&mut Pair { accused, other: Some(other) }))
            }
            Target::Fix => self.with_both(patience, |other, accused| work(&mut Pair { accused, other: Some(other) })),
        }
    }

    /// With the head and the baseline, in this order.
    pub fn with_both<T>(
        &mut self,
        patience: Patience,
        work: impl FnOnce(&mut dyn Binary, &mut dyn Binary) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        self.lend(patience, |head, baseline| {
            work(head, baseline.ok_or_else(|| Halt::Broken("there is no baseline".into()))?)
        })
    }

    pub fn run(&mut self, role: Role, job: &Job, patience: Patience) -> Result<Arc<Output>, Halt> {
        let target = if role == Role::Head { Target::Head } else { Target::Baseline };
        self.with(target, patience, |pair| pair.accused.run(job))
    }

    pub fn retest(&mut self, suspect: &Suspect, target: Target, patience: Patience) -> Result<Retest, Halt> {
        self.with(target, patience, |pair| suspect.retest(pair))
    }

    /// The result of `work`, and the runs of one build that it rests on.
    pub fn recording<T>(
        &mut self,
        role: Role,
        work: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<(T, Vec<Done>), Halt> {
        let outer = self.runner(role).asked.replace(Vec::new());
        let result = work(self);
        let runs = std::mem::replace(&mut self.runner(role).asked, outer);
        Ok((result?, runs.unwrap_or_default()))
    }

    /// Counts `work` as time spent on a failure or a difference, and not on the search.
    pub fn investigating<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (started, before) = (Instant::now(), self.performance.triage_seconds);
        let result = work(self);
        self.performance.triage_seconds = before + started.elapsed().as_secs_f64();
        result
    }
}
