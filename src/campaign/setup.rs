//! The binaries of a run, probed.

use std::collections::BTreeSet;
use std::os::unix::fs::MetadataExt;
use std::sync::Arc;

use super::Brief;
use super::execute::Builds;
use crate::check::Check;
use crate::coverage::{Diff, Meter};
use crate::model::Property;
use crate::query::Options;
use crate::subject::{Executable, Halt, Prober, Program, Stop, Subject};
use crate::trial::{Probe, Source};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ExecutorChoice {
    /// `snapshot` where it works, else `spawn`.
    #[default]
    Auto,
    /// Fork a process that is stopped at the end of its start-up.
    Snapshot,
    /// Start a fresh process for each analysis.
    Spawn,
}

#[derive(Clone, Debug)]
pub struct Binaries {
    pub head: Program,
    pub baseline: Option<Program>,
    pub executor: ExecutorChoice,
}

#[derive(Clone)]
pub struct Session {
    pub head: Subject,
    pub baseline: Option<Subject>,
    /// Each check as far as the head supports it, or what the head lacks for it.
    pub checks: Vec<Result<Check, String>>,
    pub warnings: Vec<String>,
}

impl Session {
    pub fn open(binaries: &Binaries, checks: &[Check], stop: &Stop) -> Result<Self, Halt> {
        let setup = Setup::open(binaries, checks, None, stop)?;
        if let Some(reason) = setup.dead_baseline {
            return Err(Halt::Broken(format!("the baseline: {reason}")));
        }
        let sources = Builds::new(&setup, stop)?.probing(Brief::default(), |probe| setup.sources(probe))?;
        Ok(Self { checks: sources.into_iter().map(|source| Ok(source?.check)).collect(), ..setup.session })
    }
}

/// A session, with all else that probing has found out.
pub(crate) struct Setup {
    pub session: Session,
    pub head_help: String,
    pub baseline_help: String,
    /// Why the baseline that was given is not used.
    pub dead_baseline: Option<String>,
    /// Whether it gets anywhere with the simplest of questions.
    pub head_finishes: bool,
    /// Or why the head's lines cannot be measured.
    pub meter: Result<Arc<Meter>, String>,
    /// Nothing reads its lines, but a measured binary runs faster.
    pub baseline_meter: Option<Arc<Meter>>,
    /// Keeps the very files that were probed, whatever happens to their names.
    _executables: Vec<Arc<Executable>>,
}

impl From<Session> for Setup {
    fn from(session: Session) -> Self {
        let subjects = session.baseline.iter().chain([&session.head]);
        Self {
            _executables: subjects.map(|subject| Executable::at(&subject.program.path)).collect(),
            session,
            head_help: String::new(),
            baseline_help: String::new(),
            dead_baseline: None,
            head_finishes: true,
            meter: Err("no check is run".into()),
            baseline_meter: None,
        }
    }
}

/// A baseline, or why it does not start. A build that is repaired must not wait for it, but a wrong path is an error.
fn probe_baseline(program: &Program, stop: &Stop) -> Result<Result<Prober, String>, Halt> {
    let is_executable = program.path.metadata().is_ok_and(|file| file.is_file() && file.mode() & 0o111 != 0);
    match Prober::new(program.clone(), stop) {
        Ok(baseline) => Ok(Ok(baseline)),
        Err(Halt::Broken(reason)) if is_executable => Ok(Err(reason)),
        Err(Halt::Broken(reason)) => Err(Halt::Broken(format!("the baseline: {reason}"))),
        Err(Halt::Stopped) => Err(Halt::Stopped),
    }
}

/// A head that reads no model is tested only against a baseline, which proves that it should.
fn settle_dialect(head: &mut Prober, baseline: Option<&Prober>, warnings: &mut Vec<String>) -> Result<(), Halt> {
    match (head.find_dialect()?, baseline) {
        (Some(refusal), Some(baseline)) => {
            head.write_in(baseline.subject.dialect);
            warnings.push(format!("{refusal}; if its syntax has changed on purpose, accept that in `.imigate/`"));
            Ok(())
        }
        (refusal, _) => refusal.map_or(Ok(()), |refusal| Err(Halt::Broken(refusal))),
    }
}

