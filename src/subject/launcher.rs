//! The process in which a job runs: a fresh one, a fork of a snapshot, or a fork that has been rewound.
//!
//! No job may make later ones slower. So what goes wrong with one is held against its kind, or tried again.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use super::process::{Process, Start};
use super::scratch::Scratch;
use super::snapshot::{self, Snapshot, Template};
use super::watchdog::{Ended, Limits, Watchdog};
use super::{Executable, Halt, Program, Stop};
use crate::coverage::{Meter, Sites};

/// Each is up to two stopped processes, with about 6 MB between them.
const MOST_SNAPSHOTS: usize = 32;
/// How often in a row a snapshot may fail before it is given up. On a busy machine, a start may just be late.
const ATTEMPTS: u8 = 3;
const TRACED: Start = if snapshot::SUPPORTED { Start::Traced } else { Start::Plain };

/// A job, as far as its process is concerned.
pub struct Launch<'a> {
    pub arguments: &'a [&'a str],
    pub property: &'a str,
    pub limits: Limits,
    pub stop: &'a Stop,
}

impl Launch<'_> {
    /// What decides which analysis runs: the arguments, and the property up to its operands.
    fn kind(&self) -> String {
        [self.arguments, &[self.property.split('(').next().unwrap_or_default()]].concat().join(" ")
    }
}

#[derive(Default)]
struct Slot {
    /// With the sites of its start-up.
    snapshot: Option<(Snapshot, Sites)>,
    failures: u8,
}

pub struct Launcher {
    program: Program,
    executable: Arc<Executable>,
    /// The snapshot that serves any arguments, which a measured binary may have.
    general: Slot,
    /// The others by their arguments, the most recently used last.
    special: VecDeque<(Vec<String>, Slot)>,
    /// The kinds of job that start other programs, which a fork that is to be rewound cannot do.
    spawning_kinds: HashSet<String>,
    failure: Option<String>,
    measured: Option<(Arc<Meter>, Template)>,
    watchdog: Watchdog,
    pub scratch: Scratch,
}

impl Launcher {
    pub fn new(program: &Program) -> Result<Self, Halt> {
        Ok(Self {
            program: program.clone(),
            executable: Executable::at(&program.path),
            general: Slot::default(),
            special: VecDeque::new(),
            spawning_kinds: HashSet::new(),
            failure: None,
            measured: None,
            scratch: Scratch::new().map_err(|error| Halt::broken("make a scratch folder", error))?,
            watchdog: Watchdog::new().map_err(|error| Halt::broken("start a thread", error))?,
        })
    }

    /// From now on, each run but those of [`Self::spawn`] tells its sites. If that cannot be, the meter is told why.
    pub fn measure(&mut self, meter: Arc<Meter>) {
        (self.general, self.special) = Default::default();
        let started = self.start(&[], TRACED).map_err(|halt| halt.to_string());
        let template = started.and_then(|process| Template::new(process, meter.patch()));
        self.measured =
            template.inspect_err(|reason| meter.note_failure(reason)).ok().map(|template| (meter, template));
    }

    /// Those of the last run that was measured.
    pub fn sites(&self) -> Sites {
        self.measured.as_ref().map(|(_, template)| template.sites()).unwrap_or_default()
    }

    /// Of the last run, if it lasted long enough to be looked at.
    pub fn peak_memory(&self) -> Option<u64> {
        self.watchdog.peak_memory()
    }

    /// Why the last job that was to be forked got a new process instead, if it did.
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// In a fresh process, as a user would start it.
    pub fn spawn(&self, arguments: &[&str], start: Start, limits: Limits, stop: &Stop) -> Ended {
        self.watchdog.wait(&mut self.start(arguments, start)?, limits, stop, |_| None)
    }

    /// From the binary's first instruction, and measured if it can be.
    pub fn run_whole(&mut self, launch: &Launch<'_>) -> Ended {
        let mut process = self.start_measured(launch.arguments, false)?;
        self.watchdog.wait(&mut process, launch.limits, launch.stop, |_| None)
    }

    /// From a snapshot, if one works.
    pub fn fork(&mut self, launch: &Launch<'_>) -> Ended {
        self.failure = None;
        self.fork_general(launch).or_else(|| self.fork_special(launch)).unwrap_or_else(|| self.run_whole(launch))
    }

