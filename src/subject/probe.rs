//! Finding out what a binary is, and what it supports.

use std::collections::HashMap;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::outcome::complaint;
use super::watchdog::Ending;
use super::{Executor, Halt, Input, Limits, Program, Runner, Stop};
use crate::check::sample_model;
use crate::coverage::{Diff, Meter};
use crate::files;
use crate::model::{Dialect, Expr, Formula, Property, Unary};
use crate::profile::{self, Sign};
use crate::query::help::Help;
use crate::query::{Flag, Options, Outcome, Question};
use crate::text::truncate;

const LIMITS: Limits = Limits { cpu: Duration::from_secs(1), wall: Duration::from_secs(3) };

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Version {
    /// As in its banner.
    pub name: String,
    /// The commit that it says it was built from.
    pub commit: Option<String>,
}

impl std::fmt::Display for Version {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)?;
        self.commit.iter().try_for_each(|commit| write!(f, ", commit {commit:.8}"))
    }
}

/// A binary that has been found to be IMITATOR.
#[derive(Clone, Debug)]
pub struct Subject {
    pub program: Program,
    pub version: Version,
    pub dialect: Dialect,
    pub executor: Executor,
}

pub struct Prober {
    pub subject: Subject,
    runner: Runner,
    stop: Stop,
    help: String,
    outcomes: HashMap<(Property, Options), Outcome>,
}

fn reachability() -> Property {
    Formula::Unary(Unary::Ef, Expr::Accepting).into()
}

impl Prober {
    pub fn new(program: Program, stop: &Stop) -> Result<Self, Halt> {
        let mut prober = Self::identify(program, stop)?;
        prober.find_dialect()?.map_or(Ok(prober), |refusal| Err(Halt::Broken(refusal)))
    }

    /// Makes sure that it is IMITATOR, and hands it no model yet.
    pub(crate) fn identify(program: Program, stop: &Stop) -> Result<Self, Halt> {
        let program = Program { path: locate(&program.path).map_err(Halt::Broken)?, ..program };
        let mut runner = Runner::new(&program)?;
        let silent = || Halt::Broken(format!("{} does not finish `-version`", program.path.display()));
        let (ending, banner) = runner
            .interrogate("-version", LIMITS, stop)
            .map_err(|halt| if halt == Halt::Stopped && !stop.is_interrupted() { silent() } else { halt })?;
        let version =
            version(&banner).filter(|_| ending == Ending::Exited(0) || !died(&banner)).ok_or_else(|| {
                match (ending, banner.lines().find(|line| !line.trim().is_empty())) {
                    (Ending::TimedOut, _) => silent(),
                    (Ending::Signalled(signal), _) => Halt::Broken(format!(
                        "{} is a broken build: it is killed by {signal} on `-version`",
                        program.path.display()
                    )),
                    (Ending::Exited(1..), _) if died(&banner) => Halt::Broken(format!(
                        "{} is a broken build: it dies on `-version` with `{}`",
                        program.path.display(),
                        complaint(&banner)
                    )),
                    (_, line) => Halt::Broken(format!(
                        "{} is not IMITATOR: `-version` prints `{}`",
                        program.path.display(),
                        truncate(line.unwrap_or(""), 120)
                    )),
                }
            })?;
        let help = runner.help(LIMITS, stop)?;
        let subject = Subject { program, version, dialect: Dialect::Current, executor: Executor::Spawn };
        Ok(Self { subject, runner, stop: stop.clone(), help, outcomes: HashMap::new() })
    }

    /// Settles on the first syntax that the binary reads. If it reads none, this gives a line that says so.
    pub(crate) fn find_dialect(&mut self) -> Result<Option<String>, Halt> {
        // To a current binary, the old syntax is a mistake of its own, which would hide the real one.
        let mut first_refusal = None;
        for dialect in [Dialect::Current, Dialect::Synclabs] {
            self.write_in(dialect);
            match self.sample(&reachability(), &Options::default())? {
                refusal @ Outcome::Refused(_) => first_refusal = first_refusal.or(Some(refusal)),
                _ => return Ok(None),
            }
        }
        let path = self.subject.program.path.display();
        Ok(first_refusal.map(|why| format!("{path} accepts no model in any syntax that imigate writes ({why})")))
    }

    pub(crate) fn write_in(&mut self, dialect: Dialect) {
        self.subject.dialect = dialect;
        self.outcomes.clear();
    }

    fn run(&mut self, property: &Property, options: &Options, executor: Executor) -> Result<Outcome, Halt> {
        let question =
            Question { model: Arc::new(sample_model()), property: property.clone(), options: options.clone() };
        Ok(self.runner.run(&Input::new(&question, self.subject.dialect), executor, LIMITS, &self.stop)?.outcome)
    }

    fn sample(&mut self, property: &Property, options: &Options) -> Result<Outcome, Halt> {
        let key = (property.clone(), options.clone());
        if let Some(known) = self.outcomes.get(&key) {
            return Ok(known.clone());
        }
        let outcome = self.run(property, options, self.subject.executor)?;
        self.outcomes.insert(key, outcome.clone());
        Ok(outcome)
    }

