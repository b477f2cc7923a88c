//! The one place where a run gets its colour. It does no I/O and reads no clock.

mod naming;
mod rules;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use self::naming::Classified;
use self::rules::Context;
pub(crate) use self::rules::Reason;
use super::{
    Change, CheckRecord, CheckStatus, Confirmed, Evidence, FailOn, Finding, Gate, KnownCauses, Observation, Replay,
    ReplayResult,
};
use crate::check::Fault;
use crate::text::{counted, truncate};
use crate::triage::CauseId;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Decision {
    pub verdict: Gate,
    pub findings: Vec<Finding>,
    pub reasons: BTreeMap<CauseId, Reason>,
    pub checks: Vec<CheckRecord>,
    pub replays: Vec<Replay>,
    /// For each algorithm whose worse answers a fix excuses, one of them.
    pub uncovered: Vec<Change>,
    /// What keeps the run from passing, findings aside.
    pub gaps: Vec<String>,
    /// What is unsettled, and does not.
    pub doubts: Vec<String>,
}

pub(crate) fn decide(evidence: &Evidence, known: &KnownCauses) -> Decision {
    let evidence = &*evidence.less_accepted();
    let context = Context::new(evidence, known);
    let mut observations: Vec<&Observation> = evidence.observations.iter().collect();
    observations.sort_by_key(|one| (one.signature(), one.baseline, &one.source, one.confirmed, &one.witness.files));
    let (mut classified, mut others) = (Vec::new(), Vec::new());
    for observation in observations {
        let (reason, cause) = context.classify(observation);
        let settled = matches!(observation.confirmed, Confirmed::Always | Confirmed::Sometimes);
        match reason.status() {
            Some(status) if settled => classified.push(Classified { observation, reason, status, cause }),
            // It is old, and its witness is not worth keeping.
            Some(_) => {}
            None => others.push((reason, observation)),
        }
    }
    let (mut findings, reasons) = naming::findings(classified, &context.causes, known);
    let with = |wanted| others.iter().filter(move |(reason, _)| *reason == wanted).map(|(_, one)| *one);

    let (mut gaps, mut doubts) = ([&evidence.missing[..], &evidence.gaps].concat(), Vec::new());
    let is_red = findings.iter().any(|finding| finding.status.fails_gate());
    if is_red { &mut doubts } else { &mut gaps }.extend(with(Reason::Unconfirmed).map(unconfirmed));
    doubts.extend(with(Reason::Unsettled).map(unconfirmed));
    for reason in [Reason::Undated, Reason::BrokenOption] {
        let unfiled =
            |one: &Observation| format!("not filed, since {}: {}", reason.words(), one.witness.manifest.title);
        doubts.extend(with(reason).map(unfiled));
    }
    let (mut checks, replays) =
        (evidence.checks.clone(), without_hollow_fixes(worst_of_each(&evidence.replays), &findings));
    let verdict = match colour(&mut findings, &mut checks, &replays, &gaps) {
        _ if evidence.fail_on == FailOn::Change && !evidence.changes.is_empty() => Gate::Fail,
        verdict => verdict,
    };
    doubts.extend(unguarded(&replays).chain(thin_checks(&checks)));
    doubts.dedup();
    let uncovered = uncovered(with(Reason::Uncovered), evidence);
    Decision { verdict, findings, reasons, checks, replays, uncovered, gaps, doubts }
}

/// Puts the findings in order, and gives each check and the run its status.
pub(super) fn colour(
    findings: &mut [Finding],
    checks: &mut [CheckRecord],
    replays: &[Replay],
    gaps: &[String],
) -> Gate {
    findings.sort_by_cached_key(|one| (!one.status.fails_gate(), one.rank(), one.title.clone(), one.id.clone()));
    let failing = || findings.iter().filter(|finding| finding.status.fails_gate());
    for check in checks.iter_mut() {
        check.conclude(failing().any(|finding| finding.check == check.name));
    }
    if failing().next().is_some() {
        Gate::Fail
    } else if replays.iter().any(|replay| replay.result == ReplayResult::Damaged) {
        Gate::BadInput
    } else if untested(checks, replays, gaps).is_empty() {
        Gate::Pass
    } else {
        Gate::Untested
    }
}

