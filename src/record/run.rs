//! A run as it is stored: the record, and beside it the evidence from which it was decided.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::decide::{Decision, Reason, decide};
use super::{
    Baseline, BehaviourChange, Confirmed, Coverage, Evidence, Finding, Gate, KnownCauses, Observation, Provenance,
    Record, upgrade,
};
use crate::check::Fault;
use crate::corpus::Corpus;
use crate::text::{Diagnostic, Source, counted};
use crate::triage::CauseId;

/// What fails the gate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FailOn {
    /// A wrong answer, a crash or a lost analysis.
    #[default]
    Finding,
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
    #[serde(default)]
    pub doubts: Vec<String>,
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
        let reasons = decide(&evidence, &known).reasons;
        Self { record, reasons, doubts: Vec::new(), provenance: None, evidence: None, known, coverage: None }
    }
}

impl Run {
    /// `record` brings what was run and how long it took. The rest follows from the evidence.
    pub fn decided(record: Record, evidence: Evidence, known: KnownCauses) -> Self {
        let Decision { verdict, findings, reasons, checks, replays, uncovered, gaps, doubts } =
            decide(&evidence, &known);
        let record = Record { verdict, findings, checks, replays, uncovered, gaps, ..record };
        Self { record, reasons, doubts, provenance: None, evidence: Some(evidence), known, coverage: None }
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

    fn changes(&self) -> &[BehaviourChange] {
        self.evidence.as_ref().map_or(&[], |evidence| &evidence.changes)
    }

    /// The verdict and its reason, in one line.
    pub fn headline(&self) -> String {
        if self.record.verdict == Gate::Fail && self.record.failing().next().is_none() {
            let ways = counted(self.changes().len() as u64, "way");
            return format!("FAIL: it behaves differently from the base commit in {ways}, and `fail-on` is `change`");
        }
        self.reservation().map_or_else(|| self.record.headline(), |reservation| format!("PASS, but {reservation}"))
    }

    /// Why a pass says nothing about the change, if so.
    pub fn reservation(&self) -> Option<&'static str> {
        let coverage = self.coverage.as_ref().filter(|_| self.record.verdict == Gate::Pass)?;
        if coverage.change_is_untested() {
            return Some("this change was not tested: no case ran any of its code");
        }
        coverage.change_is_out_of_sight().then_some("this change may not have been tested: none of it can be measured")
    }

    /// Why the finding does or does not fail the gate, in plain words that follow its status.
    pub fn reason(&self, finding: &Finding) -> String {
        match (&finding.muted, self.reasons.get(&finding.id)) {
            (Some(why), _) => format!("muted: {why}"),
            (None, Some(reason)) => reason.words().into(),
            (None, None) if finding.status.fails_gate() => Reason::UnknownCause.words().into(),
            (None, None) => Reason::OpenCause.words().into(),
        }
    }

    /// What the budget left unsettled, and the checks that tested nothing, in a sentence each.
    pub fn doubts(&self) -> Vec<String> {
        self.doubts.clone()
    }

    /// What was left out on purpose, in a sentence each.
    pub fn omissions(&self) -> &[String] {
        self.evidence.as_ref().map_or(&[], |evidence| &evidence.omissions)
    }

    /// One sentence on how the build compares with the baseline, and each kind of difference.
    pub fn behaviour(&self) -> Option<(String, &[BehaviourChange])> {
        let evidence = self.evidence.as_ref().filter(|evidence| evidence.compared > 0)?;
        let cases = counted(evidence.compared, "case");
        let differs = !self.record.fixes.is_empty() || evidence.observations.iter().any(shows_a_difference);
        let sentence = match evidence.changes.len() as u64 {
            0 if differs => format!("behaves as the base commit on {cases}, apart from the answers that are reported"),
            0 => format!("behaves as the base commit on {cases}"),
            kinds => format!("behaves differently from the base commit in {}, on {cases}", counted(kinds, "way")),
        };
        Some((sentence, &evidence.changes))
    }
}

/// Until it is confirmed, a hang may be a slow run on a busy machine.
fn shows_a_difference(one: &Observation) -> bool {
    one.baseline == Baseline::Right && (one.signature().fault != Fault::Hang || one.confirmed <= Confirmed::Sometimes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::triage::Signature;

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
