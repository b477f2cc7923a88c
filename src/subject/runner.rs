//! The runs of one binary, one at a time.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use super::process::{Process, Start};
use super::scratch::Scratch;
use super::snapshot::{self, Snapshot};
use super::watchdog::{Ending, Limits, Watchdog};
use super::{Halt, Job, Output, Program, RESULT_FILE, Stop, outcome};
use crate::model::Dialect;
use crate::query::{Options, Outcome, Question};
use crate::text::Source;

/// Snapshots of one runner. Each is up to two stopped processes, with about 6 MB between them.
const MOST_SNAPSHOTS: usize = 32;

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
    /// By arguments, the most recently used last. A failure is remembered, so that it is not paid for again.
    snapshots: VecDeque<(Vec<String>, Result<Snapshot, String>)>,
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
        Ok(Self { program: program.clone(), snapshots: VecDeque::new(), watchdog, scratch })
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
        self.scratch.lay_out(job).map_err(scratch_error)?;
        // IMITATOR counts its own time limit from its start, which for a snapshot is long ago.
        let forking = executor == Executor::Snapshot && !job.options.has("-time-limit");
        let arguments = job.arguments();
        let forked = forking.then(|| self.fork(&arguments, limits, stop).ok()).flatten();
        let start = if let Executor::Shaken(round) = executor { Start::Shaken(round) } else { Start::Plain };
        let ended = forked.unwrap_or_else(|| self.spawn(&arguments, start, limits, stop));
        let files = self.scratch.collect(job).map_err(scratch_error)?;
        let ((ending, cpu), log) = (ended?, self.scratch.logged());
        let result = files.get(RESULT_FILE).map(|text| Source::new(RESULT_FILE, text));
        let outcome = outcome::interpret(ending, result.as_ref(), &log)?;
        if outcome.answer().is_none() {
            self.scratch.distrust();
        }
        Ok(Output { outcome, completed: ending == Ending::Exited(0), log, files, cpu })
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

    fn spawn(&self, arguments: &[&str], start: Start, limits: Limits, stop: &Stop) -> Result<(Ending, Duration), Halt> {
        self.watchdog.wait(&mut self.start(arguments, start)?, limits, stop, |_| None)
    }

    fn fork(
        &mut self,
        arguments: &[&str],
        limits: Limits,
        stop: &Stop,
    ) -> Result<Result<(Ending, Duration), Halt>, String> {
        let known =
            self.snapshots.iter().position(|(own, _)| own == arguments).and_then(|at| self.snapshots.remove(at));
        let start = if snapshot::SUPPORTED { Start::Traced } else { Start::Plain };
        let take = || Snapshot::take(self.start(arguments, start).map_err(|halt| halt.to_string())?, stop);
        let mut snapshot = known.map_or_else(take, |(_, snapshot)| snapshot);
        let run = snapshot.as_mut().map_err(|reason| reason.clone()).and_then(|snapshot| {
            self.scratch.fresh_log().map_err(|error| error.to_string())?;
            snapshot.run(&self.watchdog, limits, stop)
        });
        if self.snapshots.len() == MOST_SNAPSHOTS {
            self.snapshots.pop_front();
        }
        let key = arguments.iter().map(|&argument| argument.to_owned()).collect();
        self.snapshots.push_back((key, run.as_ref().map_err(String::clone).and(snapshot)));
        run
    }
}