/// Why the run cannot be called a pass, findings aside.
pub(super) fn untested(checks: &[CheckRecord], replays: &[Replay], gaps: &[String]) -> Vec<String> {
    let mut reasons = gaps.to_vec();
    reasons.extend(checks.iter().filter(|check| check.status == CheckStatus::Inconclusive).map(CheckRecord::shortfall));
    let unsure = replays.iter().filter(|replay| replay.guards_a_fix() && replay.result == ReplayResult::Inconclusive);
    reasons.extend(unsure.map(|replay| format!("the fixed witness `{}` reached no verdict", replay.name)));
    let searched = checks.iter().any(|check| check.counts.conclusive > 0);
    let replayed = replays.iter().any(|replay| matches!(replay.result, ReplayResult::Passes | ReplayResult::Fails));
    if reasons.is_empty() && !(searched || checks.is_empty() && replayed) {
        reasons.push("nothing reached a verdict".into());
    }
    reasons
}

/// A witness counts as fixed only if every shard says so.
fn worst_of_each(replays: &[Replay]) -> Vec<Replay> {
    let mut replays = replays.to_vec();
    replays.sort_by(|a, b| (&a.name, &a.digest, a.result).cmp(&(&b.name, &b.digest, b.result)));
    replays.dedup_by(|later, earlier| (&later.name, &later.digest) == (&earlier.name, &earlier.digest));
    replays
}

/// A build that refuses valid models also refuses those that it used to crash on, or accept wrongly. That is no fix.
fn without_hollow_fixes(mut replays: Vec<Replay>, findings: &[Finding]) -> Vec<Replay> {
    let mut failing =
        findings.iter().filter(|finding| finding.status.fails_gate()).flat_map(|finding| &finding.witnesses);
    if failing.any(|witness| witness.manifest.signature.fault == Fault::Refusal) {
        for replay in replays.iter_mut().filter(|replay| replay.is_good_news()) {
            replay.result = ReplayResult::Inconclusive;
            replay.detail = "a pass may be an accident while the build refuses valid models".into();
        }
    }
    replays
}

fn unconfirmed(one: &Observation) -> String {
    let (check, verdict) = (&one.found.check, truncate(&one.witness.manifest.verdict, 300));
    match one.confirmed {
        Confirmed::NoVerdict => format!("fresh processes reached no verdict on a failure in `{check}`: {verdict}"),
        Confirmed::Always => {
            format!("the run ended before a failure in `{check}` could be traced to an old bug: {verdict}")
        }
        _ => format!("the run ended before a failure in `{check}` could be confirmed: {verdict}"),
    }
}

fn unguarded(replays: &[Replay]) -> impl Iterator<Item = String> {
    let lost = replays.iter().filter(|replay| replay.guards_a_fix() && replay.result == ReplayResult::Unsupported);
    lost.map(|replay| format!("the fixed witness `{}` guards nothing on this build: {}", replay.name, replay.detail))
}

/// The checks that ran too little to reach a verdict.
fn thin_checks(checks: &[CheckRecord]) -> Option<String> {
    let thin = checks.iter().filter(|check| check.status == CheckStatus::Skipped && check.lacks.is_none());
    let names: Vec<String> = thin.map(|check| format!("`{}`", check.name)).collect();
    let more = if names.len() > 6 { ", and others" } else { "" };
    (!names.is_empty()).then(|| {
        let shown = names.iter().take(6).cloned().collect::<Vec<_>>().join(", ");
        format!("{} got too few models to reach a verdict: {shown}{more}", counted(names.len() as u64, "check"))
    })
}

fn uncovered<'a>(excused: impl Iterator<Item = &'a Observation>, evidence: &Evidence) -> Vec<Change> {
    let examples: BTreeMap<_, _> = excused.map(|one| (one.signature().analysis, &one.witness)).collect();
    let change = |(family, witness): (_, &crate::corpus::Witness)| {
        let worse = evidence.balance.get(&family).map_or(0, |balance| balance.worse);
        Change { count: worse.max(1), ..Change::shown_by(witness) }
    };
    examples.into_iter().map(change).collect()
}