    fn fork_general(&mut self, launch: &Launch<'_>) -> Option<Ended> {
        let mut slot = std::mem::take(&mut self.general);
        if slot.snapshot.is_none() && slot.failures < ATTEMPTS {
            let taken = self
                .measured
                .as_mut()
                .map(|(_, template)| Snapshot::take_for_any_arguments(template, &self.watchdog, launch.stop));
            slot.snapshot = taken.and_then(Result::ok).map(|snapshot| (snapshot, self.sites()));
            slot.failures += u8::from(slot.snapshot.is_none() && launch.stop.check().is_ok());
        }
        let serves = slot.snapshot.as_ref().is_some_and(|(snapshot, _)| snapshot.serves(launch.arguments));
        let ended = serves.then(|| self.run_in(&mut slot, launch)).flatten();
        self.general = slot;
        ended
    }

    fn fork_special(&mut self, launch: &Launch<'_>) -> Option<Ended> {
        let known = self.special.iter().position(|(own, _)| own == launch.arguments);
        let (arguments, mut slot) = known
            .and_then(|at| self.special.remove(at))
            .unwrap_or_else(|| (launch.arguments.iter().map(|&word| word.to_owned()).collect(), Slot::default()));
        if slot.snapshot.is_none() && slot.failures < ATTEMPTS {
            let started = self.start_measured(launch.arguments, true).map_err(|halt| halt.to_string());
            match started.and_then(|process| Snapshot::take(process, &self.watchdog, launch.stop)) {
                Ok(snapshot) => slot.snapshot = Some((snapshot, self.sites())),
                // Running out of time says nothing against these arguments.
                Err(_) if launch.stop.check().is_err() => return Some(Err(Halt::Stopped)),
                Err(reason) => (self.failure, slot.failures) = (Some(reason), slot.failures + 1),
            }
        }
        let ended = self.run_in(&mut slot, launch);
        if ended.is_none() {
            self.failure.get_or_insert_with(|| "a snapshot for these arguments keeps failing".into());
        }
        if self.special.len() == MOST_SNAPSHOTS {
            self.special.pop_front();
        }
        self.special.push_back((arguments, slot));
        ended
    }

    /// `None` if the slot is empty, or its snapshot fails and is dropped.
    fn run_in(&mut self, slot: &mut Slot, launch: &Launch<'_>) -> Option<Ended> {
        let (snapshot, start_up) = slot.snapshot.as_mut()?;
        match self.run_on(snapshot, start_up, launch) {
            Ok(ended) => {
                slot.failures = 0;
                Some(ended)
            }
            Err(reason) => {
                (self.failure, *slot) = (Some(reason), Slot { snapshot: None, failures: slot.failures + 1 });
                None
            }
        }
    }

    fn run_on(&mut self, snapshot: &mut Snapshot, start_up: &Sites, launch: &Launch<'_>) -> Result<Ended, String> {
        let Launch { arguments, limits, stop, .. } = *launch;
        let kind = launch.kind();
        self.measured.iter().for_each(|(_, template)| template.reset(start_up));
        if snapshot.rewinds() && !self.spawning_kinds.contains(&kind) {
            self.scratch.fresh_log().map_err(|error| error.to_string())?;
            match snapshot.run_and_rewind(arguments, &self.watchdog, limits, stop)? {
                Some(ended) => return Ok(ended),
                None => self.spawning_kinds.insert(kind),
            };
        }
        self.scratch.fresh_log().map_err(|error| error.to_string())?;
        snapshot.run(arguments, &self.watchdog, limits, stop)
    }

    fn start(&self, arguments: &[&str], start: Start) -> Result<Process, Halt> {
        let log = self.scratch.fresh_log().map_err(|error| self.scratch.halt(error))?;
        let program = Program { path: self.executable.name()?, ..self.program.clone() };
        Process::start(&program, arguments, self.scratch.path(), log, start)
            .map_err(|error| Halt::broken(&format!("run {}", self.program.path.display()), error))
    }

    /// A process for a snapshot, or one that runs to its end. It is a copy of the template, if there is one.
    fn start_measured(&mut self, arguments: &[&str], for_snapshot: bool) -> Result<Process, Halt> {
        if let Some((meter, template)) = &mut self.measured {
            self.scratch.fresh_log().map_err(|error| self.scratch.halt(error))?;
            match template.start(arguments, for_snapshot) {
                Ok(process) => return Ok(process),
                Err(reason) => meter.note_failure(&reason),
            }
            self.measured = None;
        }
        self.start(arguments, if for_snapshot { TRACED } else { Start::Plain })
    }
}