    /// What `-help` prints.
    pub(crate) fn help(&self) -> &str {
        &self.help
    }

    /// Whether it gets anywhere with the simplest of questions.
    pub fn finishes(&mut self) -> bool {
        self.sample(&reachability(), &Options::default()).is_ok_and(|outcome| outcome != Outcome::Unfinished)
    }

    /// Switches to the snapshot executor, if forks give what fresh processes give.
    pub fn try_snapshots(&mut self) -> Result<(), String> {
        let options = Options::default();
        // The third run meets a fork that has been rewound twice.
        for property in [reachability(), Formula::Unary(Unary::AgNot, Expr::Accepting).into(), reachability()] {
            let fresh = self.sample(&property, &options).map_err(|halt| halt.to_string())?;
            let forked = self.run(&property, &options, Executor::Snapshot).map_err(|halt| halt.to_string())?;
            self.runner.snapshot_failure().map_or(Ok(()), |reason| Err(reason.to_owned()))?;
            if forked != fresh {
                return Err("a fork answers differently from a fresh process".into());
            }
        }
        self.subject.executor = Executor::Snapshot;
        Ok(())
    }

    /// A meter for the binary, if measured runs give what fresh processes give. The error says why not, in one line.
    pub(crate) fn meter(&mut self, diff: Option<&Diff>) -> Result<Arc<Meter>, String> {
        let meter = Meter::open(&self.subject.program.path, diff)?;
        if self.subject.executor != Executor::Snapshot {
            return Err("it needs the snapshot executor, which is not in use".into());
        }
        let mut runner = Runner::new(&self.subject.program).map_err(|halt| halt.to_string())?;
        runner.measure(meter.clone());
        let plain = std::mem::replace(&mut self.runner, runner);
        let agreement = self.try_snapshots();
        // The measured runner stays, since its one snapshot serves every option that is still to be tried.
        meter.coverage().unavailable.map_or(agreement, Err).inspect_err(|_| self.runner = plain).map(|()| meter)
    }

    /// What the binary lacks to run this, if anything. A crash is no lack: the campaign should meet it.
    pub fn lacks(&mut self, property: Option<&Property>, options: &Options) -> Option<String> {
        if !self.finishes() {
            return None;
        }
        if let Some(property) = property.filter(|property| self.refuses(property, &Options::default())) {
            return Some(format!("this binary does not accept `{property}`"));
        }
        // Refusing an option means nothing if it refuses the model without it.
        if self.refuses(&reachability(), &Options::default()) {
            return None;
        }
        let missing = |flag: &&Flag| {
            let alone = [(*flag).clone()].into_iter().collect();
            !Help::new(&self.help).lists(&alone) && self.refuses(&reachability(), &alone)
        };
        options.flags().iter().find(missing).map(|flag| format!("this binary has no option `{flag}`"))
    }

    fn refuses(&mut self, property: &Property, options: &Options) -> bool {
        matches!(self.sample(property, options), Ok(Outcome::Refused(_)))
    }
}

/// Whether it ended in an exception.
fn died(log: &str) -> bool {
    [Sign::Uncaught, Sign::InternalError].into_iter().any(|sign| profile::active().shows(sign, log))
}

fn version(banner: &str) -> Option<Version> {
    let name = banner.lines().find_map(|line| line.get(line.find("IMITATOR")?..))?.trim_end_matches([' ', '*']);
    let hashes = banner
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| (7..=64).contains(&word.len()) && word.chars().all(|c| c.is_ascii_hexdigit()));
    Some(Version { name: truncate(name, 80), commit: hashes.max_by_key(|hash| hash.len()).map(str::to_owned) })
}

/// The absolute path of an executable that this machine can run. A bare name is looked for here, then on PATH.
fn locate(path: &Path) -> Result<PathBuf, String> {
    let search = std::env::var_os("PATH").filter(|_| path.components().count() == 1).unwrap_or_default();
    let mut candidates =
        [path.to_owned()].into_iter().chain(std::env::split_paths(&search).map(|folder| folder.join(path)));
    let found = candidates.find(|candidate| candidate.is_file()).ok_or_else(|| {
        format!("there is no IMITATOR binary at `{}`; name one with --imitator or $IMITATOR", path.display())
    })?;
    if found.metadata().is_ok_and(|metadata| metadata.permissions().mode() & 0o111 == 0) {
        return Err(format!("{} is not executable; run `chmod +x` on it", found.display()));
    }
    // The C library would hand a foreign binary to the shell, whose complaint is obscure.
    let machine = |path: &Path| {
        files::read_start(path, 20)
            .ok()
            .filter(|head| head.starts_with(b"\x7fELF"))
            .and_then(|head| head.get(18..).map(<[u8]>::to_vec))
    };
    if machine(&found)
        .zip(std::env::current_exe().ok().and_then(|own| machine(&own)))
        .is_some_and(|(its, ours)| its != ours)
    {
        return Err(format!("{} is built for another architecture than {}", found.display(), std::env::consts::ARCH));
    }
    std::path::absolute(&found).map_err(|error| format!("cannot resolve {}: {error}", found.display()))
}
