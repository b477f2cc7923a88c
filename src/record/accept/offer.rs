//! The entries that would make a run pass. One that keeps the feature tested comes before one that gives it up.

use crate::check::Fault;
use crate::corpus::Witness;
use crate::profile::{self, AcceptedFailure, Amendment, allowance, places};
use crate::record::{Baseline, CheckStatus, Confirmed, Evidence, FailOn, Finding, Gate, ReplayResult, Run};
use crate::triage::{CauseId, SUBJECT};

/// One file for `.imigate/`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Offer {
    /// Those that it settles. It has none if it is about something else that keeps the run from passing.
    pub findings: Vec<CauseId>,
    pub amendments: Vec<Amendment>,
}

impl Offer {
    /// A sentence on what it gives up, if anything.
    pub fn cost(&self) -> Option<String> {
        let given_up = |amendment: &Amendment| match amendment {
            Amendment::Failure { .. } => Some("every other fault that these lines describe".into()),
            other => other.gives_up(),
        };
        let mut all: Vec<String> = self.amendments.iter().filter_map(given_up).collect();
        all.dedup();
        (!all.is_empty()).then(|| format!("It leaves untested {}.", all.join("; ")))
    }

    /// It depends on the entries alone, so that two pull requests do not write to one file.
    pub fn path(&self) -> String {
        let digest = CauseId::digest(&profile::to_yaml(&self.amendments, ""));
        format!("{}/accepted-{:.8}.yaml", profile::FOLDER, digest.as_str())
    }
}

/// Whether a change of the interface could be all that is behind the witness.
fn explains(amendment: &Amendment, witness: &Witness) -> bool {
    let (manifest, is_refusal) = (&witness.manifest, witness.manifest.signature.fault == Fault::Refusal);
    let inputs = witness.inputs();
    let writes = |word: &str| inputs.iter().any(|(_, text)| places(text, word).next().is_some());
    let passes =
        |option: &str| manifest.commands.iter().any(|command| places(&command.command, option).next().is_some());
    match amendment {
        Amendment::RenamedOption { old, .. } | Amendment::RemovedOption { option: old } => is_refusal && passes(old),
        Amendment::RenamedKeyword { old, .. } => writes(old) && !manifest.signature.fault.has_valuation(),
        Amendment::Dropped { .. } => is_refusal && !manifest.commands.iter().any(|it| it.said.contains("bad usage")),
        Amendment::Default { keyword, .. } => writes(keyword),
        _ => false,
    }
}

/// For a model that the manual forbids, and that the build now answers.
fn allowed(witness: &Witness) -> Option<Amendment> {
    let (manifest, trial) = (&witness.manifest, witness.trial_file()?.ok()?);
    let rule = manifest.signature.options.iter().find(|need| !need.starts_with(SUBJECT))?;
    let message = manifest.verdict.split_once(": ")?.1.strip_suffix(')')?;
    let is_answered = trial.kind == "invalid-program" && manifest.signature.fault == Fault::TooMuch;
    is_answered.then(|| Amendment::Allowed { mistake: allowance(rule, message) })
}

/// A finding shows a few witnesses. The other regressions of its kind tell what another seed would meet.
fn last_resort(finding: &Finding, evidence: &Evidence) -> Vec<Amendment> {
    let regressions = evidence
        .observations
        .iter()
        .filter(|one| one.baseline == Baseline::Right && one.confirmed == Confirmed::Always);
    let alike = regressions.map(|one| &one.witness).filter(|other| {
        finding.witnesses.iter().any(|own| own.manifest.signature.shares_core(&other.manifest.signature))
    });
    let (mut amendments, mut failures) = (Vec::new(), Vec::new());
    for witness in finding.witnesses.iter().chain(alike) {
        match allowed(witness) {
            Some(amendment) => amendments.push(amendment),
            None => failures.push(AcceptedFailure::essence_of(witness)),
        }
    }
    let is_needed = |own: &&AcceptedFailure| !failures.iter().any(|wider| wider != *own && wider.includes(own));
    amendments.extend(failures.iter().filter(is_needed).map(|failure| Amendment::Failure { failure: failure.clone() }));
    amendments.sort();
    amendments.dedup();
    amendments
}

/// What keeps the run from passing, and is no finding.
fn the_rest(run: &Run, evidence: &Evidence) -> Vec<Amendment> {
    let record = &run.record;
    let base = record
        .baseline
        .as_ref()
        .and_then(|baseline| baseline.commit.clone())
        .unwrap_or_else(|| super::UNKNOWN_BASE.into());
    let changes = evidence
        .changes
        .iter()
        .filter(|change| evidence.fail_on == FailOn::Change && !evidence.survey.expects(&change.kind));
    let differences =
        changes.map(|change| Amendment::Difference { difference: change.kind.clone(), base: base.clone() });
    let checks = record.checks.iter().filter(|check| check.status == CheckStatus::Inconclusive);
    let guards =
        record.replays.iter().filter(|replay| replay.guards_a_fix() && replay.result == ReplayResult::Inconclusive);
    let names: Vec<&String> = checks.map(|check| &check.name.0).chain(guards.map(|replay| &replay.name)).collect();
    // Where nothing else reached a verdict either, the run was too short or the build is broken.
    let is_local = record.verdict == Gate::Untested
        && record.checks.iter().filter(|it| it.counts.conclusive > 0).count() > names.len();
    let untested = names.into_iter().filter(|_| is_local).map(|name| Amendment::Untested { check: name.clone() });
    let notices = run.notices.iter().filter(|_| evidence.fail_on == FailOn::Change);
    let failures = notices.map(|witness| Amendment::Failure { failure: AcceptedFailure::essence_of(witness) });
    differences.chain(failures).chain(untested).collect()
}

/// None for a run that passes.
pub(crate) fn offers(run: &Run) -> Vec<Offer> {
    let Some(evidence) = run.evidence.as_ref().filter(|_| matches!(run.record.verdict, Gate::Fail | Gate::Untested))
    else {
        return Vec::new();
    };
    let proposals = &evidence.survey.proposals;
    let is_explained = |finding: &&Finding| {
        finding.witnesses.iter().any(|witness| proposals.iter().any(|amendment| explains(amendment, witness)))
    };
    let (explained, others): (Vec<&Finding>, Vec<_>) = run.record.failing().partition(is_explained);
    let interface =
        Offer { findings: explained.iter().map(|finding| finding.id.clone()).collect(), amendments: proposals.clone() };
    let own =
        |finding: &Finding| Offer { findings: vec![finding.id.clone()], amendments: last_resort(finding, evidence) };
    // Until the interface is settled, most of the rest is its echo.
    let rest = Offer {
        findings: Vec::new(),
        amendments: if proposals.is_empty() { the_rest(run, evidence) } else { Vec::new() },
    };
    let all = [interface].into_iter().chain(others.into_iter().map(own)).chain([rest]);
    all.filter(|offer| !offer.amendments.is_empty()).collect()
}
