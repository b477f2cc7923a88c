//! The runs of one binary, one at a time.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use super::process::{Process, Start};
use super::rights::SubjectRights;
use super::scratch::Scratch;
use super::snapshot::{self, Snapshot, Template};
use super::watchdog::{Ending, Limits, Watchdog};
use super::{Halt, Job, Output, Program, RESULT_FILE, Stop, outcome};
use crate::coverage::{Meter, Sites};
use crate::model::Dialect;
use crate::query::{Options, Outcome, Question};
use crate::text::Source;

/// Snapshots of one runner. Each is up to two stopped processes, with about 6 MB between them.
const MOST_SNAPSHOTS: usize = 32;
const TRACED: Start = if snapshot::SUPPORTED { Start::Traced } else { Start::Plain };

type Ended = Result<(Ending, Duration), Halt>;
/// A snapshot and the sites of its start-up, or why there is none.
type Taken = Result<(Snapshot, Sites), String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Executor {
    /// Forks a stopped process for each analysis.
    Snapshot,
    /// Starts a fresh process for each analysis.
    Spawn,
    /// Like `Spawn`, with the garbage collector set in one of several ways. A failure that needs a collection
    /// at one very moment would come and go with any change to the binary, and this shows it up.
    Shaken(u8),
}

/// The files and options of one run.
#[derive(Clone, Debug)]
pub struct Input {
    pub model: String,
    pub property: String,
    pub options: Options,
}

