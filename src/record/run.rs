//! A run as it is stored: the record, and beside it the evidence from which it was decided.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::decide::{CauseState, Decision, Reason, decide, is_starved, untested_alike};
use super::{
    Baseline, BehaviourChange, Confirmed, Coverage, Evidence, FAILS_ON_CHANGE, Finding, Gate, KnownCauses, Observation,
    Provenance, Record, upgrade,
};
use crate::check::Fault;
use crate::corpus::{Corpus, Witness};
use crate::text::{Diagnostic, Source};
use crate::triage::CauseId;
use crate::words::{amount, grouped, listed};

/// What fails the gate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FailOn {
    /// A wrong answer, a crash or a lost analysis.
    #[default]
    Finding,
    /// Also more time or memory than the baseline takes.
    Slowdown,
    /// Also any other difference from the baseline.
    Change,
}

/// The content of `report.json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    #[serde(flatten)]
    pub record: Record,
    #[serde(default)]
    pub reasons: BTreeMap<CauseId, Reason>,
    /// What the budget left unsettled, and the checks that tested nothing, in a sentence each.
    #[serde(default)]
    pub doubts: Vec<String>,
    /// Of each open cause that the run can tell it of.
    #[serde(default)]
    pub states: BTreeMap<CauseId, CauseState>,
    /// Wrong answers that pass the gate, since nothing says yet what they should be. The smallest comes first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notices: Vec<Witness>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub provenance: Option<Provenance>,
    /// `None` in a run of release 0.1.0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Evidence>,
    #[serde(default)]
    pub known: KnownCauses,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub coverage: Option<Coverage>,
}

impl From<Record> for Run {
    fn from(record: Record) -> Self {
        let (evidence, known) = upgrade::evidence_of(&record);
        let Decision { reasons, states, .. } = decide(&evidence, &known);
        let (doubts, notices) = Default::default();
        Self { record, reasons, doubts, states, notices, provenance: None, evidence: None, known, coverage: None }
    }
}

impl Run {
    /// `record` brings what was run and how long it took. The rest follows from the evidence.
    pub fn decided(mut record: Record, mut evidence: Evidence, known: KnownCauses) -> Self {
        evidence.has_baseline = record.baseline.is_some();
        let Decision {
            verdict,
            findings,
            reasons,
            checks,
            replays,
            states,
            notices,
            fails_on_change,
            uncovered,
            gaps,
            doubts,
        } = decide(&evidence, &known);
        if fails_on_change && !record.fails_on_change() {
            record.warnings.push(FAILS_ON_CHANGE.into());
        }
        let verdict = if record.fails_on_change() { Gate::Fail } else { verdict };
        let record = Record { verdict, findings, checks, replays, uncovered, gaps, ..record };
        Self {
            record,
            reasons,
            doubts,
            states,
            notices,
            provenance: None,
            evidence: Some(evidence),
            known,
            coverage: None,
        }
    }

    pub(super) fn facts(&self) -> (Evidence, KnownCauses) {
        let stored = self.evidence.clone().map(|evidence| (evidence, self.known.clone()));
        stored.unwrap_or_else(|| upgrade::evidence_of(&self.record))
    }

    /// Decides again, with what this corpus says about causes. It may be newer than the one that the run had.
    pub fn reconsider(&mut self, corpus: &Corpus) {
        let (evidence, known) = self.facts();
        let decided = Self::decided(self.record.clone(), evidence, known.updated(corpus.into()));
        *self = Self { provenance: self.provenance.take(), coverage: self.coverage.take(), ..decided };
    }

    pub fn read(source: &Source) -> Result<Self, Diagnostic> {
        Record::read(source)?;
        let run: Self =
            serde_json::from_str(&source.text).map_err(|error| Diagnostic::new(format!("{}: {error}", source.name)))?;
        let Some(evidence) = &run.evidence else {
            return Ok(Self { provenance: run.provenance, coverage: run.coverage, ..run.record.into() });
        };
        evidence.observations.iter().try_for_each(|one| one.witness.case(&source.name).map(drop))?;
        Ok(run)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// The verdict and its reason, in one line.
    pub fn headline(&self) -> String {
        match (self.reservation(), self.dead_baseline()) {
            (Some(reservation), _) => format!("PASS, but {reservation}"),
            (None, Some(remark)) => format!("{}; {remark}", self.record.headline()),
            (None, None) => self.record.headline(),
        }
    }

    fn dead_baseline(&self) -> Option<&'static str> {
        self.evidence
            .as_ref()?
            .dead_baseline
            .as_ref()
            .map(|_| "it was tested without a baseline, since that does not start")
    }

    /// What a pass does not say, if it says less than usual.
    pub fn reservation(&self) -> Option<String> {
        let record = Some(&self.record).filter(|record| record.verdict == Gate::Pass)?;
        let names = untested_alike(&record.checks, record.baseline.is_some()).map(|check| format!("`{}`", check.name));
        let names = Some(listed(names, 3)).filter(|names| !names.is_empty());
        let reservations = [
            self.notices.first().map(|_| "a new option changes an answer".into()),
            self.speed().worst_news().map(Into::into),
            self.dead_baseline().map(Into::into),
            self.untested_change().map(Into::into),
            is_starved(&record.checks)
                .then(|| "most checks got too few models, so the run needs a larger budget".into()),
            names.map(|names| format!("{names} tested nothing, on the base commit either")),
        ];
        reservations.into_iter().flatten().reduce(|all: String, next| format!("{all}; and {next}"))
    }

