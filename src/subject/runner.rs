//! The runs of one binary, one at a time.

mod translation;

use std::sync::Arc;
use std::time::Duration;

use self::translation::Translation;
use super::launcher::{Launch, Launcher};
use super::process::Start;
use super::rights::SubjectRights;
use super::watchdog::{Ending, Limits};
use super::{Exhaustion, Halt, Input, Job, Output, Program, RESULT_FILE, Stop, outcome};
use crate::coverage::{Meter, Sites};
use crate::profile::{self, Amendment};
use crate::query::Outcome;
use crate::text::Source;

/// Every runner of a binary must come to the same translation, on a busy machine too.
const SAMPLE_LIMITS: Limits = Limits { cpu: Duration::from_secs(2), wall: Duration::from_secs(20) };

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

#[derive(Clone, Debug)]
pub struct Run {
    pub outcome: Outcome,
    pub cpu: Duration,
}

pub struct Runner {
    launcher: Launcher,
    /// `None` until it is first needed.
    translation: Option<Arc<Translation>>,
    /// The new words of the profile that the binary has not printed so far.
    unheard: Vec<&'static str>,
}

impl Runner {
    pub fn new(program: &Program) -> Result<Self, Halt> {
        let unheard = profile::active().amendments().filter_map(|amendment| match amendment {
            Amendment::Reworded { new, .. } => Some(new.as_str()),
            _ => None,
        });
        Ok(Self { launcher: Launcher::new(program)?, translation: None, unheard: unheard.collect() })
    }

    /// Falls back to a fresh process where a snapshot fails.
    pub fn run(&mut self, input: &Input, executor: Executor, limits: Limits, stop: &Stop) -> Result<Run, Halt> {
        let Output { outcome, cpu, .. } = self.perform(&input.clone().into(), executor, limits, stop)?;
        Ok(Run { outcome, cpu })
    }

    /// The job and its output are in the words of the built-in profile, whatever the binary's own.
    pub(crate) fn perform(
        &mut self,
        job: &Job,
        executor: Executor,
        limits: Limits,
        stop: &Stop,
    ) -> Result<Output, Halt> {
        let translation = self.translation(stop)?;
        self.perform_through(&translation, job, executor, limits, stop)
    }

    /// What `-help` prints, as if nothing had been renamed.
    pub(super) fn help(&mut self, limits: Limits, stop: &Stop) -> Result<String, Halt> {
        let (_, help) = self.interrogate("-help", limits, stop)?;
        Ok(self.translation(stop)?.help(&help))
    }

    fn translation(&mut self, stop: &Stop) -> Result<Arc<Translation>, Halt> {
        if self.translation.is_none() && Translation::is_needed(profile::active()) {
            let (_, help) = self.interrogate("-help", SAMPLE_LIMITS, stop)?;
            let mut sample = |so_far: &Translation, job: &Job| {
                self.perform_through(so_far, job, Executor::Spawn, SAMPLE_LIMITS, stop)
            };
            let learnt = Translation::learn(profile::active(), &help, &mut sample)?;
            self.translation = Some(Arc::new(learnt));
        }
        Ok(self.translation.get_or_insert_default().clone())
    }

    /// Whether the binary has a rename, a removal or a default, or has printed the new words of a rewording.
    pub(crate) fn has(&mut self, amendment: &Amendment, stop: &Stop) -> Result<bool, Halt> {
        Ok(match amendment {
            Amendment::Reworded { new, .. } => !self.unheard.contains(&new.as_str()),
            other => self.translation(stop)?.holds(other),
        })
    }

    fn perform_through(
        &mut self,
        translation: &Translation,
        job: &Job,
        executor: Executor,
        limits: Limits,
        stop: &Stop,
    ) -> Result<Output, Halt> {
        stop.check()?;
        if let Some(option) = translation.lacks(&job.options) {
            return Ok(Output::of(Outcome::bad_usage(&format!("`.imigate/` says that `{option}` is removed"))));
        }
        let (line, job) = (translation.command_line(job), &*translation.files(job));
        let _rights = SubjectRights::borrow().map_err(|error| Halt::broken("take the binary's rights", error))?;
        let launcher = &mut self.launcher;
        launcher.scratch.lay_out(job).map_err(|error| launcher.scratch.halt(error))?;
        let arguments: Vec<&str> = line.split_whitespace().collect();
        let launch = Launch { arguments: &arguments, property: job.property.as_deref().unwrap_or(""), limits, stop };
        let ended = match executor {
            // IMITATOR counts its own time limit from its start, which for a snapshot is long ago.
            Executor::Snapshot if job.options.has("-time-limit") => launcher.run_whole(&launch),
            Executor::Snapshot => launcher.fork(&launch),
            Executor::Spawn => launcher.spawn(&arguments, Start::Plain, limits, stop),
            Executor::Shaken(round) => launcher.spawn(&arguments, Start::Shaken(round), limits, stop),
        };
        let (sites, peak_memory) = match executor {
            Executor::Snapshot => (launcher.sites(), None),
            _ => (Sites::default(), launcher.peak_memory()),
        };
        let scratch = &mut launcher.scratch;
        // Before the files are taken out, which makes room again.
        let room = scratch.check_room();
        let mut files = scratch.collect(job).map_err(|error| scratch.halt(error))?;
        let ((ending, cpu), mut log) = (room.and(ended)?, scratch.logged());
        for text in files.values_mut().chain([&mut log]) {
            self.unheard.retain(|words| !text.contains(words));
            translation.hear(text);
        }
        let result = files.get(RESULT_FILE).map(|text| Source::new(RESULT_FILE, text));
        let outcome = outcome::interpret(ending, result.as_ref(), &log)?;
        if outcome.answer().is_none() {
            scratch.distrust();
        }
        let (completed, exhausted) = (ending == Ending::Exited(0), Exhaustion::behind(&outcome, ending, &log));
        Ok(Output { outcome, completed, log, files, exhausted, cpu, peak_memory, sites })
    }

    /// From now on, each run by [`Executor::Snapshot`] tells its sites. If that cannot be, the meter is told why.
    pub(crate) fn measure(&mut self, meter: Arc<Meter>) {
        let _rights = SubjectRights::borrow();
        self.launcher.measure(meter);
    }

    /// Runs the binary with one argument, such as `-version`, and gives what it printed.
    pub(super) fn interrogate(
        &mut self,
        argument: &str,
        limits: Limits,
        stop: &Stop,
    ) -> Result<(Ending, String), Halt> {
        let (ending, _) = self.launcher.spawn(&[argument], Start::Plain, limits, stop)?;
        self.launcher.scratch.check_room()?;
        Ok((ending, self.launcher.scratch.logged()))
    }

    /// Why the snapshot that was last used failed, if it did.
    pub(super) fn snapshot_failure(&self) -> Option<&str> {
        self.launcher.failure()
    }
}

impl Output {
    /// Of a run that was not made.
    pub(super) fn of(outcome: Outcome) -> Self {
        let (log, files, sites, cpu) = Default::default();
        Self { outcome, completed: false, log, files, exhausted: None, cpu, peak_memory: None, sites }
    }
}
