//! One worker's way to the binaries. Each job is run once, and its output shared.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Instant;

use super::Setup;
use super::notebook::Familiar;
use super::pace::{Pace, Patience};
use crate::coverage::Pointer;
use crate::model::Dialect;
use crate::query::{Outcome, Question};
use crate::record::Performance;
use crate::referee::Effort;
use crate::subject::{Executor, Halt, Job, Output, Runner, Stop, Subject};
use crate::trial::{AnyTrial, Binary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Head,
    Baseline,
}

/// A job, and what came of it.
pub type Done = (Arc<Job>, Arc<Output>);

/// One binary, and what it has written so far.
struct Station {
    runner: Runner,
    outputs: HashMap<Arc<Job>, (Patience, Arc<Output>)>,
}

pub struct Lab<'a> {
    pub setup: &'a Setup,
    pub stop: Stop,
    pub pace: Pace,
    pub performance: Performance,
    pub on_the_familiar: Familiar,
    head: Station,
    baseline: Option<Station>,
    /// The runs of one binary, while [`Self::recording`] asks for them.
    recorded: Option<(Role, Vec<Done>)>,
}

impl<'a> Lab<'a> {
    pub fn new(setup: &'a Setup, stop: Stop) -> Result<Self, Halt> {
        let station =
            |subject: &Subject| Runner::new(&subject.program).map(|runner| Station { runner, outputs: HashMap::new() });
        let (mut head, mut baseline) =
            (station(&setup.session.head)?, setup.session.baseline.as_ref().map(station).transpose()?);
        setup.meter.iter().for_each(|meter| head.runner.measure(meter.clone()));
        if let Some((station, meter)) = baseline.as_mut().zip(setup.baseline_meter.as_ref()) {
            station.runner.measure(meter.clone());
        }
        Ok(Self {
            setup,
            stop,
            pace: Pace::new(setup.meter.is_ok()),
            performance: Performance::default(),
            on_the_familiar: Familiar::default(),
            head,
            baseline,
            recorded: None,
        })
    }

    pub fn has_baseline(&self) -> bool {
        self.baseline.is_some()
    }

    pub fn dialect(&self, role: Role) -> Dialect {
        let session = &self.setup.session;
        session.baseline.as_ref().filter(|_| role == Role::Baseline).unwrap_or(&session.head).dialect
    }

    /// Drops the outputs, so that memory does not grow with the number of models.
    pub fn forget(&mut self) {
        self.baseline.iter_mut().chain([&mut self.head]).for_each(|station| station.outputs.clear());
    }

    /// What the head has already written for the job, if anything.
    pub fn recall(&self, job: &Job) -> Option<&Output> {
        self.head.outputs.get(job).map(|(_, output)| &**output)
    }

    /// Counts `work` as time spent on a failure or a difference, and not on the search.
    pub fn examining<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let started = Instant::now();
        let result = work(self);
        self.performance.triage_seconds += started.elapsed().as_secs_f64();
        result
    }

    /// The result of `work`, and the runs of one binary that it rests on.
    pub fn recording<T>(
        &mut self,
        role: Role,
        work: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<(T, Vec<Done>), Halt> {
        let outer = self.recorded.replace((role, Vec::new()));
        let result = work(self);
        let runs = std::mem::replace(&mut self.recorded, outer).map(|(_, runs)| runs);
        Ok((result?, runs.unwrap_or_default()))
    }

    pub fn run(&mut self, role: Role, job: &Job, patience: Patience) -> Result<Arc<Output>, Halt> {
        let (subject, station) = match (role, &self.setup.session.baseline, &mut self.baseline) {
            (Role::Baseline, Some(subject), Some(station)) => (subject, station),
            (Role::Baseline, ..) => return Err(Halt::Broken("there is no baseline".into())),
            (Role::Head, ..) => (&self.setup.session.head, &mut self.head),
        };
        let usable = |(waited, output): &(Patience, Arc<Output>)| {
            patience < Patience::Fresh && (output.outcome != Outcome::Unfinished || *waited >= patience)
        };
        let (job, output) = match station.outputs.get_key_value(job).filter(|(_, known)| usable(known)) {
            Some((job, (_, output))) => (job.clone(), output.clone()),
            None => {
                let executor = match patience {
                    Patience::Fresh => Executor::Spawn,
                    Patience::Shaken(round) => Executor::Shaken(round),
                    _ => subject.executor,
                };
                let output = Arc::new(station.runner.perform(job, executor, self.pace.limits(patience), &self.stop)?);
                self.performance.runs += 1;
                if output.outcome == Outcome::Unfinished {
                    self.performance.timeout_seconds += output.cpu.as_secs_f64();
                } else if patience == Patience::Quick {
                    self.pace.observe(output.cpu);
                }
                let job = Arc::new(job.clone());
                station.outputs.insert(job.clone(), (patience, output.clone()));
                (job, output)
            }
        };
        if let Some((_, runs)) = self.recorded.as_mut().filter(|(recorded, _)| *recorded == role) {
            runs.push((job, output.clone()));
        }
        Ok(output)
    }

    pub fn ask(&mut self, role: Role, question: &Question, patience: Patience) -> Result<Outcome, Halt> {
        Ok(self.run(role, &Job::asking(question, self.dialect(role)), patience)?.outcome.clone())
    }

    /// After a side that does not finish, the others are not asked.
    pub fn ask_all(&mut self, role: Role, questions: &[Question], patience: Patience) -> Result<Vec<Outcome>, Halt> {
        let mut outcomes = Vec::new();
        for question in questions {
            let hopeless = outcomes.last() == Some(&Outcome::Unfinished);
            outcomes.push(if hopeless { Outcome::Unfinished } else { self.ask(role, question, patience)? });
        }
        Ok(outcomes)
    }

    /// One binary, as a trial sees it.
    pub fn binary(&mut self, role: Role, patience: Patience, effort: Effort) -> impl Binary {
        View { lab: self, role, patience, effort }
    }

    /// Which changed lines the trial runs, where there are any to measure.
    pub fn pointer(&mut self, trial: &AnyTrial) -> Result<Option<Pointer>, Halt> {
        let Some(meter) = self.setup.meter.as_ref().ok().filter(|meter| meter.is_aimed()) else { return Ok(None) };
        // Its last run was a fresh process, which is not measured.
        let (job, limits) = (trial.job(self.dialect(Role::Head)), self.pace.limits(Patience::Steady));
        Ok(Some(Pointer { changed_lines: meter.changed_lines(&self.head.runner.trace(&job, limits, &self.stop)?) }))
    }
}

struct View<'l, 'a> {
    lab: &'l mut Lab<'a>,
    role: Role,
    patience: Patience,
    effort: Effort,
}

impl Binary for View<'_, '_> {
    fn run(&mut self, job: &Job) -> Result<Arc<Output>, Halt> {
        self.lab.run(self.role, job, self.patience)
    }

    fn dialect(&self) -> Dialect {
        self.lab.dialect(self.role)
    }

    fn help(&self) -> &str {
        if self.role == Role::Head { &self.lab.setup.head_help } else { &self.lab.setup.baseline_help }
    }

    fn effort(&self) -> Effort {
        self.effort
    }
}
