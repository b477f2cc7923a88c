//! The binaries of a run, probed.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use crate::check::{Check, CheckName};
use crate::coverage::{Diff, Divergence, Meter};
use crate::model::Property;
use crate::query::Options;
use crate::subject::{Halt, Prober, Program, Stop, Subject};
use crate::triage::all_remedies;
use crate::trial::{Binary, Direct, Probe, Supply, coded_checks};

/// For one run of a supply's probe, which asks small questions only.
const PROBE_LIMIT: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ExecutorChoice {
    /// `snapshot` where it works, else `spawn`.
    #[default]
    Auto,
    /// Fork a process that is stopped just before it opens the model.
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
        Setup::open(binaries, checks, None, stop).map(|setup| setup.session)
    }
}

/// A session, with all else that probing has found out.
pub(crate) struct Setup {
    pub session: Session,
    pub(super) head_help: String,
    pub(super) baseline_help: String,
    pub(super) missing_remedies: Vec<Options>,
    /// For the checks whose trials are drawn by code.
    pub(super) supplies: BTreeMap<CheckName, Box<dyn Supply>>,
    /// Or why the head's lines cannot be measured.
    pub(super) meter: Result<Arc<Meter>, String>,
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
            supplies: BTreeMap::new(),
            meter: Err("no check is run".into()),
            divergence: None,
        }
    }
}

fn probe(program: &Program, choice: ExecutorChoice, stop: &Stop, warnings: &mut Vec<String>) -> Result<Prober, Halt> {
    let mut prober = Prober::new(program.clone(), stop)?;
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
    Ok(prober)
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
        let mut head = probe(&binaries.head, binaries.executor, stop, &mut warnings)?;
        let baseline = binaries.baseline.as_ref().map(|program| probe(program, binaries.executor, stop, &mut warnings));
        let mut baseline = baseline.transpose().map_err(|halt| Halt::Broken(format!("the baseline: {halt}")))?;
        warnings.dedup();
        let usable = restricted(checks, &mut head, baseline.as_mut(), &mut warnings);
        let baseline_subject = baseline.as_ref().map(|baseline| baseline.subject.clone());
        let session = Session { head: head.subject.clone(), baseline: baseline_subject, checks: usable, warnings };
        let mut setup = Self {
            head_help: head.help().into(),
            baseline_help: baseline.as_ref().map_or("", Prober::help).into(),
            missing_remedies: all_remedies().filter(|remedy| head.lacks(None, remedy).is_some()).collect(),
            ..session.into()
        };
        if !checks.is_empty() {
            setup.meter = head.meter(diff);
            let aimed = setup.meter.clone().ok().filter(|meter| meter.is_aimed());
            setup.divergence = aimed.and_then(|own| Some(Divergence::new(own, baseline.as_mut()?.meter(None).ok()?)));
            setup.open_supplies(head.finishes(), stop)?;
        }
        stop.check()?;
        Ok(setup)
    }

    fn open_supplies(&mut self, head_finishes: bool, stop: &Stop) -> Result<(), Halt> {
        let open = |subject, help| Direct::new(subject, help, PROBE_LIMIT, stop).map(Direct::remembering);
        let mut head = open(&self.session.head, &self.head_help)?;
        let baseline = self.session.baseline.as_ref();
        let mut baseline = baseline.map(|subject| open(subject, &self.baseline_help)).transpose()?;
        for usable in &mut self.session.checks {
            let Some(name) =
                usable.as_ref().ok().filter(|check| check.sides.is_empty()).map(|check| check.name.clone())
            else {
                continue;
            };
            let mut probe =
                Probe { head: &mut head, baseline: baseline.as_mut().map(|baseline| baseline as &mut dyn Binary) };
            let supply = match coded_checks().find(|coded| coded.name == name.0) {
                Some(coded) if head_finishes => (coded.supply)(&mut probe)?,
                Some(_) => Err("this binary does not finish the simplest of questions".into()),
                None => Err("it has no sides".into()),
            };
            match supply {
                Ok(supply) => drop(self.supplies.insert(name, supply)),
                Err(lack) => *usable = Err(lack),
            }
        }
        Ok(())
    }

    /// What the supplies leave out, each said once.
    pub(super) fn omissions(&self) -> impl Iterator<Item = String> {
        self.supplies.values().flat_map(|supply| supply.omissions()).collect::<BTreeSet<_>>().into_iter()
    }
}