impl Input {
    pub fn new(question: &Question, dialect: Dialect) -> Self {
        Self {
            model: question.model.prepared_for(&question.property).to_imi(dialect),
            property: question.property.to_imiprop(),
            options: question.options.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Run {
    pub outcome: Outcome,
    pub cpu: Duration,
}

pub struct Runner {
    program: Program,
    /// The one that serves any arguments, which a measured binary may have. `None` until it is first needed.
    general: Option<Taken>,
    /// The others by their arguments, the most recently used last. A failure is remembered, so that it is not paid for again.
    snapshots: VecDeque<(Vec<String>, Taken)>,
    measured: Option<(Arc<Meter>, Template)>,
    watchdog: Watchdog,
    scratch: Scratch,
}

fn scratch_error(error: io::Error) -> Halt {
    Halt::broken("use the scratch folder", error)
}

impl Runner {
    pub fn new(program: &Program) -> Result<Self, Halt> {
        let scratch = Scratch::new().map_err(scratch_error)?;
        let watchdog = Watchdog::new().map_err(|error| Halt::broken("start a thread", error))?;
        Ok(Self {
            program: program.clone(),
            general: None,
            snapshots: VecDeque::new(),
            measured: None,
            watchdog,
            scratch,
        })
    }

    /// Falls back to a fresh process where a snapshot fails.
    pub fn run(&mut self, input: &Input, executor: Executor, limits: Limits, stop: &Stop) -> Result<Run, Halt> {
        let Output { outcome, cpu, .. } = self.perform(&input.clone().into(), executor, limits, stop)?;
        Ok(Run { outcome, cpu })
    }

    pub(crate) fn perform(
        &mut self,
        job: &Job,
        executor: Executor,
        limits: Limits,
        stop: &Stop,
    ) -> Result<Output, Halt> {
        stop.check()?;
        let _rights = SubjectRights::borrow().map_err(|error| Halt::broken("take the binary's rights", error))?;
        self.scratch.lay_out(job).map_err(scratch_error)?;
        let arguments = job.arguments();
        let (ended, sites) = match executor {
            Executor::Snapshot => {
                // IMITATOR counts its own time limit from its start, which for a snapshot is long ago.
                let forked = (!job.options.has("-time-limit")).then(|| self.fork(&arguments, limits, stop).ok());
                let ended = forked.flatten().unwrap_or_else(|| {
                    let mut process = self.start_measured(&arguments, false)?;
                    self.watchdog.wait(&mut process, limits, stop, |_| None)
                });
                (ended, self.sites())
            }
            Executor::Spawn => (self.spawn(&arguments, Start::Plain, limits, stop), Sites::default()),
            Executor::Shaken(round) => (self.spawn(&arguments, Start::Shaken(round), limits, stop), Sites::default()),
        };
        let files = self.scratch.collect(job).map_err(scratch_error)?;
        let ((ending, cpu), log) = (ended?, self.scratch.logged());
        let result = files.get(RESULT_FILE).map(|text| Source::new(RESULT_FILE, text));
        let outcome = outcome::interpret(ending, result.as_ref(), &log)?;
        if outcome.answer().is_none() {
            self.scratch.distrust();
        }
        Ok(Output { outcome, completed: ending == Ending::Exited(0), log, files, cpu, sites })
    }

    /// From now on, each run by [`Executor::Snapshot`] tells its sites. If that cannot be, the meter is told why.
    pub(crate) fn measure(&mut self, meter: Arc<Meter>) {
        let _rights = SubjectRights::borrow();
        (self.general, self.snapshots) = (None, VecDeque::new());
        let started = self.start(&[], TRACED).map_err(|halt| halt.to_string());
        let template = started.and_then(|process| Template::new(process, meter.patch()));
        self.measured =
            template.inspect_err(|reason| meter.note_failure(reason)).ok().map(|template| (meter, template));
    }

    /// Every site that a job executes.
    pub(crate) fn trace(&mut self, job: &Job, limits: Limits, stop: &Stop) -> Result<Sites, Halt> {
        Ok(self.perform(job, Executor::Snapshot, limits, stop)?.sites)
    }

    /// Runs the binary with one argument, such as `-version`, and gives what it printed.
    pub(super) fn interrogate(
        &mut self,
        argument: &str,
        limits: Limits,
        stop: &Stop,
    ) -> Result<(Ending, String), Halt> {
        let (ending, _) = self.spawn(&[argument], Start::Plain, limits, stop)?;
        Ok((ending, self.scratch.logged()))
    }

    /// Why the snapshot that was last used failed, if it did.
    pub(super) fn snapshot_failure(&self) -> Option<&str> {
        self.snapshots.back()?.1.as_ref().err().map(String::as_str)
    }

    fn start(&self, arguments: &[&str], start: Start) -> Result<Process, Halt> {
        let log = self.scratch.fresh_log().map_err(scratch_error)?;
        Process::start(&self.program, arguments, self.scratch.path(), log, start)
            .map_err(|error| Halt::broken(&format!("run {}", self.program.path.display()), error))
    }

    fn spawn(&self, arguments: &[&str], start: Start, limits: Limits, stop: &Stop) -> Ended {
        self.watchdog.wait(&mut self.start(arguments, start)?, limits, stop, |_| None)
    }

    /// A process for a snapshot, or one that runs to its end. It is a copy of the template, if there is one.
    fn start_measured(&mut self, arguments: &[&str], for_snapshot: bool) -> Result<Process, Halt> {
        if let Some((meter, template)) = &mut self.measured {
            self.scratch.fresh_log().map_err(scratch_error)?;
            match template.start(arguments, for_snapshot) {
                Ok(process) => return Ok(process),
                Err(reason) => meter.note_failure(&reason),
            }
            self.measured = None;
        }
        self.start(arguments, if for_snapshot { TRACED } else { Start::Plain })
    }

    fn sites(&self) -> Sites {
        self.measured.as_ref().map(|(_, template)| template.sites()).unwrap_or_default()
    }

    fn take_snapshot(&mut self, arguments: &[&str], stop: &Stop) -> Taken {
        let process = self.start_measured(arguments, true).map_err(|halt| halt.to_string())?;
        Ok((Snapshot::take(process, &self.watchdog, stop)?, self.sites()))
    }

    fn take_general_snapshot(&mut self, stop: &Stop) -> Taken {
        let (_, template) = self.measured.as_mut().ok_or("the binary is not measured")?;
        Ok((Snapshot::take_for_any_arguments(template, &self.watchdog, stop)?, self.sites()))
    }

    fn run_in(&self, taken: &mut Taken, arguments: &[&str], limits: Limits, stop: &Stop) -> Result<Ended, String> {
        let (snapshot, start_up) = taken.as_mut().map_err(|reason| reason.clone())?;
        self.scratch.fresh_log().map_err(|error| error.to_string())?;
        self.measured.iter().for_each(|(_, template)| template.reset(start_up));
        snapshot.run(arguments, &self.watchdog, limits, stop)
    }

    fn fork(&mut self, arguments: &[&str], limits: Limits, stop: &Stop) -> Result<Ended, String> {
        let mut general = self.general.take().unwrap_or_else(|| self.take_general_snapshot(stop));
        if !general.as_ref().is_ok_and(|(snapshot, _)| snapshot.serves(arguments)) {
            self.general = Some(general);
            return self.fork_by_arguments(arguments, limits, stop);
        }
        let run = self.run_in(&mut general, arguments, limits, stop);
        self.general = Some(run.as_ref().map_err(String::clone).and(general));
        run
    }

    fn fork_by_arguments(&mut self, arguments: &[&str], limits: Limits, stop: &Stop) -> Result<Ended, String> {
        let known =
            self.snapshots.iter().position(|(own, _)| own == arguments).and_then(|at| self.snapshots.remove(at));
        let mut snapshot = known.map_or_else(|| self.take_snapshot(arguments, stop), |(_, snapshot)| snapshot);
        let run = self.run_in(&mut snapshot, arguments, limits, stop);
        // Running out of time says nothing against these arguments.
        if run.is_err() && stop.check().is_err() {
            return Ok(Err(Halt::Stopped));
        }
        if self.snapshots.len() == MOST_SNAPSHOTS {
            self.snapshots.pop_front();
        }
        let key = arguments.iter().map(|&argument| argument.to_owned()).collect();
        self.snapshots.push_back((key, run.as_ref().map_err(String::clone).and(snapshot)));
        run
    }
}
