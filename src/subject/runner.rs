//! The runs of one binary, one at a time.

use std::sync::Arc;
use std::time::Duration;

use super::launcher::{Launch, Launcher};
use super::process::Start;
use super::rights::SubjectRights;
use super::watchdog::{Ending, Limits};
use super::{Exhaustion, Halt, Input, Job, Output, Program, RESULT_FILE, Stop, outcome};
use crate::coverage::{Meter, Sites};
use crate::query::Outcome;
use crate::text::Source;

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
}

impl Runner {
    pub fn new(program: &Program) -> Result<Self, Halt> {
        Ok(Self { launcher: Launcher::new(program)? })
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
        let launcher = &mut self.launcher;
        launcher.scratch.lay_out(job).map_err(|error| launcher.scratch.halt(error))?;
        let arguments = job.arguments();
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
        let files = scratch.collect(job).map_err(|error| scratch.halt(error))?;
        let ((ending, cpu), log) = (room.and(ended)?, scratch.logged());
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
        let (ending, _) = self.launcher.spawn(&[argument], Start::Plain, limits, stop)?;
        self.launcher.scratch.check_room()?;
        Ok((ending, self.launcher.scratch.logged()))
    }

    /// Why the snapshot that was last used failed, if it did.
    pub(super) fn snapshot_failure(&self) -> Option<&str> {
        self.launcher.failure()
    }
}