    /// A difference from the baseline shows that the change ran, whatever the lines say.
    fn untested_change(&self) -> Option<&'static str> {
        let coverage = self.coverage.as_ref().filter(|_| !self.differs() && self.speed().changes.is_empty())?;
        if coverage.change_is_untested() {
            return Some("this change was not tested: no case ran any of its code");
        }
        coverage.change_is_out_of_sight().then_some("this change may not have been tested: none of it can be measured")
    }

    fn differs(&self) -> bool {
        let differs =
            |evidence: &Evidence| !evidence.changes.is_empty() || evidence.observations.iter().any(shows_a_difference);
        !self.record.fixes.is_empty()
            || !self.notices.is_empty()
            || !self.record.unjudged_changes.is_empty()
            || self.evidence.as_ref().is_some_and(differs)
    }

    /// Why the finding does or does not fail the gate, in plain words that follow its status.
    pub fn reason(&self, finding: &Finding) -> String {
        let valuation = finding.witnesses.first().map(|it| &it.manifest.valuation).filter(|it| !it.is_empty());
        match (&finding.muted, self.reasons.get(&finding.id)) {
            (Some(why), _) => format!("muted: {why}"),
            // The builds are compared valuation by valuation, and the baseline may be wrong at others.
            (None, Some(reason @ Reason::BaselineIsRight)) if let Some(valuation) = valuation => {
                format!("{} at {valuation}", reason.words())
            }
            (None, Some(reason)) => reason.words().into(),
            (None, None) if finding.status.fails_gate() => Reason::UnknownCause.words().into(),
            (None, None) => Reason::OpenCause.words().into(),
        }
    }

    /// What was left out on purpose, in a sentence each.
    pub fn omissions(&self) -> &[String] {
        self.evidence.as_ref().map_or(&[], |evidence| &evidence.omissions)
    }

    pub fn speed(&self) -> &super::Speed {
        self.evidence.as_ref().map_or(super::Speed::UNMEASURED, |evidence| &evidence.speed)
    }

    /// One sentence on how the build compares with the baseline, and each kind of difference.
    pub fn behaviour(&self) -> Option<(String, &[BehaviourChange])> {
        let evidence = self.evidence.as_ref().filter(|evidence| evidence.compared > 0)?;
        let (cases, differing) = (amount(evidence.compared, "case"), evidence.differing.min(evidence.compared));
        let unsteady =
            evidence.unsteady.iter().filter(|kind| evidence.changes.iter().all(|change| change.kind != **kind));
        let sentence = match (self.differs(), differing, listed(unsteady.cloned(), 3)) {
            (true, 0, _) => format!("was compared with the base commit on {cases}, and differs as reported"),
            (true, 1, _) => format!("1 of {cases} gets another answer or output than on the base commit"),
            (true, _, _) => {
                format!("{} of {cases} get another answer or output than on the base commit", grouped(differing))
            }
            (false, _, kinds) if kinds.is_empty() && !evidence.speed.changes.is_empty() => {
                format!("gives the answers and output of the base commit on {cases}")
            }
            (false, _, kinds) if kinds.is_empty() && self.record.failing().next().is_some() => {
                format!("apart from what is reported, it behaves as the base commit on {cases}")
            }
            (false, _, kinds) if kinds.is_empty() => format!("behaves as the base commit on {cases}"),
            (false, _, kinds) => format!("on {cases}, only what comes and goes differs from the base commit: {kinds}"),
        };
        Some((sentence, &evidence.changes))
    }
}

/// Until it is confirmed, a hang may be a slow run on a busy machine.
fn shows_a_difference(one: &Observation) -> bool {
    matches!(one.baseline, Baseline::Right | Baseline::Refuses)
        && (one.signature().fault != Fault::Hang || one.confirmed <= Confirmed::Sometimes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constraint::Point;
    use crate::generate::Seed;
    use crate::record::Shard;
    use crate::triage::Signature;

    #[test]
    fn the_baseline_is_called_right_only_where_it_was_asked() {
        let reason = |valuation| {
            let signature = Corpus::built_in().witnesses().next().unwrap().manifest.signature.clone();
            let mut one = Observation::sample(Signature { warned: false, ..signature }, Baseline::Right);
            one.witness.manifest.valuation = valuation;
            let evidence = Evidence { observations: vec![one], ..Evidence::default() };
            let run = Run::decided(Record::empty(Seed(1), Shard::WHOLE), evidence, KnownCauses::default());
            run.reason(&run.record.findings[0])
        };
        assert_eq!(reason(Point::default()), "the baseline gets it right");
        assert_eq!(reason(Point::default().with(&"p".into(), 2.into())), "the baseline gets it right at p = 2");
    }

    #[test]
    fn a_hang_is_a_difference_only_once_it_is_confirmed() {
        let signature = Corpus::shipped().witnesses().next().unwrap().manifest.signature.clone();
        let shows = |fault, confirmed| {
            let one = Observation::sample(Signature { fault, ..signature.clone() }, Baseline::Right);
            shows_a_difference(&Observation { confirmed, ..one })
        };
        assert!(shows(Fault::Hang, Confirmed::Always) && shows(Fault::TooMuch, Confirmed::OutOfTime));
        assert!(!shows(Fault::Hang, Confirmed::OutOfTime));
    }
}