fn choose_executor(prober: &mut Prober, choice: ExecutorChoice, warnings: &mut Vec<String>) -> Result<(), Halt> {
    let refusal = (choice != ExecutorChoice::Spawn && prober.finishes()).then(|| prober.try_snapshots().err());
    match (refusal.flatten(), choice) {
        (Some(reason), ExecutorChoice::Snapshot) => {
            return Err(Halt::Broken(format!("the snapshot executor does not work here: {reason}")));
        }
        (Some(reason), _) => {
            warnings.push(format!("starting a process for each analysis, because snapshots do not work here: {reason}"))
        }
        (None, _) => {}
    }
    Ok(())
}

/// Each check without what the head lacks. Options are retired on purpose, so a lost one only gives a warning.
/// A lost analysis stays in its check, which then finds the refusal.
fn restricted(
    checks: &[Check],
    head: &mut Prober,
    mut baseline: Option<&mut Prober>,
    warnings: &mut Vec<String>,
) -> Vec<Result<Check, String>> {
    let mut lost_options = BTreeSet::new();
    let mut lacks = |property: Option<&Property>, options: &Options| {
        let lack = head.lacks(property, options)?;
        if baseline.as_mut().is_none_or(|baseline| baseline.lacks(property, options).is_some()) {
            return Some(lack);
        }
        property.is_none().then(|| {
            lost_options.insert(format!("{lack}, though the baseline has"));
            lack
        })
    };
    let usable = checks.iter().map(|check| check.restricted(&mut lacks)).collect();
    warnings.extend(lost_options);
    usable
}

impl Setup {
    pub fn open(binaries: &Binaries, checks: &[Check], diff: Option<&Diff>, stop: &Stop) -> Result<Self, Halt> {
        let (mut head, mut warnings) = (Prober::identify(binaries.head.clone(), stop)?, Vec::new());
        let baseline = binaries.baseline.as_ref().map(|program| probe_baseline(program, stop)).transpose()?;
        let (mut baseline, dead_baseline) = baseline.transpose().map_or_else(|why| (None, Some(why)), |it| (it, None));
        settle_dialect(&mut head, baseline.as_ref(), &mut warnings)?;
        for prober in [&mut head].into_iter().chain(&mut baseline) {
            choose_executor(prober, binaries.executor, &mut warnings)?;
        }
        warnings.dedup();
        // First, since a measured binary answers the questions below without starting anew.
        let meters = (!checks.is_empty())
            .then(|| (head.meter(diff), baseline.as_mut().and_then(|baseline| baseline.meter(None).ok())));
        let usable = restricted(checks, &mut head, baseline.as_mut(), &mut warnings);
        let baseline_subject = baseline.as_ref().map(|baseline| baseline.subject.clone());
        let session = Session { head: head.subject.clone(), baseline: baseline_subject, checks: usable, warnings };
        let mut setup = Self {
            head_help: head.help().into(),
            baseline_help: baseline.as_ref().map_or("", Prober::help).into(),
            dead_baseline,
            head_finishes: head.finishes(),
            ..session.into()
        };
        if let Some(meters) = meters {
            (setup.meter, setup.baseline_meter) = meters;
        }
        stop.check()?;
        Ok(setup)
    }

    /// For each check its source of trials, or what the head lacks for it.
    pub fn sources(&self, probe: &mut Probe<'_>) -> Result<Vec<Result<Source, String>>, Halt> {
        let source = |check: &Result<Check, String>| match check {
            Ok(check) if self.head_finishes || !check.sides.is_empty() => Source::probe(check, probe),
            Ok(_) => Ok(Err("this binary does not finish the simplest of questions".into())),
            Err(lack) => Ok(Err(lack.clone())),
        };
        self.session.checks.iter().map(source).collect()
    }
}
