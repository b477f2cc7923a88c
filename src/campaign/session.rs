//! The binaries of a run, probed.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::supplies::Supplies;
use crate::check::Check;
use crate::coverage::{Diff, Divergence, Meter};
use crate::model::Property;
use crate::query::Options;
use crate::subject::{Halt, Prober, Program, Stop, Subject};
use crate::triage::all_remedies;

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
        let supplies = Supplies::probe(&setup, stop)?;
        let checks = setup.session.checks.iter().map(|check| supplies.usable(check).cloned()).collect();
        Ok(Self { checks, ..setup.session })
    }
}

/// A session, with all else that probing has found out.
pub(crate) struct Setup {
    pub session: Session,
    pub(super) head_help: String,
    pub(super) baseline_help: String,
    pub(super) missing_remedies: Vec<Options>,
    /// Whether it gets anywhere with the simplest of questions.
    pub(super) head_finishes: bool,
    /// Or why the head's lines cannot be measured.
    pub(super) meter: Result<Arc<Meter>, String>,
    /// Also where nothing reads its lines, because a measured binary runs faster.
    pub(super) baseline_meter: Option<Arc<Meter>>,
    /// Where there is a change to aim at, and the baseline can be measured too.
    pub(super) divergence: Option<Divergence>,
}

impl From<Session> for Setup {
    fn from(session: Session) -> Self {
        Self {
            session,
            head_help: String::new(),
            baseline_help: String::new(),
            missing_remedies: Vec::new(),
            head_finishes: true,
            meter: Err("no check is run".into()),
            baseline_meter: None,
            divergence: None,
        }
    }
}

/// The head and the baseline. A head that reads no model is tested only against a baseline, which proves that it should.
fn probe(binaries: &Binaries, stop: &Stop, warnings: &mut Vec<String>) -> Result<(Prober, Option<Prober>), Halt> {
    let mut head = Prober::identify(binaries.head.clone(), stop)?;
    let refusal = head.find_dialect()?;
    let baseline = binaries.baseline.as_ref().map(|program| {
        let mut baseline = Prober::new(program.clone(), stop)?;
        choose_executor(&mut baseline, binaries.executor, warnings).map(|()| baseline)
    });
    let baseline = baseline.transpose().map_err(|halt| Halt::Broken(format!("the baseline: {halt}")));
    match (refusal, &baseline) {
        (Some(refusal), Ok(Some(baseline))) => {
            head.write_in(baseline.subject.dialect);
            warnings.push(format!("{refusal}; if its syntax has changed on purpose, imigate needs an update"));
        }
        (Some(refusal), _) => return Err(Halt::Broken(refusal)),
        (None, _) => {}
    }
    choose_executor(&mut head, binaries.executor, warnings)?;
    warnings.dedup();
    Ok((head, baseline?))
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
        let mut warnings = Vec::new();
        let (mut head, mut baseline) = probe(binaries, stop, &mut warnings)?;
        let usable = restricted(checks, &mut head, baseline.as_mut(), &mut warnings);
        let baseline_subject = baseline.as_ref().map(|baseline| baseline.subject.clone());
        let session = Session { head: head.subject.clone(), baseline: baseline_subject, checks: usable, warnings };
        let mut setup = Self {
            head_help: head.help().into(),
            baseline_help: baseline.as_ref().map_or("", Prober::help).into(),
            missing_remedies: all_remedies().filter(|remedy| head.lacks(None, remedy).is_some()).collect(),
            head_finishes: head.finishes(),
            ..session.into()
        };
        if !checks.is_empty() {
            setup.meter = head.meter(diff);
            let aimed = setup.meter.clone().ok().filter(|meter| meter.is_aimed());
            setup.baseline_meter = baseline.as_mut().and_then(|baseline| baseline.meter(None).ok());
            setup.divergence = aimed.zip(setup.baseline_meter.as_ref()).map(|(own, other)| Divergence::new(own, other));
        }
        stop.check()?;
        Ok(setup)
    }
}
