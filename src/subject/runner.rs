//! One scratch folder, and the runs in it.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::TempDir;

use super::process::{Process, Start};
use super::snapshot::{self, Snapshot};
use super::watchdog::{Ending, Limits, Watchdog};
use super::{Halt, LOG_FILE, MODEL_FILE, PROPERTY_FILE, Program, RESULT_FILE, Stop, outcome};
use crate::model::Dialect;
use crate::query::{Options, Outcome, Question};
use crate::{files, text};

/// Snapshots of one runner. Each is up to two stopped processes, with about 6 MB between them.
const MOST_SNAPSHOTS: usize = 32;
const LOG_BYTES: u64 = 256 << 10;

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
    /// The most recently used comes last. A failure is remembered, so that it is not paid for again.
    snapshots: VecDeque<(Options, Result<Snapshot, String>)>,
    watchdog: Watchdog,
    log: File,
    written_model: Option<String>,
    folder: TempDir,
}

fn scratch_error(error: io::Error) -> Halt {
    Halt::broken("use the scratch folder", error)
}

impl Runner {
    pub fn new(program: &Program) -> Result<Self, Halt> {
        let within = |parent: &Path| tempfile::Builder::new().prefix("imigate-").tempdir_in(parent);
        // Memory-backed, unless the user has chosen a place.
        let preferred = std::env::var_os("TMPDIR").map_or_else(|| PathBuf::from("/dev/shm"), PathBuf::from);
        let folder = within(&preferred).or_else(|_| within(&std::env::temp_dir())).map_err(scratch_error)?;
        let log =
            File::options().create(true).append(true).open(folder.path().join(LOG_FILE)).map_err(scratch_error)?;
        let watchdog = Watchdog::new().map_err(|error| Halt::broken("start a thread", error))?;
        Ok(Self { program: program.clone(), snapshots: VecDeque::new(), watchdog, log, written_model: None, folder })
    }

    /// Falls back to a fresh process where a snapshot fails.
    pub fn run(&mut self, input: &Input, executor: Executor, limits: Limits, stop: &Stop) -> Result<Run, Halt> {
        stop.check()?;
        self.lay_out(input).map_err(scratch_error)?;
        // IMITATOR counts its own time limit from its start, which for a snapshot is long ago.
        let forking = executor == Executor::Snapshot && !input.options.has("-time-limit");
        let forked = forking.then(|| self.fork(&input.options, limits, stop).ok()).flatten();
        let start = if let Executor::Shaken(round) = executor { Start::Shaken(round) } else { Start::Plain };
        let (ending, cpu) = forked.unwrap_or_else(|| self.spawn(&arguments(&input.options), start, limits, stop))?;
        let result = files::read(&self.folder.path().join(RESULT_FILE)).ok();
        let outcome = outcome::interpret(ending, result.as_ref(), &self.output())?;
        if outcome.answer().is_none() {
            self.written_model = None;
        }
        Ok(Run { outcome, cpu })
    }

    /// Runs the binary with one argument, such as `-version`, and gives what it printed.
    pub(super) fn interrogate(
        &mut self,
        argument: &str,
        limits: Limits,
        stop: &Stop,
    ) -> Result<(Ending, String), Halt> {
        let (ending, _) = self.spawn(&[argument], Start::Plain, limits, stop)?;
        Ok((ending, self.output()))
    }

    /// Why the snapshot for these options failed, if it did.
    pub(super) fn snapshot_failure(&self, options: &Options) -> Option<&str> {
        self.snapshots.iter().find(|(own, _)| own == options)?.1.as_ref().err().map(String::as_str)
    }

    fn output(&self) -> String {
        text::printable(&text::decode(
            &files::read_start(&self.folder.path().join(LOG_FILE), LOG_BYTES).unwrap_or_default(),
        ))
    }

    fn lay_out(&mut self, input: &Input) -> io::Result<()> {
        let path = |name| self.folder.path().join(name);
        // Or a run that writes no result would be credited with the last one's.
        fs::remove_file(path(RESULT_FILE))
            .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) })?;
        if self.written_model.as_ref() != Some(&input.model) {
            self.written_model = None;
            fs::write(path(MODEL_FILE), &input.model)?;
            self.written_model = Some(input.model.clone());
        }
        fs::write(path(PROPERTY_FILE), &input.property)
    }

    fn start(&self, arguments: &[&str], start: Start) -> Result<Process, Halt> {
        self.log.set_len(0).map_err(scratch_error)?;
        Process::start(&self.program, arguments, self.folder.path(), &self.log, start)
            .map_err(|error| Halt::broken(&format!("run {}", self.program.path.display()), error))
    }

    fn spawn(&self, arguments: &[&str], start: Start, limits: Limits, stop: &Stop) -> Result<(Ending, Duration), Halt> {
        self.watchdog.wait(&mut self.start(arguments, start)?, limits, stop, |_| None)
    }

    fn fork(
        &mut self,
        options: &Options,
        limits: Limits,
        stop: &Stop,
    ) -> Result<Result<(Ending, Duration), Halt>, String> {
        let known = self.snapshots.iter().position(|(own, _)| own == options).and_then(|at| self.snapshots.remove(at));
        let start = if snapshot::SUPPORTED { Start::Traced } else { Start::Plain };
        let take = || Snapshot::take(self.start(&arguments(options), start).map_err(|halt| halt.to_string())?, stop);
        let mut snapshot = known.map_or_else(take, |(_, snapshot)| snapshot);
        let run = snapshot.as_mut().map_err(|reason| reason.clone()).and_then(|snapshot| {
            self.log.set_len(0).map_err(|error| error.to_string())?;
            snapshot.run(&self.watchdog, limits, stop)
        });
        if self.snapshots.len() == MOST_SNAPSHOTS {
            self.snapshots.pop_front();
        }
        self.snapshots.push_back((options.clone(), run.as_ref().map_err(String::clone).and(snapshot)));
        run
    }
}

fn arguments(options: &Options) -> Vec<&str> {
    // Warnings tell us when IMITATOR itself calls the options unsound.
    let verbosity = (!options.has("-verbose")).then_some(["-verbose", "warnings"]);
    [MODEL_FILE, PROPERTY_FILE].into_iter().chain(verbosity.into_iter().flatten()).chain(options.arguments()).collect()
}
